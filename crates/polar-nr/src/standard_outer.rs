//! The outer codes of TS 38.212 as checks: a masked and interleaved CRC, padding, and parity-check bits.

use bit_algebra::{AffineChecks, BitMatrix, SystematicEncoder};
use crc5g::Crc;
use polar_code::{BitVec, CheckedCode, PolarCode};

use crate::Error;
use crate::outer::OuterCode;
use crate::payload_order::PayloadOrder;

/// A parity-check bit sums the earlier bits whose positions differ from its own by a multiple of this (5.3.1.2).
const PARITY_CHECK_PERIOD: usize = 5;

/// Describes an outer code of the standard. Its *word* is the message, the padding and the CRC, in that order.
pub(crate) struct StandardOuter {
    pub(crate) length: usize,
    pub(crate) message_len: usize,
    /// Zeros between the message and the CRC.
    pub(crate) padding: usize,
    pub(crate) crc: Crc,
    /// Added to the CRC. Missing bits are zero.
    pub(crate) crc_mask: BitVec,
    /// The position in the polar code of each bit of the word.
    pub(crate) positions: Vec<usize>,
    pub(crate) parity_check_positions: Vec<usize>,
}

impl StandardOuter {
    /// A message and its plain CRC on `positions`, in rising order.
    pub(crate) fn plain(length: usize, crc: Crc, mut positions: Vec<usize>) -> Self {
        positions.sort_unstable();
        Self {
            length,
            message_len: positions.len() - crc.width(),
            padding: 0,
            crc,
            crc_mask: BitVec::default(),
            positions,
            parity_check_positions: Vec::new(),
        }
    }

    /// Builds the outer code. The padding, and any parity-check bit with nothing to sum, are always zero. They are
    /// frozen rather than checked, because a decoder can use a frozen bit earlier.
    pub(crate) fn build(self) -> Result<OuterCode, Error> {
        let (message, rest) = self.positions.split_at(self.message_len);
        let information = [message, &rest[self.padding..]].concat();
        let profile = PolarCode::from_non_frozen(self.length, information)?;
        let parity_check_bits: Vec<_> =
            self.parity_check_positions.iter().map(|&bit| (bit, self.summed_by(bit))).collect();
        let inner = CheckedCode::from_dynamic_frozen_bits(&profile, &parity_check_bits)?;

        let is_plain = self.positions == profile.non_frozen() && self.crc_mask.weight() == 0;
        let mut outer = if is_plain {
            let crc = Some(self.crc.into());
            OuterCode::precoded(profile, &inner, crc, PayloadOrder::default(), None)?
        } else {
            let code = self.with_crc_checks(&inner)?;
            let places = message.iter().filter_map(|&position| code.polar().index_of(position));
            let encoder = SystematicEncoder::with_message_at(code.checks(), places.collect())?;
            OuterCode::systematic(code, encoder)?
        };
        outer.crc = Some(self.crc.into());
        outer.parity_check_positions = self.parity_check_positions;
        Ok(outer)
    }

    /// The positions whose sum the parity-check bit at `position` is.
    fn summed_by(&self, position: usize) -> Vec<usize> {
        let is_summed = |&other: &usize| {
            other < position && (position - other).is_multiple_of(PARITY_CHECK_PERIOD)
        };
        self.positions.iter().copied().filter(is_summed).collect()
    }

    fn with_crc_checks(&self, inner: &CheckedCode) -> Result<CheckedCode, Error> {
        let polar = inner.polar();
        let mut rows = inner.checks().matrix().rows().to_vec();
        for check in self.crc.checks(self.message_len + self.padding)?.matrix().rows() {
            rows.push(polar.check_on(check.ones().map(|bit| self.positions[bit])));
        }
        let mut target = inner.checks().target().clone();
        target.extend((0..self.crc.width()).map(|bit| self.crc_mask.get(bit)));
        let checks = AffineChecks::new(BitMatrix::from_rows(polar.dimension(), rows)?, target)?;
        let code = CheckedCode::new(polar.clone(), checks)?;
        Ok(code.with_dynamic_frozen_bits(inner.dynamic_frozen_bits())?)
    }
}
