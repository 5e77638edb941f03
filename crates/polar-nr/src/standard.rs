//! The three chains of TS 38.212. Numbers in brackets are its sections.

use std::cmp::Reverse;

use crc5g::Crc;
use polar_code::{BitVec, Construction, PolarCode};

use crate::blind::BlindSearch;
use crate::rate_matching::RateMatcher;
use crate::{Chain, Error, Rntis, standard_outer};

const MIN_LENGTH: usize = 32;
const MAX_UPLINK_LENGTH: usize = 1024;
const MAX_DOWNLINK_LENGTH: usize = 512;
const MAX_BLOCK_CODED_LEN: usize = 8192;
/// Shorter DCI is padded to this.
const MIN_DCI_LEN: usize = 12;

impl Chain {
    /// Uplink control information of 12 to 1706 bits, sent as `coded_len` bits in all (6.3.1).
    pub fn uci(payload_len: usize, coded_len: usize) -> Result<Self, Error> {
        let (crc, parity_checks) = match payload_len {
            12..=19 => (Crc::Crc6, 3),
            20..=1706 => (Crc::Crc11, 0),
            _ => return Err(Error::UciPayload(payload_len)),
        };
        let is_segmented = payload_len >= 1013 || (payload_len >= 360 && coded_len >= 1088);
        let blocks = if is_segmented { 2 } else { 1 };
        let dimension = payload_len.div_ceil(blocks) + crc.width();
        let block_len = block_coded_len(coded_len, blocks, dimension + parity_checks)?;
        let length = mother_length(dimension, block_len, MAX_UPLINK_LENGTH);
        let matcher = RateMatcher::new(length, dimension, block_len).with_channel_interleaver();

        let mut positions = nr_positions(&matcher, dimension + parity_checks)?;
        // A long block puts one parity-check bit on a row of least weight (5.3.1.2).
        let by_weight = block_len - dimension + 3 > 192;
        let parity_check_positions = take_parity_checks(&mut positions, parity_checks, by_weight);
        let profile = PolarCode::from_non_frozen(length, positions)?;
        let outer = standard_outer::uplink(profile, crc, parity_check_positions)?;
        Ok(Self { payload_len, coded_len, blocks, outer, matcher: Some(matcher), blind: None })
    }

    /// Downlink control information of 1 to 140 bits for the receiver named `rnti` (7.3).
    ///
    /// A payload of fewer than 12 bits is padded with zeros at its end.
    pub fn dci(payload_len: usize, coded_len: usize, rnti: u16) -> Result<Self, Error> {
        if !(1..=140).contains(&payload_len) {
            return Err(Error::DciPayload(payload_len));
        }
        let (crc, padded_len) = (Crc::Crc24C, payload_len.max(MIN_DCI_LEN));
        // A CRC is linear, so the leading ones add a constant to it, as the RNTI does.
        let leading_ones = BitVec::from_fn(crc.width() + padded_len, |bit| bit < crc.width())?;
        let rnti_bits = (0..crc.width()).rev().map(|bit| u32::from(rnti) >> bit & 1 == 1);
        let mut crc_mask = crc.parity(&leading_ones);
        crc_mask.xor(&rnti_bits.collect())?;
        Self::downlink(payload_len, coded_len, crc_mask)
    }

    /// A DCI for any of several receivers. It is decoded once, and [`rnti_of`](Self::rnti_of) then names the receiver.
    ///
    /// The chain refuses to encode. An empty list of RNTIs is refused.
    ///
    /// ```
    /// use polar_nr::polar_code::{Decoded, Status};
    /// use polar_nr::{BitVec, Chain, Encoded, Rntis};
    ///
    /// let mut sent = Encoded::default();
    /// Chain::dci(40, 216, 17921)?.encode_into(&BitVec::zeros(40)?, &mut sent)?;
    ///
    /// let blind = Chain::blind_dci(40, 216, Rntis::OneOf(vec![17921, 65534, 65535]))?;
    /// // What a decoder for `blind.code()` returns on a good channel.
    /// let mut decoded = Decoded::default();
    /// (decoded.bits, decoded.status) = (sent.blocks()[0].bits.clone(), Status::Ok);
    /// assert_eq!(blind.rnti_of(&decoded), Some(17921));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn blind_dci(payload_len: usize, coded_len: usize, rntis: Rntis) -> Result<Self, Error> {
        let mut chain = Self::dci(payload_len, coded_len, 0)?;
        let (search, code) = BlindSearch::new(chain.code(), rntis)?;
        (chain.blind, chain.outer.code) = (Some(search), code);
        Ok(chain)
    }

    /// The broadcast channel from its CRC on (7.1.3 to 7.1.5). Its only legal sizes are 32 and 864.
    pub fn bch(payload_len: usize, coded_len: usize) -> Result<Self, Error> {
        match (payload_len, coded_len) {
            (32, 864) => {
                Self::downlink(payload_len, coded_len, BitVec::zeros(Crc::Crc24C.width())?)
            }
            (32, _) => Err(Error::BchCoded(coded_len)),
            _ => Err(Error::BchPayload(payload_len)),
        }
    }

    fn downlink(payload_len: usize, coded_len: usize, crc_mask: BitVec) -> Result<Self, Error> {
        let dimension = payload_len.max(MIN_DCI_LEN) + Crc::Crc24C.width();
        block_coded_len(coded_len, 1, dimension)?;
        let length = mother_length(dimension, coded_len, MAX_DOWNLINK_LENGTH);
        let matcher = RateMatcher::new(length, dimension, coded_len);
        let profile = PolarCode::from_non_frozen(length, nr_positions(&matcher, dimension)?)?;
        let outer = standard_outer::downlink(&profile, payload_len, crc_mask)?;
        Ok(Self { payload_len, coded_len, blocks: 1, outer, matcher: Some(matcher), blind: None })
    }
}

/// The bits sent for each block, which must hold its `non_frozen` bits.
fn block_coded_len(coded: usize, blocks: usize, non_frozen: usize) -> Result<usize, Error> {
    match coded / blocks {
        len if len < non_frozen => {
            Err(Error::TooFewCodedBits { coded, least: blocks * non_frozen })
        }
        len if len > MAX_BLOCK_CODED_LEN => Err(Error::BlockTooLong { coded, blocks }),
        len => Ok(len),
    }
}

/// The choice of N (5.3.1).
fn mother_length(dimension: usize, coded_len: usize, max_length: usize) -> usize {
    let above = coded_len.next_power_of_two();
    // A little repetition at a low rate costs less than a code twice as long.
    let repeats = 16 * coded_len <= 9 * above && 16 * dimension < 9 * coded_len;
    let for_coded_len = if repeats { above / 2 } else { above };
    let for_lowest_rate = (8 * dimension).next_power_of_two();
    for_coded_len.min(for_lowest_rate).clamp(MIN_LENGTH, max_length)
}

fn nr_positions(matcher: &RateMatcher, count: usize) -> Result<Vec<usize>, Error> {
    // The 5G sequence is the same at every rate.
    matcher.best_positions(&Construction::Nr, 1.0, count)
}

/// Takes the positions of `count` parity-check bits out of `positions`, which start with the least reliable (5.3.1.2).
///
/// The least reliable positions are taken. With `by_weight`, the last of them is replaced by the most reliable
/// of the remaining positions whose row has the least weight.
fn take_parity_checks(positions: &mut Vec<usize>, count: usize, by_weight: bool) -> Vec<usize> {
    if by_weight && count > 0 {
        let weight_then_rank = |&rank: &usize| (positions[rank].count_ones(), Reverse(rank));
        if let Some(lightest) = (count..positions.len()).min_by_key(weight_then_rank) {
            positions.swap(count - 1, lightest);
        }
    }
    let mut taken: Vec<usize> = positions.drain(..count).collect();
    taken.sort_unstable();
    taken
}
