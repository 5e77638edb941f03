//! `scan`.

use cabp::Backend;
use polar_code::{CheckNodes, CheckedCode};
use sc_variants::{Scan, ScanSettings};

use super::key::Key;
use super::kind::Kind;
use super::settings::{Built, Settings, boxed};
use crate::keys::Table;
use crate::{Code, InputError};

pub(super) fn kind() -> Kind {
    let keys: [Key<ScanSettings>; _] = [
        Key::field("max_iterations", "The most passes through the tree", |scan| {
            &mut scan.max_iterations
        }),
        Key::field("check_nodes", "min-sum, or exact for sum-product", |scan| {
            &mut scan.check_nodes
        }),
    ];
    Kind::new("scan", "Soft cancellation: SC with a soft output", ScanSettings::default(), keys)
}

impl Settings for ScanSettings {
    fn build(&self, code: &CheckedCode, backend: Backend) -> Built {
        let mut settings = *self;
        settings.max_vector_bits = backend.vector_bits() as u32;
        boxed(Scan::new(code, &settings))
    }

    fn check(&self, code: &Code) -> Result<(), String> {
        Self::check(self, code.chain().code()).map_err(|cause| cause.to_string())
    }

    fn resolve(&mut self, code: &Code, _table: &Table) -> Result<(), InputError> {
        self.systematic = code.chain().is_systematic();
        Ok(())
    }

    fn llrs_per_bit(&self) -> usize {
        128
    }

    fn stops_early(&self) -> bool {
        true
    }

    fn computes_dynamic_frozen_bits(&self) -> bool {
        false
    }

    fn takes_any_scale(&self) -> bool {
        self.check_nodes == CheckNodes::MinSum
    }
}
