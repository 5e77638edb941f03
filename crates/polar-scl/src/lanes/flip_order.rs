//! The hard decisions on a node's LLRs, and its positions from the least reliable up. It equals this loop:
//!
//! ```text
//! for each path: sort the node's positions by |LLR|, the first position first among ties
//! ```
//!
//! Most nodes need only a few positions, so nothing is sorted. Each call scans the magnitudes once for the next
//! position. Magnitudes are compared as integers, since they sort like their bit patterns.

use fearless_simd::prelude::*;

use super::layout::{Bits, LaneLayout};
use super::vector::Vector;

/// Rounding can shrink a sum of costs by no more than this factor.
const ROUNDING: f32 = 0.9999;

/// The order of flips for the paths of one group, in the lanes in which they entered the node.
#[derive(Clone, Copy, Debug)]
pub(super) struct FlipOrder<L: LaneLayout> {
    /// The metric with which the path entered.
    metric: L::Floats,
    pub(super) decisions: Bits<L>,
    /// The position that is offered for a flip.
    pub(super) flip: FlipPosition<L>,
    /// The positions that have the same magnitude as `flip` and have not been offered yet.
    ties: Bits<L>,
    /// The least magnitude above that of `flip`.
    next_cost: Bits<L>,
    /// In an SPC node, the least reliable position, which is flipped to keep the parity even.
    pub(super) parity_bit: FlipPosition<L>,
}

/// For each lane, one position as a mask, and the bit pattern of its |LLR|.
#[derive(Clone, Copy, Debug)]
pub(super) struct FlipPosition<L: LaneLayout> {
    pub(super) mask: Bits<L>,
    pub(super) cost: Bits<L>,
}

impl<L: LaneLayout> FlipOrder<L> {
    pub(super) fn new(layout: L) -> Self {
        let (metric, zeros) = (layout.floats(0.0), layout.bits(0));
        let none = FlipPosition { mask: zeros, cost: zeros };
        Self {
            metric,
            decisions: zeros,
            flip: none,
            ties: zeros,
            next_cost: zeros,
            parity_bit: none,
        }
    }

    /// Takes the hard decisions on `llrs`, and overwrites the LLRs with their magnitudes.
    #[inline(always)]
    pub(super) fn read(&mut self, layout: L, metric: L::Floats, llrs: &mut [L::Floats]) {
        let (mut decisions, mut least) = (layout.bits(0), layout.bits(u32::MAX));
        for llr in llrs.iter_mut().rev() {
            decisions = (decisions + decisions) | llr.to_bits() >> 31;
            *llr = llr.abs();
            least = least.min(llr.to_bits());
        }
        (self.decisions, self.ties, self.next_cost) = (decisions, layout.bits(0), least);
        self.metric = metric.abs();
    }

    /// Tells whether every path's next flip would give a child above `threshold`, so that the scan can be skipped. In
    /// that case `flip` gets the next cost but keeps its position, which no survivor will use.
    ///
    /// In the late rounds of a long list, most groups are skipped.
    #[inline(always)]
    pub(super) fn skip_if_above(&mut self, threshold: f32) -> bool {
        let cost = self.upcoming_cost();
        let is_above =
            ((self.metric + L::Floats::from_bits(cost)) * ROUNDING).simd_gt(threshold).all_true();
        if is_above {
            self.flip.cost = cost;
        }
        is_above
    }

    #[inline(always)]
    fn upcoming_cost(&self) -> Bits<L> {
        self.ties.simd_eq(0).select(self.next_cost, self.flip.cost)
    }

    /// Moves `flip` to the least reliable position that has not been offered yet. Among ties it takes the first.
    #[inline(always)]
    pub(super) fn advance_flip(&mut self, layout: L, magnitudes: &[L::Floats]) {
        let cost = self.upcoming_cost();
        let (mut ties, mut step) = (layout.bits(0), layout.bits(u32::MAX));
        for magnitude in magnitudes.iter().rev() {
            ties = ties + ties - L::Floats::ones_where(magnitude.to_bits().simd_eq(cost));
            // Magnitudes up to `cost` wrap around to large numbers, so the minimum finds the next one above it.
            step = step.min(magnitude.to_bits() - (cost + 1));
        }
        let ties = self.ties.simd_eq(0).select(ties, self.ties);
        self.flip = FlipPosition { mask: ties & (layout.bits(0) - ties), cost };
        (self.ties, self.next_cost) = (ties ^ self.flip.mask, cost + 1 + step);
    }
}
