//! A learner's state as text.

use bp_ensemble::{ArmState, LearnerState, MAX_GRAPHS, Policy, Selector};
use polar_code::StagePermutation;
use serde::{Deserialize, Serialize};

use crate::keys::shortened;

/// A [`LearnerState`] in a form that serde takes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedLearner {
    policy: String,
    steps: u64,
    arms: Vec<SavedArm>,
    weights: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct SavedArm {
    graphs: String,
    trials: u64,
    passes: u64,
}

impl SavedLearner {
    /// The state of a selector that learns.
    pub fn of(selector: &Selector) -> Option<Self> {
        let LearnerState { policy, steps, arms, weights, .. } = selector.state()?;
        let saved = |ArmState { graphs, trials, passes, .. }| SavedArm {
            graphs: write_graphs(&graphs),
            trials,
            passes,
        };
        let arms = arms.into_iter().map(saved).collect();
        Some(Self { policy: policy.to_string(), steps, arms, weights })
    }

    /// The state, unless its policy or one of its graphs is damaged.
    pub fn into_state(self) -> Result<LearnerState, String> {
        let Self { policy, steps, arms, weights } = self;
        let policy = policy.parse::<Policy>().map_err(|cause| shortened(&cause.to_string()))?;
        let arm = |SavedArm { graphs, trials, passes }| {
            let mut arm = ArmState::new(read_graphs(&graphs)?);
            (arm.trials, arm.passes) = (trials, passes);
            Ok(arm)
        };
        let arms = arms.into_iter().map(arm).collect::<Result<_, String>>()?;
        let mut state = LearnerState::new(policy, arms);
        (state.steps, state.weights) = (steps, weights);
        Ok(state)
    }
}

/// Writes each graph as one hexadecimal digit for each stage, as in `0123465 0132456`.
fn write_graphs(graphs: &[StagePermutation]) -> String {
    let mut text = String::new();
    for graph in graphs {
        text.extend(graph.order().iter().filter_map(|&stage| char::from_digit(stage.into(), 16)));
        text.push(' ');
    }
    text.pop();
    text
}

fn read_graphs(text: &str) -> Result<Vec<StagePermutation>, String> {
    let graph = |digits: &str| {
        let stages = digits.chars().map(|digit| digit.to_digit(16).map(|stage| stage as u8));
        let graph = StagePermutation::new(&stages.collect::<Option<Vec<u8>>>().unwrap_or_default());
        graph.map_err(|cause| format!("{:?} is not a graph: {cause}", shortened(digits)))
    };
    if text.split_whitespace().nth(MAX_GRAPHS).is_some() {
        return Err(format!("an action has more than {MAX_GRAPHS} graphs"));
    }
    text.split_whitespace().map(graph).collect()
}
