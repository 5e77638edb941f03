//! Dynamic frozen bits, handled a whole node at a time. The result equals that of this loop:
//!
//! ```text
//! for each path, at each dynamic frozen bit:
//!     bit = target + the sum of the path's earlier bits under the mask
//! ```
//!
//! In a special node, the frozen bits come before the others, so they depend on earlier nodes alone. Their only effect
//! is to add an *offset* to the node's codeword. The walk negates the LLRs where the offset is 1, decodes the node as
//! usual, and adds the offset to the result.
//!
//! Each path keeps the offsets of all nodes ahead of it, each at its node's positions. When a node is finished, its
//! contribution is added to them.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::layout::{Bits, LaneLayout};
use super::results::NodeResult;
use super::schedule::TreeLeaf;
use super::vector::filled;
use crate::tree::{DecodingTree, LANE_BITS, Node};

/// The number of 32-bit rows in a block. The rows of a block are gathered together.
const BLOCK: usize = 4;
const BLOCK_BITS: usize = BLOCK * LANE_BITS;

/// What one bit of a node's codeword, without the node's offset, adds to a block of offsets.
#[derive(Clone, Copy)]
struct OffsetTerm {
    bit: u32,
    adds: [u32; BLOCK],
}

/// Whether one node has an offset, and what it contributes to the offsets of later nodes.
#[derive(Default)]
struct OffsetPlan {
    /// The node's first position, if it has an offset.
    offset_at: Option<usize>,
    /// The blocks that are still needed, with this node's terms for each.
    blocks: Vec<(usize, Vec<OffsetTerm>)>,
}

pub(super) struct Offsets<L: LaneLayout> {
    layout: L,
    /// A plan for each leaf, up to the last leaf that has an offset.
    plans: Vec<OffsetPlan>,
    /// The offsets of a path whose information bits are all zero.
    initial: Vec<[u32; BLOCK]>,
    /// The paths' offsets: for each block, an entry for each group.
    pending: Vec<[Bits<L>; BLOCK]>,
    next: Vec<[Bits<L>; BLOCK]>,
}

impl<L: LaneLayout> Offsets<L> {
    pub(super) fn new(layout: L, tree: &DecodingTree, leaves: &[TreeLeaf]) -> Self {
        let (plans, initial) = plan_offsets(tree, leaves);
        let buffer = || filled([layout.bits(0); BLOCK], initial.len() * layout.width());
        Self { layout, plans, pending: buffer(), next: buffer(), initial }
    }

    /// Resets the offsets for a new frame.
    #[inline(always)]
    pub(super) fn start(&mut self) {
        for (block, initial) in self.initial.iter().enumerate() {
            for group in
                &mut self.pending[block * self.layout.width()..][..self.layout.groups_for(1)]
            {
                for (row, &initial) in group.iter_mut().zip(initial) {
                    *row = self.layout.bits(initial);
                }
            }
        }
    }

    /// Whether the leaf with this index, or a later one, has an offset.
    #[inline(always)]
    pub(super) fn are_needed_from(&self, index: usize) -> bool {
        index < self.plans.len()
    }

    /// Negates a node's LLRs where its offset is 1, so that the node can be decoded as if its offset were zero.
    #[inline(always)]
    pub(super) fn remove(&self, index: usize, size: usize, llrs: &mut [L::Floats]) {
        let Some(position) = self.plans[index].offset_at else { return };
        for group in 0..llrs.len() >> size.trailing_zeros() {
            let mut offset = self.offset(position, group);
            for llr in &mut llrs[group * size..][..size] {
                *llr = (llr.to_bits() ^ offset << 31).bitcast();
                offset >>= 1;
            }
        }
    }

    /// After a node is decided, moves the offsets to the survivors' lanes and adds the node's terms to them. Then it
    /// adds the node's offset to its codewords.
    ///
    /// It is not inlined, so that it takes no registers from the walk on codes without dynamic frozen bits.
    #[inline(never)]
    pub(super) fn advance(
        &mut self,
        scratch: &mut L::Scratch,
        index: usize,
        leaf: &TreeLeaf,
        entering: usize,
        NodeResult { origins, codewords }: NodeResult<&mut [Bits<L>]>,
    ) {
        let layout = self.layout;
        layout.simd().vectorize(
            #[inline(always)]
            || {
                let plan = &self.plans[index];
                if leaf.kind != Node::Rate0 {
                    for (block, terms) in &plan.blocks {
                        let row = block * layout.width()..(block + 1) * layout.width();
                        let (pending, next) = (&self.pending[row.clone()], &mut self.next[row]);
                        layout.gather(
                            scratch,
                            entering,
                            #[inline(always)]
                            |group| pending[group],
                            origins,
                            #[inline(always)]
                            |group, mut block| {
                                for term in terms {
                                    let ones = layout.bits(0) - (codewords[group] >> term.bit & 1);
                                    for (word, &adds) in block.iter_mut().zip(&term.adds) {
                                        *word ^= ones & adds;
                                    }
                                }
                                next[group] = block;
                            },
                        );
                    }
                    std::mem::swap(&mut self.pending, &mut self.next);
                }
                if let Some(position) = plan.offset_at {
                    for (group, word) in codewords[..origins.len()].iter_mut().enumerate() {
                        *word ^= self.offset(position, group) & u32::MAX >> (LANE_BITS - leaf.size);
                    }
                }
            },
        );
    }

    /// One group's offsets from `position` to the end of that row of 32.
    #[inline(always)]
    fn offset(&self, position: usize, group: usize) -> Bits<L> {
        let block = &self.pending[position / BLOCK_BITS * self.layout.width() + group];
        block[position / LANE_BITS % BLOCK] >> (position % LANE_BITS) as u32
    }
}

/// The plans of the leaves, and the initial offsets.
fn plan_offsets(tree: &DecodingTree, leaves: &[TreeLeaf]) -> (Vec<OffsetPlan>, Vec<[u32; BLOCK]>) {
    // For each dynamic frozen bit, what it adds to its node's codeword: its row of the node's transform.
    let mut rows = Vec::new();
    let mut bits = tree.dynamic.iter().map(|bit| bit.position).peekable();
    let mut last_needed = None;
    for (index, leaf) in leaves.iter().enumerate() {
        let Range { start, end } = leaf.positions();
        while let Some(position) = bits.next_if(|&position| position < end) {
            let ones = (start..end).filter(|&at| at & position == at);
            rows.push(ones.fold(0, |row, at| row | 1 << (at % LANE_BITS)));
            last_needed = Some(index);
        }
    }
    let mut initial =
        vec![[0; BLOCK]; tree.dynamic.last().map_or(0, |bit| bit.position / BLOCK_BITS + 1)];
    for (bit, row) in tree.dynamic.iter().zip(&rows).filter(|(bit, _)| bit.target) {
        initial[bit.position / BLOCK_BITS][bit.position / LANE_BITS % BLOCK] ^= row;
    }
    let needed = &leaves[..last_needed.map_or(0, |index| index + 1)];
    let plans = needed.iter().map(|leaf| OffsetPlan::new(tree, &rows, leaf.positions()));
    (plans.collect(), initial)
}

impl OffsetPlan {
    fn new(tree: &DecodingTree, rows: &[u32], node: Range<usize>) -> Self {
        let is_decided = |&position: &usize| tree.nodes[tree.length() + position] == Node::Rate1;
        let decided: Vec<usize> = node.clone().filter(is_decided).collect();
        let mut plan = Self::default();
        let ahead = tree.dynamic.iter().zip(rows).filter(|(bit, _)| bit.position >= node.start);
        for (bit, row) in ahead {
            if node.contains(&bit.position) {
                plan.offset_at = Some(node.start);
            }
            let block = bit.position / BLOCK_BITS;
            if plan.blocks.last().is_none_or(|last| last.0 != block) {
                let terms = (0..node.len().min(LANE_BITS) as u32)
                    .map(|bit| OffsetTerm { bit, adds: [0; BLOCK] });
                plan.blocks.push((block, terms.collect()));
            }
            let (_, terms) = plan.blocks.last_mut().expect("there is a block by now");
            // An information bit is the sum of the codeword's bits whose positions include all the binary ones of its
            // position.
            for &position in decided.iter().filter(|&&position| bit.mask.get(position)) {
                for at in (position..node.end).filter(|at| at & position == position) {
                    terms[(at - node.start) % LANE_BITS].adds[bit.position / LANE_BITS % BLOCK] ^=
                        row;
                }
            }
        }
        plan.blocks.iter_mut().for_each(|(_, terms)| terms.retain(|term| term.adds != [0; BLOCK]));
        plan
    }
}
