//! When the nearest word so far ends a frame.
//!
//! A min-sum path metric never falls, and ends as the word's distance from the channel. So a word that is no further
//! than every dropped path is *proven* to be the ML word. OSD has a like bound for the words that it did not try.
//!
//! The proof often comes late with a long CRC, which the list does not see, and on a long code. So a word is also taken
//! after a list if both of these hold:
//!
//! - Each dropped path trailed the best one by a *gap* of d μ / 4, where d is the least row weight and μ the typical
//!   |LLR|. On AWGN, the sent path trails that far about as rarely as it loses to one word at distance d. A CRC of c
//!   bits takes the share (c / 16)² off this gap, but at most three quarters. For a word of SC that is far from being
//!   proven, it takes off at most half.
//! - The word is closer to the channel than a random codeword is likely to be, by a [margin](Margins) that shrinks as
//!   the list grows.
//!
//! OSD drops no paths, so after it the margin alone decides.
//!
//! Sources: P. Yuan and M. C. Coşkun, "Successive Cancellation Ordered Search Decoding of Modified G_N-Coset Codes",
//! 2024, for the proof; P. Yuan, K. R. Duffy and M. Médard, "Soft-Output Successive Cancellation List Decoding", 2025,
//! for judging a word by the paths that were dropped.

use llr_rules::{to_finite, typical_size};
use osd::Margins;
use polar_code::{CheckedCode, PolarCode};
use polar_scl::Metrics;

/// A CRC of this many bits tells the sent word from a list's others.
const TRUSTED_CRC: usize = 16;

/// The share of the gap that every CRC needs. Without it, the wrong words of SC that pass by chance make a floor.
const LEAST_GAP_SHARE: f32 = 0.25;

/// SC's gap must also make up what its proof lacks, up to this share.
const SC_GAP_SHARE: f32 = 0.5;

/// The margin in bits that SC's word needs. Each doubling of the list takes off two, as fewer words are left unseen.
const SC_MARGIN: u32 = 16;

/// The margin that a word needs after the first pass of OSD.
const QUICK_OSD_MARGIN: u32 = 10;

/// The margin that it needs after the second pass, which seldom misses the nearest word.
const THOROUGH_OSD_MARGIN: u32 = 2;

/// A search that knows how near the words that it missed can be. Only such a search can end a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Search {
    /// A list of so many paths.
    List(usize),
    QuickOsd,
    ThoroughOsd,
}

/// The checks that a list's word can fail.
pub(crate) fn crc_bits(code: &CheckedCode) -> usize {
    code.checks().len() - code.dynamic_frozen_bits()
}

/// Whether the CRC alone tells the sent word from a list's others.
pub(crate) fn has_trusted_crc(code: &CheckedCode) -> bool {
    crc_bits(code) >= TRUSTED_CRC
}

#[derive(Clone, Debug)]
pub(crate) struct StoppingRule {
    /// The gap that is needed, over the typical |LLR|.
    gap: f32,
    /// The most that SC needs, likewise.
    sc_gap: f32,
    margins: Margins,
}

impl StoppingRule {
    pub(crate) fn new(code: &CheckedCode) -> Result<Self, polar_code::Error> {
        let profile = code.rate_profile()?;
        let lightest =
            profile.non_frozen().iter().copied().map(row_weight).fold(f32::MAX, f32::min);
        let share = 1.0 - (crc_bits(code) as f32 / TRUSTED_CRC as f32).powi(2);
        let gap = share * lightest.max(heaviest_skipped_row(&profile));
        let [gap, sc_gap] =
            [LEAST_GAP_SHARE, SC_GAP_SHARE].map(|least| gap.max(least * lightest) / 4.0);
        Ok(Self { gap, sc_gap, margins: Margins::new(&code.generator()?.0) })
    }

    /// Whether a word at `distance` ends the frame, once `search` has left these `metrics`.
    #[inline]
    pub(crate) fn stops(
        &mut self,
        llrs: &[f32],
        distance: f32,
        search: Search,
        metrics: &Metrics,
    ) -> bool {
        if distance <= metrics.least_dropped {
            return true;
        }
        let margin = match search {
            Search::List(list) if !self.has_gap(llrs, distance, list, metrics) => return false,
            // A wrong word of SC is seldom this near, and most right ones are, which spares most margins.
            Search::List(1) if distance <= 2.0 * metrics.least_dropped => return true,
            Search::List(list) => SC_MARGIN.saturating_sub(2 * list.ilog2()),
            Search::QuickOsd => QUICK_OSD_MARGIN,
            Search::ThoroughOsd => THOROUGH_OSD_MARGIN,
        };
        self.margins.start(llrs);
        distance <= self.margins.distance_with_margin(margin.into())
    }

    /// Whether every path that a list dropped trailed its best path far enough.
    #[inline]
    fn has_gap(&self, llrs: &[f32], distance: f32, list: usize, metrics: &Metrics) -> bool {
        let is_weak_sc = list == 1 && metrics.least_gap < distance - metrics.least_dropped;
        let gap = if is_weak_sc { self.sc_gap } else { self.gap };
        typical_size(llrs).is_some_and(|size| metrics.least_gap >= gap * size)
    }

    /// Whether `reject_above = threshold` fails a word at `distance`.
    pub(crate) fn rejects(&mut self, llrs: &[f32], distance: f32, threshold: f64) -> bool {
        self.margins.start(llrs);
        distance > self.margins.rejection_distance(threshold)
    }
}

/// The number of ones in a row of the polar transform.
fn row_weight(row: usize) -> f32 {
    (1_usize << row.count_ones()) as f32
}

/// The weight of the heaviest frozen row that lies between two information rows, or 0 if there is none.
///
/// A row is more reliable than those whose index has a subset of its ones, so a designed code skips no such row. Where
/// a code does, a wrong path can lead until that row refutes it, and its weight must set the gap.
fn heaviest_skipped_row(profile: &PolarCode) -> f32 {
    let rows = profile.non_frozen();
    let precedes = |weaker: usize, stronger: usize| weaker & !stronger == 0;
    let is_skipped = |&frozen: &usize| {
        rows.iter().any(|&row| precedes(row, frozen))
            && rows.iter().any(|&row| precedes(frozen, row))
    };
    profile.frozen().filter(is_skipped).map(row_weight).fold(0.0, f32::max)
}

/// The sum of |LLR| where the bits of `codeword` disagree with the channel.
pub(crate) fn distance(llrs: &[f32], codeword: impl Iterator<Item = bool>) -> f32 {
    let against = llrs.iter().zip(codeword).map(|(&llr, one)| if one { llr } else { -llr });
    against.map(|size| to_finite(size).max(0.0)).sum()
}
