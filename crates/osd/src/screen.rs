//! A cheap lower bound on a pattern's distance, which spares most patterns the exact sum. It equals this loop:
//!
//! ```text
//! for each flip:
//!     steps = the flip's rounded cost + the rounded weights of the redundant positions that disagree with the channel
//!     the flip passes if steps < limit
//! ```
//!
//! Costs and weights are rounded down to whole *steps*, so no pattern is screened out wrongly. A rounded weight has
//! three binary digits, and each digit is stored as a bit mask over the positions. The sum over 64 positions then takes
//! three population counts, and a vector holds several flips.

use fearless_simd::prelude::*;

use crate::flip::Flip;
use crate::tableau::Planes;

/// The number of binary digits in a rounded weight.
const DIGITS: usize = 3;
/// How many steps a typical weight has. Any value is correct, and this one screens well.
const TYPICAL_STEPS: f64 = 3.0;
/// Keeps sums of rounded costs from overflowing.
const MAX_STEPS: i64 = 1 << 60;

#[derive(Clone, Debug)]
pub(crate) struct Screen {
    steps_per_unit: f64,
    /// Each flip's cost in steps.
    costs: Vec<i64>,
    /// For each word of a row, the binary digits of its positions' weights in steps.
    digits: Vec<[u64; DIGITS]>,
}

impl Screen {
    pub(crate) fn new(flips: usize, columns: usize) -> Self {
        let digits = vec![[0; DIGITS]; columns.div_ceil(64)];
        Self { steps_per_unit: 0.0, costs: vec![0; flips], digits }
    }

    /// Rounds the flips' costs and the redundant positions' weights. `typical` is a typical weight, which sets the
    /// step.
    #[inline(always)]
    pub(crate) fn round<S: Simd>(
        &mut self,
        simd: S,
        typical: f64,
        flips: &[Flip],
        weights: &[f32],
    ) {
        let scale = TYPICAL_STEPS / typical;
        self.steps_per_unit = scale;
        for (cost, flip) in self.costs.iter_mut().zip(flips) {
            *cost = ((flip.cost() * scale).floor() as i64).min(MAX_STEPS);
        }
        for (digits, weights) in self.digits.iter_mut().zip(weights.chunks(64)) {
            let mut rests = [0.0; 64];
            rests
                .iter_mut()
                .zip(weights)
                .for_each(|(rest, &weight)| *rest = f64::from(weight) * scale);
            for (digit, word) in digits.iter_mut().enumerate().rev() {
                let value = f64::from(1 << digit);
                *word = 0;
                for (index, rests) in rests.chunks_exact_mut(S::f64s::LEN).enumerate() {
                    let rest = S::f64s::from_slice(simd, rests);
                    let has_digit = rest.simd_ge(value);
                    *word |= has_digit.to_bitmask() << (index * S::f64s::LEN);
                    has_digit.select(rest - value, rest).store_slice(rests);
                }
            }
        }
    }

    /// A distance in steps, rounded up.
    #[inline(always)]
    pub(crate) fn steps_above(&self, distance: f64) -> i64 {
        (distance * self.steps_per_unit).ceil() as i64
    }

    /// Tests one vector of flips, from `first` on. It returns a bit mask of the flips that stay under `limit` steps
    /// when their rows are added to `errors`.
    #[inline(always)]
    pub(crate) fn passing<S: Simd>(
        &self,
        simd: S,
        rows: &Planes,
        errors: &[u64],
        first: usize,
        limit: i64,
    ) -> u64 {
        let lanes = first..first + S::u64s::LEN;
        let mut steps = S::i64s::from_slice(simd, &self.costs[lanes.clone()]);
        for (word, (&errors, digits)) in errors.iter().zip(&self.digits).enumerate() {
            let errors = S::u64s::from_slice(simd, &rows.plane(word)[lanes.clone()]) ^ errors;
            let mut weight = S::u64s::splat(simd, 0);
            for &digit in digits.iter().rev() {
                weight = weight + weight + (errors & digit).count_ones();
            }
            steps += weight.cast_signed();
            if steps.simd_lt(limit).all_false() {
                return 0;
            }
        }
        steps.simd_lt(limit).to_bitmask()
    }
}
