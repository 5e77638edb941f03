//! Why a decoder could not be built.

use polar_code::CheckedCode;

use crate::{MAX_FLIPS, MAX_ITERATIONS};

/// Why a decoder could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The number of SCAN's iterations is out of range.
    #[error("SCAN runs 1 to {MAX_ITERATIONS} iterations, not {0}")]
    Iterations(u32),
    /// The number of flips is out of range.
    #[error("SC-Flip tries 1 to {MAX_FLIPS} flips, not {0}")]
    Flips(usize),
    /// SC-Flip was asked for on a code that has no check which SC's result could fail.
    #[error(
        "SC-Flip needs a CRC to tell a wrong codeword from the right one: add one, or use ca-scl"
    )]
    NoCrc,
    /// The decoder would leave most of the code's redundancy unused, as on a PAC code.
    #[error(
        "this decoder only tests dynamic frozen bits and corrects nothing with them, and the code \
         has {0}: use sc, ca-scl or near-ml"
    )]
    DynamicFrozenBits(usize),
    /// The SC decoder underneath could not be built.
    #[error(transparent)]
    Sc(#[from] polar_scl::Error),
}

/// The most dynamic frozen bits that a 5G code has. Little is lost if so few are only tested after decoding.
const FEW_DYNAMIC_FROZEN_BITS: usize = 3;

/// Refuses a code that relies on its dynamic frozen bits.
pub(crate) fn check_few_dynamic_frozen_bits(code: &CheckedCode) -> Result<(), Error> {
    match code.dynamic_frozen_bits() {
        ..=FEW_DYNAMIC_FROZEN_BITS => Ok(()),
        count => Err(Error::DynamicFrozenBits(count)),
    }
}
