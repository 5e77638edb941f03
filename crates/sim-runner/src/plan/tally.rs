//! What is counted at one point, and the columns that the counts give.

use intervals::clopper_pearson;
use serde::{Deserialize, Serialize};
use splitting::{Estimate, Run};

use super::{Count, Event, FrameOutcomes, Goal};
use crate::limits::MAX_COUNT;
use crate::verdict::Verdict;
use crate::{FalseAlarmRow, FerRow, Method};

/// What one decoder has done with the first `frames` frames of one stream.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tally {
    pub frames: u64,
    /// Frame errors, or false alarms.
    pub errors: u64,
    pub undetected_errors: u64,
    pub ml_errors: u64,
    pub failed_frames: u64,
    pub bit_errors: u64,
    pub iterations: u64,
    pub steps: u64,
    pub rewards: u64,
    /// In a reward study, the rewards up to each of [`curve_steps`].
    pub curve: Vec<u64>,
    /// Under splitting, the mean of the runs so far. `frames` is then their number of decodings, and nothing else is counted.
    #[serde(default)]
    pub estimate: Option<Box<Estimate>>,
}

/// The steps at which a learning curve has a point: those with at most two significant digits. They do not depend on
/// the length of a run, so a run can be extended.
pub(crate) fn curve_steps() -> impl Iterator<Item = u64> {
    (0..).map(curve_step).take_while(|&step| step <= MAX_COUNT)
}

fn curve_step(index: usize) -> u64 {
    match index.checked_sub(9) {
        None => index as u64 + 1,
        Some(rest) => {
            (10 + rest as u64 % 90).saturating_mul(10u64.saturating_pow(rest as u32 / 90))
        }
    }
}

impl Tally {
    /// Counts the frames of `outcomes` that come next, up to the goal. `verdict` gives each event's final result.
    pub fn absorb<E>(
        &mut self,
        outcomes: &FrameOutcomes,
        goal: &Goal,
        mut verdict: impl FnMut(&Event) -> Result<Verdict, E>,
    ) -> Result<(), E> {
        let seen = outcomes.events.partition_point(|event| event.frame < self.frames);
        for event in &outcomes.events[seen..] {
            if event.frame >= goal.last_frame(self) {
                break;
            }
            self.count(&verdict(event)?, goal);
            self.advance(outcomes, event.frame + 1);
        }
        self.advance(outcomes, outcomes.end().min(goal.last_frame(self)));
        Ok(())
    }

    /// The runs of splitting so far.
    pub fn runs(&self) -> u64 {
        self.estimate.as_deref().map_or(0, Estimate::runs)
    }

    /// Takes in the next run of splitting.
    pub fn add_run(&mut self, run: &Run) {
        self.frames += run.decodings();
        self.estimate.get_or_insert_default().add(run);
    }

    /// The error rate, counted or estimated.
    pub fn fer(&self) -> f64 {
        self.estimate.as_deref().map_or(self.errors as f64 / self.frames as f64, Estimate::fer)
    }

    /// The measured columns of an error-rate study's row.
    pub fn fer_row(&self, payload_len: usize) -> FerRow {
        let (mut row, frames) = (FerRow::default(), self.frames as f64);
        (row.frames, row.fer) = (self.frames, self.fer());
        if let Some(estimate) = &self.estimate {
            row.method = Method::Splitting;
            row.frame_errors = estimate.independent_failures().round() as u64;
            (row.fer_low, row.fer_high) = estimate.interval();
            row.ber = estimate.bit_errors() / payload_len as f64;
            row.mean_iterations = estimate.mean_iterations();
            return row;
        }
        row.frame_errors = self.errors;
        row.undetected_errors = self.undetected_errors;
        row.bit_errors = self.bit_errors;
        (row.fer_low, row.fer_high) = clopper_pearson(self.errors, self.frames);
        row.ber = self.bit_errors as f64 / (frames * payload_len as f64);
        row.mean_iterations = self.iterations as f64 / frames;
        row.ml_errors = self.ml_errors;
        row.failed_frames = self.failed_frames;
        row
    }

    /// The measured columns of a false-alarm study's row.
    pub fn false_alarm_row(&self) -> FalseAlarmRow {
        let mut row = FalseAlarmRow::default();
        (row.frames, row.false_alarms, row.rate) = (self.frames, self.errors, self.fer());
        (row.rate_low, row.rate_high) = clopper_pearson(self.errors, self.frames);
        row.mean_iterations = self.iterations as f64 / self.frames as f64;
        row
    }

    /// Whether these counts can have come from a run.
    pub fn is_plausible(&self) -> bool {
        self.frames <= MAX_COUNT
            && self.errors.max(self.failed_frames) <= self.frames
            && self.undetected_errors.max(self.ml_errors) <= self.errors
            && self.steps <= 2 * self.frames
            && self.rewards <= self.steps
            && self.runs() <= self.frames
            && self.estimate.as_deref().is_none_or(Estimate::is_plausible)
            && self.curve.len() <= curve_steps().take_while(|&step| step <= self.steps).count()
    }

    fn advance(&mut self, outcomes: &FrameOutcomes, end: u64) {
        if end > self.frames {
            let passed = (self.frames - outcomes.first) as usize..(end - outcomes.first) as usize;
            let iterations = outcomes.iterations[passed].iter().map(|&count| u64::from(count));
            self.iterations = self.iterations.saturating_add(iterations.sum());
            self.frames = end;
        }
    }

    fn count(&mut self, verdict: &Verdict, goal: &Goal) {
        self.errors += u64::from(verdict.is_error);
        self.undetected_errors += u64::from(verdict.is_error && !verdict.failed);
        self.ml_errors += u64::from(verdict.nearer_than_sent);
        self.failed_frames += u64::from(verdict.failed);
        self.bit_errors = self.bit_errors.saturating_add(verdict.bit_errors.into());
        self.iterations = self.iterations.saturating_add(verdict.retry_iterations);
        for &reward in verdict.rewards.iter().flatten() {
            self.steps += 1;
            self.rewards += u64::from(reward);
            if goal.count == Count::RewardedSteps && self.steps == curve_step(self.curve.len()) {
                self.curve.push(self.rewards);
            }
        }
    }
}
