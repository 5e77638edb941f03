//! The rows of the result files. Fields are columns, in order, and intervals are 95% ones.

use serde::{Deserialize, Serialize};

use crate::Method;

/// One decoder's error rates at one point.
///
/// Under [`Method::Splitting`] the rates are estimates, `frame_errors` is the effective number of independent failures
/// behind them, and the other counts of errors are not measured. A column that was not measured holds 0, and is named in
/// [`unmeasured`](Self::unmeasured).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FerRow {
    /// The decoder's label.
    pub decoder: String,
    /// Eb/N0 in dB, or the channel's probability.
    pub point: f64,
    /// Frames decoded.
    pub frames: u64,
    /// Frames whose payload was wrong.
    pub frame_errors: u64,
    /// Frame errors whose status was not `failed`.
    pub undetected_errors: u64,
    /// Wrong payload bits.
    pub bit_errors: u64,
    /// The frame error rate.
    pub fer: f64,
    /// The lower end of its interval, which for a count is Clopper-Pearson.
    pub fer_low: f64,
    /// The upper end.
    pub fer_high: f64,
    /// The payload's bit error rate.
    pub ber: f64,
    /// BP iterations a frame, over all attempts.
    pub mean_iterations: f64,
    /// Frame errors whose word is likelier than the sent one. Over `frames`, a lower bound on ML's error rate.
    ///
    /// It is not measured from 16-QAM on, where the LLRs do not tell which word is likelier. Nor is it on the BEC, where
    /// a wrong word can only tie with the sent one.
    #[serde(default)]
    pub ml_errors: u64,
    /// Frames whose status was `failed`, be their payload right or wrong.
    #[serde(default)]
    pub failed_frames: u64,
    /// The code's label. The column is left out where that is empty.
    #[serde(default)]
    pub code: String,
    /// The point as Es/N0 in dB, on a channel that has one.
    #[serde(default)]
    pub esn0_db: Option<f64>,
    /// Whether the rates were counted or estimated.
    #[serde(default)]
    pub method: Method,
    /// How an estimate treats a learner or random graphs, and any reason to distrust it. An empty column is left out.
    #[serde(default)]
    pub note: String,
    /// Whether the estimate may lack a kind of error, so that the true rates may lie far above `fer_high` and `ber`.
    ///
    /// The note says why. The column is left out where no row is a lower limit.
    #[serde(default)]
    pub lower_limit: bool,
    /// The columns whose 0 stands for "unknown", separated by spaces. An empty column is left out.
    #[serde(default)]
    pub unmeasured: String,
}

impl FerRow {
    /// Whether `column`, such as `"ml_errors"`, holds a measurement and not a 0 that stands for "unknown".
    pub fn is_measured(&self, column: &str) -> bool {
        self.unmeasured.split(' ').all(|name| name != column)
    }
}

/// One ensemble's average reward at one point.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RewardRow {
    /// The decoder's label.
    pub decoder: String,
    /// Eb/N0 in dB, or the channel's probability.
    pub point: f64,
    /// The runs that took a step.
    pub runs: u64,
    /// The steps of the shortest of them.
    pub steps: u64,
    /// The mean of the runs' average rewards. NaN without a run.
    pub average_reward: f64,
    /// The lower end of its Student interval.
    pub reward_low: f64,
    /// The upper end.
    pub reward_high: f64,
    /// The code's label. The column is left out where that is empty.
    #[serde(default)]
    pub code: String,
    /// The point as Es/N0 in dB, on a channel that has one.
    #[serde(default)]
    pub esn0_db: Option<f64>,
}

/// A point of a learning curve.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LearningRow {
    /// The decoder's label.
    pub decoder: String,
    /// Eb/N0 in dB, or the channel's probability.
    pub point: f64,
    /// The steps so far.
    pub step: u64,
    /// The average reward up to this step, over all runs.
    pub average_reward: f64,
    /// The lower end of its Student interval.
    pub reward_low: f64,
    /// The upper end.
    pub reward_high: f64,
    /// The code's label. The column is left out where that is empty.
    #[serde(default)]
    pub code: String,
    /// The point as Es/N0 in dB, on a channel that has one.
    #[serde(default)]
    pub esn0_db: Option<f64>,
}

/// How often one decoder accepted pure noise.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FalseAlarmRow {
    /// The decoder's label.
    pub decoder: String,
    /// The point for which the LLRs were scaled.
    pub point: f64,
    /// Frames decoded.
    pub frames: u64,
    /// Frames whose status was not `failed`.
    pub false_alarms: u64,
    /// Their share of the frames.
    pub rate: f64,
    /// The lower end of its Clopper-Pearson interval.
    pub rate_low: f64,
    /// The upper end.
    pub rate_high: f64,
    /// BP iterations a frame, over all attempts.
    pub mean_iterations: f64,
    /// The code's label. The column is left out where that is empty.
    #[serde(default)]
    pub code: String,
    /// The point as Es/N0 in dB, on a channel that has one.
    #[serde(default)]
    pub esn0_db: Option<f64>,
    /// As [`FerRow::unmeasured`].
    #[serde(default)]
    pub unmeasured: String,
}
