//! `ae-sc`.

use cabp::Backend;
use polar_code::CheckedCode;
use polar_scl::ae_sc::{self, AeSc};

use super::key::Key;
use super::kind::Kind;
use super::settings::{Built, Settings, boxed};
use crate::Code;

pub(super) fn kind() -> Kind {
    let keys: [Key<ae_sc::Settings>; _] =
        [Key::field("automorphisms", "The SC decodings of a frame", |ae| &mut ae.automorphisms)];
    Kind::new("ae-sc", "SC on several automorphisms of the code", ae_sc::Settings::default(), keys)
}

impl Settings for ae_sc::Settings {
    fn build(&self, code: &CheckedCode, backend: Backend) -> Built {
        let mut settings = *self;
        settings.max_vector_bits = backend.vector_bits() as u32;
        boxed(AeSc::new(code, &settings))
    }

    fn check(&self, code: &Code) -> Result<(), String> {
        Self::check(self, code.chain().code()).map_err(|cause| cause.to_string())
    }

    fn llrs_per_bit(&self) -> usize {
        self.automorphisms.max(64)
    }

    #[cfg(test)]
    fn simpler_decoders(&self) -> Vec<String> {
        vec!["sc".to_owned()]
    }
}
