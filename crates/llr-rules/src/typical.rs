//! The typical size of a frame's LLRs.

use crate::{KNOWN, is_erased};

/// An LLR that is more than this many times the median is an outlier. Gaussian noise seldom gives one.
const OUTLIER_RATIO: f32 = 6.0;

/// LLRs are summed in this many lanes, which the compiler turns into vectors. The order of the additions is fixed, so
/// every instruction set gives the same sum.
const LANES: usize = 8;

/// The mean |LLR| of a frame, without its erased bits, known bits and outliers. It is `None` if no bit is left.
///
/// Users often write a known bit as a large finite LLR, or an erased bit as a tiny one. So the largest LLRs are left out
/// until the rest are at most six times the median. The result stays near the size of the ordinary LLRs as long as those
/// are the majority.
#[inline(always)]
pub fn typical_size(llrs: &[f32]) -> Option<f32> {
    let mut kept = Magnitudes::below(KNOWN, llrs);
    let soft_bits = kept.count;
    // This equals the plain loop below, but counts in place of finding the median, which is much cheaper:
    //
    //     while largest(kept) > 6 * median(soft bits): keep only the |LLR| below largest(kept) / 2
    while 2 * count_at_least(kept.largest / OUTLIER_RATIO, llrs) < soft_bits {
        kept = Magnitudes::below(kept.largest / 2.0, llrs);
    }
    (kept.count > 0).then(|| kept.sum / kept.count as f32)
}

/// The count, the sum and the maximum of some |LLR|.
struct Magnitudes {
    count: u32,
    sum: f32,
    largest: f32,
}

impl Magnitudes {
    /// Summarises the |LLR| that are below `limit` and not zero.
    #[inline(always)]
    fn below(limit: f32, llrs: &[f32]) -> Self {
        let (mut counts, mut sums, mut largest) = ([0_u32; LANES], [0.0; LANES], [0.0; LANES]);
        for_each_magnitude(llrs, |lane, size| {
            let size = if size < limit { size } else { 0.0 };
            counts[lane] = counts[lane].wrapping_add((!is_erased(size)).into());
            sums[lane] += size;
            largest[lane] = larger(largest[lane], size);
        });
        Self {
            count: counts.iter().sum(),
            sum: sums.iter().sum(),
            largest: largest.into_iter().fold(0.0, larger),
        }
    }
}

/// How many bits have at least this |LLR| and are not known.
#[inline(always)]
fn count_at_least(least: f32, llrs: &[f32]) -> u32 {
    let mut count = 0_u32;
    for llr in llrs {
        count = count.wrapping_add(u32::from((llr.abs() >= least) & (llr.abs() < KNOWN)));
    }
    count
}

/// Visits each |LLR| with the number of its lane.
///
/// Iterator adapters are not always inlined, and would then miss the caller's vector instructions. So these are plain loops.
#[inline(always)]
fn for_each_magnitude(llrs: &[f32], mut visit: impl FnMut(usize, f32)) {
    let (vectors, rest) = llrs.as_chunks::<LANES>();
    for vector in vectors {
        for (lane, llr) in vector.iter().enumerate() {
            visit(lane, llr.abs());
        }
    }
    for llr in rest {
        visit(0, llr.abs());
    }
}

/// Unlike `f32::max`, this is one instruction, because it need not handle a NaN.
#[inline(always)]
fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 101 sizes from 1 to 7 with the mean 4, in a mixed order and with both signs.
    fn ordinary() -> Vec<f32> {
        let size = |index: usize| 1.0 + (index * 37 % 101) as f32 * 0.06;
        (0..101).map(|index| if index % 3 == 0 { -size(index) } else { size(index) }).collect()
    }

    fn with_extra(count: usize, llr: f32) -> f32 {
        typical_size(&[vec![llr; count], ordinary()].concat()).unwrap()
    }

    #[test]
    fn it_is_the_mean_of_ordinary_llrs_at_any_scale() {
        for scale in [1e-37, 1e-11, 1.0, 1e12, 1e30] {
            let scaled: Vec<f32> = ordinary().iter().map(|llr| llr * scale).collect();
            assert!((typical_size(&scaled).unwrap() / scale - 4.0).abs() < 1e-4, "{scale}");
        }
    }

    #[test]
    fn erased_bits_known_bits_and_a_minority_of_outliers_do_not_count() {
        let any_number = [0.0, -0.0, KNOWN, f32::NEG_INFINITY].map(|llr| (1000, llr));
        let minority = [1, 100].map(|count| [50.0, -1e5, 1e30].map(|llr| (count, llr)));
        for &(count, llr) in any_number.iter().chain(minority.as_flattened()) {
            assert!((with_extra(count, llr) - 4.0).abs() < 1e-4, "{count} of {llr}");
        }
    }

    #[test]
    fn a_minority_of_tiny_llrs_changes_it_little() {
        for llr in [1e-3, 1e-6, 1e-44] {
            assert!((3.2..3.3).contains(&with_extra(24, llr)), "{llr}");
            assert!((2.2..2.3).contains(&with_extra(80, llr)), "{llr}");
        }
    }

    #[test]
    fn short_and_extreme_frames_have_an_answer() {
        assert_eq!(typical_size(&[]), None);
        assert_eq!(typical_size(&[0.0, f32::INFINITY]), None);
        assert_eq!(typical_size(&[-3.0, 1.0]), Some(2.0));
        assert_eq!(typical_size(&[1e-45, 1e-45, 1e30]), Some(1e-45));
    }
}
