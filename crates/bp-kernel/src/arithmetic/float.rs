//! Scaled min-sum in `f32`.

use super::{Arithmetic, min_sum};

/// The largest channel LLR. Leftward messages stay below N times this, so they are finite. Rightward messages can be +∞
/// but never −∞, so no NaN arises.
pub(crate) const LIMIT: f32 = 1e27;

/// Raises a subnormal factor to the least normal float, because subnormal arithmetic is slow.
#[inline(always)]
pub(crate) fn normal(factor: f32) -> f32 {
    factor.max(f32::MIN_POSITIVE)
}

#[derive(Clone, Copy)]
pub(crate) struct Float {
    scale: f32,
}

impl Arithmetic for Float {
    type Message = f32;

    const ZERO: f32 = 0.0;
    const FROZEN: f32 = f32::INFINITY;
    const CERTAIN: f32 = 1e33;

    fn new(scale: f32) -> Self {
        Self { scale: normal(scale) }
    }

    #[inline(always)]
    fn gain(_: &[f32], _: f32) -> f32 {
        1.0
    }

    fn quantised(llr: f32) -> f32 {
        llr.clamp(-LIMIT, LIMIT)
    }

    #[inline(always)]
    fn to_llr(message: f32) -> f32 {
        message
    }

    fn plus(a: f32, b: f32) -> f32 {
        a + b
    }

    fn negated(a: f32) -> f32 {
        -a
    }

    fn scaled(a: f32, factor: f32) -> f32 {
        a * normal(factor)
    }

    fn check_node(self, a: f32, b: f32) -> f32 {
        min_sum::<Self>(a, b) * self.scale
    }

    /// The result is rounded only once, as in the fused multiply-add of the vector back ends.
    fn check_node_plus(self, a: f32, b: f32, c: f32) -> f32 {
        min_sum::<Self>(a, b).mul_add(self.scale, c)
    }
}
