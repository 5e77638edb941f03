//! Why a code, an order or a frame was refused.

use crate::{MAX_LENGTH, MAX_ORDER};

/// Why a code, an order or a frame was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The order is past [`MAX_ORDER`].
    #[error("the OSD order is 0 to {MAX_ORDER}, not {0}")]
    Order(usize),
    /// The code is longer than [`MAX_LENGTH`].
    #[error("OSD takes codes of up to {MAX_LENGTH} bits, not {0}: choose another decoder")]
    TooLong(usize),
    /// A pass would try more than [`MAX_CANDIDATES`](crate::MAX_CANDIDATES) patterns.
    #[error(
        "OSD of order {order} would take too long on this code of dimension {dimension}: lower the order"
    )]
    Candidates {
        /// The order asked for.
        order: usize,
        /// The code's dimension.
        dimension: usize,
    },
    /// The offset or a slice of LLRs is not as long as the code.
    #[error("expected {expected} values, one for each bit of the code, found {found}")]
    Length {
        /// The code's length.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// The LLR at this index is NaN.
    #[error("LLR {0} is NaN: use 0 for a bit of which nothing is known")]
    NotANumber(usize),
}

pub(crate) fn check_length(expected: usize, found: usize) -> Result<(), Error> {
    if found == expected { Ok(()) } else { Err(Error::Length { expected, found }) }
}

pub(crate) fn check_llrs(length: usize, llrs: &[f32]) -> Result<(), Error> {
    check_length(length, llrs.len())?;
    // Without an early exit, the scan vectorises.
    if llrs.iter().fold(false, |found, llr| found | llr.is_nan()) {
        return Err(Error::NotANumber(llrs.iter().take_while(|llr| !llr.is_nan()).count()));
    }
    Ok(())
}
