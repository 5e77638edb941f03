//! The link, which takes a whole frame from bits to LLRs.

use bit_algebra::BitVec;
use instruction_set::{Level, dispatch, widest_within};
use rand::Rng;

use crate::batch::{BATCH, Batch, batch_of, load, store};
use crate::channel_model::{BatchNoise, ChannelModel};
use crate::mapper::{Mapper, batch_bits};
use crate::{Channel, Error, Modulation, Scheme};

/// The random draws of the channel for one frame. They may be edited, and used again at another point.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Noise {
    /// A value for each real sample. On a Gaussian channel the values are standard normal, and the link scales them. On
    /// the BSC and the BEC, 1 flips or erases a bit, and 0 leaves it.
    pub samples: Vec<f32>,
    /// With fading, one gain for each symbol, with a mean square of 1. Otherwise none.
    pub gains: Vec<f32>,
}

/// A modulator, a channel at one point, and a demapper.
///
/// A frame may have any length: zeros fill its last symbol. Each step refuses slices that do not fit the frame.
#[derive(Clone, Debug)]
pub struct Link {
    scheme: Scheme,
    point: f64,
    variance: f64,
    mapper: Mapper,
    channel_model: ChannelModel,
    level: Level,
}

impl Link {
    /// The link at `point`, an Eb/N0 in dB or a probability. `rate` is payload bits over sent bits.
    ///
    /// Refuses a point outside the channel's range, and a rate that is not positive.
    pub fn new(scheme: impl Into<Scheme>, point: f64, rate: f64) -> Result<Self, Error> {
        let scheme = scheme.into();
        scheme.channel().check_point(point)?;
        if !(rate > 0.0 && rate.is_finite()) {
            return Err(Error::Rate(rate));
        }
        let modulation = scheme.modulation();
        let payload_bits_per_symbol = rate * modulation.bits_per_symbol() as f64;
        // libm's functions, unlike the platform's, give the same bits everywhere.
        let variance = 1.0 / (2.0 * payload_bits_per_symbol * libm::exp10(point / 10.0));
        let channel_model =
            ChannelModel::new(scheme.channel(), point, variance, modulation.is_complex());
        let (mapper, level) = (Mapper::new(modulation), widest_within(u32::MAX));
        Ok(Self { scheme, point, variance, mapper, channel_model, level })
    }

    /// The same link, using vectors of at most `bits` bits. The limit changes the speed, and never an LLR.
    ///
    /// A new link has no limit. [`instruction_set::widest_within`] says which instructions a limit leaves.
    pub fn with_max_vector_bits(mut self, bits: u32) -> Self {
        self.level = widest_within(bits);
        self
    }

    /// Its Eb/N0 in dB, or its probability.
    pub fn point(&self) -> f64 {
        self.point
    }

    /// Sends a frame's bits in this order, and puts their LLRs back. Refuses an order that is no permutation.
    pub fn with_interleaver(
        mut self,
        order: impl IntoIterator<Item = usize>,
    ) -> Result<Self, Error> {
        let order: Box<[usize]> = order.into_iter().collect();
        let mut sorted = order.to_vec();
        sorted.sort_unstable();
        if !sorted.into_iter().eq(0..order.len()) {
            return Err(Error::Interleaver(order.len()));
        }
        self.mapper.interleaver = order;
        Ok(self)
    }

    /// The same link with no signal, so that the receiver gets only noise. This does not change the BSC or the BEC, on
    /// which you should send random bits instead.
    pub fn without_signal(mut self) -> Self {
        self.channel_model.remove_signal();
        self
    }

    /// The channel, modulation and demapper.
    pub fn scheme(&self) -> Scheme {
        self.scheme
    }

    /// N0 / 2, the variance of the noise in a real sample. The BSC and the BEC have none.
    pub fn noise_variance(&self) -> Option<f64> {
        self.scheme.channel().has_ebn0().then_some(self.variance)
    }

    /// The number of real samples that carry a frame of `bits`.
    #[inline]
    pub fn sample_count(&self, bits: usize) -> usize {
        let modulation = self.scheme.modulation();
        match modulation.bits_per_symbol() {
            1 => bits,
            bits_per_symbol => bits.div_ceil(bits_per_symbol) * modulation.samples_per_symbol(),
        }
    }

    /// Step 1: turns `bits` into the real `samples` of their symbols.
    pub fn map(&self, bits: &BitVec, samples: &mut Vec<f32>) -> Result<(), Error> {
        self.check_frame(bits.len())?;
        samples.resize(self.sample_count(bits.len()), 0.0);
        for first in (0..samples.len()).step_by(BATCH) {
            store(self.mapper.map(bits, first), &mut samples[first..]);
        }
        Ok(())
    }

    /// Draws the noise for a frame of `bits`, as [`transmit`](Self::transmit) would.
    pub fn draw_noise(&self, bits: usize, rng: &mut impl Rng, noise: &mut Noise) {
        let count = self.sample_count(bits);
        let samples_per_symbol = self.scheme.modulation().samples_per_symbol();
        noise.samples.resize(count, 0.0);
        noise.gains.clear();
        dispatch!(self.level, _simd => {
            for samples in noise.samples.chunks_mut(BATCH) {
                let drawn = self.channel_model.draw_noise(rng);
                store(drawn.samples, samples);
                let missing = self.gain_count(count) - noise.gains.len();
                noise.gains.extend(drawn.gains.iter().step_by(samples_per_symbol).take(missing));
            }
        });
    }

    /// Step 2: passes `samples` through the channel.
    ///
    /// On a Gaussian channel the samples come out multiplied by 4 / N0. At that scale, a BPSK sample equals its LLR.
    pub fn add_noise(&self, noise: &Noise, samples: &mut [f32]) -> Result<(), Error> {
        self.check_noise(noise, samples.len())?;
        for first in (0..samples.len()).step_by(BATCH) {
            let samples = &mut samples[first..];
            store(
                self.channel_model.add_noise(&load(samples), &self.noise_from(noise, first)),
                samples,
            );
        }
        Ok(())
    }

    /// Step 3: turns received `samples`, at the scale of [`add_noise`](Self::add_noise), into a frame's `llrs`.
    pub fn demap(&self, samples: &[f32], gains: &[f32], llrs: &mut [f32]) -> Result<(), Error> {
        self.check_frame(llrs.len())?;
        check_length("samples", self.sample_count(llrs.len()), samples.len())?;
        check_length("gains", self.gain_count(samples.len()), gains.len())?;
        dispatch!(self.level, _simd => {
            for first in (0..samples.len()).step_by(BATCH) {
                let gains = self.gains_from(gains, first);
                self.demap_batch(&load(&samples[first..]), &gains, first, llrs);
            }
        });
        Ok(())
    }

    /// All three steps, with the given noise. It does not allocate.
    pub fn receive(&self, bits: &BitVec, noise: &Noise, llrs: &mut [f32]) -> Result<(), Error> {
        let count = self.checked_sample_count(bits, llrs)?;
        self.check_noise(noise, count)?;
        dispatch!(self.level, _simd => {
            for first in (0..count).step_by(BATCH) {
                self.receive_batch(bits, &self.noise_from(noise, first), first, llrs);
            }
        });
        Ok(())
    }

    /// All three steps, with noise drawn from `rng`. It does not allocate.
    pub fn transmit(
        &self,
        bits: &BitVec,
        rng: &mut impl Rng,
        llrs: &mut [f32],
    ) -> Result<(), Error> {
        let count = self.checked_sample_count(bits, llrs)?;
        if self.scheme.modulation() == Modulation::Bpsk && self.mapper.is_bitwise() {
            dispatch!(self.level, _simd => {
                for (index, llrs) in llrs.chunks_mut(BATCH).enumerate() {
                    store(self.channel_model.transmit_bpsk(batch_bits(bits, index * BATCH), rng), llrs);
                }
            });
            return Ok(());
        }
        dispatch!(self.level, _simd => {
            for first in (0..count).step_by(BATCH) {
                self.receive_batch(bits, &self.channel_model.draw_noise(rng), first, llrs);
            }
        });
        Ok(())
    }

    #[inline(always)]
    fn receive_batch(&self, bits: &BitVec, noise: &BatchNoise, first: usize, llrs: &mut [f32]) {
        let sent = self.mapper.map(bits, first);
        let received = self.channel_model.add_noise(&sent, noise);
        self.demap_batch(&received, &noise.gains, first, llrs);
    }

    #[inline(always)]
    fn demap_batch(&self, received: &Batch, gains: &Batch, first: usize, llrs: &mut [f32]) {
        let matched = self.channel_model.bpsk_llrs(received, gains);
        let constellation = &self.mapper.constellation;
        if constellation.label_bits() == 1 {
            let size = constellation.amplitude(0);
            self.mapper.place_llrs(&[batch_of(|sample| size * matched[sample])], first, llrs);
        } else {
            let scale = (2.0 / self.variance) as f32;
            let power = batch_of(|sample| scale * gains[sample] * gains[sample]);
            let by_bit = constellation.demap(self.scheme.demapper(), &matched, &power);
            self.mapper.place_llrs(&by_bit, first, llrs);
        }
    }

    #[inline(always)]
    fn noise_from(&self, noise: &Noise, first: usize) -> BatchNoise {
        let gains = self.gains_from(&noise.gains, first);
        BatchNoise { samples: load(&noise.samples[first..]), gains }
    }

    /// The gain of each sample from `first` on, given that of each symbol.
    #[inline(always)]
    fn gains_from(&self, gains: &[f32], first: usize) -> Batch {
        if gains.is_empty() {
            [1.0; BATCH]
        } else if self.scheme.modulation().is_complex() {
            let gains = load(&gains[first / 2..]);
            batch_of(|sample| gains[sample / 2])
        } else {
            load(&gains[first..])
        }
    }

    fn gain_count(&self, samples: usize) -> usize {
        let symbols = samples.div_ceil(self.scheme.modulation().samples_per_symbol());
        if self.scheme.channel() == Channel::Rayleigh { symbols } else { 0 }
    }

    #[inline]
    fn checked_sample_count(&self, bits: &BitVec, llrs: &[f32]) -> Result<usize, Error> {
        self.check_frame(bits.len())?;
        check_length("LLRs", bits.len(), llrs.len())?;
        Ok(self.sample_count(bits.len()))
    }

    #[inline]
    fn check_frame(&self, bits: usize) -> Result<(), Error> {
        match self.mapper.interleaver.len() {
            0 => Ok(()),
            interleaved => check_length("bits", interleaved, bits),
        }
    }

    fn check_noise(&self, noise: &Noise, samples: usize) -> Result<(), Error> {
        check_length("noise samples", samples, noise.samples.len())?;
        check_length("gains", self.gain_count(samples), noise.gains.len())
    }
}

#[inline]
fn check_length(what: &'static str, expected: usize, found: usize) -> Result<(), Error> {
    if found == expected { Ok(()) } else { Err(Error::Length { what, expected, found }) }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::Demapper;

    #[test]
    fn every_vector_width_gives_the_same_llrs() {
        let bits = BitVec::from_fn(100_003, |index| index % 3 == 0).unwrap();
        for &channel in Channel::ALL {
            let scheme = |&modulation| Scheme::new(channel, modulation, Demapper::Exact).ok();
            for scheme in Modulation::ALL.iter().filter_map(scheme) {
                let [wide, middle, narrow] = [512, 256, 0].map(|limit| {
                    let link = Link::new(scheme, 0.25, 0.5).unwrap().with_max_vector_bits(limit);
                    assert_eq!(format!("{:?}", link.level), format!("{:?}", widest_within(limit)));
                    let mut llrs = vec![0.0; bits.len()];
                    link.transmit(&bits, &mut ChaCha8Rng::seed_from_u64(1), &mut llrs).unwrap();
                    llrs.into_iter().map(f32::to_bits).collect::<Vec<_>>()
                });
                assert!(wide == narrow && middle == narrow, "{scheme:?}");
            }
        }
    }
}
