//! The results of finished nodes: each path's codeword, and its origin, which is the lane in which it entered the node.

use std::ops::Range;

use super::layout::{Bits, GroupCounts, LaneLayout};
use super::schedule::codeword_rows;
use super::vector::filled;
use crate::tree::LANE_BITS;

/// One node's result. A row has a vector for each group.
pub(super) struct NodeResult<Rows> {
    /// One row, cut to the groups that leave the node.
    pub(super) origins: Rows,
    /// A row for each 32 positions.
    pub(super) codewords: Rows,
}

/// The results of the last left node and the last right node of each size.
pub(super) struct NodeResults<L: LaneLayout> {
    layout: L,
    vectors: Vec<Bits<L>>,
}

impl<L: LaneLayout> NodeResults<L> {
    pub(super) fn new(layout: L, length: usize) -> Self {
        Self { layout, vectors: filled(layout.bits(0), place(layout, 0, length).end) }
    }

    /// The result of the node of `size` bits from position `first` on. `leaving` is the number of groups that leave it.
    #[inline(always)]
    pub(super) fn of(&self, first: usize, size: usize, leaving: usize) -> NodeResult<&[Bits<L>]> {
        let (origins, codewords) =
            self.vectors[place(self.layout, first, size)].split_at(self.layout.width());
        NodeResult { origins: &origins[..leaving], codewords }
    }

    #[inline(always)]
    pub(super) fn of_mut(
        &mut self,
        first: usize,
        size: usize,
        leaving: usize,
    ) -> NodeResult<&mut [Bits<L>]> {
        let (origins, codewords) =
            self.vectors[place(self.layout, first, size)].split_at_mut(self.layout.width());
        NodeResult { origins: &mut origins[..leaving], codewords }
    }

    /// Computes a node's result from those of its children. Each path follows its origins back through the right child
    /// and then the left, and gets the codeword (left + right, right).
    ///
    /// `groups` are those of the right child.
    #[inline(always)]
    pub(super) fn join(
        &mut self,
        scratch: &mut L::Scratch,
        first: usize,
        size: usize,
        groups: GroupCounts,
    ) {
        let (layout, width, rows) = (self.layout, self.layout.width(), codeword_rows(size / 2));
        let parent = place(layout, first, size);
        let (below, out) = self.vectors[..parent.end].split_at_mut(parent.start);
        let left = &below[place(layout, first, size / 2)];
        let right = &below[place(layout, first + size / 2, size / 2)];
        for row in (1..rows + 1).map(|row| row * width) {
            layout.gather(
                scratch,
                groups.entering,
                #[inline(always)]
                |group| [left[group], left[row + group]],
                &right[..groups.leaving],
                #[inline(always)]
                |group, [origin, first]| {
                    let second = right[row + group];
                    out[group] = origin;
                    if size <= LANE_BITS {
                        out[row + group] = first ^ second | second << (size / 2) as u32;
                    } else {
                        out[row + group] = first ^ second;
                        out[rows * width + row + group] = second;
                    }
                },
            );
        }
    }
}

/// The range of the buffer that holds a node's result. Larger nodes lie further up.
#[inline(always)]
fn place<L: LaneLayout>(layout: L, first: usize, size: usize) -> Range<usize> {
    let (rows, is_right) = (1 + codeword_rows(size), first & size != 0);
    let start =
        4 * size.trailing_zeros() as usize + 2 * (size / LANE_BITS) + usize::from(is_right) * rows;
    start * layout.width()..(start + rows) * layout.width()
}
