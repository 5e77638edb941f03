//! One frame: what the channel said, and the nearest codeword so far.

use bit_algebra::BitVec;

/// The nearest codeword found in a frame.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Candidate {
    /// Its N bits.
    pub codeword: BitVec,
    /// The sum of |LLR| where it disagrees with the channel's signs. An infinite LLR counts as 2^111.
    pub distance: f32,
    /// How many passes arrived at this codeword.
    pub hits: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct ReceivedFrame {
    /// The channel's hard decisions.
    pub(crate) signs: BitVec,
    /// The |LLR| of each position, which is the cost of disagreeing with its hard decision.
    pub(crate) weights: Vec<f32>,
    pub(crate) best: Candidate,
}

impl ReceivedFrame {
    /// A frame of which nothing is known, as long as `codeword`.
    pub(crate) fn new(codeword: &BitVec) -> Self {
        let best = Candidate { codeword: codeword.clone(), distance: f32::INFINITY, hits: 0 };
        Self { signs: codeword.clone(), weights: vec![0.0; codeword.len()], best }
    }

    pub(crate) fn start(&mut self, llrs: &[f32]) {
        pack_signs(llrs, &mut self.signs);
        for (weight, &llr) in self.weights.iter_mut().zip(llrs) {
            *weight = llr_rules::to_finite(llr).abs();
        }
        (self.best.distance, self.best.hits) = (f32::INFINITY, 0);
    }

    /// Only codewords nearer than this bound are worth finding. It is rounded up, so that the best one can be found
    /// again.
    pub(crate) fn bound(&self) -> f64 {
        f64::from(self.best.distance.next_up())
    }

    /// Keeps `codeword` if it is the nearest so far, or counts a hit if it is the same as the nearest.
    pub(crate) fn offer(&mut self, codeword: &BitVec) {
        if self.best.hits > 0 && *codeword == self.best.codeword {
            self.best.hits = self.best.hits.saturating_add(1);
            return;
        }
        let errors = codeword.words().iter().zip(self.signs.words()).map(|(a, b)| a ^ b);
        let distance = weigh(errors, &self.weights) as f32;
        if distance < self.best.distance {
            self.best.codeword.clone_from(codeword);
            (self.best.distance, self.best.hits) = (distance, 1);
        }
    }
}

#[inline(always)]
pub(crate) fn pack_signs(llrs: &[f32], signs: &mut BitVec) {
    signs.edit_words(|words| {
        for (word, llrs) in words.iter_mut().zip(llrs.chunks(64)) {
            *word = pack(llrs.iter().map(|&llr| llr < 0.0));
        }
    });
}

/// Packs up to 64 bits into a `u64`, the first bit lowest.
#[inline(always)]
pub(crate) fn pack(bits: impl Iterator<Item = bool>) -> u64 {
    bits.enumerate().fold(0, |word, (index, bit)| word | u64::from(bit) << index)
}

/// The indices of the ones in `word`, in increasing order.
#[inline(always)]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let index = (word != 0).then_some(word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(index)
    })
}

/// The sum of the weights where the packed `errors` have ones.
#[inline(always)]
pub(crate) fn weigh(errors: impl Iterator<Item = u64>, weights: &[f32]) -> f64 {
    let mut sum = 0.0;
    for (word, weights) in errors.zip(weights.chunks(64)) {
        ones(word).for_each(|index| sum += f64::from(weights[index]));
    }
    sum
}
