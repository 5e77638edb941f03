//! Blind decoding of a DCI: one decoding serves several RNTIs, or finds an unknown one.
//!
//! The RNTI masks the last 16 CRC bits, so the syndrome of those 16 checks is the RNTI. The decoder gets the 8 unmasked
//! checks, and every sum of masked checks on which all candidates agree. For m candidates, that makes at least 25 − m
//! checks. A decoded frame then fails unless its RNTI is one of the candidates.
//!
//! Source of the mask: 3GPP TS 38.212, section 7.3.2.

use bit_algebra::{AffineChecks, BitMatrix};
use polar_code::{BitVec, CheckedCode};

use crate::Error;

const RNTI_BITS: usize = 16;

/// The radio network temporary identifiers (RNTIs) that a blind DCI decoder accepts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rntis {
    /// Every one. Only 8 CRC bits are then left to tell a DCI from noise.
    Any,
    /// These, in any order.
    OneOf(Vec<u16>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct BlindSearch {
    /// The candidates. A list of them is sorted, for binary search.
    pub(crate) rntis: Rntis,
    /// Check `i` fails if bit `i` of the RNTI is set, counted from the highest.
    masked: AffineChecks,
}

impl BlindSearch {
    /// Takes the `code` for RNTI 0. Returns the search, and the code with the checks that hold for every candidate.
    pub(crate) fn new(code: &CheckedCode, mut rntis: Rntis) -> Result<(Self, CheckedCode), Error> {
        let (checks, dimension) = (code.checks(), code.polar().dimension());
        let unmasked_len = checks.len() - RNTI_BITS;
        let (unmasked, masked) = checks.matrix().rows().split_at(unmasked_len);
        let masked = AffineChecks::new(
            BitMatrix::from_rows(dimension, masked.to_vec())?,
            checks.target().iter().skip(unmasked_len).collect(),
        )?;

        let mut rows = unmasked.to_vec();
        let mut target: BitVec = checks.target().iter().take(unmasked_len).collect();
        if let Rntis::OneOf(candidates) = &mut rntis {
            candidates.sort_unstable();
            candidates.dedup();
            let first = *candidates.first().ok_or(Error::NoRnti)?;
            let differences = candidates.iter().map(|&rnti| bits_of(rnti ^ first)).collect();
            let agreeing = AffineChecks::linear(BitMatrix::from_rows(RNTI_BITS, differences)?);
            for sum in agreeing.solutions()?.basis.rows() {
                let mut row = BitVec::zeros(dimension)?;
                sum.ones().try_for_each(|bit| row.xor(&masked.matrix().rows()[bit]))?;
                rows.push(row);
                target.push(sum.dot(masked.target()) != sum.dot(&bits_of(first)));
            }
        }
        let shared = AffineChecks::new(BitMatrix::from_rows(dimension, rows)?, target)?;
        Ok((Self { rntis, masked }, CheckedCode::new(code.polar().clone(), shared)?))
    }

    /// The RNTI of the non-frozen `bits`, if it is a candidate.
    pub(crate) fn rnti_of(&self, bits: &BitVec) -> Option<u16> {
        let checks = self.masked.matrix().rows().iter().zip(self.masked.target().iter());
        let rnti = checks.fold(0, |rnti, (row, sum)| rnti << 1 | u16::from(row.dot(bits) != sum));
        match &self.rntis {
            Rntis::Any => Some(rnti),
            Rntis::OneOf(candidates) => candidates.binary_search(&rnti).is_ok().then_some(rnti),
        }
    }
}

/// The bits of `rnti`, highest first.
fn bits_of(rnti: u16) -> BitVec {
    (0..RNTI_BITS).rev().map(|bit| rnti >> bit & 1 == 1).collect()
}
