//! Arithmetic on [`fearless_simd`] vectors of LLRs. A hard decision is the sign bit, for zeros too.
//!
//! The exact rule uses only operations that IEEE 754 rounds in one way, so all back ends give the same bits.
//!
//! Source: A. Balatsoukas-Stimming, M. Bastani Parizi and A. Burg, "LLR-based successive cancellation list decoding
//! of polar codes", IEEE Trans. Signal Processing, 2015.

use std::f32::consts::LOG2_E;

use fearless_simd::prelude::*;
use llr_rules::KNOWN;

pub(crate) const SIGN: u32 = 1 << 31;
const MANTISSA_BITS: u32 = f32::MANTISSA_DIGITS - 1;

/// Past this size, e^-|LLR| is lost in a sum with 1.
const NEGLIGIBLE_FROM: f32 = 20.0;

/// Cuts LLRs to ±[`KNOWN`]. The other functions need finite LLRs, and sums of these stay so.
#[inline(always)]
pub fn clamp<S: Simd, V: SimdFloat<S, Element = f32>>(llr: V) -> V {
    llr.max(V::splat(llr.token(), -KNOWN)).min(V::splat(llr.token(), KNOWN))
}

/// The min-sum LLR of the sum of two bits: the function f.
#[inline(always)]
pub fn of_sum<S: Simd, V: SimdFloat<S, Element = f32>>(a: V, b: V) -> V {
    with_sign_of_product(a.abs().min(b.abs()), a, b)
}

/// The exact LLR of the sum of two bits, 2 atanh(tanh(a / 2) tanh(b / 2)), to within 10^-6 of the smaller size.
///
/// That is the smaller size m less 2 atanh(w q / (2 + 2w − w q)), where w = e^-||a| − |b|| and q = 1 − e^-2m.
#[inline(always)]
pub fn exact_of_sum<S: Simd, V: SimdFloat<S, Element = f32>>(a: V, b: V) -> V {
    let least = a.abs().min(b.abs());
    let (w, x) = (decay((a.abs() - b.abs()).abs()), decay(least + least));
    let product = w.above * x.rest;
    let loss = twice_atanh(product / ((w.above + w.below) * (x.below + x.below) - product));
    with_sign_of_product((least - loss).abs(), a, b)
}

/// The function f by either rule.
#[inline(always)]
pub(crate) fn of_sum_by<S: Simd, V: SimdFloat<S, Element = f32>>(exact: bool, a: V, b: V) -> V {
    if exact { exact_of_sum(a, b) } else { of_sum(a, b) }
}

/// The LLR of the second bit, given the sum in the top bit of `sum`: the function g.
#[inline(always)]
pub fn given_sum<S: Simd, V: SimdFloat<S, Element = f32>>(a: V, b: V, sum: V::Bits) -> V {
    b + V::from_bits(a.to_bits() ^ sum & SIGN)
}

/// What deciding 0 adds to a path's metric, beyond the cost of the hard decision.
#[inline(always)]
pub(crate) fn cost_of_zero<S: Simd, V: SimdFloat<S, Element = f32>>(llr: V) -> V {
    (-llr).max(V::splat(llr.token(), 0.0))
}

/// What the hard decision adds to the exact path metric: ln(1 + e^-|LLR|). Min-sum takes it as zero.
#[inline(always)]
pub(crate) fn cost_of_hard_decision<S: Simd, V: SimdFloat<S, Element = f32>>(llr: V) -> V {
    let x = decay(llr.abs());
    twice_atanh(x.above / (x.below + x.below + x.above))
}

#[inline(always)]
fn with_sign_of_product<S: Simd, V: SimdFloat<S, Element = f32>>(size: V, a: V, b: V) -> V {
    V::from_bits(size.to_bits() | (a.to_bits() ^ b.to_bits()) & SIGN)
}

/// Adding this rounds a small number to a whole one, which then stands in the sum's low bits.
const ROUNDER: f32 = (3 << (MANTISSA_BITS - 1)) as f32;

/// e^-x as a fraction, so that a whole formula needs one division.
struct Decay<V> {
    above: V,
    below: V,
    /// The numerator of 1 − e^-x, which keeps its digits for a small x.
    rest: V,
}

/// e^-x for x ≥ 0. It stops falling at [`NEGLIGIBLE_FROM`].
#[inline(always)]
fn decay<S: Simd, V: SimdFloat<S, Element = f32>>(x: V) -> Decay<V> {
    // e^-x = 2^-k 2^r, where k is whole and |r| ≤ 1/2.
    let exponent = x.min(V::splat(x.token(), NEGLIGIBLE_FROM)) * LOG2_E;
    let k = exponent + ROUNDER;
    let r = k - ROUNDER - exponent;
    let power = V::from_bits(V::splat(x.token(), 1.0).to_bits() - (k.to_bits() << MANTISSA_BITS));
    // Padé's approximant of degree 3: 2^r = (even + odd) / (even − odd).
    let even = r * r * (12.0 * LOG2_E) + 120.0 * LOG2_E * LOG2_E * LOG2_E;
    let odd = r * (r * r + 60.0 * LOG2_E * LOG2_E);
    Decay {
        above: power * (even + odd),
        below: even - odd,
        rest: (even - power * even) - (odd + power * odd),
    }
}

/// 2 atanh(z), for 0 ≤ z ≤ 1/3. The polynomial is a least-squares fit at Chebyshev's nodes.
#[inline(always)]
fn twice_atanh<S: Simd, V: SimdFloat<S, Element = f32>>(z: V) -> V {
    let square = z * z;
    z + z + z * square * (square * 0.395_630 + 0.666_763 + square * square * 0.344_212)
}

/// A child's LLRs, which are `len` vectors, and the two halves of its parent's.
#[inline(always)]
pub(crate) fn halves<T>(llrs: &mut [T], len: usize) -> (&mut [T], &[T], &[T]) {
    let (child, parent) = llrs[len..4 * len].split_at_mut(len);
    let (first, second) = parent.split_at(len);
    (child, first, second)
}

#[cfg(test)]
mod tests {
    use fearless_simd::f32x4;
    use instruction_set::{dispatch, widest_within};

    use super::*;

    /// The exact f of two LLRs, and the cost of the first one's hard decision.
    fn computed(a: f32, b: f32) -> [f64; 2] {
        dispatch!(widest_within(u32::MAX), simd => {
            let (a, b) = (f32x4::splat(simd, a), f32x4::splat(simd, b));
            [exact_of_sum(a, b)[0].into(), cost_of_hard_decision(a)[0].into()]
        })
    }

    #[test]
    fn the_exact_rule_is_accurate_at_every_size() {
        let sizes = || (-150..90).map(|step| 1.07f32.powi(step)).chain([0.0, 1e30, KNOWN]);
        for (a, b) in sizes().flat_map(|a| sizes().map(move |b| (a, b))) {
            let (x, y) = (f64::from(a), f64::from(b));
            let expected = match x.min(y) {
                ..5.0 => 2.0 * ((x / 2.0).tanh() * (y / 2.0).tanh()).atanh(),
                least => least + (-x - y).exp().ln_1p() - (-(x - y).abs()).exp().ln_1p(),
            };
            let [sum, cost] = computed(-a, b);
            assert!((sum + expected).abs() <= 1e-6 * x.min(y), "{a} {b}: {sum}");
            assert!((cost - (-x).exp().ln_1p()).abs() <= 4e-7, "{a}: {cost}");
        }
    }
}
