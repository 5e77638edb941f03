//! Weighted failing frames, which follow the noise from one level to the next.

use libm::exp;
use rand::{Rng, RngExt};

use crate::Codec;
use crate::frame::Frame;
use crate::moves::Move;
use crate::noise_level::{NoiseLevel, energy};
use crate::trial::Trial;

/// The variance of the weights, whose mean is 1, above which the frames are resampled.
const MAX_WEIGHT_VARIANCE: f64 = 0.15;

#[derive(Clone, Copy)]
pub(crate) struct Member {
    /// The counted frame that this one descends from.
    pub ancestor: usize,
    pub weight: f64,
    pub bit_errors: usize,
}

#[derive(Default)]
pub(crate) struct Population {
    frames: Vec<Frame>,
    /// One for each frame.
    members: Vec<Member>,
    /// The frames as they would be after a move, or after resampling.
    candidates: Vec<Frame>,
}

impl Population {
    /// Adds a counted failure.
    pub fn push(&mut self, frame: &Frame, bit_errors: usize) {
        self.members.push(Member { ancestor: self.frames.len(), weight: 1.0, bit_errors });
        self.frames.push(frame.clone());
        self.candidates.push(frame.clone());
    }

    pub fn members(&self) -> &[Member] {
        &self.members
    }

    /// Reweights the frames for the level `to`, and returns the ratio of the error rate there to the rate at `from`.
    pub fn reweight(&mut self, from: NoiseLevel, to: NoiseLevel) -> f64 {
        let samples = self.frames[0].noise.samples.len();
        let [(old_constant, old_slope), (constant, slope)] =
            [from, to].map(|level| level.log_density(samples));
        for (member, frame) in self.members.iter_mut().zip(&self.frames) {
            member.weight *=
                exp(constant - old_constant + (slope - old_slope) * energy(&frame.noise));
        }
        let mean = self.mean(|member| member.weight);
        self.members.iter_mut().for_each(|member| member.weight /= mean);
        mean
    }

    /// Systematic resampling, once the weights are uneven: each frame gets as many copies as its weight, rounded at random.
    pub fn resample(&mut self, rng: &mut impl Rng) {
        if self.mean(|member| (member.weight - 1.0).powi(2)) <= MAX_WEIGHT_VARIANCE {
            return;
        }
        let (parents, offset) = (self.members.clone(), rng.random::<f64>());
        let (mut parent, mut cumulative_weight) = (0, parents[0].weight);
        for (index, copy) in self.candidates.iter_mut().enumerate() {
            while cumulative_weight <= index as f64 + offset && parent + 1 < parents.len() {
                parent += 1;
                cumulative_weight += parents[parent].weight;
            }
            copy.copy_from(&self.frames[parent]);
            self.members[index] = Member { weight: 1.0, ..parents[parent] };
        }
        std::mem::swap(&mut self.frames, &mut self.candidates);
    }

    /// Changes each frame, and keeps the change if the frame still fails.
    pub fn try_move<C: Codec>(
        &mut self,
        change: &mut Move,
        level: NoiseLevel,
        trial: &mut Trial<C>,
        rng: &mut impl Rng,
    ) -> Result<(), C::Error> {
        self.candidates
            .iter_mut()
            .zip(&self.frames)
            .for_each(|(copy, frame)| copy.copy_from(frame));
        change.apply(&mut self.candidates, level, trial.link, rng);
        let mut kept = 0;
        for (index, outcome) in trial.outcomes(&self.candidates)?.iter().enumerate() {
            if outcome.is_left_to_splitting() {
                std::mem::swap(&mut self.frames[index], &mut self.candidates[index]);
                self.members[index].bit_errors = outcome.bit_errors;
                kept += 1;
            }
        }
        change.adapt(f64::from(kept) / self.frames.len() as f64);
        Ok(())
    }

    fn mean(&self, value: impl Fn(&Member) -> f64) -> f64 {
        self.members.iter().map(value).sum::<f64>() / self.members.len() as f64
    }
}
