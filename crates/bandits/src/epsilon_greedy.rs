//! The ε-greedy policy.
//!
//! Source: as in N. Doan, S. A. Hashemi and W. J. Gross, "Decoding Polar Codes with Reinforcement Learning",
//! arXiv:2009.06796.

use rand::{Rng, RngExt};

use crate::tournament::Tournament;
use crate::{Bandit, Error, Tally, tally};

/// Pulls a uniformly random arm with probability ε, and otherwise the one with the best average reward.
///
/// An untried arm averages 0, and ties go to the lowest arm. A choice takes constant time, an update O(log k).
#[derive(Clone, Debug)]
pub struct EpsilonGreedy {
    epsilon: f64,
    tallies: Vec<Tally>,
    means: Tournament,
}

impl EpsilonGreedy {
    /// A policy with this many untried `arms`.
    pub fn new(arms: usize, epsilon: f64) -> Result<Self, Error> {
        Self::resume(tally::untried(arms)?, epsilon)
    }

    /// A policy that resumes from these tallies.
    pub fn resume(tallies: Vec<Tally>, epsilon: f64) -> Result<Self, Error> {
        tally::check(&tallies)?;
        if !(0.0..=1.0).contains(&epsilon) {
            return Err(Error::Epsilon(epsilon));
        }
        let mut means = Tournament::new(tallies.len());
        means.fill(|arm| tallies[arm].mean());
        Ok(Self { epsilon, tallies, means })
    }
}

impl Bandit for EpsilonGreedy {
    fn select(&self, rng: &mut dyn Rng) -> usize {
        if rng.random_bool(self.epsilon) {
            rng.random_range(0..self.tallies.len())
        } else {
            self.means.winner(Tournament::ROOT)
        }
    }

    fn update(&mut self, arm: usize, reward: bool) -> Result<(), Error> {
        let (_, tally) = tally::record(&mut self.tallies, arm, reward)?;
        self.means.set(arm, tally.mean());
        Ok(())
    }

    fn tallies(&self) -> &[Tally] {
        &self.tallies
    }
}
