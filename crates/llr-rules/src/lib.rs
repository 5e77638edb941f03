#![doc = include_str!("../README.md")]

mod typical;

pub use typical::typical_size;

/// From this magnitude on, an LLR stands for a known bit, just as an infinite one does. It is 2^111, about 2.6e33.
///
/// Decoders compute with this value in place of infinity, so that opposite values cancel and do not give NaN. The sum of
/// 2^16 such values is still finite.
pub const KNOWN: f32 = (1_u128 << 111) as f32;

/// Whether the channel says nothing about the bit.
#[inline]
pub fn is_erased(llr: f32) -> bool {
    llr == 0.0
}

/// Whether the channel leaves no doubt about the bit.
#[inline]
pub fn is_known(llr: f32) -> bool {
    llr.abs() >= KNOWN
}

/// Clamps the LLR of a known bit to ±[`KNOWN`], so that it can be added to other LLRs.
#[inline]
pub fn to_finite(llr: f32) -> f32 {
    llr.clamp(-KNOWN, KNOWN)
}

/// Makes the LLR of a known bit infinite. This undoes [`to_finite`].
#[inline]
pub fn to_infinite(llr: f32) -> f32 {
    if is_known(llr) { f32::INFINITY.copysign(llr) } else { llr }
}
