//! The factor graph of one frame: its leaves, and the stages that join them. An iteration equals this loop:
//!
//! ```text
//! for each stage, from the channel to the input bits: compute its butterflies leftward
//! for each stage, from the input bits to the channel: compute its butterflies rightward
//! ```
//!
//! The first stages fall into independent [leaves](super::leaf), each of which runs in registers. The stages above them
//! run depth first, so that a part of the graph is still in the cache when its rightward messages come back.

use super::butterfly::join_halves;
use super::lanes::{Block, Lanes};
use super::leaf::LeafGraph;

#[derive(Clone)]
pub(crate) struct FactorGraph<L: Lanes, const B: usize> {
    pub(crate) priors: Vec<Block<L, B>>,
    pub(crate) leaves: Vec<LeafGraph<L, B>>,
    /// The columns from the leaves' right edge to the last one before the channel. There are none if one leaf is the
    /// whole graph.
    columns: Vec<Vec<Block<L, B>>>,
    pub(crate) channel: Vec<Block<L, B>>,
}

#[inline(always)]
fn join_blocks<L: Lanes, const B: usize>(
    lanes: L,
    along: &[Block<L, B>],
    against: &mut [Block<L, B>],
) {
    join_halves(lanes, along.as_flattened(), against.as_flattened_mut());
}

impl<L: Lanes, const B: usize> FactorGraph<L, B> {
    pub(crate) fn new(lanes: L, length: usize) -> Self {
        let column = vec![[lanes.zero(); B]; length / (B * L::LEN)];
        Self {
            leaves: vec![LeafGraph::new(lanes); column.len()],
            columns: vec![column.clone(); column.len().ilog2() as usize],
            priors: column.clone(),
            channel: column,
        }
    }

    /// Sets the rightward messages of the inner columns to `vector(column, index)`.
    #[inline(always)]
    pub(crate) fn fill(&mut self, lanes: L, vector: impl Fn(usize, usize) -> L::Vector) {
        for (index, leaf) in self.leaves.iter_mut().enumerate() {
            leaf.fill(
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
        for (level, column) in self.columns.iter_mut().enumerate() {
            for (index, target) in column.as_flattened_mut().iter_mut().enumerate() {
                *target = vector(LeafGraph::<L, B>::STAGES + level, index);
            }
        }
    }

    /// Sweeps the inner columns leftward, rightward or both.
    #[inline(always)]
    pub(crate) fn sweep<const LEFT: bool, const RIGHT: bool>(&mut self, lanes: L) {
        let levels = self.columns.len();
        for (index, (leaf, priors)) in self.leaves.iter_mut().zip(&self.priors).enumerate() {
            if LEFT {
                for level in (0..levels.min(index.trailing_zeros() as usize)).rev() {
                    let run = index..index + (2 << level);
                    let (left, right) = self.columns.split_at_mut(level + 1);
                    let along = right.first().unwrap_or(&self.channel);
                    join_blocks(lanes, &along[run.clone()], &mut left[level][run]);
                }
                leaf.sweep_left(lanes, self.columns.first().unwrap_or(&self.channel)[index]);
            }
            if RIGHT {
                leaf.sweep_right(lanes, *priors);
                if let Some(edge) = self.columns.first_mut() {
                    edge[index] = leaf.right_edge(lanes, &edge[index]);
                }
                for level in 1..levels.min(index.trailing_ones() as usize + 1) {
                    let run = index + 1 - (1 << level)..index + 1;
                    let (left, right) = self.columns.split_at_mut(level);
                    join_blocks(lanes, &left[level - 1][run.clone()], &mut right[0][run]);
                }
            }
        }
    }

    /// The messages that reach the channel, after a rightward sweep.
    #[inline(always)]
    pub(crate) fn extrinsics(&self, lanes: L, extrinsics: &mut [Block<L, B>]) {
        if let Some(along) = self.columns.last() {
            extrinsics.copy_from_slice(&self.channel);
            join_blocks(lanes, along, extrinsics);
        } else {
            extrinsics[0] = self.leaves[0].right_edge(lanes, &self.channel[0]);
        }
    }

    /// The channel's LLRs plus those messages.
    #[inline(always)]
    pub(crate) fn posteriors(&self, lanes: L, posteriors: &mut [Block<L, B>]) {
        self.extrinsics(lanes, posteriors);
        for (sum, &llr) in posteriors.as_flattened_mut().iter_mut().zip(self.channel.as_flattened())
        {
            *sum = lanes.plus(llr, *sum);
        }
    }
}
