//! How an ensemble chooses its graphs.

use std::fmt;
use std::str::FromStr;

use polar_code::{PolarCode, StagePermutation, action_count};

use crate::{Error, MAX_ACTION_GRAPHS, MAX_ACTIONS, MAX_GRAPHS};

const DEFAULT_GRAPHS: usize = 7;
const DEFAULT_ACTIONS: usize = 500;

/// Where the graphs after the original one come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scheme {
    /// CP-CABP: the cyclic shifts of the stages.
    Cyclic,
    /// RP-CABP: fresh random permutations for each frame.
    Random,
    /// RL-CABP: the choice of a [`Policy`] that learns from the checks' results.
    #[default]
    Learned,
}

/// How RL-CABP learns. All but `Ranked` choose among fixed random sets of graphs, the actions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Policy {
    /// The action with the best average reward, or with probability `epsilon` any action.
    #[default]
    EpsilonGreedy,
    /// The action with the highest upper confidence bound, whose width `c` scales.
    Ucb,
    /// The action with the highest draw from its posterior.
    Thompson,
    /// Learns the ordered list of graphs itself, from the result of every attempt.
    Ranked,
}

impl Policy {
    /// Every policy.
    pub const ALL: &[Self] = &[Self::EpsilonGreedy, Self::Ucb, Self::Thompson, Self::Ranked];
}

impl fmt::Display for Policy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::EpsilonGreedy => "epsilon-greedy",
            Self::Ucb => "ucb",
            Self::Thompson => "thompson",
            Self::Ranked => "ranked",
        })
    }
}

impl FromStr for Policy {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let named = Self::ALL.iter().find(|policy| policy.to_string().eq_ignore_ascii_case(name));
        named.copied().ok_or_else(|| Error::UnknownPolicy(name.to_owned()))
    }
}

/// The settings of an [`Ensemble`](crate::Ensemble). The defaults are the paper's RL-CABP.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// Where the graphs come from.
    pub scheme: Scheme,
    /// The settings of each attempt.
    pub bp: cabp::Settings,
    /// The most attempts on a frame, including the first. `None` means 7, or fewer if a short code has fewer graphs.
    pub graphs: Option<usize>,
    /// How [`Scheme::Learned`] learns.
    pub policy: Policy,
    /// k, the number of actions. `None` is 500, or all that a short code has. [`Policy::Ranked`] has none.
    pub actions: Option<usize>,
    /// How often [`Policy::EpsilonGreedy`] explores.
    pub epsilon: f64,
    /// The weight of [`Policy::Ucb`]'s exploration.
    pub c: f64,
    /// The seed of the random graphs, the actions and the policy's own randomness.
    pub seed: u64,
}

impl Default for Settings {
    fn default() -> Self {
        Self::new(Scheme::default())
    }
}

impl Settings {
    /// The paper's settings for `scheme`.
    pub fn new(scheme: Scheme) -> Self {
        Self {
            scheme,
            bp: cabp::Settings::default(),
            graphs: None,
            policy: Policy::default(),
            actions: None,
            epsilon: 0.0625,
            c: 0.125,
            seed: 1,
        }
    }

    /// Refuses what a decoder for `code` would, without the work of building one.
    pub fn check(&self, code: &PolarCode) -> Result<(), Error> {
        self.bp.check()?;
        self.graph_count(code)?;
        if self.scheme == Scheme::Learned {
            // A bad number is a mistake even where the chosen policy would not read it.
            bandits::EpsilonGreedy::new(1, self.epsilon)?;
            bandits::Ucb::new(1, self.c)?;
            self.action_count(code)?;
        }
        Ok(())
    }

    /// The value of `graphs` for this code.
    pub(crate) fn graph_count(&self, code: &PolarCode) -> Result<usize, Error> {
        let (available, length) = (code.stages(), code.length());
        match (self.scheme, self.graphs) {
            (Scheme::Cyclic, None) => Ok(DEFAULT_GRAPHS.min(available)),
            (Scheme::Cyclic, Some(graphs)) if graphs > available => {
                Err(Error::TooFewShifts { graphs, available, length })
            }
            _ => graph_count(code, self.graphs, DEFAULT_GRAPHS),
        }
    }

    /// The value of `actions` for this code.
    pub(crate) fn action_count(&self, code: &PolarCode) -> Result<usize, Error> {
        let graphs = self.graph_count(code)?;
        let available = usize::try_from(action_count(code, graphs as u16)).unwrap_or(usize::MAX);
        let most = MAX_ACTIONS.min(MAX_ACTION_GRAPHS / (graphs - 1).max(1));
        match self.actions {
            None => Ok(DEFAULT_ACTIONS.min(available)),
            Some(actions) if actions > available && available < most => {
                Err(Error::TooFewActions { actions, available, graphs, length: code.length() })
            }
            Some(actions) if actions == 0 || actions > most => {
                Err(Error::Actions { actions, most })
            }
            Some(actions) => Ok(actions),
        }
    }
}

/// The number of graphs that was asked for, or else `default`, limited to the number that the code has.
pub(crate) fn graph_count(
    code: &PolarCode,
    asked: Option<usize>,
    default: usize,
) -> Result<usize, Error> {
    let available = usize::try_from(StagePermutation::count(code)).unwrap_or(usize::MAX);
    match asked {
        None => Ok(default.min(available)),
        Some(graphs) if graphs > available && available < MAX_GRAPHS => {
            Err(Error::TooFewPermutations { graphs, available, length: code.length() })
        }
        Some(graphs) if graphs == 0 || graphs > MAX_GRAPHS => Err(Error::Graphs(graphs)),
        Some(graphs) => Ok(graphs),
    }
}
