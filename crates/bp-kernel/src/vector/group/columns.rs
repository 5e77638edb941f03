//! The messages of a group, and the passes over the whole graph. Those passes are needed once the outer checks set the
//! priors.

use polar_code::PolarCode;

use crate::arithmetic::Arithmetic;
use crate::rules::FrameSet;
use crate::vector::butterfly::{butterflies, cleared, join_halves, join_halves_anew};
use crate::vector::lanes::{Block, Lanes};

/// The number of unused vectors between columns. They keep a node's messages in neighbouring columns out of the same
/// cache set.
const PADDING: usize = 32;
/// The first three stages run on blocks of this many nodes, in registers.
pub(super) const BLOCK: usize = 8;

/// A vector for each node. Column 0 holds the priors, and column n the channel.
#[derive(Clone)]
pub(super) struct Columns<L: Lanes> {
    vectors: Vec<L::Vector>,
    length: usize,
    stages: usize,
}

impl<L: Lanes> Columns<L> {
    /// `code` must be longer than a block.
    pub(super) fn new(lanes: L, code: &PolarCode) -> Self {
        let (length, stages) = (code.length(), code.stages());
        let mut vectors = lanes.zeros((length + PADDING) * (stages + 1));
        code.frozen().for_each(|node| vectors[node] = lanes.splat(L::Scalar::FROZEN));
        Self { vectors, length, stages }
    }

    #[inline(always)]
    pub(super) fn column(&self, column: usize) -> &[L::Vector] {
        &self.vectors[column * (self.length + PADDING)..][..self.length]
    }

    #[inline(always)]
    pub(super) fn column_mut(&mut self, column: usize) -> &mut [L::Vector] {
        &mut self.vectors[column * (self.length + PADDING)..][..self.length]
    }

    /// The columns from 1 on, and the distance between their starts.
    #[inline(always)]
    pub(super) fn inner_and_channel(&mut self) -> (&mut [L::Vector], usize) {
        let stride = self.length + PADDING;
        (&mut self.vectors[stride..], stride)
    }

    /// The `C` columns from `first` on.
    #[inline(always)]
    fn neighbours<const C: usize>(&mut self, first: usize) -> [&mut [L::Vector]; C] {
        let (length, stride) = (self.length, self.length + PADDING);
        let mut rest = &mut self.vectors[first * stride..];
        let mut columns = [(); C].map(|()| <&mut [_]>::default());
        for column in &mut columns {
            *column = &mut rest.split_off_mut(..stride).expect("the column exists")[..length];
        }
        columns
    }

    /// Passes messages from the channel to the `inputs`. In the `new` lanes, the inner columns count as zeros.
    #[inline(always)]
    pub(super) fn pass_left(&mut self, lanes: L, new: FrameSet, inputs: &mut [L::Vector]) {
        let new = Some(lanes.mask(new));
        for column in (3..self.stages).rev() {
            let [left, right] = self.neighbours(column);
            for (left, right) in
                left.chunks_exact_mut(2 << column).zip(right.chunks_exact(2 << column))
            {
                join_halves_anew(lanes, new, right, left);
            }
        }
        let [priors, first, second, third] = self.neighbours(0).map(blocks::<L>);
        for (block, inputs) in blocks::<L>(inputs).iter_mut().enumerate() {
            let along = butterflies(lanes, 4, third[block], &cleared(lanes, new, second[block]));
            second[block] = along;
            let along = butterflies(lanes, 2, along, &cleared(lanes, new, first[block]));
            first[block] = along;
            *inputs = butterflies(lanes, 1, along, &priors[block]);
        }
    }

    /// Passes messages from the priors to the last inner column.
    #[inline(always)]
    pub(super) fn pass_right(&mut self, lanes: L) {
        let [priors, first, second, third] = self.neighbours(0).map(blocks::<L>);
        for (block, &priors) in priors.iter().enumerate() {
            let along = butterflies(lanes, 1, priors, &first[block]);
            first[block] = along;
            let along = butterflies(lanes, 2, along, &second[block]);
            second[block] = along;
            third[block] = butterflies(lanes, 4, along, &third[block]);
        }
        for column in 4..self.stages {
            let [left, right] = self.neighbours(column - 1);
            for (left, right) in
                left.chunks_exact(1 << column).zip(right.chunks_exact_mut(1 << column))
            {
                join_halves(lanes, left, right);
            }
        }
    }

    /// The last inner column and the channel.
    #[inline(always)]
    pub(super) fn last_two(&self) -> [&[Block<L, BLOCK>]; 2] {
        [self.column(self.stages - 1).as_chunks().0, self.column(self.stages).as_chunks().0]
    }
}

#[inline(always)]
fn blocks<L: Lanes>(column: &mut [L::Vector]) -> &mut [Block<L, BLOCK>] {
    column.as_chunks_mut().0
}
