//! Min-sum in saturating `i8`.
//!
//! Eight bits cannot hold the LLRs of every SNR on one scale, so each frame gets its own gain, which min-sum does not
//! notice. Vector units cannot multiply 8-bit numbers, so a table of offsets replaces the scale factor of the check
//! nodes.

use super::fixed16::{mul_q15, q15};
use super::{Arithmetic, ROUNDER};

pub(crate) const LIMIT: f32 = 127.0;

/// A typical LLR gets this many steps, times K / N. The lower the rate, the more the messages outgrow the LLRs.
const TYPICAL_STEPS_AT_RATE_1: f32 = 35.0;
/// With fewer steps, rounding costs more than saturation does.
const LEAST_TYPICAL_STEPS: f32 = 7.0;

#[derive(Clone, Copy)]
pub(crate) struct Fixed8 {
    /// For each magnitude of a check node's first input, the offset that is subtracted. The last entry serves all
    /// larger magnitudes.
    pub(crate) offsets: [u8; 16],
}

impl Arithmetic for Fixed8 {
    type Message = i8;

    const ZERO: i8 = 0;
    const FROZEN: i8 = i8::MAX;
    const CERTAIN: i8 = i8::MAX;

    /// The offsets are rounded up, to make up for the second input, which is not reduced. No offset reduces a magnitude
    /// to zero.
    fn new(scale: f32) -> Self {
        let offset =
            |size: u8| ((f32::from(size) * (1.0 - scale)).ceil() as u8).min(size.saturating_sub(1));
        let mut offsets = std::array::from_fn(|size| offset(size as u8));
        // The magnitude of −128 must come into range.
        offsets[15] = offsets[15].max(1);
        Self { offsets }
    }

    /// The gain stays finite, since an erasure times infinity would be NaN.
    #[inline(always)]
    fn gain(llrs: &[f32], rate: f32) -> f32 {
        let steps = (TYPICAL_STEPS_AT_RATE_1 * rate).max(LEAST_TYPICAL_STEPS);
        (steps / llr_rules::typical_size(llrs).unwrap_or(1.0)).min(f32::MAX)
    }

    fn quantised(llr: f32) -> i8 {
        (llr.clamp(-LIMIT, LIMIT) + ROUNDER).to_bits() as i8
    }

    #[inline(always)]
    fn to_llr(message: i8) -> f32 {
        message.into()
    }

    fn plus(a: i8, b: i8) -> i8 {
        a.saturating_add(b)
    }

    fn negated(a: i8) -> i8 {
        a.saturating_neg()
    }

    fn scaled(a: i8, factor: f32) -> i8 {
        mul_q15(a.into(), q15(factor)) as i8
    }

    /// Only `a` is reduced. The two check nodes of a butterfly share it, and so share that work.
    fn check_node(self, a: i8, b: i8) -> i8 {
        let size = a.unsigned_abs();
        let bound = (size - self.offsets[usize::from(size.min(15))]).cast_signed();
        Self::negated_if(a < 0, b.clamp(-bound, bound))
    }
}
