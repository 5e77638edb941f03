//! One axis of a square constellation. Gray QAM is two such axes, which are mapped and demapped separately.
//!
//! A *label* is the bits of one sample, the first in its lowest place. A symbol's even bits label its in-phase sample,
//! and its odd bits the other.
//!
//! Source: 3GPP TS 38.211, 5.1.

use crate::batch::{BATCH, Batch, batch_of};
use crate::math::{exp_of_negative, larger, ln};
use crate::{Demapper, Modulation};

/// The most bits in a label.
pub(crate) const MAX_LABEL_BITS: usize = 4;
const MAX_LABELS: usize = 1 << MAX_LABEL_BITS;

/// The amplitude of each label.
#[derive(Clone, Debug)]
pub(crate) struct Constellation {
    amplitudes: [f32; MAX_LABELS],
    label_bits: usize,
}

impl Constellation {
    pub fn new(modulation: Modulation) -> Self {
        let label_bits = modulation.bits_per_sample();
        // For 64-QAM, (1 - 2 b0) (4 - (1 - 2 b2) (2 - (1 - 2 b4))).
        let odd_integer = |label: usize| {
            (0..label_bits).rev().fold(0, |inner: i32, bit| {
                let sign = 1 - 2 * (label >> bit & 1) as i32;
                sign * ((1 << (label_bits - 1 - bit)) - inner)
            })
        };
        let energy = modulation.samples_per_symbol() * ((1 << (2 * label_bits)) - 1) / 3;
        let amplitude = |label| (f64::from(odd_integer(label)) / (energy as f64).sqrt()) as f32;
        Self { amplitudes: std::array::from_fn(amplitude), label_bits }
    }

    #[inline(always)]
    pub fn label_bits(&self) -> usize {
        self.label_bits
    }

    #[inline(always)]
    pub fn amplitude(&self, label: usize) -> f32 {
        self.amplitudes[label]
    }

    /// The index among the sent bits of one bit of a sample's label.
    #[inline(always)]
    pub fn place(&self, sample: usize, bit: usize) -> usize {
        2 * (sample / 2 * self.label_bits + bit) + sample % 2
    }

    /// The LLRs of each bit of the labels, given `scale * gain * y` and `scale * gain²`, where `scale` is 4 / N0.
    ///
    /// ```text
    /// metric(a) = -(y - gain * a)² / N0, without the term that all amplitudes share
    /// exact:    LLR = ln Σ exp(metric(a)) over the labels with a 0, minus the same over those with a 1
    /// max-log:  LLR = max metric(a) over the labels with a 0, minus the same over those with a 1
    /// ```
    #[inline(always)]
    pub fn demap(
        &self,
        demapper: Demapper,
        matched: &Batch,
        power: &Batch,
    ) -> [Batch; MAX_LABEL_BITS] {
        let mut metrics = [[0.0; BATCH]; MAX_LABELS];
        let metrics = &mut metrics[..1 << self.label_bits];
        for (metric, &amplitude) in metrics.iter_mut().zip(&self.amplitudes) {
            let half = amplitude / 2.0;
            *metric = batch_of(|sample| half * (matched[sample] - half * power[sample]));
        }
        let mut llrs = [[0.0; BATCH]; MAX_LABEL_BITS];
        for (bit, llrs) in llrs.iter_mut().enumerate().take(self.label_bits) {
            let zero = log_likelihood(demapper, metrics, bit, 0);
            let one = log_likelihood(demapper, metrics, bit, 1);
            *llrs = batch_of(|sample| zero[sample] - one[sample]);
        }
        llrs
    }
}

/// Combines the metrics of the labels whose `bit` has this `value`: their log-sum-exp, or their maximum for max-log.
#[inline(always)]
fn log_likelihood(demapper: Demapper, metrics: &[Batch], bit: usize, value: usize) -> Batch {
    let labels = (0..metrics.len()).filter(|label| label >> bit & 1 == value);
    let mut best = [f32::MIN; BATCH];
    for label in labels.clone() {
        best = batch_of(|sample| larger(best[sample], metrics[label][sample]));
    }
    match demapper {
        Demapper::MaxLog => best,
        Demapper::Exact => {
            let mut sums = [0.0; BATCH];
            for label in labels {
                for ((sum, metric), best) in sums.iter_mut().zip(&metrics[label]).zip(&best) {
                    *sum += exp_of_negative(metric - best);
                }
            }
            for (best, &sum) in best.iter_mut().zip(&sums) {
                *best += ln(sum);
            }
            best
        }
    }
}
