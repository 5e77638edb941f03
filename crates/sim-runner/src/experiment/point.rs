//! When two numbers are the same channel point.
//!
//! A point's bits key its frames, so the 3.3000000000000003 that a user's loop arrives at must become 3.3.

use crate::Channel;

/// More than the rounding error of a thousand additions, relative to a point's [`scale`].
const TOLERANCE: f64 = 1e-11;
/// The decimals of a point that someone would type, not counting a probability's leading zeros.
const TYPED_DECIMALS: usize = 6;

/// Whether two points differ by rounding error alone. Two short decimals never do, however close they are.
pub(crate) fn is_same_point(channel: Channel, a: f64, b: f64) -> bool {
    let is_short = |point: f64| format!("{point:.TYPED_DECIMALS$e}").parse() == Ok(point);
    a == b || ((a - b).abs() <= TOLERANCE * scale(channel, a) && !(is_short(a) && is_short(b)))
}

/// The short decimal that `point` stands for. A point that is near none, such as a third, stays as it is.
pub(crate) fn without_rounding_error(channel: Channel, point: f64) -> f64 {
    let decimals = TYPED_DECIMALS + leading_zeros(scale(channel, point));
    let typed = format!("{point:.decimals$}").parse().ok();
    // Adding zero turns -0 into 0.
    typed.filter(|&typed| is_same_point(channel, point, typed)).unwrap_or(point) + 0.0
}

/// The zeros between the decimal point and the first other digit of a positive number.
pub(crate) fn leading_zeros(number: f64) -> usize {
    (-number.log10().ceil()).clamp(0.0, 300.0) as usize
}

/// Decibels have the same precision everywhere, but a probability can be tiny.
fn scale(channel: Channel, point: f64) -> f64 {
    if channel.has_ebn0() { 1.0 } else { point.abs() }
}
