//! The outer checks as lists of edges.

use std::ops::Range;

use polar_code::{AffineChecks, BitVec};

#[derive(Clone)]
pub(crate) struct EdgeList {
    /// The information bits that the check sums, in increasing order.
    pub(crate) members: Vec<u16>,
    pub(crate) target: bool,
}

/// The checks in `range`.
pub(crate) fn edge_lists(checks: &AffineChecks, range: Range<usize>) -> Vec<EdgeList> {
    range.map(|index| edge_list(checks, index)).collect()
}

fn edge_list(checks: &AffineChecks, index: usize) -> EdgeList {
    let members = checks.matrix().rows()[index].ones().map(|bit| bit as u16).collect();
    EdgeList { members, target: checks.target().get(index) }
}

/// Splits the checks evenly among `turns` passes, and yields the range of each pass.
pub(crate) fn turns(checks: &AffineChecks, turns: usize) -> impl Iterator<Item = Range<usize>> {
    let count = checks.len();
    (0..turns).map(move |turn| turn * count / turns..(turn + 1) * count / turns)
}

/// The checks of each of the [`turns`].
pub(crate) fn edge_lists_by_turn(checks: &AffineChecks, count: usize) -> Vec<Vec<EdgeList>> {
    turns(checks, count).map(|turn| edge_lists(checks, turn)).collect()
}

/// The rows and targets that do not follow from earlier ones. Bits that pass these checks pass all of them.
pub(crate) fn independent(checks: &AffineChecks) -> Vec<(&BitVec, bool)> {
    let (mut kept, mut echelon) = (Vec::new(), Vec::<(usize, BitVec)>::new());
    for (row, target) in checks.matrix().rows().iter().zip(checks.target().iter()) {
        let mut rest = row.clone();
        rest.push(target);
        for (pivot, earlier) in &echelon {
            if rest.get(*pivot) {
                rest.xor(earlier).expect("rows are equally long");
            }
        }
        let pivot = rest.ones().next();
        if let Some(pivot) = pivot {
            echelon.push((pivot, rest));
            kept.push((row, target));
        }
    }
    kept
}
