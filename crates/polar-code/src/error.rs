//! Why a code or a permutation could not be built.

use crate::{MAX_CHECKS, MAX_DESIGN_DB, MAX_LENGTH, MAX_PAC_LENGTH};

/// Why a code, a codeword or a permutation could not be built.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The length is not one that a polar code has.
    #[error(
        "the length {0} is not a power of two from 2 to {MAX_LENGTH}: take one such as {legal}",
        legal = (*.0).clamp(2, MAX_LENGTH).next_power_of_two()
    )]
    Length(usize),
    /// The 5G sequence is shorter than the code.
    #[error("the 5G construction ends at length 1024: choose another construction for length {0}")]
    BeyondNrSequence(usize),
    /// The code would carry no bits, or more than fit.
    #[error("a code of length {length} carries 1 to {length} non-frozen bits, not {dimension}")]
    Dimension {
        /// The number of non-frozen bits asked for.
        dimension: usize,
        /// The code's length.
        length: usize,
    },
    /// A position lies outside the code.
    #[error("position {position} is outside a code of length {length}: positions start at 0")]
    PositionOutside {
        /// The position.
        position: usize,
        /// The code's length.
        length: usize,
    },
    /// A position is listed twice.
    #[error("position {0} is listed twice")]
    RepeatedPosition(usize),
    /// The design Eb/N0 is out of range.
    #[error("the design Eb/N0 must be from -{MAX_DESIGN_DB} to {MAX_DESIGN_DB} dB, not {0}")]
    DesignEbN0(f64),
    /// The design erasure probability is out of range.
    #[error("the design erasure probability must be above 0 and below 1, not {0}")]
    DesignErasure(f64),
    /// The transmission that a code is designed for cannot exist.
    #[error("a design needs a rate above 0 and at most 1, and 0 or more copies of each coded bit")]
    Transmission,
    /// A reliability order belongs to another length.
    #[error(
        "the reliability order is for length {found}, not {length}: use that length or another order"
    )]
    OrderLength {
        /// The number of positions in the order.
        found: usize,
        /// The code's length.
        length: usize,
    },
    /// A frozen set leaves another number of positions than the code needs.
    #[error(
        "the frozen set has {found} positions, but length {length} with {dimension} bits of payload and CRC needs {}: \
         change the sizes or the set",
        length.saturating_sub(*dimension)
    )]
    FrozenCount {
        /// The number of positions in the set.
        found: usize,
        /// The code's length.
        length: usize,
        /// The number of non-frozen bits asked for.
        dimension: usize,
    },
    /// A frozen set leaves a bit where rate matching allows none.
    #[error(
        "rate matching needs position {0} frozen, and the frozen set lacks it: \
         use a set made for this coded length, or a reliability order"
    )]
    MustBeFrozen(usize),
    /// Fewer positions are allowed than there are bits.
    #[error(
        "{needed} bits do not fit in the {usable} usable positions: send more coded bits or a shorter payload"
    )]
    TooFewPositions {
        /// The number of non-frozen bits asked for.
        needed: usize,
        /// The number of allowed positions.
        usable: usize,
    },
    /// The text of a frozen set or a reliability order is malformed.
    #[error("line {line}: {cause}")]
    File {
        /// The line, from 1.
        line: usize,
        /// What is wrong there, and the fix.
        cause: String,
    },
    /// A list of stages is not a permutation.
    #[error("a stage permutation lists each of 0 to n - 1 once, for n from 1 to 15")]
    NotAPermutation,
    /// For a decoder that takes at most [`MAX_CHECKS`] checks. Those of this library take any number.
    #[error("{0} outer checks are more than the limit of {MAX_CHECKS}")]
    TooManyChecks(usize),
    /// More dynamic frozen bits were asked for than the code has checks.
    #[error("{count} dynamic frozen bits need as many checks, and the code has only {checks}")]
    SteeringChecks {
        /// The number of dynamic frozen bits asked for.
        count: usize,
        /// The number of checks.
        checks: usize,
    },
    /// A bit string has the wrong length.
    #[error(transparent)]
    Bits(#[from] bit_algebra::Error),
    /// A PAC code's polynomial is zero, too long, or neither octal nor binary.
    #[error(
        "a PAC polynomial is 1 to 64 taps, of which the first is 1: write the taps 1,0,1,1,0,1,1 as 133 in octal, \
         or as the text \"0b1011011\""
    )]
    Convolution,
    /// A PAC code is too long.
    #[error("a PAC code has a length of at most {MAX_PAC_LENGTH}, not {0}")]
    PacLength(usize),
    /// A dynamic frozen bit lies in the information set.
    #[error(
        "position {0} is in the information set, so it cannot be a dynamic frozen bit: \
         choose a frozen position, or give a frozen set that has this one"
    )]
    DynamicBitNotFrozen(usize),
    /// A dynamic frozen bit sums itself or a later bit.
    #[error(
        "the dynamic frozen bit at position {position} can sum only earlier positions, not {summed}"
    )]
    DynamicBitOrder {
        /// Its position.
        position: usize,
        /// The position that comes too late.
        summed: usize,
    },
}
