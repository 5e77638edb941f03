//! The arithmetic of single messages. Each submodule is one precision or check-node rule.

pub(crate) mod fixed16;
pub(crate) mod fixed8;
pub(crate) mod float;
pub(crate) mod ratio;

/// Adding this constant, 1.5 · 2^23, rounds a small float to an integer, which can then be read from the low bits of
/// the sum.
pub(crate) const ROUNDER: f32 = 12_582_912.0;

/// A representation of LLRs, and the operations on it. A value of this type holds the scale factor of the check nodes.
pub(crate) trait Arithmetic: Copy + Send + Sync + 'static {
    /// A message increases with its LLR, and a positive LLR means bit 0.
    type Message: Copy + PartialOrd + Send + Sync;

    /// An LLR of zero.
    const ZERO: Self::Message;
    /// The prior of a frozen bit.
    const FROZEN: Self::Message;
    /// The greatest [`strength`](Self::strength). A check with a single bit sends this to that bit.
    const CERTAIN: Self::Message;

    fn new(scale: f32) -> Self;
    /// The factor on a frame's LLRs before they are quantised. `rate` is K / N.
    fn gain(llrs: &[f32], rate: f32) -> f32;
    fn quantised(llr: f32) -> Self::Message;
    fn to_llr(message: Self::Message) -> f32;
    fn plus(a: Self::Message, b: Self::Message) -> Self::Message;
    fn negated(a: Self::Message) -> Self::Message;
    /// The LLR times `factor`, which is at most 1.
    fn scaled(a: Self::Message, factor: f32) -> Self::Message;
    /// The LLR of the sum of two bits.
    fn check_node(self, a: Self::Message, b: Self::Message) -> Self::Message;

    /// A check node whose result is added to `c` at once.
    fn check_node_plus(
        self,
        a: Self::Message,
        b: Self::Message,
        c: Self::Message,
    ) -> Self::Message {
        Self::plus(self.check_node(a, b), c)
    }

    #[inline(always)]
    fn is_negative(a: Self::Message) -> bool {
        a < Self::ZERO
    }

    fn negated_if(negate: bool, a: Self::Message) -> Self::Message {
        if negate { Self::negated(a) } else { a }
    }

    /// The reliability of a message, in the form that the outer checks combine. For min-sum that is its magnitude.
    fn strength(a: Self::Message) -> Self::Message {
        Self::negated_if(Self::is_negative(a), a)
    }

    /// The strength of the sum of two bits.
    fn joint_strength(a: Self::Message, b: Self::Message) -> Self::Message {
        if a < b { a } else { b }
    }

    /// The message that has this strength and sign.
    fn with_strength(strength: Self::Message, negative: bool) -> Self::Message {
        Self::negated_if(negative, strength)
    }
}

/// The sign of the product of `a` and `b`, with the smaller of their magnitudes.
fn min_sum<A: Arithmetic>(a: A::Message, b: A::Message) -> A::Message {
    let (low, high) = if a < b { (a, b) } else { (b, a) };
    if low > A::negated(high) { low } else { A::negated(high) }
}
