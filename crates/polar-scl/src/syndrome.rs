//! Tests one frame's information bits against the outer checks, with a check in each lane. It equals this loop:
//!
//! ```text
//! for each check: the parity of (bits AND mask) must equal the check's target
//! ```

use bit_algebra::{AffineChecks, BitVec};
use fearless_simd::prelude::*;
use fearless_simd::u64x4;

const LANES: usize = 4;

pub(crate) struct Syndrome<S: Simd> {
    /// For each set of four checks, their masks on each 64 information bits.
    masks: Vec<u64x4<S>>,
    /// For each set of four checks, the parities that they require.
    targets: Vec<u64x4<S>>,
}

impl<S: Simd> Syndrome<S> {
    pub(crate) fn new(simd: S, checks: &AffineChecks) -> Self {
        let mut masks = Vec::new();
        for rows in checks.matrix().rows().chunks(LANES) {
            for word in 0..checks.word_len().div_ceil(64) {
                let mask = |lane: usize| rows.get(lane).map_or(0, |row| row.words()[word]);
                masks.push(u64x4::from_fn(simd, mask));
            }
        }
        let target = |check| u64::from(check < checks.len() && checks.target().get(check));
        let firsts = (0..checks.len()).step_by(LANES);
        let targets = firsts.map(|first| u64x4::from_fn(simd, |lane| target(first + lane)));
        Self { masks, targets: targets.collect() }
    }

    #[inline(always)]
    pub(crate) fn is_zero(&self, simd: S, bits: &BitVec) -> bool {
        let mut failures = u64x4::splat(simd, 0);
        for (masks, &target) in self.masks.chunks(bits.words().len()).zip(&self.targets) {
            let mut sum = target;
            for (&mask, &word) in masks.iter().zip(bits.words()) {
                sum ^= mask & word;
            }
            failures |= sum.count_ones();
        }
        (failures & 1).simd_eq(0).all_true()
    }
}
