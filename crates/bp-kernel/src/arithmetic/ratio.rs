//! Sum-product in `f32`, on likelihood ratios x = e^LLR.
//!
//! In this form a sum of LLRs is a product, and the exact check node is (1 + a·b) / (a + b). So the polar graph needs
//! no logarithm, and every operation is one that IEEE 754 rounds alike on all processors.
//!
//! Source: E. Arıkan, "Channel polarization", arXiv:0807.3917, whose recursions have this form.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use super::{Arithmetic, ROUNDER};

const LIMIT_BITS: u32 = 60;
/// Ratios stay between 1 / `LIMIT` and `LIMIT`, which is an LLR of ±41.6, so that the product of two is a normal float.
pub(crate) const LIMIT: f32 = (1_u64 << LIMIT_BITS) as f32;
/// A strength this low already gives a ratio of 1. The floor keeps out subnormal numbers, which are slow.
pub(crate) const LEAST_STRENGTH: f32 = 1e-9;
/// What a check node adds to the magnitude of its LLR, so that rounding cannot take that to zero.
pub(crate) const NUDGE: f32 = 2.0 * f32::EPSILON;
/// The gain on (a − 1)(b − 1) in a check node. It is so large that any nonzero product reaches [`NUDGE`].
pub(crate) const NUDGE_GAIN: f32 = 16.0 / f32::EPSILON;

const MANTISSA_BITS: u32 = f32::MANTISSA_DIGITS - 1;

#[derive(Clone, Copy)]
pub(crate) struct Ratio;

impl Arithmetic for Ratio {
    type Message = f32;

    const ZERO: f32 = 1.0;
    const FROZEN: f32 = LIMIT;
    /// An LLR of 17.3. A strength of 1 would give an infinite ratio.
    const CERTAIN: f32 = 1.0_f32.next_down();

    fn new(_: f32) -> Self {
        Self
    }

    #[inline(always)]
    fn gain(_: &[f32], _: f32) -> f32 {
        1.0
    }

    /// The exponential, from arithmetic alone: 2 to the nearest whole power, times Taylor's series for the rest.
    #[inline(always)]
    fn quantised(llr: f32) -> f32 {
        let power = (llr * LOG2_E).clamp(-(LIMIT_BITS as f32), LIMIT_BITS as f32);
        let rounded = power + ROUNDER;
        let rest = (power - (rounded - ROUNDER)) * LN_2;
        let terms = [1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0];
        let series = terms.iter().fold(1.0_f32 / 720.0, |sum, term| sum * rest + term);
        f32::from_bits(series.to_bits().wrapping_add(rounded.to_bits() << MANTISSA_BITS))
    }

    /// The logarithm, from arithmetic alone: the exponent, plus the series of 2 atanh((m − 1) / (m + 1)) for the
    /// mantissa m, taken between √½ and √2.
    #[inline(always)]
    fn to_llr(ratio: f32) -> f32 {
        let bits = ratio.to_bits().cast_signed();
        let exponent = bits.wrapping_sub(FRAC_1_SQRT_2.to_bits().cast_signed()) >> MANTISSA_BITS;
        let mantissa = f32::from_bits(bits.wrapping_sub(exponent << MANTISSA_BITS).cast_unsigned());
        let s = (mantissa - 1.0) / (mantissa + 1.0);
        let series =
            [2.0 / 5.0, 2.0 / 3.0, 2.0].iter().fold(2.0 / 7.0, |sum, term| sum * (s * s) + term);
        exponent as f32 * LN_2 + s * series
    }

    fn plus(a: f32, b: f32) -> f32 {
        (a * b).clamp(1.0 / LIMIT, LIMIT)
    }

    fn negated(a: f32) -> f32 {
        1.0 / a
    }

    #[inline(always)]
    fn scaled(a: f32, factor: f32) -> f32 {
        if factor == 1.0 { a } else { Self::quantised(factor * Self::to_llr(a)) }
    }

    /// A chain of check nodes shrinks an LLR until its ratio would round to 1, and its sign would be lost. So the result
    /// is nudged away from 1, to the side that the signs of the inputs give. An erased input still gives exactly 1.
    fn check_node(self, a: f32, b: f32) -> f32 {
        let nudge = (a.mul_add(NUDGE_GAIN, -NUDGE_GAIN) * (b - 1.0)).clamp(-NUDGE, NUDGE);
        let numerator = a.mul_add(b, 1.0);
        numerator.mul_add(nudge, numerator) / (a + b)
    }

    /// This needs no nudge, because `c` supplies a sign. The numerator is rounded only once, as the denominator is, so
    /// their quotient never falls on the wrong side of 1.
    fn check_node_plus(self, a: f32, b: f32, c: f32) -> f32 {
        Self::plus(a.mul_add(b, 1.0) / (a + b), c)
    }

    /// tanh(|LLR| / 2).
    fn strength(a: f32) -> f32 {
        ((a - 1.0) / (a + 1.0)).abs()
    }

    fn joint_strength(a: f32, b: f32) -> f32 {
        (a * b).max(LEAST_STRENGTH)
    }

    fn with_strength(strength: f32, negative: bool) -> f32 {
        let signed = if negative { -strength } else { strength };
        (1.0 + signed) / (1.0 - signed)
    }
}
