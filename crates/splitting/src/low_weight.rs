//! Importance sampling of the errors that low-weight codewords cause.
//!
//! The sent codeword plus a low-weight codeword is a *neighbour*. In the samples where the two differ, the noise is
//! biased to lie midway between them: its density is the normalised geometric mean of the densities under either one.
//! If the neighbour is then at least as likely as the sent codeword, the frame's importance weight is at most Z^d, where
//! Z is the channel's Bhattacharyya parameter and d is the number of those samples. So the weights are bounded.

use std::collections::HashMap;

use bit_algebra::BitVec;
use libm::{exp, log, pow};
use modem::{Channel, Link};
use rand::{Rng, RngExt};

use crate::Codec;
use crate::frame::{Frame, Sent};

/// The most that the codewords' Z^d may add up to. Errors that are more common than this are better counted.
const MAX_UNION_BOUND: f64 = 0.01;
/// The largest importance weight, as a multiple of that sum. Only a frame whose neighbour is the less likely codeword
/// can reach it, and clipping its weight can only lower a rate.
const MAX_WEIGHT: f64 = 1000.0;

pub(crate) struct LowWeightCodeword {
    /// The samples that it changes.
    support: Vec<usize>,
    /// The sum of Z^d over this codeword and the ones before it.
    cumulative_bound: f64,
}

/// How the channel corrupts one sample.
#[derive(Clone, Copy)]
enum SampleNoise {
    /// The signal lies `amplitude` standard deviations from zero.
    Gaussian {
        amplitude: f64,
    },
    Flip {
        probability: f64,
    },
    Erasure {
        probability: f64,
    },
}

/// The low-weight codewords that are worth sampling at one point.
pub(crate) struct LowWeightCodewords {
    noise: SampleNoise,
    codewords: Vec<LowWeightCodeword>,
    /// The index of each codeword, by its payload.
    by_payload: HashMap<BitVec, usize>,
}

impl LowWeightCodewords {
    /// Takes the codewords of the first few nonzero `payloads`. `zero` is what is sent for the all-zero payload.
    ///
    /// If a sample carries several bits it takes none, since the distance to a neighbour then depends on the payload.
    pub fn new(
        codec: &mut impl Codec,
        link: &Link,
        zero: &Sent,
        payloads: &[BitVec],
    ) -> Result<Self, modem::Error> {
        let noise = match link.noise_variance() {
            Some(variance) => SampleNoise::Gaussian {
                amplitude: f64::from(zero.samples[0].abs()) / variance.sqrt(),
            },
            None if link.scheme().channel() == Channel::Bec => {
                SampleNoise::Erasure { probability: link.point() }
            }
            None => SampleNoise::Flip { probability: link.point() },
        };
        let mut chosen = Self { noise, codewords: Vec::new(), by_payload: HashMap::new() };
        if link.scheme().modulation().bits_per_sample() > 1 {
            return Ok(chosen);
        }
        let mut neighbour = Sent::default();
        for payload in payloads.iter().filter(|payload| payload.weight() > 0) {
            neighbour.send(codec, link, |words| words.copy_from_slice(payload.words()))?;
            let differs = |&sample: &usize| zero.samples[sample] != neighbour.samples[sample];
            let support: Vec<usize> = (0..zero.samples.len()).filter(differs).collect();
            let cumulative_bound = chosen.union_bound() + noise.pairwise_bound(support.len());
            if cumulative_bound > MAX_UNION_BOUND || cumulative_bound == chosen.union_bound() {
                break;
            }
            // A codeword that was listed twice would be counted twice.
            if !chosen.by_payload.contains_key(payload) {
                chosen.by_payload.insert(payload.clone(), chosen.codewords.len());
                chosen.codewords.push(LowWeightCodeword { support, cumulative_bound });
            }
        }
        Ok(chosen)
    }

    pub fn is_empty(&self) -> bool {
        self.codewords.is_empty()
    }

    /// The codeword that changes exactly these payload bits.
    pub fn find(&self, wrong_bits: &BitVec) -> Option<&LowWeightCodeword> {
        Some(&self.codewords[*self.by_payload.get(wrong_bits)?])
    }

    /// Whether the neighbour that `codeword` leads to is at least as likely as the sent codeword.
    pub fn is_at_least_as_likely(&self, codeword: &LowWeightCodeword, frame: &Frame) -> bool {
        self.margin(codeword, frame) <= 0.0
    }

    /// Chooses a codeword with a probability in proportion to its Z^d, and biases the frame's noise towards it.
    pub fn bias_noise(&self, frame: &mut Frame, rng: &mut impl Rng) -> &LowWeightCodeword {
        let drawn = rng.random::<f64>() * self.union_bound();
        let codeword =
            &self.codewords[self.codewords.partition_point(|each| each.cumulative_bound < drawn)];
        for &sample in &codeword.support {
            let noise = &mut frame.noise.samples[sample];
            *noise = match self.noise {
                SampleNoise::Gaussian { amplitude } => {
                    *noise - (amplitude as f32).copysign(frame.sent.samples[sample])
                }
                SampleNoise::Flip { .. } => f32::from(rng.random::<bool>()),
                SampleNoise::Erasure { .. } => 1.0,
            };
        }
        codeword
    }

    /// The importance weight of a frame whose noise was biased towards `codeword`. It allows for that choice too.
    pub fn importance_weight(&self, codeword: &LowWeightCodeword, frame: &Frame) -> f64 {
        let half_llr_per_margin = match self.noise {
            SampleNoise::Gaussian { amplitude } => amplitude,
            SampleNoise::Flip { probability } => log((1.0 - probability) / probability) / 2.0,
            SampleNoise::Erasure { .. } => 0.0,
        };
        self.union_bound() * exp(half_llr_per_margin * self.margin(codeword, frame)).min(MAX_WEIGHT)
    }

    /// Maximum-likelihood decoding makes an error if some neighbour is likelier than the sent codeword. All likelier
    /// neighbours share that one error equally, and this is the share of `codeword`.
    pub fn share_of_ml_error(&self, codeword: &LowWeightCodeword, frame: &Frame) -> f64 {
        let is_likelier = |codeword: &&LowWeightCodeword| self.margin(codeword, frame) < 0.0;
        if !is_likelier(&codeword) {
            return 0.0;
        }
        1.0 / self.codewords.iter().filter(is_likelier).count() as f64
    }

    fn union_bound(&self) -> f64 {
        self.codewords.last().map_or(0.0, |codeword| codeword.cumulative_bound)
    }

    /// A positive multiple of the LLR of the sent codeword against the neighbour that `codeword` leads to.
    fn margin(&self, codeword: &LowWeightCodeword, frame: &Frame) -> f64 {
        let (noise, sent) = (&frame.noise.samples, &frame.sent.samples);
        let margin = |&sample: &usize| match self.noise {
            SampleNoise::Gaussian { amplitude } => {
                amplitude + f64::from(noise[sample] * sent[sample].signum())
            }
            SampleNoise::Flip { .. } => 1.0 - 2.0 * f64::from(noise[sample]),
            SampleNoise::Erasure { .. } => 1.0 - f64::from(noise[sample]),
        };
        codeword.support.iter().map(margin).sum()
    }
}

impl SampleNoise {
    /// Z^d, the Bhattacharyya bound on confusing two codewords that differ in d samples.
    fn pairwise_bound(self, distance: usize) -> f64 {
        let bhattacharyya = match self {
            Self::Gaussian { amplitude } => exp(-amplitude * amplitude / 2.0),
            Self::Flip { probability } => 2.0 * (probability * (1.0 - probability)).sqrt(),
            Self::Erasure { probability } => probability,
        };
        pow(bhattacharyya, distance as f64)
    }
}
