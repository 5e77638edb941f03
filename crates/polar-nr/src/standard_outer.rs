//! The outer codes of TS 38.212 as checks: a masked and interleaved CRC, padding, and parity-check bits.
//!
//! The padding, and any parity-check bit with nothing to sum, are always zero. They are frozen rather than checked,
//! because a decoder can use a frozen bit earlier.

use bit_algebra::{AffineChecks, BitMatrix, SystematicEncoder};
use crc5g::Crc;
use polar_code::{BitVec, CheckedCode, PolarCode};

use crate::outer::OuterCode;
use crate::payload_order::PayloadOrder;
use crate::{Error, interleavers};

/// A parity-check bit sums the earlier bits whose positions differ from its own by a multiple of this (5.3.1.2).
const PARITY_CHECK_PERIOD: usize = 5;

/// A message and its CRC on the information set of `profile`, with parity-check bits at some frozen positions.
pub(crate) fn uplink(
    profile: PolarCode,
    crc: Crc,
    parity_check_positions: Vec<usize>,
) -> Result<OuterCode, Error> {
    let summed_by = |position: usize| {
        let earlier = profile.non_frozen().iter().copied().filter(|&other| other < position);
        earlier.filter(|other| (position - other).is_multiple_of(PARITY_CHECK_PERIOD)).collect()
    };
    let bits: Vec<_> = parity_check_positions.iter().map(|&bit| (bit, summed_by(bit))).collect();
    let inner = CheckedCode::from_dynamic_frozen_bits(&profile, &bits)?;
    let (crc, order) = (Some(crc.into()), PayloadOrder::default());
    let mut outer = OuterCode::precoded(profile, &inner, crc, order, None)?;
    outer.parity_check_positions = parity_check_positions;
    Ok(outer)
}

/// A message, zeros as padding, and their CRC24C plus `crc_mask`, interleaved onto the information set of `profile`.
pub(crate) fn downlink(
    profile: &PolarCode,
    message_len: usize,
    crc_mask: BitVec,
) -> Result<OuterCode, Error> {
    // The position in the polar code of each bit before the interleaver.
    let mut positions = vec![0; profile.dimension()];
    for (bit, &position) in interleavers::input(positions.len()).zip(profile.non_frozen()) {
        positions[bit] = position;
    }
    let padded_len = positions.len() - Crc::Crc24C.width();
    let (message, parity) = (&positions[..message_len], &positions[padded_len..]);
    let polar = PolarCode::from_non_frozen(profile.length(), [message, parity].concat())?;

    let on_positions = |check: &BitVec| polar.check_on(check.ones().map(|bit| positions[bit]));
    let rows = Crc::Crc24C.checks(padded_len)?.matrix().rows().iter().map(on_positions).collect();
    let checks = AffineChecks::new(BitMatrix::from_rows(polar.dimension(), rows)?, crc_mask)?;
    let places = message.iter().filter_map(|&position| polar.index_of(position));
    let encoder = SystematicEncoder::with_message_at(&checks, places.collect())?;
    let mut outer = OuterCode::systematic(CheckedCode::new(polar, checks)?, encoder)?;
    outer.crc = Some(Crc::Crc24C.into());
    Ok(outer)
}
