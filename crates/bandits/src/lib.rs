#![doc = include_str!("../README.md")]

mod epsilon_greedy;
mod error;
mod ranked;
mod tally;
mod thompson;
mod tournament;
mod ucb;

pub use epsilon_greedy::EpsilonGreedy;
pub use error::Error;
pub use rand;
pub use ranked::{Catalogue, Ranked};
pub use tally::Tally;
pub use thompson::Thompson;
pub use ucb::Ucb;

/// The greatest number of arms.
pub const MAX_ARMS: usize = 1 << 22;

/// The most trials that one arm counts. Later ones are ignored.
pub const MAX_TRIALS: u64 = 1 << 40;

/// The greatest length of a ranked list.
pub const MAX_SLOTS: usize = 1024;

/// The greatest number of features in a [`Catalogue`].
pub const MAX_FEATURES: usize = 1024;

/// A policy that chooses among numbered arms, each of which pays 1 or 0.
///
/// A choice depends on the tallies and the random numbers alone, so a policy rebuilt from its tallies continues
/// exactly as the original would. Neither `select` nor `update` allocates.
pub trait Bandit {
    /// The arm to pull next.
    fn select(&self, rng: &mut dyn rand::Rng) -> usize;

    /// Records that pulling `arm` paid 1 (`true`) or 0.
    fn update(&mut self, arm: usize, reward: bool) -> Result<(), Error>;

    /// What each arm has paid so far.
    fn tallies(&self) -> &[Tally];
}
