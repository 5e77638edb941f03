//! The kinds of work. Each is a pure function of the plan, so any thread of any rank can do it.

use std::ops::Range;
use std::sync::Arc;

use bp_ensemble::Selector;
use serde::{Deserialize, Serialize};
use splitting::Run;

use crate::plan::{CurvePointId, FrameOutcomes, PointState};

/// Frame outcomes, and the curve points that they are for.
pub(crate) type SharedOutcomes = (Arc<FrameOutcomes>, Vec<usize>);

/// `L` is the form that a learner takes: live, or saved for the trip between ranks.
#[derive(Serialize, Deserialize)]
pub(crate) enum Job<L = Selector> {
    /// Make these frames, and do for each curve point all that needs no learner.
    FirstPass { stream: usize, frames: Range<u64>, curve_points: Vec<CurvePointId> },
    /// Take a learner through the frame outcomes that follow its state.
    Learn { id: CurvePointId, state: PointState<L>, stretches: Vec<Arc<FrameOutcomes>> },
    /// Perform the run of splitting with this number. The learner is that of a warm-up.
    Split { id: CurvePointId, number: u64, learner: Option<L> },
}

#[derive(Serialize, Deserialize)]
pub(crate) enum JobResult<L = Selector> {
    Decoded { stream: usize, stretches: Vec<SharedOutcomes>, seconds: f64 },
    Learned { id: CurvePointId, state: PointState<L>, seconds: f64 },
    Split { id: CurvePointId, number: u64, run: Run, seconds: f64 },
}
