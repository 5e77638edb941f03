//! A frame in each lane, on the original graph.
//!
//! This needs no shuffles and no step across the lanes, so a test for early termination costs little.

mod columns;
mod decisions;
mod plan;
mod transpose;

use fearless_simd::prelude::*;
use polar_code::{BitVec, CheckedCode, PolarCode};

use self::columns::{BLOCK, Columns};
use self::decisions::Decisions;
use self::plan::Plans;
use self::transpose::transpose;
use super::edge_checks::{EdgeChecks, next_prior};
use super::lanes::{Lanes, vectorized};
use crate::arithmetic::Arithmetic;
use crate::engine::FrameGroup;
use crate::outer::{self, EdgeList};
use crate::rules::{FrameSet, Steps};
use crate::settings::{CheckFactors, Settings};

/// The longest code that has a group. The messages of a longer one would not fit the L2 cache.
const MAX_LENGTH: usize = 1024;

#[derive(Clone)]
pub(crate) struct VectorGroup<L: Lanes> {
    lanes: L,
    code: PolarCode,
    columns: Columns<L>,
    plans: Plans,
    /// The channel's LLRs before they are transposed: for each run of `L::LEN` nodes, a vector from each frame.
    received: Vec<L::Vector>,
    /// The last leftward messages at the input side.
    inputs: Vec<L::Vector>,
    decisions: Decisions<L>,
    gains: Vec<f32>,
    check_turns: Vec<Vec<EdgeList>>,
    check_factors: CheckFactors,
    check_pass: EdgeChecks<L>,
    /// The frames that have not been iterated yet. Their lanes still hold the messages of earlier frames.
    new: FrameSet,
    /// The lanes that may hold priors, or messages inside rate-1 nodes. The plans expect zeros there.
    after_full_passes: FrameSet,
    /// The frames whose next pass on the outer checks is the second turn.
    in_second_turn: FrameSet,
    /// Whether this iteration's rightward pass is still to come. A plan runs both passes at once.
    right_is_due: bool,
    /// Room for the columns of one frame, with its nodes across the lanes.
    leaving_columns: Vec<L::Vector>,
}

/// A frame that leaves its group.
pub(crate) struct LeavingFrame<'a, L: Lanes> {
    /// The frame's columns from the priors to the channel, with the nodes across the lanes.
    pub(crate) columns: &'a [L::Vector],
    pub(crate) gain: f32,
    pub(crate) next_turn: usize,
}

impl<L: Lanes> VectorGroup<L> {
    /// A group, if one suits the code's length.
    pub(crate) fn new(lanes: L, code: &CheckedCode, settings: &Settings) -> Option<Self> {
        let (polar, checks) = (code.polar(), code.checks());
        (2 * BLOCK..=MAX_LENGTH).contains(&polar.length()).then(|| Self {
            lanes,
            code: polar.clone(),
            columns: Columns::new(lanes, polar),
            plans: Plans::new(polar),
            received: lanes.zeros(polar.length()),
            inputs: lanes.zeros(polar.length()),
            decisions: Decisions::new(lanes, code),
            gains: vec![1.0; L::LEN],
            check_turns: outer::edge_lists_by_turn(checks, settings.check_turns()),
            check_factors: settings.check_factors(),
            check_pass: EdgeChecks::new(lanes, polar.dimension()),
            new: 0,
            after_full_passes: 0,
            right_is_due: false,
            in_second_turn: 0,
            leaving_columns: lanes.zeros((polar.stages() + 1) * polar.length() / L::LEN),
        })
    }

    /// Copies out the frame in one lane.
    pub(crate) fn take(&mut self, lane: usize) -> LeavingFrame<'_, L> {
        if self.new >> lane & 1 == 1 {
            self.fill_channel();
            self.clear_new_lanes();
        }
        for (column, taken) in
            self.leaving_columns.chunks_exact_mut(self.code.length() / L::LEN).enumerate()
        {
            for (vector, nodes) in
                taken.iter_mut().zip(self.columns.column(column).chunks_exact(L::LEN))
            {
                for (message, node) in vector.as_mut_slice().iter_mut().zip(nodes) {
                    *message = node[lane % L::LEN];
                }
            }
        }
        let next_turn = (self.in_second_turn >> lane & 1) as usize;
        LeavingFrame { columns: &self.leaving_columns, gain: self.gains[lane], next_turn }
    }

    /// Transposes all frames, which is cheaper than writing a few into their lanes.
    fn fill_channel(&mut self) {
        vectorized!(lanes = self, {
            let channel = self.columns.column_mut(self.code.stages());
            for (nodes, frames) in
                channel.chunks_exact_mut(L::LEN).zip(self.received.chunks_exact(L::LEN))
            {
                transpose::<L>(frames, nodes);
            }
        });
    }

    fn clear_new_lanes(&mut self) {
        vectorized!(lanes = self, {
            self.clear_new_priors(lanes);
            self.after_full_passes &= !self.new;
            let new = lanes.mask(std::mem::take(&mut self.new));
            for column in 1..self.code.stages() {
                for vector in self.columns.column_mut(column) {
                    *vector = new.select(lanes.zero(), *vector);
                }
            }
        });
    }

    #[inline(always)]
    fn clear_new_priors(&mut self, lanes: L) {
        if self.after_full_passes & self.new != 0 {
            let (new, priors) = (lanes.mask(self.new), self.columns.column_mut(0));
            for &node in self.code.non_frozen() {
                priors[node] = new.select(lanes.zero(), priors[node]);
            }
        }
        self.in_second_turn &= !self.new;
    }

    /// Runs one pass on the checks of one turn, and changes the priors of `frames` only.
    fn pass_turn(&mut self, turn: usize, frames: FrameSet) {
        vectorized!(lanes = self, {
            let (nodes, priors) = (self.code.non_frozen(), self.columns.column_mut(0));
            for (bit, &node) in nodes.iter().enumerate() {
                self.check_pass.set_input(lanes, bit, self.inputs[node]);
            }
            self.check_pass.run(lanes, &self.check_turns[turn]);
            let (frames, factors) = (lanes.mask(frames), self.check_factors);
            for (bit, &node) in nodes.iter().enumerate() {
                let (input, support) = (self.inputs[node], self.check_pass.support(bit));
                priors[node] = frames
                    .select(next_prior(lanes, factors, input, support, priors[node]), priors[node]);
            }
        });
    }
}

impl<L: Lanes> Steps for VectorGroup<L> {
    fn pass_left(&mut self, checks_follow: bool) {
        if self.new != 0 {
            self.fill_channel();
        }
        self.right_is_due = checks_follow;
        if checks_follow {
            return vectorized!(lanes = self, {
                self.clear_new_priors(lanes);
                self.after_full_passes = FrameSet::MAX;
                self.columns.pass_left(lanes, std::mem::take(&mut self.new), &mut self.inputs);
                let (inputs, priors) = (self.inputs.as_slice(), self.columns.column(0));
                self.decisions.take(
                    lanes,
                    #[inline(always)]
                    |node| lanes.plus(inputs[node], priors[node]),
                );
            });
        }
        if self.new & self.after_full_passes != 0 {
            self.clear_new_lanes();
        }
        vectorized!(lanes = self, {
            let (new, inputs) = (std::mem::take(&mut self.new), self.inputs.as_mut_slice());
            self.plans.iterate_tested(lanes, &mut self.columns, new, inputs);
            self.decisions.take(lanes, |node| inputs[node]);
        });
    }

    fn satisfying_checks(&mut self, frames: FrameSet) -> FrameSet {
        vectorized!(lanes = self, { self.decisions.satisfying_checks(lanes, frames) })
    }

    fn pass_checks(&mut self, frames: FrameSet) {
        for (turn, frames) in
            [frames & !self.in_second_turn, frames & self.in_second_turn].into_iter().enumerate()
        {
            if frames != 0 {
                self.pass_turn(turn, frames);
            }
        }
        if self.check_turns.len() == 2 {
            self.in_second_turn ^= frames;
        }
    }

    fn pass_right(&mut self) {
        if self.right_is_due {
            vectorized!(lanes = self, { self.columns.pass_right(lanes) });
        }
    }

    fn agreeing(&mut self, frames: FrameSet) -> FrameSet {
        vectorized!(lanes = self, { self.decisions.agreeing(lanes, &self.columns, frames) })
    }
}

impl<L: Lanes> FrameGroup for VectorGroup<L> {
    fn lanes(&self) -> usize {
        L::LEN
    }

    fn check_turns(&self) -> usize {
        self.check_turns.len()
    }

    fn load(&mut self, lane: usize, llrs: &[f32]) {
        vectorized!(lanes = self, {
            let gain =
                L::Scalar::gain(llrs, self.code.dimension() as f32 / self.code.length() as f32);
            (self.gains[lane], self.new) = (gain, self.new | 1 << lane);
            for (square, llrs) in
                self.received.chunks_exact_mut(L::LEN).zip(llrs.chunks_exact(L::LEN))
            {
                square[lane] = lanes.quantised(llrs, gain);
            }
        });
    }

    fn start_together(&mut self, count: u16) {
        self.new = FrameSet::MAX;
        self.fill_channel();
        self.clear_new_lanes();
        vectorized!(lanes = self, { self.plans.iterate(lanes, &mut self.columns, count) });
    }

    fn word(&self, lane: usize, bits: &mut BitVec) {
        self.decisions.word(lane, bits);
    }
}
