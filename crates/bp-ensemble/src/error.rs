//! Why a decoder could not be built.

use crate::{MAX_ACTION_GRAPHS, MAX_ACTIONS, MAX_GRAPHS};

/// Why a decoder could not be built.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The number of graphs is outside the limits.
    #[error("graphs counts the original graph too: choose 1 to {MAX_GRAPHS}, not {0}")]
    Graphs(usize),
    /// The code has fewer permutations than graphs were asked for.
    #[error(
        "N = {length} has too few permutations for {graphs} graphs: choose graphs from 1 to {available}"
    )]
    TooFewPermutations {
        /// The number of graphs asked for.
        graphs: usize,
        /// The number of permutations, the original included.
        available: usize,
        /// The code's length.
        length: usize,
    },
    /// The code has fewer cyclic shifts than graphs were asked for.
    #[error(
        "N = {length} has too few cyclic permutations for {graphs} graphs: choose graphs from 1 to {available}, \
         or random permutations"
    )]
    TooFewShifts {
        /// The number of graphs asked for.
        graphs: usize,
        /// The number of shifts, the original included.
        available: usize,
        /// The code's length.
        length: usize,
    },
    /// The number of actions is outside the limits.
    #[error(
        "choose actions from 1 to {most}, not {actions}: the limits are {MAX_ACTIONS} actions, and \
         {MAX_ACTION_GRAPHS} graphs in all of them together"
    )]
    Actions {
        /// The number of actions asked for.
        actions: usize,
        /// The limit for this number of graphs.
        most: usize,
    },
    /// The code has fewer different actions than were asked for.
    #[error(
        "N = {length} has too few permutations for {actions} different actions with graphs = {graphs}: \
         choose actions from 1 to {available}"
    )]
    TooFewActions {
        /// The number of actions asked for.
        actions: usize,
        /// k_max, the number that exist.
        available: usize,
        /// The number of graphs.
        graphs: usize,
        /// The code's length.
        length: usize,
    },
    /// No policy has this name.
    #[error("{0:?} is not a policy: choose epsilon-greedy, ucb, thompson or ranked")]
    UnknownPolicy(String),
    /// No preset has this name.
    #[error("{0:?} is not a preset: choose strong or fast")]
    UnknownPreset(String),
    /// The threshold is negative or not finite.
    #[error(
        "reject_above is a distance from 0 (the hard decisions) to about 1 (pure noise): choose one like 0.9, not {0}"
    )]
    RejectAbove(f64),
    /// A learner's state was saved under other settings.
    #[error(
        "the learner was saved with {key} = {saved}, not {wanted}: use the same, or train anew"
    )]
    OtherSettings {
        /// The setting that differs.
        key: &'static str,
        /// Its value in the state.
        saved: String,
        /// Its value in the settings.
        wanted: String,
    },
    /// No learner for this code can have been in this state.
    #[error("the saved learner cannot be used, because {0}: train anew")]
    State(&'static str),
    /// A policy refused its parameter or its saved numbers.
    #[error(transparent)]
    Policy(#[from] bandits::Error),
    /// The BP decoder refused its settings.
    #[error(transparent)]
    Bp(#[from] cabp::Error),
    /// The ordered-statistics decoder refused its order or the code.
    #[error(transparent)]
    Osd(#[from] osd::Error),
    /// No codeword passes the code's checks.
    #[error(transparent)]
    Code(#[from] polar_code::Error),
}

impl Error {
    /// The setting at fault, where there is one.
    pub fn key(&self) -> Option<&'static str> {
        match self {
            Self::Graphs(_) | Self::TooFewPermutations { .. } | Self::TooFewShifts { .. } => {
                Some("graphs")
            }
            Self::Actions { .. } | Self::TooFewActions { .. } => Some("actions"),
            Self::UnknownPolicy(_) => Some("policy"),
            Self::UnknownPreset(_) => Some("preset"),
            Self::RejectAbove(_) => Some("reject_above"),
            Self::OtherSettings { key, .. } => Some(key),
            Self::Policy(bandits::Error::Epsilon(_)) => Some("epsilon"),
            Self::Policy(bandits::Error::Exploration(_)) => Some("c"),
            Self::Osd(osd::Error::Order(_) | osd::Error::Candidates { .. }) => Some("order"),
            Self::Bp(cabp::Error::MaxIterations(_)) => Some("max_iterations"),
            Self::Bp(cabp::Error::MinIterations { .. }) => Some("min_iterations"),
            Self::Bp(cabp::Error::Kernel(cabp::KernelError::ExactPrecision(_))) => {
                Some("precision")
            }
            Self::Bp(cabp::Error::Kernel(cabp::KernelError::ExactScale(_))) => Some("scale"),
            _ => None,
        }
    }
}
