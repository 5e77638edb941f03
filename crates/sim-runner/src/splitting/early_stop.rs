//! The errors that splitting misses when a decoder stops at the first word that passes the CRC.
//!
//! A wrong word passes a CRC of r bits about once in 2^r tries. Such errors are too rare to count at any level of noise,
//! and a small move of the noise hardly ever leads to one, so a run's failing frames seldom include them.

use crate::results::is_outside;
use crate::{Code, DecoderSpec};

/// Why the estimates of a decoder are only lower limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EarlyStop {
    /// Its kind stops early.
    Known,
    /// Too little is known of the decoder or its code to rule that out.
    Possible,
}

impl EarlyStop {
    pub fn of(spec: &DecoderSpec, code: &Code) -> Option<Self> {
        let checked = code.chain().code();
        let has_crc = checked.checks().len() > checked.dynamic_frozen_bits();
        let possible = (has_crc && is_outside(spec.info())).then_some(Self::Possible);
        spec.stops_early(code).then_some(Self::Known).or(possible)
    }

    pub fn warning(self) -> &'static str {
        match self {
            Self::Known => {
                "it is a lower limit, as the decoder stops at the first word that passes the CRC, \
                 and splitting misses wrong words that pass by chance"
            }
            Self::Possible => {
                "it is a lower limit, as the decoder may stop at the first word that passes a CRC, \
                 and splitting misses wrong words that pass by chance"
            }
        }
    }
}
