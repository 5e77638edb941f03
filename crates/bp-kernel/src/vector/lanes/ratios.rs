//! Sum-product on vectors of likelihood ratios.

use fearless_simd::prelude::*;

use super::Lanes;
use crate::arithmetic::Arithmetic;
use crate::arithmetic::ratio::{LEAST_STRENGTH, LIMIT, NUDGE, NUDGE_GAIN, Ratio};

#[derive(Clone, Copy)]
pub(crate) struct Ratios<S>(pub(crate) S);

impl<S: Simd> Lanes for Ratios<S> {
    type Simd = S;
    type Scalar = Ratio;
    type Vector = S::f32s;
    type Word = i32;
    type Words = S::i32s;
    type Mask = S::mask32s;

    const MIN_SUM: bool = false;

    #[inline(always)]
    fn simd(self) -> S {
        self.0
    }

    #[inline(always)]
    fn quantised(self, llrs: &[f32], gain: f32) -> S::f32s {
        let mut vector = S::f32s::from_slice(self.0, llrs) * gain;
        for value in vector.as_mut_slice() {
            *value = Ratio::quantised(*value);
        }
        vector
    }

    #[inline(always)]
    fn plus(self, a: S::f32s, b: S::f32s) -> S::f32s {
        (a * b).min(LIMIT).max(1.0 / LIMIT)
    }

    #[inline(always)]
    fn negated(self, a: S::f32s) -> S::f32s {
        self.splat(1.0) / a
    }

    #[inline(always)]
    fn check_node(self, a: S::f32s, b: S::f32s) -> S::f32s {
        let side = a.mul_add_precise(NUDGE_GAIN, -NUDGE_GAIN) * (b - 1.0);
        let numerator = a.mul_add_precise(b, 1.0);
        numerator.mul_add_precise(side.min(NUDGE).max(-NUDGE), numerator) / (a + b)
    }

    #[inline(always)]
    fn check_node_plus(self, a: S::f32s, b: S::f32s, c: S::f32s) -> S::f32s {
        self.plus(a.mul_add_precise(b, 1.0) / (a + b), c)
    }

    #[inline(always)]
    fn strength(self, a: S::f32s) -> S::f32s {
        ((a - 1.0) / (a + 1.0)).abs()
    }

    #[inline(always)]
    fn joint_strength(self, a: S::f32s, b: S::f32s) -> S::f32s {
        (a * b).max(LEAST_STRENGTH)
    }

    #[inline(always)]
    fn with_strength(self, strength: S::f32s, negative: S::mask32s) -> S::f32s {
        let signed = negative.select(-strength, strength);
        (self.splat(1.0) + signed) / (self.splat(1.0) - signed)
    }

    #[inline(always)]
    fn low_bits(bits: u64) -> i32 {
        bits as i32
    }

    #[inline(always)]
    fn widened(word: i32) -> u64 {
        word.cast_unsigned().into()
    }
}
