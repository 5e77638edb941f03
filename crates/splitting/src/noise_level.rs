//! The distributions of noise through which a run descends.

use libm::{exp, log, log1p};
use modem::{Channel, Link, Noise};
use rand::{Rng, RngExt};

/// Beyond this variance of a sample, and this probability of an erasure, nothing is left of the signal.
const MAX_VARIANCE: f64 = 1e3;
const MAX_ERASURES: f64 = 0.999;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NoiseLevel {
    /// Normal samples, whose deviation is 1 at the target point.
    Gaussian { deviation: f64 },
    /// Samples that are 1 where a bit is flipped or erased, and else 0.
    Binary { probability: f64 },
}

impl NoiseLevel {
    /// The level of `link` itself, which is the target.
    pub fn of(link: &Link) -> Self {
        match link.noise_variance() {
            Some(_) => Self::Gaussian { deviation: 1.0 },
            None => Self::Binary { probability: link.point() },
        }
    }

    /// A noisier level. When frames are reweighted between the two levels, their log weights have a standard deviation of
    /// about `distance`.
    pub fn noisier(self, distance: f64, samples: usize) -> Self {
        let samples = samples as f64;
        match self {
            Self::Gaussian { deviation } => {
                Self::Gaussian { deviation: deviation * exp(distance / (2.0 * samples).sqrt()) }
            }
            Self::Binary { probability: p } => {
                // The 1 allows for failing frames, whose number of flips or erasures varies even when most frames have none.
                let odds = p * exp(distance / (1.0 + samples * p * (1.0 - p)).sqrt());
                Self::Binary { probability: odds / (odds + 1.0 - p) }
            }
        }
    }

    /// Whether more noise would make failures no more common.
    pub fn is_noisiest(self, link: &Link) -> bool {
        match self {
            Self::Gaussian { deviation } => link
                .noise_variance()
                .is_none_or(|variance| variance * deviation * deviation >= MAX_VARIANCE),
            Self::Binary { probability } => {
                let erases = link.scheme().channel() == Channel::Bec;
                probability >= if erases { MAX_ERASURES } else { 0.5 }
            }
        }
    }

    /// Draws the noise of a frame of `bits`.
    pub fn draw(self, link: &Link, bits: usize, rng: &mut impl Rng, noise: &mut Noise) {
        match self {
            Self::Gaussian { deviation } => {
                link.draw_noise(bits, rng, noise);
                noise.samples.iter_mut().for_each(|sample| *sample *= deviation as f32);
            }
            Self::Binary { probability } => {
                noise.samples.clear();
                noise.samples.extend((0..bits).map(|_| f32::from(rng.random_bool(probability))));
            }
        }
    }

    /// The log density of `samples` values of noise is `constant + slope * energy`, apart from a term that all levels
    /// share. This returns the constant and the slope.
    pub fn log_density(self, samples: usize) -> (f64, f64) {
        let samples = samples as f64;
        match self {
            Self::Gaussian { deviation } => {
                (-samples * log(deviation), -0.5 / (deviation * deviation))
            }
            Self::Binary { probability: p } => (samples * log1p(-p), log(p) - log1p(-p)),
        }
    }
}

/// The sum of the squared samples, which on a binary channel is the number of flipped or erased bits.
pub(crate) fn energy(noise: &Noise) -> f64 {
    // Separate sums let the loop use vectors.
    let mut sums = [0.0; 8];
    for samples in noise.samples.chunks(sums.len()) {
        sums.iter_mut().zip(samples).for_each(|(sum, sample)| *sum += sample * sample);
    }
    sums.into_iter().map(f64::from).sum()
}
