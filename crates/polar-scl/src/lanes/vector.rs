//! The vectors that the lanes are made of, and their shuffles.

use fearless_simd::prelude::*;

/// The most lanes that a vector has.
pub(crate) const MAX_LANES: usize = 16;

/// The number of lanes in 128 bits. Shuffles within such a block are the cheapest.
pub(crate) const BLOCK: usize = 4;

/// The indices of lane 0's bytes in a byte shuffle, and what each further lane adds to them.
const FIRST_BYTES: u32 = u32::from_ne_bytes([0, 1, 2, 3]);
pub(crate) const BYTE_STEP: u32 = 0x0404_0404;

/// A vector of `f32` whose masks can also select between vectors of its bit patterns.
pub(crate) trait Vector<S: Simd>:
    SimdFloat<
        S,
        Element = f32,
        Mask: Select<Self::Bits> + SimdMask<S, Ints = <Self::Bits as SimdInt<S>>::Signed>,
    >
{
    /// All ones, which is −1, where `mask` is true. Subtracting the result counts the true lanes.
    #[inline(always)]
    fn ones_where(mask: Self::Mask) -> Self::Bits {
        mask.to_vector().cast_unsigned()
    }

    /// Gives each lane the value at its [address](bytes_of) among the lanes of 1, 2 or 4 vectors.
    #[inline(always)]
    fn shuffle<const WIDTH: usize>(
        vectors: &[Self::Bits; WIDTH],
        addresses: Self::Bits,
    ) -> Self::Bits {
        let vectors = vectors.as_slice();
        if const { !has_byte_shuffles::<S>() } {
            Self::Bits::from_fn(
                addresses.token(),
                #[inline(always)]
                |lane| {
                    let source = lane_of(addresses[lane]) % (WIDTH * Self::LEN);
                    vectors[source / Self::LEN][source % Self::LEN]
                },
            )
        } else if const { WIDTH == 1 } {
            shuffle_one::<S, Self>(vectors[0], addresses)
        } else if const { WIDTH == 2 } {
            shuffle_two::<S, Self>(vectors, addresses)
        } else {
            let within = addresses & !(2 * Self::LEN as u32 * BYTE_STEP);
            let (first, second) = (
                shuffle_two::<S, Self>(vectors, within),
                shuffle_two::<S, Self>(&vectors[2..], within),
            );
            within.simd_eq(addresses).select(first, second)
        }
    }

    /// A shuffle within each block. The lanes of every block have the addresses of lanes 0 to 3.
    #[inline(always)]
    fn shuffle_blocks(values: Self::Bits, addresses: Self::Bits) -> Self::Bits {
        if const { has_byte_shuffles::<S>() } {
            values.swizzle_dyn_within_blocks(addresses.to_bytes())
        } else {
            Self::Bits::from_fn(
                values.token(),
                #[inline(always)]
                |lane| values[lane - lane % BLOCK + lane_of(addresses[lane]) % BLOCK],
            )
        }
    }

    /// Gives each lane the value of lane `lane ^ DISTANCE`.
    #[inline(always)]
    fn partners<const DISTANCE: usize>(values: Self::Bits) -> Self::Bits {
        let lanes = if DISTANCE < BLOCK { BLOCK } else { Self::LEN };
        let addresses =
            Self::Bits::from_fn(values.token(), |lane| bytes_of((lane ^ DISTANCE) % lanes));
        if const { DISTANCE < BLOCK } {
            Self::shuffle_blocks(values, addresses)
        } else {
            Self::shuffle(&[values], addresses)
        }
    }

    /// Within each block, interleaves two lanes of `a` with two of `b`, from lane `FROM` on. This compiles to one
    /// shuffle.
    #[inline(always)]
    fn zip_blocks<const FROM: usize>(a: Self::Bits, b: Self::Bits) -> Self::Bits {
        let addresses = Self::Bits::from_fn(a.token(), |lane| bytes_of(FROM + lane % BLOCK / 2));
        let is_even = Self::Bits::from_fn(a.token(), |lane| lane as u32 % 2).simd_eq(0);
        is_even.select(Self::shuffle_blocks(a, addresses), Self::shuffle_blocks(b, addresses))
    }

    /// Transposes four vectors within each of their blocks.
    #[inline(always)]
    fn transpose_blocks(rows: &[Self::Bits]) -> [Self::Bits; BLOCK] {
        let (a, c) =
            (Self::zip_blocks::<0>(rows[0], rows[2]), Self::zip_blocks::<2>(rows[0], rows[2]));
        let (b, d) =
            (Self::zip_blocks::<0>(rows[1], rows[3]), Self::zip_blocks::<2>(rows[1], rows[3]));
        [
            Self::zip_blocks::<0>(a, b),
            Self::zip_blocks::<2>(a, b),
            Self::zip_blocks::<0>(c, d),
            Self::zip_blocks::<2>(c, d),
        ]
    }
}

impl<S: Simd, V> Vector<S> for V where
    V: SimdFloat<
            S,
            Element = f32,
            Mask: Select<V::Bits> + SimdMask<S, Ints = <V::Bits as SimdInt<S>>::Signed>,
        >
{
}

/// A buffer of `len` copies of `value`.
///
/// This and [`tabulate`] are not inlined, so that all layouts with the same vectors share one copy of their loops.
#[inline(never)]
pub(crate) fn filled<T: Copy>(value: T, len: usize) -> Vec<T> {
    vec![value; len]
}

/// `len` vectors whose lanes, numbered through all of them, hold `value(lane)`.
#[inline(never)]
pub(crate) fn tabulate<S: Simd, V: SimdBase<S>>(
    simd: S,
    len: usize,
    value: &dyn Fn(usize) -> V::Element,
) -> Vec<V> {
    let mut vectors = filled(V::splat(simd, value(0)), len);
    for lane in 0..len * V::LEN {
        vectors[lane / V::LEN][lane % V::LEN] = value(lane);
    }
    vectors
}

/// A lane's address in a shuffle: the indices of its bytes.
#[inline(always)]
pub(crate) fn bytes_of(lane: usize) -> u32 {
    lane as u32 * BYTE_STEP + FIRST_BYTES
}

#[inline(always)]
fn lane_of(address: u32) -> usize {
    usize::from(address as u8) / size_of::<u32>()
}

/// Whether the instruction set can shuffle bytes. SSE2 cannot, and moving its lanes one by one is four times as fast as
/// emulating a byte shuffle.
pub(crate) const fn has_byte_shuffles<S: Simd>() -> bool {
    S::f32s::LEN > BLOCK || cfg!(any(target_arch = "aarch64", target_arch = "wasm32"))
}

#[inline(always)]
fn shuffle_one<S: Simd, V: Vector<S>>(values: V::Bits, addresses: V::Bits) -> V::Bits {
    // AVX2 cannot shuffle bytes across blocks, but it can shuffle 32-bit lanes across them.
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if const { S::f32s::LEN == 8 && V::LEN == 8 }
        && let Some(avx2) = values.token().level().as_avx2()
    {
        let [values, lanes] = [values, addresses >> 2];
        let shuffled = x86::shuffle_lanes(
            avx2,
            SimdBase::from_slice(avx2, values.as_slice()),
            SimdBase::from_slice(avx2, lanes.as_slice()),
        );
        return V::Bits::from_slice(addresses.token(), shuffled.as_slice());
    }
    values.swizzle_dyn(addresses.to_bytes())
}

#[inline(always)]
fn shuffle_two<S: Simd, V: Vector<S>>(vectors: &[V::Bits], addresses: V::Bits) -> V::Bits {
    if const { S::f32s::LEN == 8 && V::LEN == 8 } {
        let is_first = (addresses & (V::LEN as u32 * BYTE_STEP)).simd_eq(0);
        let (first, second) = (
            shuffle_one::<S, V>(vectors[0], addresses),
            shuffle_one::<S, V>(vectors[1], addresses),
        );
        return is_first.select(V::from_bits(first), V::from_bits(second)).to_bits();
    }
    vectors[0].concat_swizzle_dyn(vectors[1], addresses.to_bytes())
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod x86 {
    #[cfg(target_arch = "x86")]
    use std::arch::x86::_mm256_permutevar8x32_epi32;
    #[cfg(target_arch = "x86_64")]
    use std::arch::x86_64::_mm256_permutevar8x32_epi32;

    use fearless_simd::{Avx2, SimdInto, kernel, u32x8};

    kernel!(
        #[inline(always)]
        pub(super) fn shuffle_lanes(
            simd: Avx2,
            values: u32x8<Avx2>,
            lanes: u32x8<Avx2>,
        ) -> u32x8<Avx2> {
            _mm256_permutevar8x32_epi32(values.into(), lanes.into()).simd_into(simd)
        }
    );
}
