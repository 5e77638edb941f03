//! How `decode` was told to read its input.

use polar_codec::{Code, DecoderSpec};

use crate::args::CodeArgs;
use crate::input::RawStart;

pub(crate) struct Reading<'a> {
    pub code: &'a Code,
    pub code_args: &'a CodeArgs,
    pub decoder: &'a DecoderSpec,
    pub flip_sign: bool,
    pub hard_bits: bool,
    /// The factor that the LLRs have been multiplied by.
    pub llr_scale: f32,
    pub raw_start: Option<RawStart>,
}

impl Reading<'_> {
    /// What the LLRs are multiplied by.
    pub fn factor(&self) -> f32 {
        if self.flip_sign { -self.llr_scale } else { self.llr_scale }
    }
}
