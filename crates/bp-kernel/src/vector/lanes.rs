//! The operations of [`Arithmetic`] on whole vectors. Each submodule equals one scalar arithmetic, lane by lane.

pub(crate) mod floats;
pub(crate) mod octets;
pub(crate) mod ratios;
pub(crate) mod shorts;

use fearless_simd::SimdIntElement;
use fearless_simd::prelude::*;

use crate::arithmetic::Arithmetic;

pub(crate) type Block<L, const B: usize> = [<L as Lanes>::Vector; B];
pub(crate) type Message<L> = <<L as Lanes>::Scalar as Arithmetic>::Message;

/// Compiles `$body` for the instruction set of `$lanes`. Only the functions that are inlined into it use those
/// instructions.
macro_rules! vectorized {
    ($lanes:ident = $owner:ident, $body:block) => {{
        let $lanes = $owner.lanes;
        $lanes.simd().vectorize(
            #[inline(always)]
            || $body,
        )
    }};
}
pub(crate) use vectorized;

/// An instruction set, an arithmetic and the factor of its check nodes.
///
/// The compiler turns the loops over lanes into vector code.
pub(crate) trait Lanes: Copy + Send + Sync + 'static {
    type Simd: Simd;
    type Scalar: Arithmetic;
    type Vector: SimdBase<Self::Simd, Element = Message<Self>, Mask = Self::Mask>;
    /// An integer as wide as a message.
    type Word: SimdIntElement + Send + Sync;
    type Words: SimdInt<
            Self::Simd,
            Element = Self::Word,
            Mask = Self::Mask,
            ByteVector = <Self::Vector as SimdBase<Self::Simd>>::ByteVector,
        >;
    type Mask: SimdMask<Self::Simd, Ints = Self::Words> + Select<Self::Vector> + Select<Self::Words>;

    const LEN: usize = Self::Vector::LEN;
    const WORD_BITS: usize = 8 * size_of::<Self::Word>();
    /// Whether the joint strength of some bits is the least of their magnitudes.
    const MIN_SUM: bool = true;

    fn simd(self) -> Self::Simd;
    /// `llrs` is one vector long.
    fn quantised(self, llrs: &[f32], gain: f32) -> Self::Vector;
    fn plus(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn negated(self, a: Self::Vector) -> Self::Vector;
    fn check_node(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn low_bits(bits: u64) -> Self::Word;
    fn widened(word: Self::Word) -> u64;

    #[inline(always)]
    fn check_node_plus(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
        self.plus(self.check_node(a, b), c)
    }

    #[inline(always)]
    fn scaled(self, mut a: Self::Vector, factor: f32) -> Self::Vector {
        for message in a.as_mut_slice() {
            *message = Self::Scalar::scaled(*message, factor);
        }
        a
    }

    /// Adds the LLRs of `a` to `sums`, which is one vector long.
    #[inline(always)]
    fn add_to(self, sums: &mut [f32], a: Self::Vector) {
        for (sum, &message) in sums[..Self::LEN].iter_mut().zip(a.as_slice()) {
            *sum += Self::Scalar::to_llr(message);
        }
    }

    /// The magnitude of each message. `abs` would wrap at the integer minimum.
    #[inline(always)]
    fn strength(self, a: Self::Vector) -> Self::Vector {
        a.max(self.negated(a))
    }

    #[inline(always)]
    fn joint_strength(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        a.min(b)
    }

    #[inline(always)]
    fn with_strength(self, strength: Self::Vector, negative: Self::Mask) -> Self::Vector {
        self.negated_where(negative, strength)
    }

    #[inline(always)]
    fn splat(self, message: Message<Self>) -> Self::Vector {
        Self::Vector::splat(self.simd(), message)
    }

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        self.splat(Self::Scalar::ZERO)
    }

    /// A buffer of zeros. It is not inlined, because the constructors that call it would each compile the loop again.
    #[inline(never)]
    fn zeros(self, vectors: usize) -> Vec<Self::Vector> {
        vec![self.zero(); vectors]
    }

    #[inline(always)]
    fn mask(self, lanes: u64) -> Self::Mask {
        Self::Mask::from_bitmask(self.simd(), lanes)
    }

    #[inline(always)]
    fn negative(self, a: Self::Vector) -> Self::Mask {
        a.simd_lt(self.zero())
    }

    #[inline(always)]
    fn negated_where(self, mask: Self::Mask, a: Self::Vector) -> Self::Vector {
        mask.select(self.negated(a), a)
    }
}
