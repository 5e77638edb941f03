//! One flooding pass on any outer checks, with a frame in each lane. It goes edge by edge, as the reference does:
//!
//! ```text
//! for each check, and each of its bits:
//!     strength = the joint strength of the check's other bits
//!     support[bit] += strength if the check holds, and −strength if it is violated
//! ```
//!
//! The joint strength of the other bits is that of the bits before and of the bits after, so a check takes one forward
//! and one backward loop.

use fearless_simd::prelude::*;

use super::lanes::Lanes;
use crate::arithmetic::Arithmetic;
use crate::outer::EdgeList;
use crate::settings::CheckFactors;

/// One information bit, as its checks see it.
#[derive(Clone, Copy)]
struct Bit<L: Lanes> {
    strength: L::Vector,
    negative: L::Mask,
    /// The sum of the checks' messages, counted as positive if they agree with the bit's sign.
    support: L::Vector,
}

/// The working memory of a pass.
#[derive(Clone)]
pub(crate) struct EdgeChecks<L: Lanes> {
    bits: Vec<Bit<L>>,
    /// For each bit of one check, the joint strength of the bits before it.
    before: Vec<L::Vector>,
}

impl<L: Lanes> EdgeChecks<L> {
    pub(crate) fn new(lanes: L, bits: usize) -> Self {
        let zero = lanes.zero();
        Self {
            bits: vec![Bit { strength: zero, negative: lanes.mask(0), support: zero }; bits],
            before: lanes.zeros(bits),
        }
    }

    /// Takes the leftward message of an information bit, for the next pass.
    #[inline(always)]
    pub(crate) fn set_input(&mut self, lanes: L, bit: usize, input: L::Vector) {
        self.bits[bit] = Bit {
            strength: lanes.strength(input),
            negative: lanes.negative(input),
            support: lanes.zero(),
        };
    }

    #[inline(always)]
    pub(crate) fn run(&mut self, lanes: L, checks: &[EdgeList]) {
        let (bits, before) = (self.bits.as_mut_slice(), self.before.as_mut_slice());
        let certain = lanes.splat(L::Scalar::CERTAIN);
        for check in checks {
            let (mut so_far, mut after) = (certain, certain);
            let mut violated = L::Mask::splat(lanes.simd(), check.target);
            for (&bit, before) in check.members.iter().zip(before.iter_mut()) {
                let bit = &bits[usize::from(bit)];
                *before = so_far;
                so_far = lanes.joint_strength(so_far, bit.strength);
                violated ^= bit.negative;
            }
            for (&bit, &before) in check.members.iter().zip(before.iter()).rev() {
                let bit = &mut bits[usize::from(bit)];
                let message = lanes.with_strength(lanes.joint_strength(before, after), violated);
                bit.support = lanes.plus(bit.support, message);
                after = lanes.joint_strength(after, bit.strength);
            }
        }
    }

    /// After a pass, the sum of the checks' messages to a bit, counted as positive if they agree with its leftward
    /// message.
    #[inline(always)]
    pub(crate) fn support(&self, bit: usize) -> L::Vector {
        self.bits[bit].support
    }
}

/// A bit's prior after a pass, from its leftward message, the checks' support for that, and its last prior.
#[inline(always)]
pub(crate) fn next_prior<L: Lanes>(
    lanes: L,
    factors: CheckFactors,
    input: L::Vector,
    support: L::Vector,
    last: L::Vector,
) -> L::Vector {
    let new = lanes.negated_where(lanes.negative(input), lanes.scaled(support, factors.on_new));
    match factors.on_last {
        Some(on_last) => lanes.plus(lanes.scaled(last, on_last), new),
        None => new,
    }
}
