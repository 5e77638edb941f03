//! Stage permutations as the items of a ranked list.

use bandits::Catalogue;
use polar_code::{MAX_LENGTH, PolarCode, StagePermutation};
use rand::{Rng, RngExt};

/// The probability that a neighbour moves one more stage.
const FURTHER_MOVE: f64 = 0.5;
/// The original order decodes best, and each pair of stages out of that order costs about this much in log odds.
const COST_OF_INVERSION: f64 = 0.1;
/// Roughly how far one stage's place, or one pair's order, may move the log odds in addition.
const EFFECT_OF_PLACE: f64 = 0.05;
const EFFECT_OF_PAIR: f64 = 0.07;

/// A permutation, with a bit for each pair of stages that it has out of the original order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Graph {
    pub permutation: StagePermutation,
    inversions: u128,
}

impl Graph {
    /// The number of pairs of stages that the two order differently.
    pub fn distance(self, other: Self) -> u32 {
        (self.inversions ^ other.inversions).count_ones()
    }
}

impl From<StagePermutation> for Graph {
    /// This equals: for each pair of stages `low < high`, set bit `high * (high − 1) / 2 + low` if `high` comes first.
    fn from(permutation: StagePermutation) -> Self {
        let (mut inversions, mut seen) = (0, 0_u32);
        for stage in permutation.order().iter().map(|&stage| u32::from(stage)) {
            let lower_yet_to_come = !seen & ((1 << stage) - 1);
            inversions |= u128::from(lower_yet_to_come) << (stage * stage.saturating_sub(1) / 2);
            seen |= 1 << stage;
        }
        Self { permutation, inversions }
    }
}

/// The permutations of a code's stages, except the original one.
#[derive(Clone, Debug)]
pub(crate) struct Permutations {
    stages: usize,
    /// The nearness, from 0 to 1, of two graphs that order this many pairs of stages differently.
    nearness: Vec<f64>,
}

impl Permutations {
    pub fn new(code: &PolarCode) -> Self {
        let stages = code.stages();
        let nearness =
            (0..=stages * stages / 2).map(|pairs| (-(pairs as f64) / stages as f64).exp());
        Self { stages, nearness: nearness.collect() }
    }
}

impl Catalogue for Permutations {
    type Item = Graph;

    fn feature_count(&self) -> usize {
        2 + self.stages * self.stages + self.stages * (self.stages - 1) / 2
    }

    /// Two measures of the distance from the original order, the stage in each place, and the inverted pairs.
    fn features(&self, graph: Graph, mut visit: impl FnMut(usize, f64)) {
        let inversions = graph.inversions.count_ones();
        visit(0, COST_OF_INVERSION / 2.0 * f64::from(inversions));
        // Nearness to the original graph matters too, since that graph has just failed.
        visit(1, self.nearness[inversions as usize]);
        for (place, &stage) in graph.permutation.order().iter().enumerate() {
            visit(2 + place * self.stages + usize::from(stage), EFFECT_OF_PLACE);
        }
        let mut pairs = graph.inversions;
        while pairs != 0 {
            visit(2 + self.stages * self.stages + pairs.trailing_zeros() as usize, EFFECT_OF_PAIR);
            pairs &= pairs - 1;
        }
    }

    /// Two graphs are similar if they order most pairs of stages alike, and if many cuts split their stages into the
    /// same two sets.
    fn similarity(&self, a: Graph, b: Graph) -> f64 {
        let (mut unmatched, mut shared_cuts) = (0_u32, 0_u32);
        for (a, b) in a.permutation.order().iter().zip(b.permutation.order()).skip(1).rev() {
            unmatched ^= (1 << a) ^ (1 << b);
            shared_cuts += u32::from(unmatched == 0);
        }
        let by_cuts = f64::from(shared_cuts) / (self.stages - 1).max(1) as f64;
        (self.nearness[a.distance(b) as usize] + by_cuts) / 2.0
    }

    /// Moves one stage to another place, and sometimes a few.
    fn neighbour(&self, graph: Graph, rng: &mut dyn Rng) -> Graph {
        let order = &mut [0; MAX_LENGTH.ilog2() as usize][..self.stages];
        order.copy_from_slice(graph.permutation.order());
        loop {
            let from = rng.random_range(0..self.stages);
            match (from + rng.random_range(1..self.stages.max(2))) % self.stages {
                to if to > from => order[from..=to].rotate_left(1),
                to => order[to..=from].rotate_right(1),
            }
            if !rng.random_bool(FURTHER_MOVE) {
                break;
            }
        }
        let moved = StagePermutation::new(order).ok().filter(|moved| !moved.is_identity());
        moved.map_or(graph, Graph::from)
    }

    fn prior(&self, graph: Graph) -> f64 {
        -COST_OF_INVERSION * f64::from(graph.inversions.count_ones())
    }
}
