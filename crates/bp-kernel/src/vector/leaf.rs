//! The first stages of the graph, on a block of nodes that stays in registers.
//!
//! A butterfly joins equal lanes of two vectors. For the stages within a vector, a perfect shuffle of each pair of
//! vectors brings the next stage's partners into equal lanes. At the input side the pair then holds its even nodes in
//! one vector and its odd nodes in the other.

use fearless_simd::prelude::*;

use super::butterfly::butterflies;
use super::lanes::{Block, Lanes};

/// The most columns inside a leaf: those of 8 vectors of 64 lanes.
pub(crate) const MAX_COLUMNS: usize = 8;

#[inline(always)]
fn shuffle_pairs<L: Lanes, const B: usize>(block: &mut Block<L, B>) {
    for [low, high] in block.as_chunks_mut().0 {
        (*low, *high) = low.interleave(*high);
    }
}

/// The inner columns of a graph of `B` vectors, which is 2, 4 or 8.
pub(crate) struct LeafGraph<'a, L: Lanes, const B: usize> {
    /// The inner columns, starting with column 1.
    pub(crate) columns: &'a mut [Block<L, B>; MAX_COLUMNS],
}

impl<L: Lanes, const B: usize> LeafGraph<'_, L, B> {
    pub(crate) const STAGES: usize = (B * L::LEN).ilog2() as usize;
    const SHUFFLED: usize = L::LEN.ilog2() as usize;

    /// Sets each inner column's rightward messages to those that `block` gives, in the order of the nodes.
    #[inline(always)]
    pub(crate) fn fill(&mut self, block: impl Fn(usize) -> Block<L, B>) {
        for column in 1..Self::STAGES {
            let mut block = block(column);
            for _ in column..Self::SHUFFLED {
                shuffle_pairs::<L, B>(&mut block);
            }
            self.columns[column - 1] = block;
        }
    }

    /// Carries leftward messages from the right edge to column 1.
    #[inline(always)]
    pub(crate) fn sweep_left(&mut self, lanes: L, mut along: Block<L, B>) {
        if B >= 8 {
            along = self.step(lanes, Self::SHUFFLED + 1, 4, along);
        }
        if B >= 4 {
            along = self.step(lanes, Self::SHUFFLED, 2, along);
        }
        for column in self.columns[..Self::SHUFFLED].iter_mut().rev() {
            along = butterflies(lanes, 1, along, column);
            shuffle_pairs::<L, B>(&mut along);
            *column = along;
        }
    }

    /// Carries rightward messages from the priors to the last inner column.
    #[inline(always)]
    pub(crate) fn sweep_right(&mut self, lanes: L, mut along: Block<L, B>) {
        for column in &mut self.columns[..Self::SHUFFLED] {
            along = butterflies(lanes, 1, along, column);
            for [even, odd] in along.as_chunks_mut().0 {
                (*even, *odd) = even.deinterleave(*odd);
            }
            *column = along;
        }
        if B >= 4 {
            along = self.step(lanes, Self::SHUFFLED, 1, along);
        }
        if B >= 8 {
            self.step(lanes, Self::SHUFFLED + 1, 2, along);
        }
    }

    /// The messages that leave on the left, after a leftward sweep.
    #[inline(always)]
    pub(crate) fn left_edge(&self, lanes: L, priors: &Block<L, B>) -> Block<L, B> {
        butterflies(lanes, 1, self.columns[0], priors)
    }

    /// The messages that leave on the right, after a rightward sweep.
    #[inline(always)]
    pub(crate) fn right_edge(&self, lanes: L, incoming: &Block<L, B>) -> Block<L, B> {
        butterflies(lanes, B / 2, self.columns[Self::STAGES - 2], incoming)
    }

    #[inline(always)]
    fn step(&mut self, lanes: L, index: usize, distance: usize, along: Block<L, B>) -> Block<L, B> {
        self.columns[index] = butterflies(lanes, distance, along, &self.columns[index]);
        self.columns[index]
    }
}
