//! The kinds of work. Each is a pure function of the plan, so any thread of any rank can do it.

use std::ops::Range;
use std::sync::Arc;

use bp_ensemble::Selector;
use serde::{Deserialize, Serialize};
use splitting::Run;

use crate::plan::{CurvePointId, FrameOutcomes, Tally};

/// Frame outcomes, and the curve points that they are for.
pub(crate) type SharedOutcomes = (Arc<FrameOutcomes>, Vec<usize>);

pub(crate) type Job<L = Selector> = WithLearner<Task, L>;
/// What a task gave, and the seconds that it took.
pub(crate) type JobResult<L = Selector> = WithLearner<(TaskOutput, f64), L>;

/// A task or its output, with the learner that it needs or has trained.
///
/// `L` is the form that the learner takes: live, or saved for the trip between ranks.
#[derive(Serialize, Deserialize)]
pub(crate) struct WithLearner<T, L> {
    /// The curve point that the work is for. A first pass serves several on one stream, and names the first.
    pub id: CurvePointId,
    pub learner: Option<L>,
    pub contents: T,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Task {
    /// Make these frames, and do for each curve point all that needs no learner.
    FirstPass { frames: Range<u64>, curve_points: Vec<CurvePointId> },
    /// Take the learner through the frame outcomes that follow its tally.
    Learn { tally: Tally, stretches: Vec<Arc<FrameOutcomes>> },
    /// Perform the run of splitting with this number. The learner comes from a warm-up.
    Split { number: u64 },
}

#[derive(Serialize, Deserialize)]
pub(crate) enum TaskOutput {
    Decoded(Vec<SharedOutcomes>),
    Learned(Tally),
    Split { number: u64, run: Run },
}

#[cfg(feature = "mpi")]
impl<T> WithLearner<T, Selector> {
    pub fn saved(self) -> WithLearner<T, polar_codec::SavedLearner> {
        let learner = self.learner.as_ref().and_then(polar_codec::SavedLearner::of);
        WithLearner { id: self.id, learner, contents: self.contents }
    }
}

#[cfg(feature = "mpi")]
impl<T> WithLearner<T, polar_codec::SavedLearner> {
    pub fn restored(
        self,
        plan: &crate::plan::Plan,
    ) -> Result<WithLearner<T, Selector>, crate::Error> {
        let learner = self.learner.map(|saved| plan.selector(self.id, Some(saved))).transpose()?;
        Ok(WithLearner { id: self.id, learner, contents: self.contents })
    }
}
