//! `sc`, and what it shares with the lists.

use cabp::Backend;
use polar_code::{CheckNodes, CheckedCode};

use super::key::Key;
use super::kind::Kind;
use super::settings::{Built, Settings, boxed};

pub(super) fn kind() -> Kind {
    Kind::new("sc", "Successive cancellation", polar_scl::Settings::sc(), [check_nodes()])
}

pub(super) fn check_nodes() -> Key<polar_scl::Settings> {
    Key::field("check_nodes", "The check-node rule and path metric: min-sum or exact", |scl| {
        &mut scl.check_nodes
    })
}

impl Settings for polar_scl::Settings {
    fn build(&self, code: &CheckedCode, backend: Backend) -> Built {
        let mut settings = *self;
        settings.max_vector_bits = backend.vector_bits() as u32;
        boxed(polar_scl::Decoder::new(code, &settings))
    }

    fn llrs_per_bit(&self) -> usize {
        (2 * self.list).max(64)
    }

    fn stops_early(&self) -> bool {
        self.adaptive
    }

    fn takes_any_scale(&self) -> bool {
        self.check_nodes == CheckNodes::MinSum
    }

    #[cfg(test)]
    fn simpler_decoders(&self) -> Vec<String> {
        let list = if self.adaptive { 1 } else { self.list.div_ceil(4) };
        vec![format!("ca-scl:list={list},check_nodes={}", self.check_nodes)]
    }
}
