//! Random changes to a frame's noise.
//!
//! Each move is reversible under the distribution of the noise level. A frame keeps a change only if it still fails, so
//! it remains an unbiased sample of the failing frames.

use libm::{exp, log};
use modem::{Link, Noise};
use rand::seq::IteratorRandom;
use rand::{Rng, RngExt};

use crate::frame::Frame;
use crate::noise_level::NoiseLevel;

/// The share of the changes that should be kept.
const WANTED_ACCEPTANCE: f64 = 0.25;
/// A sample's chance of being redrawn falls exponentially, at this rate, with the number of standard deviations by which
/// it opposes the signal.
const REDRAW_DECAY: f64 = 1.2;
/// The share of the changes that also draw a new seed for the decoder.
const NEW_SEED_SHARE: f64 = 0.125;

#[derive(Clone, Copy)]
enum MoveKind {
    /// Redraws normal samples, but seldom those that oppose the signal, since those cause the failure.
    RedrawHarmless,
    /// Mixes a little fresh noise into every normal sample.
    Perturb,
    /// Redraws a few binary samples.
    Redraw,
    /// Moves flips or erasures to other positions.
    Relocate,
}

/// A kind of change, whose size adapts to how many of its changes are kept.
pub(crate) struct Move {
    kind: MoveKind,
    size: f64,
    max_size: f64,
    fresh: Noise,
    /// A sample is redrawn if it and its replacement both lie above its threshold.
    thresholds: Vec<f32>,
}

impl Move {
    /// The moves that take turns at levels like this one.
    pub fn all(level: NoiseLevel, samples: usize) -> [Self; 2] {
        let samples = samples as f64;
        let kinds = match level {
            NoiseLevel::Gaussian { .. } => {
                [(MoveKind::RedrawHarmless, 0.5, 100.0), (MoveKind::Perturb, 0.1, 1.0)]
            }
            NoiseLevel::Binary { .. } => {
                [(MoveKind::Redraw, samples / 16.0, samples), (MoveKind::Relocate, 1.0, samples)]
            }
        };
        kinds.map(|(kind, size, max_size)| {
            let (fresh, thresholds) = Default::default();
            Self { kind, size, max_size, fresh, thresholds }
        })
    }

    /// Changes each of `frames`, whose noise is at `level`.
    pub fn apply(
        &mut self,
        frames: &mut [Frame],
        level: NoiseLevel,
        link: &Link,
        rng: &mut impl Rng,
    ) {
        if let (MoveKind::RedrawHarmless, NoiseLevel::Gaussian { deviation }) = (self.kind, level) {
            let threshold =
                |_| (deviation * log(rng.random::<f64>() / self.size) / REDRAW_DECAY) as f32;
            self.thresholds.clear();
            self.thresholds.extend(frames[0].noise.samples.iter().map(threshold));
        }
        for frame in frames {
            level.draw(link, frame.sent.codeword.len(), rng, &mut self.fresh);
            self.change(&mut frame.noise.samples, &frame.sent.samples, rng);
            if rng.random_bool(NEW_SEED_SHARE) {
                frame.draw_seed(rng);
            }
        }
    }

    /// Makes the next changes larger if too many of the last were kept, and smaller if too few.
    pub fn adapt(&mut self, acceptance: f64) {
        self.size = (self.size * exp(acceptance - WANTED_ACCEPTANCE)).clamp(1e-6, self.max_size);
    }

    fn change(&self, noise: &mut [f32], sent: &[f32], rng: &mut impl Rng) {
        let fresh = &self.fresh.samples;
        match self.kind {
            MoveKind::RedrawHarmless => {
                let others = fresh.iter().zip(sent).zip(&self.thresholds);
                for (old, ((&new, sent), &threshold)) in noise.iter_mut().zip(others) {
                    let sign = 1f32.copysign(*sent);
                    *old = if (sign * *old).min(sign * new) > threshold { new } else { *old };
                }
            }
            MoveKind::Perturb => {
                let (kept, added) = ((1.0 - self.size).sqrt() as f32, self.size.sqrt() as f32);
                noise.iter_mut().zip(fresh).for_each(|(old, new)| *old = kept * *old + added * new);
            }
            MoveKind::Redraw => {
                for _ in 0..self.size.ceil() as usize {
                    let position = rng.random_range(0..noise.len());
                    noise[position] = fresh[position];
                }
            }
            MoveKind::Relocate => {
                for _ in 0..self.size.ceil() as usize {
                    let corrupted = (0..noise.len()).filter(|&position| noise[position] != 0.0);
                    if let Some(from) = corrupted.choose(rng) {
                        noise.swap(from, rng.random_range(0..noise.len()));
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use modem::Channel;
    use rand::SeedableRng;
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn every_move_changes_the_noise_and_keeps_its_distribution() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let cases = [
            (Channel::Awgn, NoiseLevel::Gaussian { deviation: 2.0 }, [0.0, 4.0]),
            (Channel::Bsc, NoiseLevel::Binary { probability: 0.2 }, [0.0, 0.2]),
        ];
        for (channel, level, [mean, square]) in cases {
            let link = Link::new(channel, 0.1, 0.3).unwrap();
            for mut change in Move::all(level, 64) {
                let mut frames = vec![Frame::default(); 2000];
                for frame in &mut frames {
                    let sent = Rc::make_mut(&mut frame.sent);
                    sent.codeword = (0..64).map(|_| rng.random::<bool>()).collect();
                    link.map(&sent.codeword, &mut sent.samples).unwrap();
                    level.draw(&link, 64, &mut rng, &mut frame.noise);
                }
                let before = frames[0].noise.clone();
                (0..20).for_each(|_| change.apply(&mut frames, level, &link, &mut rng));
                assert_ne!(frames[0].noise, before);

                let pairs = frames.iter().flat_map(|f| f.noise.samples.iter().zip(&f.sent.samples));
                let along_signal = pairs.map(|(noise, sent)| f64::from(noise * sent.signum()));
                let moment = |n| along_signal.clone().map(|x| x.powi(n)).sum::<f64>() / 128_000.0;
                assert!((moment(1) - mean).abs() < 0.02, "{channel}: {}", moment(1));
                assert!((moment(2) / square - 1.0).abs() < 0.02, "{channel}: {}", moment(2));
            }
        }
    }
}
