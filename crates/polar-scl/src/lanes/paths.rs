//! The paths' metrics, and the forks inside one special node. A rate-1 node equals this loop:
//!
//! ```text
//! give each path the hard decisions on its LLRs
//! for round in 0, 1, 2 and so on:
//!     each path offers a child that also flips its next least reliable position, at the cost of that |LLR|
//!     keep the best of the paths and their children
//!     stop if no child survived
//! ```
//!
//! Each round's flips cost at least as much as the last round's, so once no child survives, no later child would.
//!
//! In an SPC node, the least reliable position is the *parity bit*. It is flipped at the start if the parity is odd,
//! and again with each further flip.
//!
//! Source: S. A. Hashemi, C. Condo and W. J. Gross, "Fast and flexible successive-cancellation list decoders for polar
//! codes", IEEE Trans. Signal Processing, 2017.

use fearless_simd::prelude::*;

use super::dropped::DroppedPaths;
use super::exact;
use super::flip_order::FlipOrder;
use super::layout::{Bits, GroupCounts, LaneLayout, PathGroup, PathGroupOf, UNUSED, VACANT};
use super::results::NodeResult;
use super::vector::{filled, tabulate};
use crate::llr::cost_of_zero;

pub(super) struct Paths<L: LaneLayout> {
    layout: L,
    list: usize,
    is_exact: bool,
    groups: Vec<PathGroupOf<L>>,
    orders: Vec<FlipOrder<L::Simd, L::Floats>>,
    first_metrics: Vec<L::Floats>,
    /// The address of each lane, which is the origin of a path that has not moved.
    addresses: Vec<Bits<L>>,
    /// Whether the caller wants this frame's metrics, so that `dropped` must be kept up to date.
    reports_metrics: bool,
    pub(super) dropped: DroppedPaths<L>,
}

impl<L: LaneLayout> Paths<L> {
    pub(super) fn new(layout: L, list: usize, is_exact: bool) -> Self {
        let (simd, width) = (layout.simd(), layout.width());
        let first_metric = |lane| match lane % layout.frame_lanes() {
            0 => 0.0,
            path if path < list => VACANT,
            _ => UNUSED,
        };
        let (metric, flips) = (layout.floats(0.0), layout.bits(0));
        let group = PathGroup { metric, child_metric: metric, flips, child_flips: flips };
        Self {
            layout,
            list,
            is_exact,
            groups: filled(group, width),
            orders: filled(FlipOrder::new(simd), width),
            first_metrics: tabulate(simd, width, &first_metric),
            addresses: tabulate(simd, width, &|lane| layout.address(lane)),
            reports_metrics: false,
            dropped: DroppedPaths::new(layout),
        }
    }

    /// Begins each frame with one path.
    #[inline(always)]
    pub(super) fn start(&mut self, reports_metrics: bool) {
        self.groups.iter_mut().zip(&self.first_metrics).for_each(|(group, &at)| group.metric = at);
        self.reports_metrics = reports_metrics;
        if reports_metrics {
            self.dropped.clear();
        }
    }

    /// Whether anything depends on the metrics.
    #[inline(always)]
    pub(super) fn need_metrics(&self) -> bool {
        L::IS_LIST || self.reports_metrics
    }

    /// The metrics of one group: infinite where a lane has no path.
    #[inline(always)]
    pub(super) fn metrics(&self, group: usize) -> L::Floats {
        self.groups[group].metric.abs()
    }

    /// Adds to each path's metric the cost of deciding 0 on all of its `size` LLRs.
    #[inline(always)]
    pub(super) fn add_cost_of_zeros(&mut self, llrs: &[L::Floats], size: usize) {
        self.add_cost_of_hard_decisions(llrs, size);
        for (group, llrs) in self.groups.iter_mut().zip(by_group(llrs, size)) {
            for &llr in llrs {
                group.metric += cost_of_zero(llr);
            }
        }
    }

    /// Adds to each path's metric the part of the exact cost that its `size` LLRs have whatever it decides.
    #[inline(always)]
    fn add_cost_of_hard_decisions(&mut self, llrs: &[L::Floats], size: usize) {
        if self.is_exact && self.need_metrics() {
            exact::add_cost_of_hard_decisions(self.layout.simd(), llrs, size, &mut self.groups);
        }
    }

    /// Takes every path through a rate-0 node, and fills the first row of the node's codewords.
    #[inline(always)]
    pub(super) fn decide_zeros(
        &mut self,
        llrs: &[L::Floats],
        size: usize,
        result: &mut NodeResult<&mut [Bits<L>]>,
    ) {
        if self.need_metrics() {
            self.add_cost_of_zeros(llrs, size);
        }
        for (group, origin) in result.origins.iter_mut().enumerate() {
            (*origin, result.codewords[group]) = (self.addresses[group], self.layout.bits(0));
        }
    }

    /// Keeps the best paths through a rate-1 node, or through an SPC node if `is_spc`.
    ///
    /// `llrs` has `size` vectors for each group that enters. They are overwritten with their magnitudes.
    #[inline(always)]
    pub(super) fn decide(
        &mut self,
        scratch: &mut L::Scratch,
        llrs: &mut [L::Floats],
        size: usize,
        is_spc: bool,
        GroupCounts { entering, leaving }: GroupCounts,
        NodeResult { origins, codewords }: &mut NodeResult<&mut [Bits<L>]>,
    ) {
        self.add_cost_of_hard_decisions(llrs, size);
        let (layout, origins) = (self.layout, &mut origins[..leaving]);
        let (groups, orders) = (&mut self.groups[..leaving], &mut self.orders[..entering]);
        for (index, (group, order)) in groups.iter_mut().zip(&mut *orders).enumerate() {
            let llrs = &mut llrs[index * size..][..size];
            order.read(group.metric, llrs);
            group.flips = layout.bits(0);
            if is_spc {
                order.advance_flip(llrs);
                order.parity_bit = order.flip;
                let is_odd = (order.decisions.count_ones() & 1).simd_eq(1);
                group.flips = is_odd.select(order.parity_bit.mask, group.flips);
                group.metric += is_odd.select(order.parity_bit.cost.bitcast(), layout.floats(0.0));
            }
        }
        for (index, origin) in origins.iter_mut().enumerate() {
            *origin = self.addresses[index.min(entering - 1)];
        }
        // A list of L needs only L − 1 rounds. No child survives a further round, but it may be the best dropped path.
        let rounds = if L::IS_LIST { self.list - 1 } else { 0 } + usize::from(self.reports_metrics);
        for round in 0..rounds.min(size - usize::from(is_spc)) {
            let threshold = layout.threshold(scratch).filter(|_| round > 0);
            for (order, llrs) in orders.iter_mut().zip(by_group(llrs, size)) {
                if !threshold.is_some_and(
                    #[inline(always)]
                    |threshold| order.skip_if_above(threshold),
                ) {
                    order.advance_flip(llrs);
                }
            }
            if is_spc {
                offer_children::<L, true>(layout, scratch, orders, groups, origins);
            } else {
                offer_children::<L, false>(layout, scratch, orders, groups, origins);
            }
            let has_forked = layout.fork(scratch, groups, origins);
            if self.reports_metrics {
                self.dropped.note(groups);
            }
            if !has_forked {
                break;
            }
        }
        layout.gather(
            scratch,
            entering,
            #[inline(always)]
            |index| [orders[index].decisions],
            origins,
            #[inline(always)]
            |index, [decisions]| codewords[index] = decisions ^ groups[index].flips,
        );
    }
}

/// Gives each path the child that flips the next position of its origin. In an SPC node, the parity bit flips too.
#[inline(always)]
fn offer_children<L: LaneLayout, const IS_SPC: bool>(
    layout: L,
    scratch: &mut L::Scratch,
    orders: &[FlipOrder<L::Simd, L::Floats>],
    groups: &mut [PathGroupOf<L>],
    origins: &[Bits<L>],
) {
    layout.gather(
        scratch,
        orders.len(),
        #[inline(always)]
        |index| {
            let FlipOrder { flip, parity_bit, .. } = &orders[index];
            [flip.mask, flip.cost, parity_bit.mask, parity_bit.cost]
        },
        origins,
        #[inline(always)]
        |index, [mut mask, cost, parity_bit, parity_cost]| {
            let (group, mut cost) = (&mut groups[index], L::Floats::from_bits(cost));
            if IS_SPC {
                let parity_cost = L::Floats::from_bits(parity_cost);
                cost += (group.flips & parity_bit).simd_eq(0).select(parity_cost, -parity_cost);
                mask |= parity_bit;
            }
            // The absolute value keeps an unused lane's child from winning.
            group.child_metric = (group.metric + cost).abs();
            group.child_flips = group.flips ^ mask;
        },
    );
}

/// Yields each group's `size` vectors. Unlike `chunks_exact`, it needs no division.
#[inline(always)]
fn by_group<T>(mut vectors: &[T], size: usize) -> impl Iterator<Item = &[T]> {
    std::iter::from_fn(
        #[inline(always)]
        move || vectors.split_off(..size),
    )
}
