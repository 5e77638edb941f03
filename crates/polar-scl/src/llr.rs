//! Arithmetic on [`fearless_simd`] vectors of LLRs. A hard decision is the sign bit, for zeros too.
//!
//! The exact rule uses only operations that IEEE 754 rounds in one way, so all back ends give the same bits.
//!
//! Source: A. Balatsoukas-Stimming, M. Bastani Parizi and A. Burg, "LLR-based successive cancellation list decoding
//! of polar codes", IEEE Trans. Signal Processing, 2015.

use std::f32::consts::LOG2_E;

use fearless_simd::prelude::*;
use llr_rules::KNOWN;

/// Other names for the functions f and g, which earlier releases used.
#[doc(no_inline)]
pub use self::{
    check_node as of_sum, exact_check_node as exact_of_sum, variable_node as given_sum,
};

pub(crate) const SIGN: u32 = 1 << 31;
const MANTISSA_BITS: u32 = f32::MANTISSA_DIGITS - 1;

/// Beyond this magnitude, e^-|LLR| vanishes when it is added to 1.
const NEGLIGIBLE_FROM: f32 = 20.0;

/// Limits LLRs to ±[`KNOWN`]. The other functions need finite LLRs, and sums of clamped LLRs stay finite.
#[inline(always)]
pub fn clamp<S: Simd, V: SimdFloat<S, Element = f32>>(llr: V) -> V {
    llr.max(V::splat(llr.token(), -KNOWN)).min(V::splat(llr.token(), KNOWN))
}

/// The function f by the min-sum rule: sign(a) sign(b) min(|a|, |b|). It approximates the LLR of the sum of two bits.
#[inline(always)]
pub fn check_node<S: Simd, V: SimdFloat<S, Element = f32>>(a: V, b: V) -> V {
    with_sign_of_product(a.abs().min(b.abs()), a, b)
}

/// The exact function f, 2 atanh(tanh(a / 2) tanh(b / 2)). Its error is at most 10^-6 of the smaller magnitude.
///
/// With m = min(|a|, |b|), w = e^-||a| − |b|| and q = 1 − e^-2m, the magnitude of the result is m − 2 atanh(w q / (2 +
/// 2w − w q)).
#[inline(always)]
pub fn exact_check_node<S: Simd, V: SimdFloat<S, Element = f32>>(a: V, b: V) -> V {
    let least = a.abs().min(b.abs());
    let (w, x) = (exp_of_negative((a.abs() - b.abs()).abs()), exp_of_negative(least + least));
    let product = w.numerator * x.complement;
    let divisor = (w.numerator + w.denominator) * (x.denominator + x.denominator) - product;
    let loss = twice_atanh(product / divisor);
    with_sign_of_product((least - loss).abs(), a, b)
}

/// The function f, by the exact rule or by min-sum.
#[inline(always)]
pub(crate) fn check_node_by<S: Simd, V: SimdFloat<S, Element = f32>>(exact: bool, a: V, b: V) -> V {
    if exact { exact_check_node(a, b) } else { check_node(a, b) }
}

/// The function g: b + a where the top bit of `sum` is 0, and b − a where it is 1.
///
/// `sum` holds the partial sum, which is the bit that was decided from f(a, b).
#[inline(always)]
pub fn variable_node<S: Simd, V: SimdFloat<S, Element = f32>>(a: V, b: V, sum: V::Bits) -> V {
    b + V::from_bits(a.to_bits() ^ sum & SIGN)
}

/// The min-sum penalty to a path's metric for deciding 0: |LLR| if the LLR is negative, and otherwise 0.
#[inline(always)]
pub(crate) fn cost_of_zero<S: Simd, V: SimdFloat<S, Element = f32>>(llr: V) -> V {
    (-llr).max(V::splat(llr.token(), 0.0))
}

/// What the hard decision adds to the exact path metric: ln(1 + e^-|LLR|). Min-sum takes it as zero.
#[inline(always)]
pub(crate) fn cost_of_hard_decision<S: Simd, V: SimdFloat<S, Element = f32>>(llr: V) -> V {
    let x = exp_of_negative(llr.abs());
    twice_atanh(x.numerator / (x.denominator + x.denominator + x.numerator))
}

#[inline(always)]
fn with_sign_of_product<S: Simd, V: SimdFloat<S, Element = f32>>(magnitude: V, a: V, b: V) -> V {
    V::from_bits(magnitude.to_bits() | (a.to_bits() ^ b.to_bits()) & SIGN)
}

/// Adding this constant rounds a small float to an integer, which can then be read from the low bits of the sum.
const ROUNDER: f32 = (3 << (MANTISSA_BITS - 1)) as f32;

/// e^-x as a fraction, so that a formula with several exponentials needs only one division.
struct Fraction<V> {
    numerator: V,
    denominator: V,
    /// The numerator of 1 − e^-x. It is computed apart, so that it stays accurate for a small x.
    complement: V,
}

/// e^-x for x ≥ 0. An x beyond [`NEGLIGIBLE_FROM`] counts as that limit.
#[inline(always)]
fn exp_of_negative<S: Simd, V: SimdFloat<S, Element = f32>>(x: V) -> Fraction<V> {
    // e^-x = 2^-k 2^r, where k is an integer and |r| ≤ 1/2.
    let exponent = x.min(V::splat(x.token(), NEGLIGIBLE_FROM)) * LOG2_E;
    let k = exponent + ROUNDER;
    let r = k - ROUNDER - exponent;
    let power = V::from_bits(V::splat(x.token(), 1.0).to_bits() - (k.to_bits() << MANTISSA_BITS));
    // Padé's approximant of degree 3: 2^r = (even + odd) / (even − odd).
    let even = r * r * (12.0 * LOG2_E) + 120.0 * LOG2_E * LOG2_E * LOG2_E;
    let odd = r * (r * r + 60.0 * LOG2_E * LOG2_E);
    Fraction {
        numerator: power * (even + odd),
        denominator: even - odd,
        complement: (even - power * even) - (odd + power * odd),
    }
}

/// 2 atanh(z), for 0 ≤ z ≤ 1/3. The polynomial is a least-squares fit at Chebyshev's nodes.
#[inline(always)]
fn twice_atanh<S: Simd, V: SimdFloat<S, Element = f32>>(z: V) -> V {
    let square = z * z;
    z + z + z * square * (square * 0.395_630 + 0.666_763 + square * square * 0.344_212)
}

/// Transposes the square of the first `V::LEN` vectors, so that lane `j` of row `i` becomes lane `i` of row `j`.
///
/// This turns a vector from each frame into vectors with a frame in each lane. It takes log2(`V::LEN`) rounds of perfect
/// shuffles. Further rows stay as they are, and fewer rows do not compile.
#[inline(always)]
pub fn transposed<S: Simd, V: SimdFloat<S, Element = f32>, const ROWS: usize>(
    mut rows: [V; ROWS],
) -> [V; ROWS] {
    const { assert!(ROWS >= V::LEN, "a square needs a row for each lane") };
    for _ in 0..V::LEN.ilog2() {
        let before = rows;
        for row in 0..V::LEN / 2 {
            (rows[2 * row], rows[2 * row + 1]) = before[row].interleave(before[V::LEN / 2 + row]);
        }
    }
    rows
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
            [exact_check_node(a, b)[0].into(), cost_of_hard_decision(a)[0].into()]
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
