//! The special nodes of the tree in the order of decoding, listed once for a code and a list size.

use std::ops::Range;

use crate::tree::{DecodingTree, LANE_BITS, Node, ROOT};

/// A special node, which is decided without visiting its children.
#[derive(Clone, Copy)]
pub(super) struct TreeLeaf {
    /// This is never [`Node::Split`].
    pub(super) kind: Node,
    /// The position of the node's first bit.
    pub(super) first: usize,
    pub(super) size: usize,
}

impl TreeLeaf {
    pub(super) fn positions(&self) -> Range<usize> {
        self.first..self.first + self.size
    }
}

pub(super) struct LeafOrder {
    pub(super) leaves: Vec<TreeLeaf>,
    /// For each position from 0 to N, the number of earlier bits at which paths fork.
    forks: Vec<u32>,
    list: usize,
}

impl LeafOrder {
    pub(super) fn new(tree: &DecodingTree, list: usize) -> Self {
        let counts = tree.nodes[tree.length()..].iter().scan(0, |forks, &bit| {
            *forks += u32::from(bit == Node::Rate1);
            Some(*forks)
        });
        let mut schedule =
            Self { leaves: Vec::new(), forks: [0].into_iter().chain(counts).collect(), list };
        schedule.visit(tree, ROOT, tree.length());
        schedule
    }

    /// The number of paths that reach a position.
    #[inline(always)]
    pub(super) fn paths_at(&self, position: usize) -> usize {
        self.list.min(1 << self.forks[position].min(u16::BITS))
    }

    /// Whether the list already has several paths before `positions`, and forks again within them. Only then can a
    /// path's LLRs be left behind in another lane.
    #[inline(always)]
    pub(super) fn moves_paths(&self, positions: Range<usize>) -> bool {
        (1..self.forks[positions.end]).contains(&self.forks[positions.start])
    }

    fn visit(&mut self, tree: &DecodingTree, node: usize, size: usize) {
        // With exact metrics, deciding a rate-1 node at once would keep other paths than deciding it bit by bit.
        let forks_by_bit = tree.is_exact && self.list > 1 && size > 1;
        let kind = tree.nodes[node];
        if kind == Node::Split || kind == Node::Rate1 && forks_by_bit {
            self.visit(tree, 2 * node, size / 2);
            self.visit(tree, 2 * node + 1, size / 2);
        } else {
            self.leaves.push(TreeLeaf { kind, first: node * size - tree.length(), size });
        }
    }
}

/// The number of 32-bit rows that hold the codeword of a node of `size` bits.
#[inline(always)]
pub(super) fn codeword_rows(size: usize) -> usize {
    size.div_ceil(LANE_BITS)
}
