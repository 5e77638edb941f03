#![doc = include_str!("../README.md")]

mod checks;
mod matrix;
mod scatter;
mod sparse;
mod systematic;
mod vector;

pub use checks::{AffineChecks, AffineSpace};
pub use matrix::BitMatrix;
pub use scatter::Scatter;
pub use systematic::SystematicEncoder;
pub use vector::BitVec;

/// The most bits that a constructor allocates when it is given only a size: 32 MiB.
pub const MAX_BITS: usize = 1 << 28;

#[inline]
fn check_size(bits: usize) -> Result<(), Error> {
    if bits <= MAX_BITS { Ok(()) } else { Err(Error::TooLarge) }
}

/// Why an operation on bits was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A bit string has the wrong length.
    #[error("expected {expected} bits, found {found}")]
    Length {
        /// The length that the operation needs.
        expected: usize,
        /// The length that it was given.
        found: usize,
    },
    /// A vector or a matrix would have more than [`MAX_BITS`].
    #[error("the result would be larger than the limit of {MAX_BITS} bits")]
    TooLarge,
    /// Text holds something other than `0` and `1`.
    #[error("{0:?} is not a bit: write 0 or 1")]
    NotABit(char),
    /// No word satisfies all the checks.
    #[error("the checks contradict each other, so no word passes them")]
    Contradiction,
    /// The places chosen for a message do not fix the rest of a word.
    #[error("the message's places must be distinct, free of the checks, and fix every other bit")]
    NotAnInformationSet,
}
