//! Elementary functions that give the same bits on every platform.
//!
//! They use only IEEE 754 additions, multiplications and divisions, which round alike everywhere. The platforms'
//! logarithms and sines do not. The functions have no branches, so the loops around them vectorise.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

const MANTISSA_BITS: u32 = f32::MANTISSA_DIGITS - 1;

/// ln x = e ln 2 + 2 atanh((m - 1) / (m + 1)), where x = 2^e m and m is within a factor of √2 of 1.
#[inline(always)]
pub(crate) fn ln(x: f32) -> f32 {
    const ATANH: [f32; 5] = [1.0, 1.0 / 3.0, 1.0 / 5.0, 1.0 / 7.0, 1.0 / 9.0];
    let bits = x.to_bits() as i32;
    let exponent = (bits - FRAC_1_SQRT_2.to_bits() as i32) >> MANTISSA_BITS;
    let mantissa = f32::from_bits((bits - (exponent << MANTISSA_BITS)) as u32);
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    exponent as f32 * LN_2 + 2.0 * ratio * polynomial(ATANH, ratio * ratio)
}

/// e^x for x ≤ 0, computed as 2^k e^r, where x = k ln 2 + r. An x below −80 counts as −80.
#[inline(always)]
pub(crate) fn exp_of_negative(x: f32) -> f32 {
    const SERIES: [f32; 7] = [1.0, 1.0, 1.0 / 2.0, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0, 1.0 / 720.0];
    /// Adding this constant rounds a small float to an integer, which can then be read from the low bits of the sum.
    const ROUNDER: f32 = (3 << (MANTISSA_BITS - 1)) as f32;
    let x = larger(x, -80.0);
    let rounded = x * LOG2_E + ROUNDER;
    let power = f32::from_bits((rounded.to_bits() << MANTISSA_BITS).wrapping_add(1f32.to_bits()));
    power * polynomial(SERIES, x - (rounded - ROUNDER) * LN_2)
}

/// `f32::max` without its handling of NaN, so that it is one instruction.
#[inline(always)]
pub(crate) fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// The sine and cosine by Taylor series, which are accurate to single precision within a quarter turn of zero.
#[inline(always)]
pub(crate) fn sin_cos(angle: f32) -> (f32, f32) {
    let square = angle * angle;
    (angle * polynomial(const { taylor(1) }, square), polynomial(const { taylor(0) }, square))
}

/// 1 / first!, -1 / (first + 2)!, 1 / (first + 4)!, ...
const fn taylor(first: usize) -> [f32; 7] {
    let mut terms = [1.0; 7];
    let mut index = 1;
    while index < terms.len() {
        let power = first + 2 * index;
        terms[index] = -terms[index - 1] / (power * (power - 1)) as f32;
        index += 1;
    }
    terms
}

#[inline(always)]
fn polynomial<const TERMS: usize>(coefficients: [f32; TERMS], x: f32) -> f32 {
    let lower = coefficients[..TERMS - 1].iter().rev();
    lower.fold(coefficients[TERMS - 1], |sum, coefficient| sum * x + coefficient)
}
