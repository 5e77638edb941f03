//! What the scheduler keeps of one curve point.

use std::collections::BTreeMap;
use std::sync::Arc;

use splitting::Run;

use crate::plan::{FrameOutcomes, Goal, PointState};

/// The size of a learning job, in frames that were wrong or failed. A job is worth starting once `start` such frames are
/// waiting, and it takes no further stretch of frames once it has `end`.
pub(super) const LEARN_EVENTS: std::ops::Range<usize> = 32..256;

/// A curve point's state, and the frame outcomes that it has yet to count.
#[derive(Default)]
pub(super) struct Slot {
    pub state: PointState,
    pub inbox: BTreeMap<u64, Arc<FrameOutcomes>>,
    runs_started: u64,
    waiting_runs: BTreeMap<u64, Run>,
    /// Whether a job has its learner. Until that job returns, `state` is the one that the job started from.
    pub learning: bool,
    /// A noisier point of its curve was below `min_fer`.
    pub is_left_out: bool,
    pub has_started: bool,
    pub seconds_per_frame: f64,
    pub seconds_spent: f64,
}

impl Slot {
    pub fn new(state: PointState) -> Self {
        Self { state, ..Self::default() }
    }

    /// The number of the next run of splitting, unless the runs under way are expected to meet the goal.
    pub fn next_run(&mut self, goal: &Goal) -> Option<u64> {
        let tally = &self.state.tally;
        let number = self.runs_started.max(tally.runs());
        (number < tally.runs() + goal.runs_left(tally)).then(|| {
            self.runs_started = number + 1;
            number
        })
    }

    /// Runs finish in any order, but are tallied in the order of their numbers, up to the goal.
    pub fn add_run(&mut self, number: u64, run: Run, goal: &Goal) {
        self.waiting_runs.insert(number, run);
        while !goal.is_met(&self.state.tally)
            && let Some(run) = self.waiting_runs.remove(&self.state.tally.runs())
        {
            self.state.tally.add_run(&run);
        }
    }

    /// The size of the next learning job: how many stretches of frames follow the state without a gap, and their events.
    pub fn next_stretches(&self) -> (usize, usize) {
        let (mut reached, mut stretches, mut events) = (self.state.tally.frames, 0, 0);
        for outcomes in self.inbox.values() {
            if outcomes.first > reached || events >= LEARN_EVENTS.end {
                break;
            }
            (reached, stretches, events) =
                (outcomes.end(), stretches + 1, events + outcomes.events.len());
        }
        (stretches, events)
    }
}
