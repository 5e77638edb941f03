//! Why a chain could not be built or used.

use crate::MAX_CODED_LEN;

/// Why a chain could not be built or used.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// UCI of this size is not polar coded.
    #[error(
        "polar-coded UCI carries 12 to 1706 payload bits (TS 38.212, 5.2.1 and 6.3.1.2), not {0}"
    )]
    UciPayload(usize),
    /// No DCI has this size.
    #[error(
        "DCI carries 1 to 140 payload bits (TS 38.212, 5.3.1.1: at most 164 with the CRC), not {0}"
    )]
    DciPayload(usize),
    /// The BCH has one payload size.
    #[error("the BCH carries exactly 32 payload bits (TS 38.212, 7.1), not {0}")]
    BchPayload(usize),
    /// The BCH has one coded size.
    #[error("the BCH sends exactly 864 coded bits (TS 38.212, 7.1.5), not {0}")]
    BchCoded(usize),
    /// The payload is empty, or does not fit in the mother code.
    #[error(
        "a payload of {payload} bits and {crc} CRC bits do not suit length {length}: \
         the payload needs at least 1 bit, and the two together at most {length}"
    )]
    Payload {
        /// The payload's length.
        payload: usize,
        /// The CRC's.
        crc: usize,
        /// The mother code's.
        length: usize,
    },
    /// Fewer bits would be sent than the code carries.
    #[error(
        "{coded} coded bits are too few: the payload with its CRC, padding and parity-check bits \
         needs at least {least} (K + n_PC <= E in each block)"
    )]
    TooFewCodedBits {
        /// The number asked for.
        coded: usize,
        /// The least legal number.
        least: usize,
    },
    /// A block of a 5G chain would send more than the standard allows.
    #[error(
        "{coded} coded bits are too many: a block sends at most 8192 (TS 38.212, 5.4.1), and this payload has {blocks}"
    )]
    BlockTooLong {
        /// The number asked for.
        coded: usize,
        /// The number of blocks.
        blocks: usize,
    },
    /// A custom chain would send more than [`MAX_CODED_LEN`] bits.
    #[error("{0} coded bits are more than the limit of {MAX_CODED_LEN}")]
    TooManyCodedBits(usize),
    /// The slices of LLRs do not hold the same whole number of frames.
    #[error(
        "{received} received and {recovered} recovered LLRs are not the same number of frames of {coded} and {mother}"
    )]
    Frames {
        /// The number of received LLRs.
        received: usize,
        /// The room for recovered ones.
        recovered: usize,
        /// A frame's received LLRs.
        coded: usize,
        /// A frame's recovered LLRs.
        mother: usize,
    },
    /// A frame was given the wrong number of decoded blocks.
    #[error("expected {expected} decoded blocks, found {found}")]
    Blocks {
        /// The chain's number of blocks.
        expected: usize,
        /// The slice's length.
        found: usize,
    },
    /// The mother code could not be built.
    #[error(transparent)]
    Code(#[from] polar_code::Error),
    /// A bit string has the wrong length.
    #[error(transparent)]
    Bits(#[from] bit_algebra::Error),
    /// Both bit reversal and rate matching were asked for.
    #[error(
        "5G rate matching sends the bits in an order of its own: leave out bit reversal or the coded length, \
         or name the shortened or punctured bits"
    )]
    BitReversedRateMatching,
    /// The shortened or punctured bits are no legal choice. The text names the cause and the fix.
    #[error("{0}")]
    UnsentBits(String),
    /// A PAC code was given further dynamic frozen bits.
    #[error(
        "a PAC code's convolution already defines every frozen bit: give it or dynamic frozen bits, not both"
    )]
    PacWithDynamicFrozenBits,
    /// A dynamic frozen bit lies where shortening needs a zero.
    #[error(
        "shortening needs position {0} to be zero, so it cannot be a dynamic frozen bit: choose another position"
    )]
    ShortenedDynamicFrozenBit(usize),
    /// A dynamic frozen bit would change a coded bit that must be a payload or CRC bit.
    #[error(
        "the dynamic frozen bit at position {dynamic} adds to the systematic bit at position {information}: \
         freeze {information} in its place, as it is the less reliable, or leave out systematic encoding"
    )]
    NotSystematic {
        /// The position of the dynamic frozen bit.
        dynamic: usize,
        /// The position in the information set.
        information: usize,
    },
    /// A code's checks fix all its bits.
    #[error("the checks fix every non-frozen bit, which leaves no payload: drop a check")]
    NoPayload,
    /// A blind DCI chain was given no candidate.
    #[error("the list of RNTIs is empty: give at least one, or any")]
    NoRnti,
    /// A blind DCI chain was asked to encode.
    #[error(
        "a DCI is sent to one RNTI: give that one to encode or simulate. A list or any serves only to decode"
    )]
    BlindEncoding,
}

/// One of the values that describe a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Parameter {
    /// The mother code's length.
    Length,
    /// The number of payload bits.
    Payload,
    /// The number of bits sent.
    Coded,
    /// The choice of frozen positions.
    Construction,
    /// Systematic encoding.
    Systematic,
    /// The bit-reversed order.
    BitReversed,
    /// A PAC code's convolution.
    Pac,
    /// The dynamic frozen bits.
    DynamicFrozenBits,
    /// A DCI's RNTI.
    Rnti,
    /// The shortened or punctured bits.
    UnsentBits,
}

impl Error {
    /// The value that is most to blame, so that a caller can point at its flag or its line.
    pub fn parameter(&self) -> Parameter {
        use polar_code::Error as Code;
        match self {
            Self::Code(Code::Length(_) | Code::BeyondNrSequence(_)) => Parameter::Length,
            Self::UciPayload(_)
            | Self::DciPayload(_)
            | Self::BchPayload(_)
            | Self::Payload { .. }
            | Self::Blocks { .. }
            | Self::NoPayload
            | Self::Bits(_) => Parameter::Payload,
            Self::BchCoded(_)
            | Self::TooFewCodedBits { .. }
            | Self::BlockTooLong { .. }
            | Self::TooManyCodedBits(_)
            | Self::Frames { .. }
            | Self::Code(Code::TooFewPositions { .. }) => Parameter::Coded,
            Self::UnsentBits(_) => Parameter::UnsentBits,
            Self::NotSystematic { .. } => Parameter::Systematic,
            Self::BitReversedRateMatching => Parameter::BitReversed,
            Self::Code(Code::Convolution | Code::PacLength(_)) => Parameter::Pac,
            Self::PacWithDynamicFrozenBits
            | Self::ShortenedDynamicFrozenBit(_)
            | Self::Code(Code::DynamicBitNotFrozen(_) | Code::DynamicBitOrder { .. }) => {
                Parameter::DynamicFrozenBits
            }
            Self::NoRnti | Self::BlindEncoding => Parameter::Rnti,
            Self::Code(_) => Parameter::Construction,
        }
    }
}
