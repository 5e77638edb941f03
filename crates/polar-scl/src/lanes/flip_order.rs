//! The hard decisions on a node's LLRs, and its positions from the least reliable up. It equals this loop:
//!
//! ```text
//! for each path: sort the node's positions by |LLR|, the first position first among ties
//! ```
//!
//! Most nodes need only a few positions, so nothing is sorted. Each call scans the magnitudes once for the next
//! position. Magnitudes are compared as integers, since they sort like their bit patterns.

use fearless_simd::prelude::*;

use super::vector::Vector;

/// Rounding can shrink a sum of costs by no more than this factor.
const ROUNDING: f32 = 0.9999;

/// The order of flips for the paths of one group, in the lanes in which they entered the node.
#[derive(Clone, Copy)]
pub(super) struct FlipOrder<S: Simd, V: Vector<S>> {
    /// The metric with which the path entered.
    metric: V,
    pub(super) decisions: V::Bits,
    /// The position that is offered for a flip.
    pub(super) flip: FlipPosition<V::Bits>,
    /// The positions that have the same magnitude as `flip` and have not been offered yet.
    ties: V::Bits,
    /// The least magnitude above that of `flip`.
    next_cost: V::Bits,
    /// In an SPC node, the least reliable position, which is flipped to keep the parity even.
    pub(super) parity_bit: FlipPosition<V::Bits>,
}

/// For each lane, one position as a mask, and the bit pattern of its |LLR|.
#[derive(Clone, Copy)]
pub(super) struct FlipPosition<Bits> {
    pub(super) mask: Bits,
    pub(super) cost: Bits,
}

impl<S: Simd, V: Vector<S>> FlipOrder<S, V> {
    pub(super) fn new(simd: S) -> Self {
        let (metric, zeros) = (V::splat(simd, 0.0), V::Bits::splat(simd, 0));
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
    pub(super) fn read(&mut self, metric: V, llrs: &mut [V]) {
        let zeros = V::Bits::splat(metric.token(), 0);
        let (mut decisions, mut least) = (zeros, !zeros);
        for llr in llrs.iter_mut().rev() {
            decisions = (decisions + decisions) | llr.to_bits() >> 31;
            *llr = llr.abs();
            least = least.min(llr.to_bits());
        }
        (self.decisions, self.ties, self.next_cost) = (decisions, zeros, least);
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
            ((self.metric + V::from_bits(cost)) * ROUNDING).simd_gt(threshold).all_true();
        if is_above {
            self.flip.cost = cost;
        }
        is_above
    }

    #[inline(always)]
    fn upcoming_cost(&self) -> V::Bits {
        self.ties.simd_eq(0).select(self.next_cost, self.flip.cost)
    }

    /// Moves `flip` to the least reliable position that has not been offered yet. Among ties it takes the first.
    #[inline(always)]
    pub(super) fn advance_flip(&mut self, magnitudes: &[V]) {
        let cost = self.upcoming_cost();
        let zeros = V::Bits::splat(cost.token(), 0);
        let (mut ties, mut step) = (zeros, !zeros);
        for magnitude in magnitudes.iter().rev() {
            ties = ties + ties - V::ones_where(magnitude.to_bits().simd_eq(cost));
            // Magnitudes up to `cost` wrap around to large numbers, so the minimum finds the next one above it.
            step = step.min(magnitude.to_bits() - (cost + 1));
        }
        let ties = self.ties.simd_eq(0).select(ties, self.ties);
        self.flip = FlipPosition { mask: ties & (zeros - ties), cost };
        (self.ties, self.next_cost) = (ties ^ self.flip.mask, cost + 1 + step);
    }
}
