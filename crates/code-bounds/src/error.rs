//! Why a search was refused.

/// The greatest mother code length whose codewords are searched.
pub const MAX_SEARCH_LENGTH: usize = 4096;

/// Why a code's codewords cannot be searched.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The code is too long.
    #[error("low-weight codewords are searched up to a length of {MAX_SEARCH_LENGTH}, not {0}")]
    TooLong(usize),
    /// The numbers of copies do not fit the code.
    #[error("the code has {expected} bits, but the copies of {found} are given")]
    Copies {
        /// The mother code's length.
        expected: usize,
        /// How many numbers were given.
        found: usize,
    },
    /// Two codewords differ only in bits that are not sent.
    #[error(
        "two payloads differ only in punctured bits, so the minimum distance is 0: send more \
         bits, or choose another information set"
    )]
    Ambiguous,
    /// The code's checks are invalid.
    #[error(transparent)]
    Checks(#[from] polar_code::Error),
}
