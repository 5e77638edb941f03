//! Rate matching (TS 38.212, 5.4.1): which of the N coded bits are sent, and in which order.

use std::fmt;

use polar_code::{BitVec, Construction};

use crate::{Error, interleavers};

/// How E bits are made of a codeword's N, after the sub-block interleaver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RateMatching {
    /// E ≥ N: the word is sent round and round.
    Repetition,
    /// The first bits are not sent, and the receiver knows nothing of them.
    Puncturing,
    /// The last bits are made zero and not sent.
    Shortening,
    /// Each bit is sent once, in bit-reversed order and with no sub-block interleaver.
    BitReversal,
}

impl fmt::Display for RateMatching {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Repetition => "repetition",
            Self::Puncturing => "puncturing",
            Self::Shortening => "shortening",
            Self::BitReversal => "bit reversal",
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RateMatcher {
    pub(crate) mode: RateMatching,
    pub(crate) has_channel_interleaver: bool,
    length: usize,
    /// For each bit sent, its place in the codeword.
    sources: Vec<u16>,
}

impl RateMatcher {
    /// `dimension` counts the payload and its CRC, but no parity-check bits.
    pub(crate) fn new(length: usize, dimension: usize, coded_len: usize) -> Self {
        let mode = if coded_len >= length {
            RateMatching::Repetition
        } else if 16 * dimension <= 7 * coded_len {
            RateMatching::Puncturing
        } else {
            RateMatching::Shortening
        };
        Self::with_mode(mode, length, coded_len)
    }

    /// This matcher, unless a frozen set allows only the other way to drop bits.
    pub(crate) fn suited_to(self, construction: &Construction) -> Self {
        let Construction::FrozenSet(frozen) = construction else { return self };
        let other_mode = match self.mode {
            RateMatching::Repetition | RateMatching::BitReversal => return self,
            RateMatching::Puncturing => RateMatching::Shortening,
            RateMatching::Shortening => RateMatching::Puncturing,
        };
        let other = Self::with_mode(other_mode, self.length, self.sources.len());
        let suits = |matcher: &Self| {
            let dimension = self.length.saturating_sub(frozen.len());
            matcher.best_positions(construction, 1.0, dimension).is_ok()
        };
        if !suits(&self) && suits(&other) { other } else { self }
    }

    fn with_mode(mode: RateMatching, length: usize, coded_len: usize) -> Self {
        let skipped = if mode == RateMatching::Puncturing { length - coded_len } else { 0 };
        let buffer: Vec<u16> = interleavers::sub_block(length).map(|place| place as u16).collect();
        let sources = buffer.into_iter().cycle().skip(skipped).take(coded_len).collect();
        Self { mode, has_channel_interleaver: false, length, sources }
    }

    pub(crate) fn bit_reversal(length: usize) -> Self {
        let reversed = |place: u16| place.reverse_bits() >> (u16::BITS - length.ilog2());
        let sources = (0..length as u16).map(reversed).collect();
        Self { mode: RateMatching::BitReversal, has_channel_interleaver: false, length, sources }
    }

    pub(crate) fn with_channel_interleaver(self) -> Self {
        let places = interleavers::channel(self.sources.len());
        let sources = places.map(|place| self.sources[place]).collect();
        Self { sources, has_channel_interleaver: true, ..self }
    }

    /// The place in the codeword of the bit that is sent at `index`.
    pub(crate) fn source_of(&self, index: usize) -> usize {
        self.sources[index].into()
    }

    /// The places of the bits that are made zero and not sent, rising.
    pub(crate) fn shortened(&self) -> Vec<usize> {
        let copies = self.copies();
        (0..self.length).filter(|&place| copies[place].is_infinite()).collect()
    }

    /// How often each coded bit is sent. A shortened bit counts as infinitely often.
    fn copies(&self) -> Vec<f64> {
        let mut copies = vec![0.0; self.length];
        self.sources.iter().for_each(|&source| copies[usize::from(source)] += 1.0);
        if self.mode == RateMatching::Shortening {
            copies
                .iter_mut()
                .filter(|copies| **copies == 0.0)
                .for_each(|copies| *copies = f64::INFINITY);
        }
        copies
    }

    /// The `count` best positions that rate matching leaves usable, least reliable first.
    pub(crate) fn best_positions(
        &self,
        construction: &Construction,
        rate: f64,
        count: usize,
    ) -> Result<Vec<usize>, Error> {
        let copies = self.copies();
        // The prefix mends an order that ignores puncturing. A frozen set is its author's own choice.
        let is_explicit = matches!(construction, Construction::FrozenSet(_));
        let first = if is_explicit { 0 } else { self.frozen_prefix() };
        let is_sent = |position: usize| copies[position] > 0.0 && copies[position].is_finite();
        let usable = |position: usize| position >= first && is_sent(position);
        Ok(construction.best_positions(&copies, rate, count, usable)?)
    }

    /// Puncturing also weakens the first positions, so they are frozen (5.4.1.1).
    fn frozen_prefix(&self) -> usize {
        let (length, coded) = (self.length, self.sources.len());
        match self.mode {
            RateMatching::Puncturing if 4 * coded >= 3 * length => {
                (3 * length - 2 * coded).div_ceil(4)
            }
            RateMatching::Puncturing => (9 * length - 4 * coded).div_ceil(16),
            RateMatching::Repetition | RateMatching::Shortening | RateMatching::BitReversal => 0,
        }
    }

    /// Writes the bits sent of `codeword` into `words`, from bit `start` on. They must be zero there.
    pub(crate) fn select(&self, codeword: &BitVec, words: &mut [u64], start: usize) {
        let (head, rest) =
            self.sources.split_at((start.wrapping_neg() % 64).min(self.sources.len()));
        let gather = |sources: &[u16]| {
            let bits = sources.iter().rev().map(|&source| codeword.get(usize::from(source)));
            bits.fold(0, |word: u64, bit| word << 1 | u64::from(bit))
        };
        words[start / 64] |= gather(head) << (start % 64);
        let whole_words = words[start.div_ceil(64)..].iter_mut();
        whole_words.zip(rest.chunks(64)).for_each(|(word, sources)| *word = gather(sources));
    }

    /// Turns one block's received LLRs into those of its N coded bits.
    pub(crate) fn recover(&self, received: &[f32], llrs: &mut [f32]) {
        llrs.fill(if self.mode == RateMatching::Shortening { f32::INFINITY } else { 0.0 });
        let received = self.sources.iter().map(|&source| usize::from(source)).zip(received);
        if self.sources.len() > self.length {
            // A known copy makes the bit known, and known copies that contradict each other cancel.
            received.for_each(|(place, &llr)| llrs[place] += llr_rules::to_finite(llr));
            llrs.iter_mut().for_each(|llr| *llr = llr_rules::to_infinite(*llr));
        } else {
            received.for_each(|(place, &llr)| llrs[place] = llr);
        }
    }
}
