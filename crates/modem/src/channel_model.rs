//! What a channel at one point does to a batch of samples.

use rand::Rng;
use rand::distr::{Bernoulli, Distribution};

use crate::batch::{BATCH, Batch, batch_of, choose};
use crate::{Channel, noise};

/// What the channel draws for one batch. Both fields have a value for each sample.
pub(crate) struct BatchNoise {
    pub samples: Batch,
    pub gains: Batch,
}

/// A channel at one point.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ChannelModel {
    /// A sample becomes `signal * sample + noise * normal`.
    Gaussian { signal: f32, noise: f32 },
    /// Gaussian noise, with a gain on the signal. The two samples of a `complex` symbol share their gain.
    Fading { signal: f32, noise: f32, complex: bool },
    /// The BSC or the BEC. A flipped or erased sample is multiplied by `error_factor`, which is −1 or 0. A sample that
    /// is not erased has the LLR `±reliability`.
    Binary { errors: Bernoulli, error_factor: f32, reliability: f32 },
}

impl ChannelModel {
    /// The point must suit the channel. `variance` is N0 / 2, which the BSC and the BEC ignore.
    pub fn new(channel: Channel, point: f64, variance: f64, complex: bool) -> Self {
        let (signal, noise) = ((2.0 / variance) as f32, (2.0 / variance.sqrt()) as f32);
        let binary = |error_factor, reliability| {
            let errors = Bernoulli::new(point).expect("the point is a probability");
            Self::Binary { errors, error_factor, reliability }
        };
        match channel {
            Channel::Awgn => Self::Gaussian { signal, noise },
            Channel::Rayleigh => Self::Fading { signal, noise, complex },
            Channel::Bsc => binary(-1.0, libm::log((1.0 - point) / point) as f32),
            Channel::Bec => binary(0.0, f32::INFINITY),
        }
    }

    pub fn remove_signal(&mut self) {
        if let Self::Gaussian { signal, .. } | Self::Fading { signal, .. } = self {
            *signal = 0.0;
        }
    }

    #[inline(always)]
    pub fn draw_noise(self, rng: &mut impl Rng) -> BatchNoise {
        let unfaded = |samples| BatchNoise { samples, gains: [1.0; BATCH] };
        match self {
            Self::Gaussian { .. } => unfaded(noise::normal(rng)),
            Self::Fading { complex, .. } => {
                let (samples, gains) = (noise::normal(rng), noise::rayleigh(rng));
                let gains = if complex { batch_of(|sample| gains[sample / 2]) } else { gains };
                BatchNoise { samples, gains }
            }
            Self::Binary { errors, .. } => {
                let mut error_mask = 0;
                for sample in 0..BATCH {
                    error_mask |= u32::from(errors.sample(rng)) << sample;
                }
                unfaded(choose(error_mask, 1.0, 0.0))
            }
        }
    }

    #[inline(always)]
    pub fn add_noise(self, sent: &Batch, BatchNoise { samples, gains }: &BatchNoise) -> Batch {
        match self {
            Self::Gaussian { signal, noise } => {
                batch_of(|at| signal * sent[at] + noise * samples[at])
            }
            Self::Fading { signal, noise, .. } => {
                batch_of(|at| gains[at] * (signal * sent[at]) + noise * samples[at])
            }
            Self::Binary { error_factor, .. } => {
                batch_of(|at| if samples[at] == 0.0 { sent[at] } else { error_factor * sent[at] })
            }
        }
    }

    /// The LLRs of received samples that were each sent as +1 or -1.
    #[inline(always)]
    pub fn bpsk_llrs(self, received: &Batch, gains: &Batch) -> Batch {
        match self {
            Self::Gaussian { .. } => *received,
            Self::Fading { .. } => batch_of(|at| gains[at] * received[at]),
            // Adding zero clears the sign of a zero, which would give the sent bit away.
            Self::Binary { reliability, .. } => {
                batch_of(
                    |at| {
                        if received[at] == 0.0 { 0.0 } else { reliability * received[at] + 0.0 }
                    },
                )
            }
        }
    }

    /// Maps, adds noise and demaps the 32 bits of `word` in BPSK. Doing all three in one loop takes a tenth less time.
    #[inline(always)]
    pub fn transmit_bpsk(self, word: u32, rng: &mut impl Rng) -> Batch {
        let signed = |bit: usize, size: f32| if word & 1 << bit == 0 { size } else { -size };
        match self {
            Self::Gaussian { signal, noise } => {
                let normal = noise::normal(rng);
                batch_of(|bit| signed(bit, signal) + noise * normal[bit])
            }
            Self::Fading { signal, noise, .. } => {
                let (normal, gain) = (noise::normal(rng), noise::rayleigh(rng));
                batch_of(|bit| gain[bit] * (gain[bit] * signed(bit, signal) + noise * normal[bit]))
            }
            Self::Binary { .. } => {
                let noise = self.draw_noise(rng);
                self.bpsk_llrs(&self.add_noise(&choose(word, -1.0, 1.0), &noise), &noise.gains)
            }
        }
    }
}
