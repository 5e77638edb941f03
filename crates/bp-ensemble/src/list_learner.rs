//! The ranked policy: a learned list of graphs.

use bandits::{Ranked, Tally};
use polar_code::{PolarCode, StagePermutation};

use crate::catalogue::{Graph, Permutations};
use crate::randomness::RandomStream;
use crate::{ArmState, Error, LearnerState, Policy, Settings, graphs};

#[derive(Clone, Debug)]
pub(crate) struct ListLearner {
    ranked: Ranked<Permutations>,
    /// The results at each place of the list, whichever graph held it. They are only reported, and do not affect
    /// learning.
    places: Vec<Tally>,
    seed: u64,
}

impl ListLearner {
    pub fn new(code: &PolarCode, settings: &Settings) -> Result<Self, Error> {
        let mut list = vec![StagePermutation::identity(code); settings.graph_count(code)? - 1];
        graphs::draw(code, &mut RandomStream::Start.rng(settings.seed, 0), &mut list);
        let places = vec![Tally::default(); list.len()];
        let ranked =
            Ranked::new(Permutations::new(code), list.into_iter().map(Graph::from).collect())?;
        Ok(Self { ranked, places, seed: settings.seed })
    }

    pub fn resume(
        code: &PolarCode,
        settings: &Settings,
        state: &LearnerState,
    ) -> Result<Self, Error> {
        let list: Vec<_> = state.arms.iter().flat_map(|arm| arm.graphs.iter().copied()).collect();
        if state.arms.iter().any(|arm| arm.graphs.len() != 1) || !graphs::are_legal(code, &list) {
            return Err(Error::State("its list is not one of this code's permuted graphs"));
        }
        if state.arms.iter().any(|arm| arm.passes > arm.trials || arm.trials > state.steps) {
            return Err(Error::State("it has more passes than trials, or more trials than steps"));
        }
        let places =
            state.arms.iter().map(|arm| Tally { trials: arm.trials, successes: arm.passes });
        let list = list.into_iter().map(Graph::from).collect();
        let ranked = Ranked::resume(Permutations::new(code), list, &state.weights, state.steps)?;
        Ok(Self { ranked, places: places.collect(), seed: settings.seed })
    }

    pub fn list(&self) -> impl Iterator<Item = StagePermutation> {
        self.ranked.list().iter().map(|graph| graph.permutation)
    }

    pub fn update(&mut self, passed: Option<usize>) {
        for (place, tally) in self.places.iter_mut().enumerate() {
            tally.trials =
                tally.trials.saturating_add(u64::from(passed.is_none_or(|last| place <= last)));
            tally.successes = tally.successes.saturating_add(u64::from(passed == Some(place)));
        }
        let rng = &mut RandomStream::Step.rng(self.seed, self.steps());
        self.ranked.update(passed, rng).expect("the place is one of the list's");
    }

    pub fn steps(&self) -> u64 {
        self.ranked.steps()
    }

    pub fn state(&self) -> LearnerState {
        let arms = self.list().zip(&self.places).map(|(graph, tally)| ArmState {
            graphs: vec![graph],
            trials: tally.trials,
            passes: tally.successes,
        });
        let weights = self.ranked.weights();
        LearnerState { policy: Policy::Ranked, steps: self.steps(), arms: arms.collect(), weights }
    }
}
