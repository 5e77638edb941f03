//! The LLRs of the nodes from the root down to the one that is being decoded, and the functions f and g on them.

use fearless_simd::prelude::*;

use super::exact;
use super::layout::{Bits, GroupCounts, LaneLayout};
use super::results::NodeResult;
use super::schedule::codeword_rows;
use super::vector::filled;
use crate::llr::{check_node, variable_node};
use crate::tree::{DecodingTree, LANE_BITS};

pub(super) struct NodeLlrs<L: LaneLayout> {
    layout: L,
    is_exact: bool,
    /// The node of `size` bits has `size` vectors for each group, from `size * width` on.
    vectors: Vec<L::Floats>,
}

impl<L: LaneLayout> NodeLlrs<L> {
    pub(super) fn new(layout: L, tree: &DecodingTree) -> Self {
        let len = tree.length() * (layout.width() + layout.groups_for(1));
        Self { layout, is_exact: tree.is_exact, vectors: filled(layout.floats(0.0), len) }
    }

    /// The LLRs of the node of `size` bits, for the first `groups` groups.
    #[inline(always)]
    pub(super) fn of(&mut self, size: usize, groups: usize) -> &mut [L::Floats] {
        &mut self.vectors[size * self.layout.width()..][..size * groups]
    }

    /// Gives the left child of the node of `size` bits its LLRs, by the function f.
    #[inline(always)]
    pub(super) fn left(&mut self, size: usize, groups: usize) {
        let (simd, is_exact, half) = (self.layout.simd(), self.is_exact, size / 2);
        let (child, parent) = self.child_and_parent(size);
        if is_exact {
            return exact::left_llrs(simd, parent, half, &mut child[..groups * half]);
        }
        for group in 0..groups {
            let (first, second) = parent[group * size..][..size].split_at(half);
            let child = &mut child[group * half..][..half];
            for ((child, &a), &b) in child.iter_mut().zip(first).zip(second) {
                *child = check_node(a, b);
            }
        }
    }

    /// Gives the right child its LLRs by the function g, when the left child's codeword is zero.
    #[inline(always)]
    pub(super) fn right_after_zeros(&mut self, size: usize, groups: usize) {
        let ((child, parent), half) = (self.child_and_parent(size), size / 2);
        for group in 0..groups {
            let (first, second) = parent[group * size..][..size].split_at(half);
            let child = &mut child[group * half..][..half];
            for ((child, &a), &b) in child.iter_mut().zip(first).zip(second) {
                *child = b + a;
            }
        }
    }

    /// Gives the right child its LLRs by the function g. `codewords` and `groups` are those of the left child.
    ///
    /// Either every path must still be in its old lane, or all must descend from one path, whose LLRs are then in every
    /// lane.
    #[inline(always)]
    pub(super) fn right(&mut self, size: usize, groups: GroupCounts, codewords: &[Bits<L>]) {
        let (width, half) = (self.layout.width(), size / 2);
        let ((child, parent), span) = (self.child_and_parent(size), half.min(LANE_BITS));
        for group in 0..groups.leaving {
            let parent = &parent[group.min(groups.entering - 1) * size..];
            for row in 0..codeword_rows(half) {
                let first = &parent[row * LANE_BITS..][..span];
                let second = &parent[half + row * LANE_BITS..][..span];
                let child = &mut child[group * half + row * LANE_BITS..][..span];
                let mut sums = codewords[row * width + group];
                for ((child, &a), &b) in child.iter_mut().zip(first).zip(second) {
                    *child = variable_node(a, b, sums << 31);
                    sums >>= 1;
                }
            }
        }
    }

    /// Gives the right child its LLRs by the function g, when paths have changed lanes inside the left child.
    #[inline(always)]
    pub(super) fn right_after_forks(
        &mut self,
        scratch: &mut L::Scratch,
        size: usize,
        entering: usize,
        left: NodeResult<&[Bits<L>]>,
    ) {
        match size {
            2 => self.gather_right::<2>(scratch, 2, entering, left),
            4 => self.gather_right::<4>(scratch, 4, entering, left),
            _ => self.gather_right::<8>(scratch, size, entering, left),
        }
    }

    /// Computes g while reading the parent's LLRs through the left child's origins, `ROWS` LLRs at a time.
    #[inline(always)]
    fn gather_right<const ROWS: usize>(
        &mut self,
        scratch: &mut L::Scratch,
        size: usize,
        entering: usize,
        left: NodeResult<&[Bits<L>]>,
    ) {
        let (layout, half, pairs) = (self.layout, size / 2, ROWS / 2);
        let (child, parent) = self.child_and_parent(size);
        for start in (0..half / pairs).map(|chunk| chunk * pairs) {
            let codewords = &left.codewords[start / LANE_BITS * layout.width()..][..layout.width()];
            layout.gather(
                scratch,
                entering,
                #[inline(always)]
                |group| {
                    let mut rows = [layout.bits(0); ROWS];
                    let a = &parent[group * size + start..][..pairs];
                    let b = &parent[group * size + half + start..][..pairs];
                    for pair in 0..pairs {
                        (rows[pair], rows[pairs + pair]) = (a[pair].to_bits(), b[pair].to_bits());
                    }
                    rows
                },
                left.origins,
                #[inline(always)]
                |group, rows| {
                    let sums = codewords[group] >> (start % LANE_BITS) as u32;
                    let child = &mut child[group * half + start..][..pairs];
                    for (pair, child) in child.iter_mut().enumerate() {
                        let (a, b) = (rows[pair].bitcast(), rows[pairs + pair].bitcast());
                        *child = variable_node::<_, L::Floats>(a, b, sums << (31 - pair as u32));
                    }
                },
            );
        }
    }

    /// Splits the buffer into the LLRs of a child of the node of `size` bits, and a slice that begins with the node's
    /// LLRs.
    #[inline(always)]
    fn child_and_parent(&mut self, size: usize) -> (&mut [L::Floats], &[L::Floats]) {
        let len = size / 2 * self.layout.width();
        let (child, parent) = self.vectors[len..].split_at_mut(len);
        (child, parent)
    }
}
