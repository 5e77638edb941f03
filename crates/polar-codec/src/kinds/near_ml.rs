//! `near-ml`.

use cabp::Backend;
use near_ml::NearMl;
use polar_code::CheckedCode;

use super::bp_osd::warn_of_false_rntis;
use super::key::Key;
use super::kind::Kind;
use super::settings::{Built, Settings, boxed};
use crate::keys::Table;
use crate::{Code, InputError};

pub(super) fn kind() -> Kind {
    let keys: [Key<near_ml::Settings>; _] = [
        Key::field("list", "The longest list, for the hardest frames", |ml| &mut ml.list),
        Key::number_or_off("reject_above", "Fail a word further from the channel; try 0.9", |ml| {
            &mut ml.reject_above
        }),
    ];
    let help = "Near maximum likelihood on any short code: SC, then lists and OSD as needed";
    Kind::new("near-ml", help, near_ml::Settings::default(), keys)
}

impl Settings for near_ml::Settings {
    fn build(&self, code: &CheckedCode, backend: Backend) -> Built {
        let mut settings = self.clone();
        settings.backend = backend;
        boxed(NearMl::new(code, &settings))
    }

    fn check(&self, code: &Code) -> Result<(), String> {
        Self::check(self, code.chain().code()).map_err(|cause| cause.to_string())
    }

    fn resolve(&mut self, code: &Code, table: &Table) -> Result<(), InputError> {
        warn_of_false_rntis(self.reject_above, code, table);
        Ok(())
    }

    fn llrs_per_bit(&self) -> usize {
        3 * self.list + 512
    }

    fn stops_early(&self) -> bool {
        true
    }

    #[cfg(test)]
    fn simpler_decoders(&self) -> Vec<String> {
        let list = self.list.min(32);
        vec![format!("ca-scl:list={list}"), format!("near-ml:list={}", list.div_ceil(2))]
    }
}
