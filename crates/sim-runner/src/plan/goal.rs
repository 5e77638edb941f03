//! The rule that stops a tally at an exact frame.

use splitting::MIN_RUNS;

use super::Tally;
use crate::limits::MAX_FRAMES_PER_STEP;

/// When a tally is complete.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    pub count: Count,
    pub target: u64,
    pub max_frames: u64,
}

/// What a goal counts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Count {
    Errors,
    Steps,
    /// Steps, with a learning curve.
    RewardedSteps,
    /// Runs of splitting: at least the target, and enough for this interval.
    Runs {
        relative_error: f64,
    },
}

impl Goal {
    pub fn reached(&self, tally: &Tally) -> u64 {
        match self.count {
            Count::Errors => tally.errors,
            Count::Steps | Count::RewardedSteps => tally.steps,
            Count::Runs { .. } => tally.runs(),
        }
    }

    /// The runs of splitting that are still to come, judging by those so far.
    pub fn runs_left(&self, tally: &Tally) -> u64 {
        match (self.count, &tally.estimate) {
            (Count::Runs { relative_error }, Some(estimate)) => estimate.runs_left(relative_error),
            (Count::Runs { .. }, None) => MIN_RUNS,
            (Count::Errors | Count::Steps | Count::RewardedSteps, _) => 0,
        }
    }

    /// The frame at which the tally stops unless something more is counted first.
    pub fn last_frame(&self, tally: &Tally) -> u64 {
        match self.count {
            Count::Runs { .. } if self.runs_left(tally) > 0 => self.max_frames,
            _ if self.reached(tally) >= self.target => 0,
            Count::Errors => self.max_frames,
            _ => self.max_frames.min(MAX_FRAMES_PER_STEP.saturating_mul(tally.steps + 2)),
        }
    }

    pub fn is_met(&self, tally: &Tally) -> bool {
        tally.frames >= self.last_frame(tally)
    }

    /// The frames that are still to come, judging by those so far.
    pub fn frames_left(&self, tally: &Tally) -> u64 {
        if self.is_met(tally) {
            return 0;
        }
        let reached = self.reached(tally);
        let expected = match self.count {
            Count::Runs { .. } => {
                self.runs_left(tally) as f64 * tally.frames as f64 / reached.max(1) as f64
            }
            _ => (self.target - reached) as f64 * tally.frames as f64 / (reached + 1) as f64,
        };
        (expected as u64).clamp(1, self.max_frames - tally.frames)
    }
}
