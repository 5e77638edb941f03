//! Rate matching (TS 38.212, 5.4.1): which of the N coded bits are sent, and in which order.

use std::fmt;

use polar_code::{BitVec, Construction, PolarCode};

use crate::{Error, interleavers};

/// How E bits are made of a codeword's N.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RateMatching {
    /// E ≥ N: the codeword is repeated cyclically.
    Repetition,
    /// Some bits are not sent, and the receiver knows nothing of them. In 5G they are the first after the sub-block
    /// interleaver.
    Puncturing,
    /// Some bits are made zero and not sent. In 5G they are the last after the sub-block interleaver.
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
    /// This many positions from position 0 on must stay frozen, unless the user gives the frozen set.
    frozen_prefix: usize,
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

    /// Switches between puncturing and shortening if an explicit frozen set suits only the other mode.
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
        // Puncturing also weakens the first positions, so they are frozen (5.4.1.1).
        let frozen_prefix = match mode {
            RateMatching::Puncturing if 4 * coded_len >= 3 * length => {
                (3 * length - 2 * coded_len).div_ceil(4)
            }
            RateMatching::Puncturing => (9 * length - 4 * coded_len).div_ceil(16),
            RateMatching::Repetition | RateMatching::Shortening | RateMatching::BitReversal => 0,
        };
        Self { mode, has_channel_interleaver: false, length, frozen_prefix, sources }
    }

    /// Sends the codeword with no sub-block interleaver, in its own order or in bit-reversed order, and leaves out the
    /// `unsent` places of that order.
    pub(crate) fn without_interleaver(
        mode: RateMatching,
        length: usize,
        is_bit_reversed: bool,
        unsent: &[usize],
    ) -> Result<Self, Error> {
        let places = PolarCode::from_frozen(length, unsent.iter().copied())
            .map_err(|cause| Error::UnsentBits(cause.to_string()))?;
        if mode == RateMatching::Shortening {
            // Input bit i adds to coded bit j if i has all the ones of j. So a zero at j needs a zero at each such i.
            let above = |&shortened: &usize| {
                (0..length.ilog2()).map(move |stage| (shortened, shortened | 1 << stage))
            };
            let mut pairs = unsent.iter().flat_map(above);
            if let Some((shortened, sent)) = pairs.find(|&(_, place)| !places.is_frozen(place)) {
                return Err(Error::UnsentBits(format!(
                    "bit {shortened} can be zero in every codeword only if bit {sent} is too: \
                     shorten that as well, or a range that ends with the last bit"
                )));
            }
        }
        let source = |&place: &usize| match is_bit_reversed {
            true => interleavers::bit_reversed(place, length) as u16,
            false => place as u16,
        };
        let sources = places.non_frozen().iter().map(source).collect();
        Ok(Self { mode, has_channel_interleaver: false, length, frozen_prefix: 0, sources })
    }

    pub(crate) fn with_channel_interleaver(self) -> Self {
        let places = interleavers::channel(self.sources.len());
        let sources = places.map(|place| self.sources[place]).collect();
        Self { sources, has_channel_interleaver: true, ..self }
    }

    /// The number of bits sent.
    pub(crate) fn coded_len(&self) -> usize {
        self.sources.len()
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
            let unsent = copies.iter_mut().filter(|copies| **copies == 0.0);
            unsent.for_each(|copies| *copies = f64::INFINITY);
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
        // The frozen prefix corrects a ranking that ignores puncturing. An explicit frozen set is taken as it is.
        let is_explicit = matches!(construction, Construction::FrozenSet(_));
        let first = if is_explicit { 0 } else { self.frozen_prefix };
        let at_input = carried_to_input(copies.clone());
        let usable = |position: usize| {
            position >= first && at_input[position] > 0.0 && at_input[position].is_finite()
        };
        Ok(construction.best_positions(&copies, rate, count, usable)?)
    }

    /// Writes the sent bits into `words`, which must be zero from bit `start` on. This equals the loop:
    ///
    /// ```text
    /// for (i, source) in sources: words.bit[start + i] = codeword[source]
    /// ```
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

/// Propagates the numbers of copies from the coded bits to the transform's input. In the result, 0 marks a position
/// that puncturing erases, and infinity marks a position that shortening forces to zero.
fn carried_to_input(mut copies: Vec<f64>) -> Vec<f64> {
    for stage in (0..copies.len().ilog2()).rev() {
        for block in copies.chunks_mut(2 << stage) {
            let (upper, lower) = block.split_at_mut(1 << stage);
            upper.iter_mut().zip(lower).for_each(|(a, b)| (*a, *b) = (a.min(*b), a.max(*b)));
        }
    }
    copies
}
