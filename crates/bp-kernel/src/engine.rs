//! What every back end does. [`Frame`](crate::Frame) documents the steps, and checks their arguments.

use polar_code::{BitVec, StagePermutation};

use crate::rules::Steps;

/// Message passing on one frame.
pub(crate) trait Engine: CloneEngine + Send + Sync {
    fn load(&mut self, llrs: &[f32], graph: &StagePermutation);
    fn iterate(&mut self, count: u16);
    fn pass_left(&mut self);
    fn pass_checks(&mut self);
    fn pass_right(&mut self);
    fn checks_hold(&self) -> bool;
    fn word_agrees(&mut self) -> bool;
    fn word(&mut self, bits: &mut BitVec);
    fn read_inputs(&self, messages: &mut [f32]);
    fn add_posteriors(&mut self);
    fn read_posteriors(&self, sums: &mut [f32]);
    fn read_extrinsics(&mut self, llrs: &mut [f32]);

    /// The part of the engine that runs frames side by side, if it has one. `load_from_group` does nothing otherwise.
    fn group(&mut self) -> Option<&mut dyn FrameGroup> {
        None
    }
    /// Makes the frame in one lane of the group the loaded frame. Call it between iterations.
    fn load_from_group(&mut self, _lane: usize) {}
}

/// A frame in each lane of a vector, all on the original graph.
pub(crate) trait FrameGroup: Steps {
    fn lanes(&self) -> usize;
    /// The number of passes in which every outer check has one turn.
    fn check_turns(&self) -> usize;
    /// Puts a new frame in a lane, and leaves the others as they are.
    fn load(&mut self, lane: usize, llrs: &[f32]);
    /// Starts every lane anew, and runs `count` iterations that take no decisions.
    fn start_together(&mut self, count: u16);
    fn word(&self, lane: usize, bits: &mut BitVec);
}

pub(crate) trait CloneEngine {
    fn clone_engine(&self) -> Box<dyn Engine>;
}

impl<E: Engine + Clone + 'static> CloneEngine for E {
    fn clone_engine(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }
}

impl Clone for Box<dyn Engine> {
    fn clone(&self) -> Self {
        self.as_ref().clone_engine()
    }
}
