//! The fork of a long list, in time proportional to its length. The plain method is:
//!
//! ```text
//! sort the paths and their children by metric, and keep the better half
//! ```
//!
//! The fork keeps the same metrics without sorting:
//!
//! ```text
//! find a threshold with as many children below it as paths above it
//! move the first such child to the lane of the first such path, and so on
//! ```
//!
//! Counting the metrics below a trial value is cheap in vectors, and a few trials find the threshold.

use fearless_simd::prelude::*;

use super::layout::{Bits, LaneLayout, PathGroupOf, UNUSED, VACANT};
use super::vector::Vector;

type Mask<L> = <<L as LaneLayout>::Floats as SimdBase<<L as LaneLayout>::Simd>>::Mask;

/// After this many trials by interpolation, every second trial bisects the range of bit patterns, which bounds the
/// search.
const INTERPOLATIONS: usize = 8;

/// The lanes whose children survive a fork, and the lanes whose paths do not.
pub(super) struct Selection {
    winners: Vec<u16>,
    losers: Vec<u16>,
    /// The metric that separates the survivors from the rest.
    pub(super) cut: f32,
}

impl Selection {
    pub(super) fn new(lanes: usize) -> Self {
        Self { winners: vec![0; lanes], losers: vec![0; lanes], cut: VACANT }
    }

    /// Implements [`LaneLayout::fork`].
    #[inline(always)]
    pub(super) fn fork<L: LaneLayout>(
        &mut self,
        groups: &mut [PathGroupOf<L>],
        origins: &mut [Bits<L>],
    ) -> bool {
        let (mut worst, mut best) = (groups[0].metric, groups[0].child_metric);
        for group in &groups[1..] {
            (worst, best) = (worst.max(group.metric), best.min(group.child_metric));
        }
        let (worst, best) = (worst.reduce_max(), best.reduce_min());
        if best >= worst {
            return false;
        }
        let cut = threshold::<L>(groups, best, worst);
        self.cut = cut;
        let winners = list_lanes::<L>(
            groups,
            &mut self.winners,
            #[inline(always)]
            |group| group.child_metric.simd_lt(cut),
        );
        let losers = list_lanes::<L>(
            groups,
            &mut self.losers,
            #[inline(always)]
            |group| group.metric.simd_gt(cut),
        );
        // If the two counts differ, metrics that equal the threshold make up the difference.
        if winners < losers {
            list_lanes::<L>(
                groups,
                &mut self.winners[winners..],
                #[inline(always)]
                |group| group.child_metric.simd_eq(cut),
            );
        } else if losers < winners {
            list_lanes::<L>(
                groups,
                &mut self.losers[losers..],
                #[inline(always)]
                |group| group.metric.simd_eq(cut),
            );
        }
        // A child is no better than its parent, so the parent of a surviving child is never overwritten.
        let origins = &mut origins[..groups.len()];
        for (&winner, &loser) in self.winners[..winners.max(losers)].iter().zip(&self.losers) {
            let (from, from_lane) =
                (usize::from(winner) / L::LANES, usize::from(winner) % L::LANES);
            let (to, to_lane) = (usize::from(loser) / L::LANES, usize::from(loser) % L::LANES);
            let (metric, flips) =
                (groups[from].child_metric[from_lane], groups[from].child_flips[from_lane]);
            groups[from].child_metric[from_lane] = groups[to].metric[to_lane];
            (groups[to].metric[to_lane], groups[to].flips[to_lane]) = (metric, flips);
            origins[to][to_lane] = origins[from][from_lane];
        }
        true
    }
}

/// Writes the numbers of the `chosen` lanes to `lanes`, and returns how many there are.
#[inline(always)]
fn list_lanes<L: LaneLayout>(
    groups: &[PathGroupOf<L>],
    lanes: &mut [u16],
    chosen: impl Fn(&PathGroupOf<L>) -> Mask<L>,
) -> usize {
    let mut count = 0;
    for (block, groups) in groups.chunks(64 / L::LANES).enumerate() {
        let mut bits = 0;
        for (index, group) in groups.iter().enumerate() {
            bits |= chosen(group).to_bitmask() << (index * L::LANES);
        }
        for lane in &mut lanes[count..][..bits.count_ones() as usize] {
            *lane = 64 * block as u16 + bits.trailing_zeros() as u16;
            (bits, count) = (bits & (bits - 1), count + 1);
        }
    }
    count
}

/// Finds a value from `low` to `high` at which [`excess`] is zero, or at which ties make it jump across zero.
#[inline(always)]
fn threshold<L: LaneLayout>(groups: &[PathGroupOf<L>], mut low: f32, mut high: f32) -> f32 {
    let mut excess_at_low = count::<L, _>(
        groups,
        #[inline(always)]
        |group| [group.metric.simd_gt(low)],
    )
    .wrapping_neg();
    let mut excess_at_high = count::<L, _>(
        groups,
        #[inline(always)]
        |group| [group.child_metric.simd_lt(high)],
    );
    match (excess_at_low, excess_at_high) {
        (-1, _) => return low,
        (_, 1) => return high,
        _ => {}
    }
    let mut trials = 0;
    while low < high {
        let trial = if trials > INTERPOLATIONS && trials % 2 == 1 {
            f32::from_bits(low.to_bits().midpoint(high.to_bits()))
        } else {
            low + (high - low) * (excess_at_low as f32 / (excess_at_low - excess_at_high) as f32)
        };
        let trial = f32::from_bits(trial.to_bits().min(high.to_bits() - 1));
        let found = excess::<L>(groups, trial);
        let needs_tightening = found == excess_at_low || found == excess_at_high || high == VACANT;
        match found {
            0 => return trial,
            ..0 => (low, excess_at_low) = (f32::from_bits(trial.to_bits() + 1), found),
            1.. => (high, excess_at_high) = (trial, found),
        }
        if needs_tightening && low < high {
            (low, high) = tightened::<L>(groups, low, high);
        }
        trials += 1;
    }
    low
}

/// The number of children up to `trial`, minus the number of paths above it.
#[inline(always)]
fn excess<L: LaneLayout>(groups: &[PathGroupOf<L>], trial: f32) -> i32 {
    let below = count::<L, _>(
        groups,
        #[inline(always)]
        |group| [group.metric.simd_le(trial), group.child_metric.simd_le(trial)],
    );
    below - (groups.len() * L::LANES) as i32
}

#[inline(always)]
fn count<L: LaneLayout, const MASKS: usize>(
    groups: &[PathGroupOf<L>],
    chosen: impl Fn(&PathGroupOf<L>) -> [Mask<L>; MASKS],
) -> i32 {
    let mut counts = Bits::<L>::splat(groups[0].metric.token(), 0);
    for group in groups {
        for mask in chosen(group) {
            counts -= L::Floats::ones_where(mask);
        }
    }
    counts.reduce_sum() as i32
}

/// The least and the greatest of the metrics that lie between `low` and `high`.
#[inline(always)]
fn tightened<L: LaneLayout>(groups: &[PathGroupOf<L>], low: f32, high: f32) -> (f32, f32) {
    let simd = groups[0].metric.token();
    let (above, below) = (L::Floats::splat(simd, VACANT), L::Floats::splat(simd, UNUSED));
    let (mut least, mut most) = (above, below);
    for group in groups {
        for metric in [group.metric, group.child_metric] {
            least = least.min(metric.simd_ge(low).select(metric, above));
            most = most.max(metric.simd_le(high).select(metric, below));
        }
    }
    (least.reduce_min(), most.reduce_max())
}
