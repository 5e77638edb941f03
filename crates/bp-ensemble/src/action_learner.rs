//! The paper's learner: a bandit whose arms are fixed sets of graphs.

use std::sync::Arc;

use bandits::{Bandit, EpsilonGreedy, Tally, Thompson, Ucb};
use polar_code::{PolarCode, StagePermutation};

use crate::randomness::RandomStream;
use crate::{ArmState, Error, LearnerState, Policy, Settings, graphs};

#[derive(Clone, Debug)]
pub(crate) struct ActionLearner {
    /// The graphs of every action, one action after another.
    actions: Arc<[StagePermutation]>,
    action_size: usize,
    bandit: AnyBandit,
    seed: u64,
    steps: u64,
}

/// Unlike a `Box<dyn Bandit>`, this can be cloned.
#[derive(Clone, Debug)]
enum AnyBandit {
    EpsilonGreedy(EpsilonGreedy),
    Ucb(Ucb),
    Thompson(Thompson),
}

impl AnyBandit {
    fn new(settings: &Settings, tallies: Vec<Tally>) -> Result<Self, Error> {
        Ok(match settings.policy {
            Policy::EpsilonGreedy => {
                Self::EpsilonGreedy(EpsilonGreedy::resume(tallies, settings.epsilon)?)
            }
            Policy::Ucb => Self::Ucb(Ucb::resume(tallies, settings.c)?),
            Policy::Thompson => Self::Thompson(Thompson::resume(tallies)?),
            Policy::Ranked => unreachable!("the ranked policy learns a list, and has no actions"),
        })
    }

    fn get(&self) -> (Policy, &dyn Bandit) {
        match self {
            Self::EpsilonGreedy(bandit) => (Policy::EpsilonGreedy, bandit),
            Self::Ucb(bandit) => (Policy::Ucb, bandit),
            Self::Thompson(bandit) => (Policy::Thompson, bandit),
        }
    }

    fn get_mut(&mut self) -> &mut dyn Bandit {
        match self {
            Self::EpsilonGreedy(bandit) => bandit,
            Self::Ucb(bandit) => bandit,
            Self::Thompson(bandit) => bandit,
        }
    }
}

impl ActionLearner {
    pub fn new(code: &PolarCode, settings: &Settings) -> Result<Self, Error> {
        let (count, action_size) = (settings.action_count(code)?, settings.graph_count(code)? - 1);
        let rng = &mut RandomStream::Start.rng(settings.seed, 0);
        let actions = graphs::draw_actions(code, rng, count, action_size).into();
        let bandit = AnyBandit::new(settings, vec![Tally::default(); count])?;
        Ok(Self { actions, action_size, bandit, seed: settings.seed, steps: 0 })
    }

    /// Resumes from `state`, each of whose actions must hold `action_size` graphs.
    pub fn resume(
        code: &PolarCode,
        settings: &Settings,
        state: &LearnerState,
        action_size: usize,
    ) -> Result<Self, Error> {
        let legal = |arm: &ArmState| {
            arm.graphs.len() == action_size && graphs::are_legal(code, &arm.graphs)
        };
        if !state.arms.iter().all(legal) {
            return Err(Error::State(
                "its actions are not equally large sets of this code's permuted graphs",
            ));
        }
        let trials: u128 = state.arms.iter().map(|arm| u128::from(arm.trials)).sum();
        if trials != u128::from(state.steps) {
            return Err(Error::State("its actions' trials do not add up to its steps"));
        }
        if !state.weights.is_empty() {
            return Err(Error::State("it has weights, which only the ranked policy has"));
        }
        let tallies =
            state.arms.iter().map(|arm| Tally { trials: arm.trials, successes: arm.passes });
        let bandit = AnyBandit::new(settings, tallies.collect())?;
        let actions = state.arms.iter().flat_map(|arm| arm.graphs.iter().copied()).collect();
        Ok(Self { actions, action_size, bandit, seed: settings.seed, steps: state.steps })
    }

    pub fn select(&self) -> usize {
        self.bandit.get().1.select(&mut RandomStream::Step.rng(self.seed, self.steps))
    }

    pub fn update(&mut self, action: usize, reward: bool) {
        self.bandit.get_mut().update(action, reward).expect("the bandit chose this action");
        self.steps += 1;
    }

    pub fn graphs_of(&self, action: usize) -> &[StagePermutation] {
        &self.actions[action * self.action_size..][..self.action_size]
    }

    /// The action that has passed most often. The best average would be a poor choice, as one lucky trial can give it.
    pub fn best(&self) -> &[StagePermutation] {
        let tallies = self.bandit.get().1.tallies().iter().enumerate();
        let best = tallies.rev().max_by_key(|(_, tally)| tally.successes);
        self.graphs_of(best.map_or(0, |(action, _)| action))
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn state(&self) -> LearnerState {
        let (policy, bandit) = self.bandit.get();
        let arms = bandit.tallies().iter().enumerate().map(|(action, tally)| ArmState {
            graphs: self.graphs_of(action).to_vec(),
            trials: tally.trials,
            passes: tally.successes,
        });
        LearnerState { policy, steps: self.steps, arms: arms.collect(), weights: Vec::new() }
    }
}
