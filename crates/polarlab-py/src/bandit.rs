//! A bandit policy with its own random numbers.

use bandits::{EpsilonGreedy, Tally, Thompson, Ucb};
use pyo3::prelude::*;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::errors::refusal;

/// The seed, the generator's position in its stream, and each arm's trials and successes.
type State = (u64, u128, Vec<(u64, u64)>);

#[pyclass(module = "polarlab._native")]
pub(crate) struct Bandit {
    policy: Box<dyn bandits::Bandit + Send + Sync>,
    seed: u64,
    rng: ChaCha8Rng,
}

impl Bandit {
    fn resume<B: bandits::Bandit + Send + Sync + 'static>(
        (seed, position, arms): State,
        policy: impl FnOnce(Vec<Tally>) -> Result<B, bandits::Error>,
    ) -> PyResult<Self> {
        let tallies = arms.into_iter().map(|(trials, successes)| Tally { trials, successes });
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_word_pos(position);
        Ok(Self { policy: Box::new(policy(tallies.collect()).map_err(refusal)?), seed, rng })
    }
}

#[pymethods]
impl Bandit {
    #[classattr]
    const MAX_ARMS: usize = bandits::MAX_ARMS;

    #[staticmethod]
    fn epsilon_greedy(state: State, epsilon: f64) -> PyResult<Self> {
        Self::resume(state, |tallies| EpsilonGreedy::resume(tallies, epsilon))
    }

    #[staticmethod]
    fn ucb(state: State, c: f64) -> PyResult<Self> {
        Self::resume(state, |tallies| Ucb::resume(tallies, c))
    }

    #[staticmethod]
    fn thompson(state: State) -> PyResult<Self> {
        Self::resume(state, Thompson::resume)
    }

    fn select(&mut self) -> usize {
        self.policy.select(&mut self.rng)
    }

    fn update(&mut self, arm: usize, reward: bool) -> PyResult<()> {
        self.policy.update(arm, reward).map_err(refusal)
    }

    fn state(&self) -> State {
        let arms = self.policy.tallies().iter().map(|tally| (tally.trials, tally.successes));
        (self.seed, self.rng.get_word_pos(), arms.collect())
    }
}
