//! The fixed graphs of BP-OSD: near the original, where BP works well, and far from each other.

use std::collections::BTreeSet;

use polar_code::{PolarCode, StagePermutation};

use crate::catalogue::Graph;

/// The original graph and `count − 1` others, each as far as possible from those before it. The code must have that
/// many.
pub(super) fn spread_graphs(code: &PolarCode, count: usize) -> Vec<StagePermutation> {
    // The longer the code, the more BP suffers from each pair of stages that is out of order.
    let max_inversions = 21_usize.saturating_sub(2 * code.stages()).clamp(3, 7);
    let mut layer = BTreeSet::from([StagePermutation::identity(code)]);
    // Each candidate is kept with its distance to the nearest graph that has been chosen.
    let mut pool: Vec<(Graph, u32)> = Vec::new();
    for inversions in 0..code.stages() * code.stages() {
        if inversions > max_inversions && pool.len() >= count {
            break;
        }
        pool.extend(layer.iter().map(|&graph| (graph.into(), u32::MAX)));
        layer = layer.iter().flat_map(with_one_more_inversion).collect();
    }
    let choose = || {
        // The pool is reversed so that a tie goes to the graph that is nearest to the original.
        let &(farthest, _) = pool.iter().rev().max_by_key(|(_, distance)| *distance)?;
        for (graph, distance) in &mut pool {
            *distance = graph.distance(farthest).min(*distance);
        }
        Some(farthest.permutation)
    };
    std::iter::from_fn(choose).take(count).collect()
}

fn with_one_more_inversion(graph: &StagePermutation) -> impl Iterator<Item = StagePermutation> {
    let order = graph.order();
    (1..order.len()).filter(|&place| order[place - 1] < order[place]).filter_map(|place| {
        let mut order = order.to_vec();
        order.swap(place - 1, place);
        StagePermutation::new(&order).ok()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{MAX_GRAPHS, graphs};

    #[test]
    fn any_legal_number_of_graphs_is_found() {
        for stages in 1..=12 {
            let code = PolarCode::from_non_frozen(1 << stages, [1]).unwrap();
            let count = StagePermutation::count(&code).min(MAX_GRAPHS as u64) as usize;
            let spread = spread_graphs(&code, count);
            assert_eq!(spread.len(), count);
            assert!(spread[0].is_identity() && graphs::are_legal(&code, &spread[1..]));
        }
    }
}
