//! Why a policy could not be built or updated.

use crate::{MAX_ARMS, MAX_FEATURES, MAX_SLOTS, MAX_TRIALS};

/// Why a policy could not be built or updated.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are no arms, or too many.
    #[error("a bandit has 1 to {MAX_ARMS} arms, not {0}")]
    Arms(usize),
    /// ε is not a probability.
    #[error("epsilon is the probability of exploring: choose it from 0 to 1, not {0}")]
    Epsilon(f64),
    /// UCB's c is negative or not finite.
    #[error("c weighs UCB's exploration: choose a finite number from 0 up, not {0}")]
    Exploration(f64),
    /// This arm's tally is impossible.
    #[error("arm {0} has more successes than trials, or more than {MAX_TRIALS} trials")]
    Tally(usize),
    /// An arm, or a place in a list, does not exist.
    #[error("there is no number {index} among {count}: numbers start at 0")]
    Outside {
        /// The number given.
        index: usize,
        /// How many there are.
        count: usize,
    },
    /// A ranked list is too long, or holds an item twice.
    #[error("a ranked list holds at most {MAX_SLOTS} items, all different")]
    List,
    /// A catalogue has too many features.
    #[error("{0} features are more than the limit of {MAX_FEATURES}")]
    Features(usize),
    /// Saved weights do not fit the model.
    #[error("the model needs the {0} weights that a learner of the same size saved, unchanged")]
    Weights(usize),
}
