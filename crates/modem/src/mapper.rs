//! Between a frame's bits and the labels of a batch of samples: interleaving, padding and the constellation.

use bit_algebra::BitVec;

use crate::Modulation;
use crate::batch::{BATCH, Batch, choose, store};
use crate::constellation::Constellation;

#[derive(Clone, Debug)]
pub(crate) struct Mapper {
    pub constellation: Constellation,
    /// For each sent bit, its index in the frame. Empty if the bits keep their order.
    pub interleaver: Box<[usize]>,
}

impl Mapper {
    pub fn new(modulation: Modulation) -> Self {
        Self { constellation: Constellation::new(modulation), interleaver: Box::default() }
    }

    /// Whether sample i carries bit i and no other.
    #[inline(always)]
    pub fn is_bitwise(&self) -> bool {
        self.constellation.label_bits() == 1 && self.interleaver.is_empty()
    }

    /// The amplitudes from sample `first` on.
    #[inline(always)]
    pub fn map(&self, bits: &BitVec, first: usize) -> Batch {
        if self.is_bitwise() {
            let size = self.constellation.amplitude(0);
            return choose(batch_bits(bits, first), -size, size);
        }
        let mut labels = [0; BATCH];
        for bit in 0..self.constellation.label_bits() {
            for (sample, label) in labels.iter_mut().enumerate() {
                *label |= usize::from(bits.get(self.index(first + sample, bit))) << bit;
            }
        }
        labels.map(|label| self.constellation.amplitude(label))
    }

    /// Writes the LLRs of the samples from `first` on to their places in a frame's `llrs`, and drops those of padding
    /// bits. `by_bit` has a batch for each bit of the labels.
    #[inline(always)]
    pub fn place_llrs(&self, by_bit: &[Batch], first: usize, llrs: &mut [f32]) {
        if self.is_bitwise() {
            return store(by_bit[0], &mut llrs[first..]);
        }
        for (bit, batch) in by_bit.iter().enumerate().take(self.constellation.label_bits()) {
            for (sample, &llr) in batch.iter().enumerate() {
                if let Some(place) = llrs.get_mut(self.index(first + sample, bit)) {
                    *place = llr;
                }
            }
        }
    }

    /// The index in the frame of one bit of a sample. A padding bit has an index past the end.
    #[inline(always)]
    fn index(&self, sample: usize, bit: usize) -> usize {
        let place = self.constellation.place(sample, bit);
        self.interleaver.get(place).copied().unwrap_or(place)
    }
}

/// The bits from `first` on, which is a multiple of the batch size.
#[inline(always)]
pub(crate) fn batch_bits(bits: &BitVec, first: usize) -> u32 {
    (bits.words()[first / 64] >> (first % 64)) as u32
}
