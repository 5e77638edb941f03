#![doc = include_str!("../README.md")]

pub use fearless_simd::{self, Level};

/// The widest instruction set of this processor whose vectors have at most `max_vector_bits`.
///
/// A limit below 256 gives the baseline that the program was compiled for, whatever its width. `u32::MAX` sets no limit.
pub fn widest_within(max_vector_bits: u32) -> Level {
    match max_vector_bits {
        512.. => Level::new(),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        256.. => Level::new().as_avx2().map_or(Level::new(), Level::Avx2),
        _ => Level::baseline(),
    }
}

/// `dispatch!(level, simd => body)` evaluates `body` with the instructions of a [`Level`], whose token is `simd`.
///
/// Only the functions that are inlined into `body` use those instructions, so mark them `#[inline(always)]`.
///
/// On x86-64, `body` is compiled three times: for AVX-512, AVX2 and SSE2. [`fearless_simd::dispatch!`] would add a fourth
/// copy for SSE4.2, which lengthens every build and serves only processors without AVX2. Those run the SSE2 copy here.
#[macro_export]
macro_rules! dispatch {
    ($level:expr, $simd:pat => $body:expr) => {{
        let level: $crate::Level = $level;
        #[cfg(target_arch = "x86_64")]
        let result = if let Some(avx512) = level.as_avx512() {
            $crate::dispatch!(@with avx512, $simd => $body)
        } else if let Some(avx2) = level.as_avx2() {
            $crate::dispatch!(@with avx2, $simd => $body)
        } else {
            let sse2 = $crate::Level::baseline().as_sse2().expect("x86-64 has SSE2");
            $crate::dispatch!(@with sse2, $simd => $body)
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = $crate::fearless_simd::dispatch!(level, $simd => $body);
        result
    }};
    (@with $token:ident, $simd:pat => $body:expr) => {{
        let $simd = $token;
        $crate::fearless_simd::Simd::vectorize($token, #[inline(always)] || $body)
    }};
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use fearless_simd::prelude::*;

    use super::*;

    fn bits_in_use(level: Level) -> usize {
        fn vector_bits<S: Simd>(_: S) -> usize {
            32 * S::f32s::LEN
        }
        dispatch!(level, simd => vector_bits(simd))
    }

    #[test]
    fn a_limit_leaves_the_widest_vectors_that_obey_it() {
        let (widest, baseline) = (bits_in_use(Level::new()), bits_in_use(Level::baseline()));
        let limits = [0, 128, 255, 256, 511, 512, u32::MAX];
        let expected =
            [baseline, baseline, baseline, widest.min(256), widest.min(256), widest, widest];
        assert_eq!(limits.map(|limit| bits_in_use(widest_within(limit))), expected);
        assert_eq!(widest == 512, Level::new().as_avx512().is_some());
        assert_eq!(widest >= 256, Level::new().as_avx2().is_some());
    }

    #[test]
    fn sse4_2_runs_the_code_for_sse2() {
        let sse4_2 = Level::new().as_sse4_2().map_or(Level::baseline(), Level::Sse4_2);
        assert!(matches!(dispatch!(sse4_2, simd => simd.level()), Level::Sse2(_)));
    }
}
