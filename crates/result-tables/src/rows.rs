//! The rows of the result files. Each field is a column, and every interval is a 95% one.
//!
//! A column that older files lack needs `#[serde(default)]`.

use serde::{Deserialize, Serialize};

use crate::table::columns;
use crate::{Channel, Method, Scheme};

/// The columns that hold a user's text.
pub(crate) const LABEL_COLUMNS: [&str; 2] = ["decoder", "code"];
/// The columns that a table leaves out if they are blank in every row.
pub(crate) const OPTIONAL_COLUMNS: [&str; 5] =
    ["code", "esn0_db", "note", "lower_limit", "unmeasured"];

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
    /// BP iterations per frame, over all attempts.
    pub mean_iterations: f64,
    /// Frame errors whose codeword is likelier than the sent one. Divided by `frames`, this is a lower bound on the error
    /// rate of maximum-likelihood decoding.
    ///
    /// It is not measured from 16-QAM on, where the LLRs do not tell which codeword is likelier. Nor is it on the BEC, where
    /// a wrong codeword can only tie with the sent one.
    #[serde(default)]
    pub ml_errors: u64,
    /// Frames whose status was `failed`, whether or not their payload was right.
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

columns!(FerRow: decoder, point, frames, frame_errors, undetected_errors, bit_errors, fer, fer_low, fer_high, ber,
    mean_iterations, ml_errors, failed_frames, code, esn0_db, method, note, lower_limit, unmeasured);

impl FerRow {
    /// Whether `column`, such as `"ml_errors"`, holds a measurement and not a 0 that stands for "unknown".
    pub fn is_measured(&self, column: &str) -> bool {
        self.unmeasured.split(' ').all(|name| name != column)
    }

    /// Completes the list of unmeasured columns. They keep their 0, since scripts read them as whole numbers.
    ///
    /// `is_absent` tells which columns the row's file lacked.
    pub(crate) fn list_unmeasured(
        &mut self,
        scheme: Scheme,
        hides_iterations: bool,
        is_absent: impl Fn(&str) -> bool,
    ) {
        let llrs_rank_codewords =
            scheme.modulation().bits_per_sample() == 1 && scheme.channel() != Channel::Bec;
        let is_estimate = self.method == Method::Splitting;
        let columns = [
            ("undetected_errors", is_estimate),
            ("bit_errors", is_estimate),
            ("mean_iterations", hides_iterations),
            ("ml_errors", is_estimate || !llrs_rank_codewords),
            ("failed_frames", is_estimate),
        ];
        let unmeasured = columns
            .into_iter()
            .filter(|&(name, is_unknown)| is_unknown || is_absent(name) || !self.is_measured(name));
        self.unmeasured = unmeasured.map(|(name, _)| name).collect::<Vec<_>>().join(" ");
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

columns!(RewardRow: decoder, point, runs, steps, average_reward, reward_low, reward_high, code, esn0_db);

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

columns!(LearningRow: decoder, point, step, average_reward, reward_low, reward_high, code, esn0_db);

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
    /// BP iterations per frame, over all attempts.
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

columns!(FalseAlarmRow: decoder, point, frames, false_alarms, rate, rate_low, rate_high, mean_iterations, code, esn0_db,
    unmeasured);
