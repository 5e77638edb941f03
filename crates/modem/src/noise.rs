//! Normal and Rayleigh samples that are the same on every platform.
//!
//! Source: G. E. P. Box and M. E. Muller, "A note on the generation of random normal deviates", 1958.

use std::f32::consts::PI;

use rand::{Rng, RngExt};

use crate::batch::{BATCH, Batch};
use crate::math::{ln, sin_cos};

const PAIRS: usize = BATCH / 2;

/// Standard normal samples. A pair takes 64 random bits, and can reach 7.4 standard deviations.
#[inline(always)]
pub(crate) fn normal(rng: &mut impl Rng) -> Batch {
    let words = random_words(rng);
    let mut samples = [0.0; BATCH];
    for pair in 0..PAIRS {
        (samples[pair], samples[PAIRS + pair]) = box_muller(words[pair], words[PAIRS + pair]);
    }
    samples
}

/// Rayleigh samples whose mean square is 1.
#[inline(always)]
pub(crate) fn rayleigh(rng: &mut impl Rng) -> Batch {
    let mut samples = [0.0; BATCH];
    for (sample, word) in samples.iter_mut().zip(&random_words(rng)) {
        *sample = exponential(*word, 0x80).sqrt();
    }
    samples
}

#[inline(always)]
fn random_words(rng: &mut impl Rng) -> [u32; BATCH] {
    let mut words = [0; BATCH];
    rng.fill(&mut words);
    words
}

/// Two standard normal samples from 64 random bits.
///
/// ```text
/// radius = sqrt(-2 ln u), for u uniform from 0 to 1
/// return (radius * sin(angle), radius * cos(angle)), for a uniform angle
/// ```
///
/// u takes 31 bits of `first` and 8 of `second`. The other 24 bits of `second` give an angle within a quarter turn of
/// zero, where the series are accurate. The last bit of `first` negates the cosine, which covers the other half of the
/// circle.
#[inline(always)]
fn box_muller(first: u32, second: u32) -> (f32, f32) {
    let radius = (2.0 * exponential(first, second & 0xff)).sqrt();
    let half_turns = ((second as i32 >> 8) as f32 + 0.5) / (1 << 24) as f32;
    let (sine, cosine) = sin_cos(PI * half_turns);
    let mirrored = f32::from_bits(cosine.to_bits() ^ first << 31);
    (radius * sine, radius * mirrored)
}

/// -ln u, for a uniform u made of the top 31 bits of `word` and then the 8 of `byte`.
#[inline(always)]
fn exponential(word: u32, byte: u32) -> f32 {
    let scaled = (word >> 1) as i32 as f32 + (byte as i32 as f32 + 0.5) / 256.0;
    -ln(scaled / (1u32 << 31) as f32)
}

#[cfg(test)]
mod tests {
    use libm::erfc;
    use rand::SeedableRng;
    use rand_chacha::ChaCha8Rng;

    use super::*;

    fn plain_box_muller(first: u32, second: u32) -> (f64, f64) {
        let scaled = f64::from(first >> 1) + (f64::from(second & 0xff) + 0.5) / 256.0;
        let radius = (-2.0 * (scaled / 2f64.powi(31)).ln()).sqrt();
        let angle = std::f64::consts::PI * (f64::from(second as i32 >> 8) + 0.5) / 2f64.powi(24);
        (radius * angle.sin(), radius * angle.cos() * if first & 1 == 1 { -1.0 } else { 1.0 })
    }

    #[test]
    fn the_series_equal_the_library_functions() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let edges = [(0, 0), (1, 0x8000_0000), (u32::MAX, u32::MAX), (u32::MAX, 0x7fff_ffff)];
        // The shift spreads the radii over the whole tail.
        let random = (0..100_000).map(|index| (rng.next_u32() >> (index % 32), rng.next_u32()));
        for (first, second) in edges.into_iter().chain(random) {
            let (fast, plain) = (box_muller(first, second), plain_box_muller(first, second));
            let error = (f64::from(fast.0) - plain.0).hypot(f64::from(fast.1) - plain.1);
            // Near a radius of zero, the square root magnifies the rounding of u.
            let allowed = 3e-6 + 1e-7 / plain.0.hypot(plain.1);
            assert!(error < allowed, "{first} {second}: {fast:?} {plain:?}");
        }
    }

    #[test]
    fn both_tails_are_normal_out_to_five_sigma() {
        const SAMPLES: usize = 1 << 28;
        let mut rng = ChaCha8Rng::seed_from_u64(2);
        let mut beyond = [[0u64; 2]; 3];
        for _ in 0..SAMPLES / BATCH {
            let samples = normal(&mut rng);
            if samples.iter().fold(false, |found, sample| found | (sample.abs() > 3.0)) {
                for sample in samples.iter().filter(|sample| sample.abs() > 3.0) {
                    let passed = beyond.iter_mut().take(sample.abs() as usize - 2);
                    passed.for_each(|sides| sides[usize::from(*sample < 0.0)] += 1);
                }
            }
        }
        for (sides, sigmas) in beyond.iter().zip([3.0, 4.0, 5.0]) {
            let expected = SAMPLES as f64 * erfc(sigmas / 2f64.sqrt()) / 2.0;
            for &count in sides {
                let deviation = (count as f64 - expected).abs() / expected.sqrt();
                assert!(deviation < 3.5, "{count} beyond {sigmas} sigma, expected {expected}");
            }
        }
    }

    #[test]
    fn the_body_is_that_of_a_library_sampler() {
        const SAMPLES: usize = 1 << 20;
        let mut rng = ChaCha8Rng::seed_from_u64(3);
        let mut ours: Vec<f32> = (0..SAMPLES / BATCH).flat_map(|_| normal(&mut rng)).collect();
        let theirs: Vec<f32> = rng.sample_iter(rand_distr::StandardNormal).take(SAMPLES).collect();
        for lag in [1, PAIRS, BATCH] {
            let products = ours.iter().zip(&ours[lag..]).map(|(a, b)| f64::from(a * b));
            assert!(products.sum::<f64>().abs() < 4.0 * (SAMPLES as f64).sqrt(), "lag {lag}");
        }
        ours.sort_by(f32::total_cmp);
        for edge in (-30..=30).map(|tenths| tenths as f32 / 10.0) {
            let below = theirs.iter().filter(|&&sample| sample < edge).count();
            let gap = ours.partition_point(|&sample| sample < edge).abs_diff(below);
            // Kolmogorov and Smirnov's two-sample bound at the 0.1% level.
            assert!((gap as f64) < 1.95 * (2.0 * SAMPLES as f64).sqrt(), "at {edge}");
        }
    }
}
