//! What an experiment measures, how, and when it stops.

use std::fmt;

use serde::{Deserialize, Serialize};

/// What an experiment measures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Study {
    /// Frame and bit error rates.
    #[default]
    Fer,
    /// How many of the frames that fail on the original graph an ensemble rescues.
    Reward,
    /// How often a decoder accepts a word when none was sent.
    FalseAlarm,
}

impl Study {
    /// Every kind of study.
    pub const ALL: &[Self] = &[Self::Fer, Self::Reward, Self::FalseAlarm];
}

impl fmt::Display for Study {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Fer => "fer",
            Self::Reward => "reward",
            Self::FalseAlarm => "false-alarm",
        })
    }
}

/// How an error rate is measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// Decodes random frames and counts the errors.
    #[default]
    Count,
    /// Estimates rates too low to count, by following failing frames from strong noise to weak.
    Splitting,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[Self::Count, Self::Splitting];
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Count => "count",
            Self::Splitting => "splitting",
        })
    }
}

/// When one decoder stops at one point: at the very frame that reaches a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stop {
    /// Frame errors, or false alarms. A reward study ignores it.
    pub frame_errors: u64,
    /// Frames.
    pub max_frames: u64,
    /// The steps of each run of a reward study.
    pub steps: u64,
    /// The runs of a reward study.
    pub runs: u64,
}

impl Default for Stop {
    fn default() -> Self {
        Self { frame_errors: 100, max_frames: 10_000_000, steps: 10_000, runs: 10 }
    }
}
