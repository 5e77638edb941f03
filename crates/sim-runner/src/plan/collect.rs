//! From the tallies of a plan to its results.

use intervals::mean_rate;

use super::{CurvePointId, Plan, PointState, Tally, counted_key, curve_steps};
use crate::{CodeInfo, LearningRow, Results, RewardRow, Study};

impl Plan<'_> {
    pub fn results(&self, states: &[PointState]) -> Results {
        let experiment = self.experiment;
        let mut results = Results::new(&experiment.record());
        results.complete = self.is_complete(states);
        results.codes =
            experiment.codes().map(|(label, code)| CodeInfo::new(label, code)).collect();
        for (index, curve) in experiment.curves.iter().enumerate() {
            let code = results.codes[curve.code].clone();
            for &point in &curve.points {
                let keys =
                    (0..experiment.runs()).map(|run| counted_key(experiment.study, point, run));
                let ids: Vec<CurvePointId> = keys.filter_map(|key| self.find(index, key)).collect();
                let tallies = ids.iter().map(|&id| &states[id].tally);
                let runs: Vec<&Tally> = tallies.filter(|tally| tally.frames > 0).collect();
                let Some(&tally) = runs.first() else { continue };
                let subject = || (code.label.clone(), curve.spec.label().to_owned(), point);
                match experiment.study {
                    Study::Reward => {
                        add_rewards(&mut results, subject, runs, experiment.stop.steps)
                    }
                    Study::FalseAlarm => {
                        let mut row = tally.false_alarm_row();
                        (row.code, row.decoder, row.point) = subject();
                        results.false_alarms.push(row);
                    }
                    _ => {
                        let mut row = tally.fer_row(code.payload_len);
                        (row.code, row.decoder, row.point) = subject();
                        if let Some(estimate) = &tally.estimate {
                            row.note = self.note(ids[0], tally);
                            row.lower_limit = self.is_lower_limit(ids[0], estimate);
                        }
                        // With several bits in a sample, the LLRs do not tell which codeword is likelier.
                        if experiment.modulation.bits_per_sample() > 1 {
                            row.ml_errors = 0;
                        }
                        results.fer.push(row);
                    }
                }
            }
        }
        results.derive_columns();
        results
    }
}

/// Adds one point's average reward and learning curve. `subject` gives the labels of the code and decoder, and the point.
fn add_rewards(
    results: &mut Results,
    subject: impl Fn() -> (String, String, f64),
    mut runs: Vec<&Tally>,
    goal: u64,
) {
    runs.retain(|run| run.steps > 0);
    // A frame of two blocks can take a run one step past its goal.
    let steps = runs.iter().map(|run| run.steps).min().unwrap_or(0).min(goal);
    let totals: Vec<(u64, u64)> = runs.iter().map(|run| (run.rewards, run.steps)).collect();
    let learning_row = |step, runs: &[(u64, u64)]| {
        let mut row = LearningRow::default();
        ((row.code, row.decoder, row.point), row.step) = (subject(), step);
        (row.average_reward, row.reward_low, row.reward_high) = mean_rate(runs);
        row
    };
    for (index, step) in curve_steps().take_while(|&step| step < steps).enumerate() {
        let so_far: Vec<(u64, u64)> =
            runs.iter().filter_map(|run| Some((*run.curve.get(index)?, step))).collect();
        results.learning.push(learning_row(step, &so_far));
    }
    results.learning.extend((steps > 0).then(|| learning_row(steps, &totals)));

    let mut row = RewardRow::default();
    (row.code, row.decoder, row.point) = subject();
    (row.runs, row.steps) = (runs.len() as u64, steps);
    (row.average_reward, row.reward_low, row.reward_high) = mean_rate(&totals);
    results.reward.push(row);
}
