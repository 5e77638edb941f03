//! `sc-flip`.

use cabp::Backend;
use polar_code::CheckedCode;
use sc_variants::{ScFlip, ScFlipSettings};

use super::key::Key;
use super::kind::Kind;
use super::settings::{Built, Settings, boxed};
use crate::Code;

pub(super) fn kind() -> Kind {
    let keys: [Key<ScFlipSettings>; _] =
        [Key::field("flips", "The most attempts after the first", |flip| &mut flip.flips)];
    Kind::new(
        "sc-flip",
        "SC, retried with one decision flipped until the CRC passes",
        ScFlipSettings::default(),
        keys,
    )
}

impl Settings for ScFlipSettings {
    fn build(&self, code: &CheckedCode, backend: Backend) -> Built {
        let mut settings = *self;
        settings.max_vector_bits = backend.vector_bits() as u32;
        boxed(ScFlip::new(code, &settings))
    }

    fn check(&self, code: &Code) -> Result<(), String> {
        Self::check(self, code.chain().code()).map_err(|cause| cause.to_string())
    }

    fn stops_early(&self) -> bool {
        true
    }

    #[cfg(test)]
    fn simpler_decoders(&self) -> Vec<String> {
        vec!["sc".to_owned(), format!("sc-flip:flips={}", self.flips.div_ceil(4))]
    }
}
