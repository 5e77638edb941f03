//! The rule that decides whether the closest codeword so far is good enough to stop decoding a frame.
//!
//! A min-sum path metric never falls, and its final value is the codeword's [`distance`] from the LLRs. So if no dropped
//! path had a metric below that distance, the codeword is *proven* to be the ML codeword. OSD has a similar lower bound
//! on the distance of the codewords that it did not try.
//!
//! On a long code the proof often needs a very long list. The same is true with a long CRC, since path metrics ignore the
//! CRC. So after a list, decoding also stops if both of these hold:
//!
//! - Each path, when it was dropped, trailed the best path by a *gap* of d μ / 4 or more, where d is the least row weight
//!   and μ is the typical |LLR|. On AWGN, the correct path trails that far about as rarely as ML decoding prefers a given
//!   codeword at Hamming distance d. A CRC of c bits reduces this gap by the fraction (c / 16)², but by at most three
//!   quarters. If SC's codeword is far from being proven, the reduction is at most one half.
//! - The codeword is closer to the LLRs than a random codeword is likely to be. [`Margins`] measures that in bits, and a
//!   longer list needs a smaller margin.
//!
//! OSD drops no paths, so after OSD only the margin is tested.
//!
//! Sources: P. Yuan and M. C. Coşkun, "Successive Cancellation Ordered Search Decoding of Modified G_N-Coset Codes",
//! 2024, for the proof; P. Yuan, K. R. Duffy and M. Médard, "Soft-Output Successive Cancellation List Decoding", 2025,
//! for judging a codeword by the paths that were dropped.

use llr_rules::{to_finite, typical_size};
use osd::Margins;
use polar_code::{CheckedCode, PolarCode};
use polar_scl::Metrics;

/// A CRC of this many bits reliably tells the sent codeword from the other candidates in a list.
const LONG_CRC_BITS: usize = 16;

/// The fraction of the gap that remains however long the CRC is. It prevents an error floor from wrong SC codewords
/// that pass the CRC by chance.
const MIN_GAP_FRACTION: f32 = 0.25;

/// The same fraction for an SC codeword that is far from being proven.
const MIN_SC_GAP_FRACTION: f32 = 0.5;

/// The margin in bits that is needed after SC. Each doubling of the list subtracts two, as it misses fewer codewords.
const SC_MARGIN: u32 = 16;

/// The margin that is needed after the first pass of OSD.
const QUICK_OSD_MARGIN: u32 = 10;

/// The margin that is needed after the second pass of OSD, which seldom misses the closest codeword.
const THOROUGH_OSD_MARGIN: u32 = 2;

/// The searches that bound the distance of the codewords that they missed. Decoding stops early only after these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SearchKind {
    /// A list of this many paths.
    List(usize),
    QuickOsd,
    ThoroughOsd,
}

/// The number of checks that a path can fail. Dynamic frozen bits do not count, since every path satisfies them.
pub(crate) fn crc_bits(code: &CheckedCode) -> usize {
    code.checks().len() - code.dynamic_frozen_bits()
}

pub(crate) fn has_long_crc(code: &CheckedCode) -> bool {
    crc_bits(code) >= LONG_CRC_BITS
}

#[derive(Clone, Debug)]
pub(crate) struct StoppingRule {
    /// The gap that is needed, in units of the typical |LLR|.
    gap: f32,
    /// The gap for an SC codeword that is far from being proven, in the same units.
    sc_gap: f32,
    margins: Margins,
}

impl StoppingRule {
    pub(crate) fn new(code: &CheckedCode) -> Result<Self, polar_code::Error> {
        let profile = code.rate_profile()?;
        let least_weight =
            profile.non_frozen().iter().copied().map(row_weight).fold(f32::MAX, f32::min);
        let fraction = 1.0 - (crc_bits(code) as f32 / LONG_CRC_BITS as f32).powi(2);
        let gap = fraction * least_weight.max(heaviest_skipped_row(&profile));
        let [gap, sc_gap] = [MIN_GAP_FRACTION, MIN_SC_GAP_FRACTION]
            .map(|floor| gap.max(floor * least_weight) / 4.0);
        Ok(Self { gap, sc_gap, margins: Margins::new(&code.generator()?.0) })
    }

    /// Whether decoding stops with a codeword at `distance`, after a `search` that gave these `metrics`.
    #[inline]
    pub(crate) fn stops(
        &mut self,
        llrs: &[f32],
        distance: f32,
        search: SearchKind,
        metrics: &Metrics,
    ) -> bool {
        if distance <= metrics.least_dropped {
            return true;
        }
        let margin = match search {
            SearchKind::List(list) if !self.has_gap(llrs, distance, list, metrics) => return false,
            // Most correct SC codewords are this close and few wrong ones are, so the costly margin is skipped.
            SearchKind::List(1) if distance <= 2.0 * metrics.least_dropped => return true,
            SearchKind::List(list) => SC_MARGIN.saturating_sub(2 * list.ilog2()),
            SearchKind::QuickOsd => QUICK_OSD_MARGIN,
            SearchKind::ThoroughOsd => THOROUGH_OSD_MARGIN,
        };
        self.margins.start(llrs);
        distance <= self.margins.distance_with_margin(margin.into())
    }

    /// Whether every dropped path trailed the best path by the gap that is needed.
    #[inline]
    fn has_gap(&self, llrs: &[f32], distance: f32, list: usize, metrics: &Metrics) -> bool {
        let is_far_from_proof = list == 1 && metrics.least_gap < distance - metrics.least_dropped;
        let gap = if is_far_from_proof { self.sc_gap } else { self.gap };
        typical_size(llrs).is_some_and(|size| metrics.least_gap >= gap * size)
    }

    /// Whether `reject_above = threshold` rejects a codeword at `distance`.
    pub(crate) fn rejects(&mut self, llrs: &[f32], distance: f32, threshold: f64) -> bool {
        self.margins.start(llrs);
        distance > self.margins.rejection_distance(threshold)
    }
}

/// The number of ones in a row of the polar transform.
fn row_weight(row: usize) -> f32 {
    (1_usize << row.count_ones()) as f32
}

/// The greatest weight of a frozen row that lies between two information rows in the partial order, or 0 if none does.
///
/// Row i is more reliable than row j if the binary ones of j are a subset of those of i, so a well-designed code has no
/// such frozen row. If a code has one, a wrong path can lead until it reaches that row, so the gap must cover its
/// weight.
fn heaviest_skipped_row(profile: &PolarCode) -> f32 {
    let rows = profile.non_frozen();
    let precedes = |weaker: usize, stronger: usize| weaker & !stronger == 0;
    let is_skipped = |&frozen: &usize| {
        rows.iter().any(|&row| precedes(row, frozen))
            && rows.iter().any(|&row| precedes(frozen, row))
    };
    profile.frozen().filter(is_skipped).map(row_weight).fold(0.0, f32::max)
}

/// The sum of |LLR| over the positions where `codeword` disagrees with the sign of the LLR.
pub(crate) fn distance(llrs: &[f32], codeword: impl Iterator<Item = bool>) -> f32 {
    let disagreements = llrs.iter().zip(codeword).map(|(&llr, one)| if one { llr } else { -llr });
    disagreements.map(|size| to_finite(size).max(0.0)).sum()
}
