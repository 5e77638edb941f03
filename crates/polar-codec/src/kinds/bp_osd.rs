//! `bp-osd`.

use bp_ensemble::{BpOsd, BpOsdSettings, Preset};
use cabp::{Backend, Precision};
use polar_code::{CheckNodes, CheckedCode};

use super::key::{Choice, Key};
use super::kind::Kind;
use super::settings::{Built, Settings, boxed};
use crate::keys::Table;
use crate::{Code, InputError};

pub(super) fn kind() -> Kind {
    let keys: [Key<BpOsdSettings>; _] = [
        Key::field("preset", "strong or fast, which sets the next four", |osd| &mut osd.preset),
        Key::field("graphs", "The most BP attempts on a frame", |osd| &mut osd.graphs),
        Key::field("max_iterations", "Iterations of one attempt", |osd| &mut osd.max_iterations),
        Key::field("order", "The most bits that OSD flips at once", |osd| &mut osd.order),
        Key::field("precision", "The type of BP's messages", |osd| &mut osd.precision),
        Key::field("check_nodes", "min-sum, or exact for sum-product", |osd| &mut osd.check_nodes),
        Key::number_or_off(
            "reject_above",
            "Fail a word further from the channel; try 0.9",
            |osd| &mut osd.reject_above,
        ),
    ];
    let help = "BP on several graphs, finished by ordered-statistics decoding";
    Kind::new("bp-osd", help, BpOsdSettings::default(), keys)
}

/// A `repaired` word passes the CRC by construction, so without rejection even noise names one of the RNTIs.
pub(super) fn warn_of_false_rntis(reject_above: Option<f64>, code: &Code, table: &Table) {
    let is_exposed = code.chain().blind_rntis().is_some() && reject_above.is_none();
    if let Some(entry) = table.get("kind").filter(|_| is_exposed) {
        entry.warn(
            "this decoder finds a repaired word, and so an RNTI, even in pure noise: \
             set reject_above=0.9, or trust only the frames that are ok",
        );
    }
}

impl Choice for Preset {
    const CHOICES: &[Self] = Self::ALL;
}

impl Settings for BpOsdSettings {
    fn build(&self, code: &CheckedCode, backend: Backend) -> Built {
        let mut settings = self.clone();
        settings.backend = backend;
        boxed(BpOsd::new(code, &settings))
    }

    fn resolve(&mut self, code: &Code, table: &Table) -> Result<(), InputError> {
        let plan = self.plan(code.chain().code().polar()).map_err(|cause| table.error(cause))?;
        (self.graphs, self.max_iterations) = (Some(plan.graphs), Some(plan.bp.max_iterations));
        (self.order, self.precision) = (Some(plan.osd.order), Some(plan.bp.precision));
        warn_of_false_rntis(self.reject_above, code, table);
        Ok(())
    }

    fn stops_early(&self) -> bool {
        true
    }

    /// Only the BP attempts can report a word as `ok`, and they run without the graph of the checks.
    fn computes_dynamic_frozen_bits(&self) -> bool {
        false
    }

    fn takes_any_scale(&self) -> bool {
        self.check_nodes == CheckNodes::MinSum && self.precision != Some(Precision::I16)
    }
}
