//! The factor graph of one frame: its leaves, and the stages that join them. An iteration equals this loop:
//!
//! ```text
//! for each stage, from the channel to the input bits: compute its butterflies leftward
//! for each stage, from the input bits to the channel: compute its butterflies rightward
//! ```
//!
//! The first stages fall into independent [leaves](super::leaf), each of which runs in registers. The stages above them
//! run depth first, so that a part of the graph is still in the cache when its rightward messages come back.

use std::ops::Range;

use super::butterfly::join_halves;
use super::lanes::{Block, Lanes};
use super::leaf::{LeafGraph, MAX_COLUMNS};

/// The number of vectors in a leaf. Only a graph that has fewer vectors has a smaller leaf.
const FULL_LEAF: usize = 8;

/// Evaluates `$body` with the constant `$size` set to the number of vectors in each leaf of `$graph`.
///
/// Only the loops over a leaf need that number as a constant. All other code is compiled once for every size.
macro_rules! with_leaf_size {
    ($size:ident = $graph:ident, $body:expr) => {
        match $graph.channel.len() {
            2 => with_leaf_size!(@ $size = 2, $body),
            4 => with_leaf_size!(@ $size = 4, $body),
            _ => with_leaf_size!(@ $size = FULL_LEAF, $body),
        }
    };
    (@ $size:ident = $value:expr, $body:expr) => {{
        const $size: usize = $value;
        $body
    }};
}

#[derive(Clone)]
pub(crate) struct FactorGraph<L: Lanes> {
    pub(crate) priors: Vec<L::Vector>,
    /// The inner columns of each leaf in turn.
    leaves: Vec<L::Vector>,
    /// The columns from the leaves' right edge to the last one before the channel. There are none if one leaf is the
    /// whole graph.
    columns: Vec<Vec<L::Vector>>,
    pub(crate) channel: Vec<L::Vector>,
}

impl<L: Lanes> FactorGraph<L> {
    /// `length` must fill at least two vectors.
    pub(crate) fn new(lanes: L, length: usize) -> Self {
        let vectors = length / L::LEN;
        Self {
            priors: lanes.zeros(vectors),
            leaves: lanes.zeros(MAX_COLUMNS * vectors),
            columns: vec![lanes.zeros(vectors); vectors.div_ceil(FULL_LEAF).ilog2() as usize],
            channel: lanes.zeros(vectors),
        }
    }

    /// Sets the rightward messages of the inner columns to `vector(column, index)`.
    #[inline(always)]
    pub(crate) fn fill(&mut self, lanes: L, vector: impl Fn(usize, usize) -> L::Vector) {
        with_leaf_size!(B = self, self.fill_leaves::<B>(lanes, &vector));
        for (level, column) in self.columns.iter_mut().enumerate() {
            for (index, target) in column.iter_mut().enumerate() {
                *target = vector(LeafGraph::<L, FULL_LEAF>::STAGES + level, index);
            }
        }
    }

    #[inline(always)]
    fn fill_leaves<const B: usize>(
        &mut self,
        lanes: L,
        vector: &impl Fn(usize, usize) -> L::Vector,
    ) {
        for (index, columns) in leaves::<L, B>(&mut self.leaves).iter_mut().enumerate() {
            LeafGraph::<L, B> { columns }.fill(
                #[inline(always)]
                |column| {
                    let mut block = [lanes.zero(); B];
                    for (offset, target) in block.iter_mut().enumerate() {
                        *target = vector(column, index * B + offset);
                    }
                    block
                },
            );
        }
    }

    /// Runs `count` iterations on the inner columns.
    #[inline(always)]
    pub(crate) fn iterate(&mut self, lanes: L, count: u16) {
        with_leaf_size!(B = self, {
            for _ in 0..count {
                self.sweep::<B, true, true>(lanes);
            }
        });
    }

    /// Passes messages from the channel to the `inputs`, and writes those plus the priors to `beliefs`.
    #[inline(always)]
    pub(crate) fn pass_left(
        &mut self,
        lanes: L,
        inputs: &mut [L::Vector],
        beliefs: &mut [L::Vector],
    ) {
        with_leaf_size!(B = self, {
            self.sweep::<B, true, false>(lanes);
            let leaves = leaves::<L, B>(&mut self.leaves).iter_mut().zip(self.priors.as_chunks().0);
            let outputs = inputs.as_chunks_mut().0.iter_mut().zip(beliefs.as_chunks_mut::<B>().0);
            for ((columns, priors), (inputs, beliefs)) in leaves.zip(outputs) {
                let edge = LeafGraph::<L, B> { columns }.left_edge(lanes, priors);
                *inputs = edge;
                for i in 0..B {
                    beliefs[i] = lanes.plus(edge[i], priors[i]);
                }
            }
        });
    }

    /// Passes messages from the priors to the last inner column.
    #[inline(always)]
    pub(crate) fn pass_right(&mut self, lanes: L) {
        with_leaf_size!(B = self, self.sweep::<B, false, true>(lanes));
    }

    /// Sweeps the inner columns leftward, rightward or both.
    #[inline(always)]
    fn sweep<const B: usize, const LEFT: bool, const RIGHT: bool>(&mut self, lanes: L) {
        // A smaller leaf is the whole graph, so no code is needed for stages above it.
        let above = if B == FULL_LEAF { self.columns.as_mut_slice() } else { &mut [] };
        let (levels, channel) = (above.len(), &self.channel);
        let leaves = leaves::<L, B>(&mut self.leaves).iter_mut().zip(self.priors.as_chunks().0);
        for (index, (columns, priors)) in leaves.enumerate() {
            let mut leaf = LeafGraph::<L, B> { columns };
            if LEFT {
                if B == FULL_LEAF {
                    for level in (0..levels.min(index.trailing_zeros() as usize)).rev() {
                        let (left, right) = above.split_at_mut(level + 1);
                        let along = right.first().unwrap_or(channel);
                        join_blocks::<L, B>(
                            lanes,
                            along,
                            &mut left[level],
                            index..index + (2 << level),
                        );
                    }
                }
                leaf.sweep_left(lanes, above.first().unwrap_or(channel).as_chunks().0[index]);
            }
            if RIGHT {
                leaf.sweep_right(lanes, *priors);
                if B == FULL_LEAF
                    && let Some(edge) = above.first_mut()
                {
                    let edge = &mut edge.as_chunks_mut().0[index];
                    *edge = leaf.right_edge(lanes, edge);
                    for level in 1..levels.min(index.trailing_ones() as usize + 1) {
                        let (left, right) = above.split_at_mut(level);
                        let run = index + 1 - (1 << level)..index + 1;
                        join_blocks::<L, B>(lanes, &left[level - 1], &mut right[0], run);
                    }
                }
            }
        }
    }

    /// The messages that reach the channel, after a rightward pass.
    #[inline(always)]
    pub(crate) fn extrinsics(&mut self, lanes: L, extrinsics: &mut [L::Vector]) {
        if let Some(along) = self.columns.last() {
            extrinsics.copy_from_slice(&self.channel);
            return join_halves(lanes, along, extrinsics);
        }
        with_leaf_size!(B = self, {
            let leaf = LeafGraph::<L, B> { columns: &mut leaves::<L, B>(&mut self.leaves)[0] };
            extrinsics.as_chunks_mut().0[0] =
                leaf.right_edge(lanes, &self.channel.as_chunks().0[0]);
        });
    }

    /// The channel's LLRs plus the extrinsic messages.
    #[inline(always)]
    pub(crate) fn posteriors(&mut self, lanes: L, posteriors: &mut [L::Vector]) {
        self.extrinsics(lanes, posteriors);
        for (sum, &llr) in posteriors.iter_mut().zip(&self.channel) {
            *sum = lanes.plus(llr, *sum);
        }
    }
}

/// Splits the buffer of all leaves into the columns of each.
#[inline(always)]
fn leaves<L: Lanes, const B: usize>(
    vectors: &mut [L::Vector],
) -> &mut [[Block<L, B>; MAX_COLUMNS]] {
    vectors.as_chunks_mut().0.as_chunks_mut().0
}

/// The butterflies between the two halves of a `run` of blocks, in the columns `along` and `against`.
#[inline(always)]
fn join_blocks<L: Lanes, const B: usize>(
    lanes: L,
    along: &[L::Vector],
    against: &mut [L::Vector],
    run: Range<usize>,
) {
    let along = &along.as_chunks::<B>().0[run.clone()];
    let against = &mut against.as_chunks_mut::<B>().0[run];
    join_halves(lanes, along.as_flattened(), against.as_flattened_mut());
}
