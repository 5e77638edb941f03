//! A payload that fills the information set in another order than the rising one.

use polar_code::{BitVec, PolarCode};

use crate::interleavers::bit_reversed;

/// A permutation of the K bits of a payload and its CRC. It is kept as swaps, so that it needs no second buffer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct PayloadOrder(Vec<(usize, usize)>);

impl PayloadOrder {
    /// The bits fill the information set of `profile` in the rising order of its bit-reversed positions.
    pub(crate) fn bit_reversed(profile: &PolarCode) -> Self {
        let mut targets: Vec<usize> = (0..profile.dimension()).collect();
        targets.sort_by_key(|&index| bit_reversed(profile.non_frozen()[index], profile.length()));
        let mut swaps = Vec::new();
        for index in 0..targets.len() {
            while targets[index] != index {
                let target = targets[index];
                swaps.push((index, target));
                targets.swap(index, target);
            }
        }
        Self(swaps)
    }

    /// Moves each bit to its index in the information set. A check on the bits moves in the same way.
    #[inline]
    pub(crate) fn apply(&self, bits: &mut BitVec) {
        self.0.iter().for_each(|&pair| swap(bits, pair));
    }

    #[inline]
    pub(crate) fn undo(&self, bits: &mut BitVec) {
        self.0.iter().rev().for_each(|&pair| swap(bits, pair));
    }
}

/// Swaps bits `a` and `b` without a branch, by flipping both if they differ.
fn swap(bits: &mut BitVec, (a, b): (usize, usize)) {
    let differ = u64::from(bits.get(a) != bits.get(b));
    bits.edit_words(|words| {
        words[a / 64] ^= differ << (a % 64);
        words[b / 64] ^= differ << (b % 64);
    });
}
