//! From tallies to rows.

use std::collections::HashSet;

use super::structure::Structure;
use super::{CodeInfo, FalseAlarmRow, FerRow, LearningRow, Results, RewardRow};
use crate::plan::{Plan, PointState, Tally, counted_key, curve_steps};
use crate::record::{CodeRecord, Record};
use crate::snr::SnrAxes;
use crate::splitting::Estimate;
use crate::stats::{average_reward, clopper_pearson};
use crate::{Method, Study};

/// What a row is about.
#[derive(Clone, Copy)]
struct Subject<'a> {
    code: &'a CodeInfo,
    label: &'a str,
    point: f64,
}

impl Results {
    pub(crate) fn collect(plan: &Plan, states: &[PointState]) -> Self {
        let experiment = plan.experiment;
        let mut results = Self::without_rows(Record::of(experiment), plan.is_complete(states));
        for (info, (_, code)) in results.codes.iter_mut().zip(experiment.codes()) {
            info.structure = Structure::of(code);
        }
        let codes = results.codes.clone();
        for (index, curve) in experiment.curves.iter().enumerate() {
            for &point in &curve.points {
                let keys =
                    (0..experiment.runs()).map(|run| counted_key(experiment.study, point, run));
                let curve_points: Vec<usize> =
                    keys.filter_map(|key| plan.find(index, key)).collect();
                let tallies = curve_points.iter().map(|&curve_point| &states[curve_point].tally);
                let runs: Vec<&Tally> = tallies.filter(|tally| tally.frames > 0).collect();
                let subject =
                    Subject { code: &codes[curve.code], label: curve.spec.label(), point };
                match (experiment.study, runs.first()) {
                    (_, None) => {}
                    (Study::Fer, Some(tally @ Tally { estimate: Some(estimate), .. })) => {
                        results.fer.push(FerRow {
                            note: plan.note(curve_points[0], tally),
                            lower_limit: plan.is_lower_limit(curve_points[0], estimate),
                            ..estimated_row(subject, tally.frames, estimate)
                        });
                    }
                    (Study::Fer, Some(tally)) => results.add_fer(subject, tally),
                    (Study::FalseAlarm, Some(tally)) => results.add_false_alarms(subject, tally),
                    (Study::Reward, _) => results.add_rewards(subject, runs, experiment.stop.steps),
                }
            }
        }
        results.fill_in_esn0();
        results.fill_in_unmeasured(|_| false);
        results
    }

    pub(super) fn without_rows(record: Record, complete: bool) -> Self {
        let info = |CodeRecord { label, name, keys }| {
            let size = |key: &str| keys.get(key).and_then(|size| size.parse().ok()).unwrap_or(0);
            CodeInfo {
                label,
                name,
                payload_len: size("payload"),
                coded_len: size("coded"),
                structure: None,
            }
        };
        let codes: Vec<CodeInfo> = record.codes().into_iter().map(info).collect();
        let mut labels = HashSet::new();
        let decoders = record.curves.into_iter().map(|curve| curve.decoder);
        Self {
            title: record.title,
            study: record.study,
            channel: record.channel,
            modulation: record.modulation,
            demapper: record.demapper,
            seed: record.seed,
            code: codes[0].name.clone(),
            payload_len: codes[0].payload_len,
            coded_len: codes[0].coded_len,
            codes,
            complete,
            decoders: decoders.filter(|decoder| labels.insert(decoder.label.clone())).collect(),
            ..Self::default()
        }
    }

    /// Gives each row its Es/N0, if its code's rate is known.
    pub(super) fn fill_in_esn0(&mut self) {
        let scheme = self.scheme();
        let rows = (self.fer.iter_mut().map(|row| (&row.code, row.point, &mut row.esn0_db)))
            .chain(self.reward.iter_mut().map(|row| (&row.code, row.point, &mut row.esn0_db)))
            .chain(self.learning.iter_mut().map(|row| (&row.code, row.point, &mut row.esn0_db)))
            .chain(
                self.false_alarms.iter_mut().map(|row| (&row.code, row.point, &mut row.esn0_db)),
            );
        for (label, point, esn0_db) in rows {
            let code = self.codes.iter().find(|code| code.label == *label);
            let axes = code.and_then(|code| SnrAxes::new(scheme, code.rate()));
            *esn0_db = axes.map(|axes| axes.esn0_db(point)).or(*esn0_db);
        }
    }

    fn add_fer(&mut self, Subject { code, label, point }: Subject, tally: &Tally) {
        let (fer_low, fer_high) = clopper_pearson(tally.errors, tally.frames);
        let frames = tally.frames as f64;
        self.fer.push(FerRow {
            decoder: label.to_owned(),
            point,
            frames: tally.frames,
            frame_errors: tally.errors,
            undetected_errors: tally.undetected_errors,
            bit_errors: tally.bit_errors,
            fer: tally.errors as f64 / frames,
            fer_low,
            fer_high,
            ber: tally.bit_errors as f64 / (frames * code.payload_len as f64),
            mean_iterations: tally.iterations as f64 / frames,
            ml_errors: if self.modulation.bits_per_sample() == 1 { tally.ml_errors } else { 0 },
            failed_frames: tally.failed_frames,
            code: code.label.clone(),
            method: Method::Count,
            ..FerRow::default()
        });
    }

    fn add_false_alarms(&mut self, Subject { code, label, point }: Subject, tally: &Tally) {
        let (rate_low, rate_high) = clopper_pearson(tally.errors, tally.frames);
        self.false_alarms.push(FalseAlarmRow {
            decoder: label.to_owned(),
            point,
            frames: tally.frames,
            false_alarms: tally.errors,
            rate: tally.errors as f64 / tally.frames as f64,
            rate_low,
            rate_high,
            mean_iterations: tally.iterations as f64 / tally.frames as f64,
            code: code.label.clone(),
            ..FalseAlarmRow::default()
        });
    }

    fn add_rewards(
        &mut self,
        Subject { code, label, point }: Subject,
        mut runs: Vec<&Tally>,
        goal: u64,
    ) {
        runs.retain(|run| run.steps > 0);
        // A frame of two blocks can take a run one step past its goal.
        let steps = runs.iter().map(|run| run.steps).min().unwrap_or(0).min(goal);
        let totals: Vec<(u64, u64)> = runs.iter().map(|run| (run.rewards, run.steps)).collect();
        let learning_row = |step, runs: &[(u64, u64)]| {
            let (average_reward, reward_low, reward_high) = average_reward(runs);
            LearningRow {
                decoder: label.to_owned(),
                point,
                step,
                average_reward,
                reward_low,
                reward_high,
                code: code.label.clone(),
                esn0_db: None,
            }
        };
        for (index, step) in curve_steps().take_while(|&step| step < steps).enumerate() {
            let so_far: Vec<(u64, u64)> =
                runs.iter().filter_map(|run| Some((*run.curve.get(index)?, step))).collect();
            self.learning.push(learning_row(step, &so_far));
        }
        let last = learning_row(steps, &totals);
        self.learning.extend((steps > 0).then(|| last.clone()));
        let LearningRow { decoder, average_reward, reward_low, reward_high, code, .. } = last;
        let runs = runs.len() as u64;
        self.reward.push(RewardRow {
            decoder,
            point,
            runs,
            steps,
            average_reward,
            reward_low,
            reward_high,
            code,
            esn0_db: None,
        });
    }
}

fn estimated_row(subject: Subject, frames: u64, estimate: &Estimate) -> FerRow {
    let (fer_low, fer_high) = estimate.interval();
    FerRow {
        decoder: subject.label.to_owned(),
        point: subject.point,
        frames,
        frame_errors: estimate.ancestors().round() as u64,
        fer: estimate.fer(),
        fer_low,
        fer_high,
        ber: estimate.bit_errors() / subject.code.payload_len as f64,
        mean_iterations: estimate.mean_iterations(),
        code: subject.code.label.clone(),
        method: Method::Splitting,
        ..FerRow::default()
    }
}
