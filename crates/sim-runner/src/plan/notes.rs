//! What a reader of an estimated error rate should know.

use result_tables::early_stop_warning;
use splitting::Estimate;

use super::{CurvePointId, Plan, Tally};

impl Plan<'_> {
    /// The note of an estimated row.
    pub fn note(&self, id: CurvePointId, tally: &Tally) -> String {
        let treatment = self.treatment(id).map(str::to_owned);
        let parts: Vec<String> = treatment.into_iter().chain(self.warnings(id, tally)).collect();
        parts.join("; ")
    }

    /// The reasons to distrust a curve point's estimate, if it has one.
    pub fn warnings(&self, id: CurvePointId, tally: &Tally) -> Vec<String> {
        let Some(estimate) = &tally.estimate else { return Vec::new() };
        let (goal, mut warnings) = (self.curve_points[id].goal, estimate.warnings());
        if goal.is_met(tally) && goal.runs_left(tally) > 0 {
            warnings.push("it stopped short of relative_error: raise max_frames".to_owned());
        }
        let is_untrained = self.curve_points[id].warm_up.is_none()
            && self
                .selector(id, None)
                .is_ok_and(|selector| selector.learns() && selector.steps() == 0);
        if is_untrained {
            warnings.push("its learner has learned nothing: set warmup_steps or load".to_owned());
        }
        warnings.extend(self.early_stop(id).map(str::to_owned));
        warnings
    }

    /// Whether a curve point's true error rate may lie far above the interval of its estimate.
    pub fn is_lower_limit(&self, id: CurvePointId, estimate: &Estimate) -> bool {
        self.early_stop(id).is_some() || estimate.is_too_low()
    }

    fn early_stop(&self, id: CurvePointId) -> Option<&'static str> {
        early_stop_warning(self.spec(id), self.code(id))
    }

    /// How splitting treats a decoder whose graphs change from frame to frame.
    fn treatment(&self, id: CurvePointId) -> Option<&'static str> {
        if self.spec(id).learns() {
            return Some("the learner is frozen on its best graphs after its warm-up");
        }
        let is_random = self.selector(id, None).is_ok_and(|selector| selector.has_memory());
        is_random.then_some("random graphs are part of each frame's state")
    }
}
