//! Scaled min-sum in saturating `i16`.

use super::{Arithmetic, ROUNDER, min_sum};

/// The number of integer steps in an LLR of 1. They are fine enough for the weak LLRs at −5 dB.
const STEPS_PER_UNIT: f32 = 64.0;
/// The largest channel value. It is an eighth of the range, so that a frozen bit outweighs a sum of a few channel
/// values.
pub(crate) const LIMIT: f32 = 4095.0;

/// `factor` in units of 2^−15. The result is made odd, so that products seldom fall exactly halfway between two
/// integers. Such products are rounded upwards, which would favour bit 0.
#[inline(always)]
pub(crate) fn q15(factor: f32) -> i16 {
    (factor * 32768.0) as i16 | 1
}

/// `a · factor / 2^15`, rounded.
pub(crate) fn mul_q15(a: i16, factor: i16) -> i16 {
    ((i32::from(a) * i32::from(factor) + (1 << 14)) >> 15) as i16
}

#[derive(Clone, Copy)]
pub(crate) struct Fixed16 {
    scale: i16,
}

impl Arithmetic for Fixed16 {
    type Message = i16;

    const ZERO: i16 = 0;
    const FROZEN: i16 = i16::MAX;
    const CERTAIN: i16 = i16::MAX;

    fn new(scale: f32) -> Self {
        Self { scale: q15(scale) }
    }

    #[inline(always)]
    fn gain(_: &[f32], _: f32) -> f32 {
        STEPS_PER_UNIT
    }

    fn quantised(llr: f32) -> i16 {
        (llr.clamp(-LIMIT, LIMIT) + ROUNDER).to_bits() as i16
    }

    #[inline(always)]
    fn to_llr(message: i16) -> f32 {
        message.into()
    }

    fn plus(a: i16, b: i16) -> i16 {
        a.saturating_add(b)
    }

    fn negated(a: i16) -> i16 {
        a.saturating_neg()
    }

    fn scaled(a: i16, factor: f32) -> i16 {
        mul_q15(a, q15(factor))
    }

    fn check_node(self, a: i16, b: i16) -> i16 {
        mul_q15(min_sum::<Self>(a, b), self.scale)
    }
}
