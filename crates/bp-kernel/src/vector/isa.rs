//! The three operations that an instruction set may do better than the portable code.

use fearless_simd::prelude::*;

pub(crate) trait Isa: Simd {
    /// `value`, with its magnitude cut to that of `bound`.
    #[inline(always)]
    fn limit(self, value: Self::f32s, bound: Self::f32s) -> Self::f32s {
        value.min(bound.abs()).max(-bound.abs())
    }

    /// `value`, negated where `sign` is negative. Where `sign` is zero, `value` must be too.
    #[inline(always)]
    fn times_sign(self, value: Self::i8s, sign: Self::i8s) -> Self::i8s {
        sign.simd_lt(0).select(Self::i8s::splat(self, 0) - value, value)
    }

    /// `value · factor / 2^15`, rounded.
    #[inline(always)]
    fn mul_q15(self, value: Self::i16s, factor: Self::i16s) -> Self::i16s {
        let (low, high) = value.widening_mul(factor);
        ((low + (1 << 14)) >> 15).narrow((high + (1 << 14)) >> 15)
    }
}

#[cfg(target_arch = "aarch64")]
impl Isa for fearless_simd::Neon {}

/// SSE2 is as wide as NEON and uses the same portable operations, so tests on x86 cover the code that NEON runs.
#[cfg(all(test, target_arch = "x86_64"))]
impl Isa for fearless_simd::Sse2 {}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::{
        _mm256_mulhrs_epi16, _mm256_sign_epi8, _mm512_mulhrs_epi16, _mm512_range_ps,
    };

    use fearless_simd::{Avx2, Avx512, SimdInto, f32x16, i8x32, i16x16, i16x32, kernel};

    kernel!(
        #[inline(always)]
        fn times_sign_256(simd: Avx2, value: i8x32<Avx2>, sign: i8x32<Avx2>) -> i8x32<Avx2> {
            _mm256_sign_epi8(value.into(), sign.into()).simd_into(simd)
        }
    );

    kernel!(
        #[inline(always)]
        fn mul_q15_256(simd: Avx2, value: i16x16<Avx2>, factor: i16x16<Avx2>) -> i16x16<Avx2> {
            _mm256_mulhrs_epi16(value.into(), factor.into()).simd_into(simd)
        }
    );

    kernel!(
        #[inline(always)]
        fn mul_q15_512(
            simd: Avx512,
            value: i16x32<Avx512>,
            factor: i16x32<Avx512>,
        ) -> i16x32<Avx512> {
            _mm512_mulhrs_epi16(value.into(), factor.into()).simd_into(simd)
        }
    );

    kernel!(
        #[inline(always)]
        fn limit_512(simd: Avx512, value: f32x16<Avx512>, bound: f32x16<Avx512>) -> f32x16<Avx512> {
            const SMALLER_MAGNITUDE_WITH_FIRST_SIGN: i32 = 0b0010;
            _mm512_range_ps::<SMALLER_MAGNITUDE_WITH_FIRST_SIGN>(value.into(), bound.into())
                .simd_into(simd)
        }
    );

    impl super::Isa for Avx2 {
        #[inline(always)]
        fn times_sign(self, value: Self::i8s, sign: Self::i8s) -> Self::i8s {
            times_sign_256(self, value, sign)
        }

        #[inline(always)]
        fn mul_q15(self, value: Self::i16s, factor: Self::i16s) -> Self::i16s {
            mul_q15_256(self, value, factor)
        }
    }

    impl super::Isa for Avx512 {
        #[inline(always)]
        fn limit(self, value: Self::f32s, bound: Self::f32s) -> Self::f32s {
            limit_512(self, value, bound)
        }

        #[inline(always)]
        fn mul_q15(self, value: Self::i16s, factor: Self::i16s) -> Self::i16s {
            mul_q15_512(self, value, factor)
        }
    }
}
