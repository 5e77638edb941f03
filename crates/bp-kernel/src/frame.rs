//! The public steps of message passing on one frame.

use std::fmt;

use polar_code::{BitVec, Decoded, FrameError, Status};

use crate::engine::Engine;
use crate::rules::{FrameSet, IterationFrames, Rules, Steps};

/// The messages of one frame on one graph.
///
/// The code's input bits are on the left and the channel on the right. An iteration is
/// [`pass_left`](Self::pass_left), then [`pass_right`](Self::pass_right). The outer checks pass their messages
/// between the two.
///
/// The two passes must alternate, as the vector back ends keep both directions in one buffer. Steps in another order
/// do not panic, but their results depend on the back end.
#[derive(Clone)]
pub struct Frame {
    pub(crate) engine: Box<dyn Engine>,
    pub(crate) length: usize,
    pub(crate) dimension: usize,
}

impl Frame {
    /// Runs `count` whole iterations, faster than their passes one by one.
    ///
    /// It takes no decisions. For those, follow it with [`pass_left`](Self::pass_left).
    pub fn iterate(&mut self, count: u16) {
        self.engine.iterate(count);
    }

    /// Runs iteration number `iteration` according to `rules`, and tells whether the decisions pass.
    ///
    /// If they pass and the rules need no test of agreement, the rightward pass is left out.
    pub fn iterate_and_test(&mut self, rules: &Rules, iteration: u16) -> bool {
        let roles = IterationFrames {
            running: 1,
            tested: (iteration > rules.untested_iterations()).into(),
            with_check_graph: (u32::from(iteration) >= rules.first_check_pass()).into(),
        };
        rules.iterate(self, roles) != 0
    }

    /// Continues a frame that has run `done` iterations, until the rules end it.
    pub(crate) fn finish(&mut self, rules: &Rules, done: u16, decoded: &mut Decoded) {
        let (untested, last) = (rules.untested_iterations(), rules.last_iteration());
        self.iterate(untested.saturating_sub(done));
        let passed = (untested.max(done) + 1..=last)
            .find(|&iteration| self.iterate_and_test(rules, iteration));
        decoded.status = if passed.is_some() { Status::Ok } else { Status::Failed };
        decoded.iterations = passed.unwrap_or(last).into();
        self.word(&mut decoded.bits);
    }

    /// Passes messages from the channel to the input bits, and decides each from its message plus its prior.
    pub fn pass_left(&mut self) {
        self.engine.pass_left();
    }

    /// Runs one flooding pass on the outer checks, whose only inputs are the last leftward messages. The checks'
    /// messages to each information bit, damped by [`check_damping`](crate::Settings::check_damping), become its prior.
    /// Call it after a leftward pass.
    pub fn pass_checks(&mut self) {
        self.engine.pass_checks();
    }

    /// Passes messages from the priors to the channel.
    pub fn pass_right(&mut self) {
        self.engine.pass_right();
    }

    /// Whether the last decisions pass the outer checks.
    ///
    /// The decisions also fail if a bit is undecided, with an LLR of exactly zero. That bit would read as 0, and zeros
    /// pass a CRC.
    pub fn checks_hold(&self) -> bool {
        self.engine.checks_hold()
    }

    /// Whether the last decisions, re-encoded, equal the hard decisions at the channel side. Ask after a rightward pass.
    pub fn word_agrees(&mut self) -> bool {
        self.engine.word_agrees()
    }

    /// Copies out the last decisions on the K information bits.
    pub fn word(&mut self, bits: &mut BitVec) {
        self.engine.word(bits);
    }

    /// Copies out the leftward messages at the K information bits. Call it after [`pass_left`](Self::pass_left).
    pub fn read_inputs(&self, messages: &mut [f32]) -> Result<(), FrameError> {
        expect_len(messages, self.dimension)?;
        self.engine.read_inputs(messages);
        Ok(())
    }

    /// Adds the channel-side posteriors to their sums, which start at zero. Call it after a rightward pass.
    pub fn add_posteriors(&mut self) {
        self.engine.add_posteriors();
    }

    /// Copies out the N sums of posteriors. A bit that the frozen set alone determines may have +∞.
    pub fn read_posteriors(&self, sums: &mut [f32]) -> Result<(), FrameError> {
        expect_len(sums, self.length)?;
        self.engine.read_posteriors(sums);
        Ok(())
    }

    /// Copies out the N extrinsic LLRs: what the code says of each coded bit. Call it after a rightward pass.
    pub fn read_extrinsics(&mut self, llrs: &mut [f32]) -> Result<(), FrameError> {
        expect_len(llrs, self.length)?;
        self.engine.read_extrinsics(llrs);
        Ok(())
    }
}

fn expect_len(slice: &[f32], expected: usize) -> Result<(), FrameError> {
    let found = slice.len();
    if found == expected { Ok(()) } else { Err(FrameError::Length { expected, found }) }
}

/// A single frame is frame 0 of every set.
impl Steps for Frame {
    fn pass_left(&mut self, _: bool) {
        self.engine.pass_left();
    }

    fn satisfying_checks(&mut self, _: FrameSet) -> FrameSet {
        self.checks_hold().into()
    }

    fn pass_checks(&mut self, _: FrameSet) {
        self.engine.pass_checks();
    }

    fn pass_right(&mut self) {
        self.engine.pass_right();
    }

    fn agreeing(&mut self, _: FrameSet) -> FrameSet {
        self.word_agrees().into()
    }
}

impl fmt::Debug for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Frame").field("length", &self.length).finish_non_exhaustive()
    }
}
