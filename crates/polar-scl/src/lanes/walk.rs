//! The walk through the tree, on all lanes at once. It equals this recursion on a list of paths:
//!
//! ```text
//! decode(a, b):                    a and b are the two halves of each path's LLRs at a node
//!     if the node is special: fork the paths, and return the survivors' codewords
//!     left  = decode(f(a, b))
//!     right = decode(g(a, b, left))
//!     return (left + right, right)
//! ```
//!
//! The recursion is unrolled into a loop over the special nodes, which are the leaves of the pruned tree. For each
//! leaf, the walk descends to it with f and g, decides it, and ascends through the nodes that it completes.
//!
//! A fork moves no LLRs. Each node reports from which lanes its survivors came, and its parent
//! reads its own LLRs through those *origins*.
//!
//! Source: I. Tal and A. Vardy, "List decoding of polar codes", IEEE Trans. Information Theory, 2015.

use fearless_simd::prelude::*;

use super::layout::{Bits, GroupCounts, LaneLayout};
use super::llrs::NodeLlrs;
use super::offsets::Offsets;
use super::paths::Paths;
use super::results::NodeResults;
use super::schedule::{LeafOrder, TreeLeaf, codeword_rows};
use crate::tree::{DecodingTree, LANE_BITS, Node};

pub(super) struct ListWalk<L: LaneLayout> {
    pub(super) layout: L,
    pub(super) length: usize,
    pub(super) paths: Paths<L>,
    schedule: LeafOrder,
    llrs: NodeLlrs<L>,
    results: NodeResults<L>,
    offsets: Offsets<L>,
    scratch: L::Scratch,
}

impl<L: LaneLayout> ListWalk<L> {
    pub(super) fn new(layout: L, tree: &DecodingTree, list: usize) -> Self {
        let schedule = LeafOrder::new(tree, list);
        Self {
            layout,
            length: tree.length(),
            paths: Paths::new(layout, list, tree.is_exact),
            llrs: NodeLlrs::new(layout, tree),
            results: NodeResults::new(layout, tree.length()),
            offsets: Offsets::new(layout, tree, &schedule.leaves),
            scratch: layout.scratch(),
            schedule,
        }
    }

    /// The channel's N LLRs for each group that is in use at the start.
    #[inline(always)]
    pub(super) fn channel_llrs(&mut self) -> &mut [L::Floats] {
        self.llrs.of(self.length, self.layout.groups_for(1))
    }

    /// The paths' codewords after a walk, in rows of 32 positions. Each row has a vector for each group.
    #[inline(always)]
    pub(super) fn codewords(&self) -> &[Bits<L>] {
        self.results.of(0, self.length, 0).codewords
    }

    /// The number of groups in use at the end.
    #[inline(always)]
    pub(super) fn final_groups(&self) -> usize {
        self.groups(0, self.length).leaving
    }

    /// Turns the channel's LLRs into codewords. If `reports_metrics`, it also records the metrics of the dropped paths.
    #[inline(never)]
    pub(super) fn run(&mut self, reports_metrics: bool) {
        self.layout.simd().vectorize(
            #[inline(always)]
            || {
                self.paths.start(reports_metrics);
                self.offsets.start();
                for index in 0..self.schedule.leaves.len() {
                    let leaf = self.schedule.leaves[index];
                    self.descend(&leaf);
                    self.decide(index, &leaf);
                    self.ascend(&leaf);
                }
            },
        );
    }

    /// The numbers of groups that enter and leave the node of `size` bits from position `first` on.
    #[inline(always)]
    fn groups(&self, first: usize, size: usize) -> GroupCounts {
        GroupCounts {
            entering: self.layout.groups_for(self.schedule.paths_at(first)),
            leaving: self.layout.groups_for(self.schedule.paths_at(first + size)),
        }
    }

    /// Computes a leaf's LLRs: g gives the LLRs of the largest node that begins with the leaf, and f goes down from
    /// there.
    #[inline(always)]
    fn descend(&mut self, leaf: &TreeLeaf) {
        let mut size = 1 << (leaf.first | self.length).trailing_zeros();
        if let Some(sibling) = leaf.first.checked_sub(size) {
            let groups = self.groups(sibling, size);
            let left = self.results.of(sibling, size, groups.leaving);
            if L::IS_LIST && self.schedule.moves_paths(sibling..leaf.first) {
                self.llrs.right_after_forks(&mut self.scratch, 2 * size, groups.entering, left);
            } else {
                self.llrs.right(2 * size, groups, left.codewords);
            }
        }
        let needs_llrs = self.paths.need_metrics() || leaf.kind != Node::Rate0;
        while size > if needs_llrs { leaf.size } else { 2 * leaf.size } {
            self.llrs.left(size, self.groups(leaf.first, size).entering);
            size /= 2;
        }
    }

    /// Decides a leaf from its LLRs, and stores its result.
    #[inline(always)]
    fn decide(&mut self, index: usize, leaf: &TreeLeaf) {
        let (layout, groups) = (self.layout, self.groups(leaf.first, leaf.size));
        let mut size = leaf.size;
        if self.offsets.are_needed_from(index) {
            self.offsets.remove(index, size, self.llrs.of(size, groups.entering));
        }
        // A repetition node is decided at its last bit, after a rate-0 node of each smaller size.
        while leaf.kind == Node::Repetition && size > 1 {
            if self.paths.need_metrics() {
                self.llrs.left(size, groups.entering);
                self.paths.add_cost_of_zeros(self.llrs.of(size / 2, groups.entering), size / 2);
            }
            self.llrs.right_after_zeros(size, groups.entering);
            size /= 2;
        }
        let llrs = self.llrs.of(size, groups.entering);
        let mut result = self.results.of_mut(leaf.first, leaf.size, groups.leaving);
        if leaf.kind == Node::Rate0 {
            self.paths.decide_zeros(llrs, size, &mut result);
        } else {
            let is_spc = leaf.kind == Node::Spc;
            self.paths.decide(&mut self.scratch, llrs, size, is_spc, groups, &mut result);
        }
        if leaf.kind == Node::Repetition {
            for word in &mut result.codewords[..groups.leaving] {
                *word = (layout.bits(0) - *word) & u32::MAX >> LANE_BITS.saturating_sub(leaf.size);
            }
        }
        for row in 1..codeword_rows(leaf.size) {
            result.codewords.copy_within(..groups.leaving, row * layout.width());
        }
        if self.offsets.are_needed_from(index) {
            self.offsets.advance(&mut self.scratch, index, leaf, groups.entering, result);
        }
    }

    /// Computes the result of each node that ends with this leaf.
    #[inline(always)]
    fn ascend(&mut self, leaf: &TreeLeaf) {
        let (end, mut size) = (leaf.first + leaf.size, leaf.size);
        while end & size == 0 {
            let groups = self.groups(end - size, size);
            size *= 2;
            self.results.join(&mut self.scratch, end - size, size, groups);
        }
    }
}
