//! A learner as plain data.

use polar_code::StagePermutation;

use crate::Policy;

/// All that a learner knows. [`Selector::resume`](crate::Selector::resume) checks it and resumes from it.
///
/// It holds no generator's state: the randomness of a step comes from the settings' seed and the step's number.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LearnerState {
    /// The policy that learned it.
    pub policy: Policy,
    /// The number of frames that it has learned from, which are those whose first attempt failed.
    pub steps: u64,
    /// Every action. For [`Policy::Ranked`], each arm is one graph of the learned list, with the counts of its place.
    pub arms: Vec<ArmState>,
    /// The model of [`Policy::Ranked`]. Empty for the other policies.
    pub weights: Vec<f64>,
}

impl LearnerState {
    /// A learner of `arms` with no steps and no weights. Set those fields to restore one that has them.
    pub fn new(policy: Policy, arms: Vec<ArmState>) -> Self {
        Self { policy, steps: 0, arms, weights: Vec::new() }
    }
}

/// One arm of a learner: some graphs, and their results.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ArmState {
    /// The graphs, in the order in which they are tried.
    pub graphs: Vec<StagePermutation>,
    /// The number of frames that they were tried on.
    pub trials: u64,
    /// The number of those that then passed the checks.
    pub passes: u64,
}

impl ArmState {
    /// An arm that has not been tried.
    pub fn new(graphs: Vec<StagePermutation>) -> Self {
        Self { graphs, trials: 0, passes: 0 }
    }
}
