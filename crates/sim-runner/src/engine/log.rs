//! A curve point's counts in words.

use crate::frames::Purpose;
use crate::plan::{Count, CurvePointId, Plan, Tally};

pub(super) fn describe(plan: &Plan, id: CurvePointId, tally: &Tally) -> String {
    let (key, goal) = (plan.key(id), plan.curve_points[id].goal);
    let unit = match (key.purpose, goal.count) {
        (Purpose::WarmUp, _) => "warm-up steps",
        (Purpose::NoiseOnly, _) => "false alarms",
        (_, Count::Errors) => "errors",
        (_, Count::Steps | Count::RewardedSteps) => "steps",
        (_, Count::Runs { .. }) => "runs",
    };
    let point = plan.experiment.channel.describe(key.point);
    let code =
        &plan.experiment.codes[plan.experiment.curves[plan.curve_points[id].curve].code].label;
    let code = if code.is_empty() { String::new() } else { format!(" on {code}") };
    match &tally.estimate {
        Some(estimate) => {
            let (low, high) = estimate.interval();
            format!("{point}{code}: {low:.1e} to {high:.1e} from {} runs", estimate.runs())
        }
        None => format!("{point}{code}: {}/{} {unit}", goal.reached(tally), goal.target),
    }
}

pub(super) fn log_finished(plan: &Plan, id: CurvePointId, tally: &Tally) {
    let (label, goal, frames) = (plan.spec(id).label(), plan.curve_points[id].goal, tally.frames);
    let counts = || describe(plan, id, tally);
    let warnings = plan.warnings(id, tally);
    if !warnings.is_empty() {
        tracing::warn!("{label} at {} in {frames} frames: {}", counts(), warnings.join("; "));
    } else if matches!(goal.count, Count::Steps | Count::RewardedSteps) && tally.steps < goal.target
    {
        let or_more = if frames == goal.max_frames { ", or raise max_frames" } else { "" };
        tracing::warn!(
            "{label} at {} in {frames} frames. It stopped short, as only a frame that fails on the \
             original graph makes a step: choose a noisier point{or_more}",
            counts()
        );
    } else if plan.key(id).run + 1 == plan.experiment.runs() {
        tracing::info!("{label} at {} in {frames} frames", counts());
    }
}
