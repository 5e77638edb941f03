//! The low end of a weight spectrum.

use bit_algebra::BitVec;
use modem::Channel;

use super::missing::MissingCodewords;
use crate::pairwise_error;

/// The low-weight nonzero codewords of a code. With affine checks, they are the differences between its codewords.
#[derive(Clone, Debug, PartialEq)]
pub struct Spectrum {
    pub(super) terms: Vec<Term>,
    pub(super) words: Vec<Word>,
    pub(super) max_weight: usize,
    pub(super) exact_up_to: usize,
    pub(super) least_coverage: f64,
    pub(super) missing: MissingCodewords,
}

/// The codewords of one weight.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Term {
    /// The number of ones among the sent bits.
    pub weight: usize,
    /// The number of distinct codewords that were found. The code has at least this many.
    pub count: u64,
    /// Whether the count is proved to be complete.
    pub exact: bool,
    /// The estimated probability that no codeword is missing from the count. It is 1 if the count is exact.
    pub probability_complete: f64,
}

/// A low-weight codeword. Adding it to any codeword gives another codeword.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Word {
    /// The number of ones among the sent bits.
    pub weight: usize,
    /// Its K non-frozen bits.
    pub bits: BitVec,
    /// Its N bits, before rate matching.
    pub codeword: BitVec,
}

impl Spectrum {
    /// A term for each weight at which a codeword was found, by rising weight.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// Up to [`max_words`](crate::Search::max_words) of the codewords that were found, lowest weight first.
    pub fn words(&self) -> &[Word] {
        &self.words
    }

    /// The greatest weight that was searched for.
    pub fn max_weight(&self) -> usize {
        self.max_weight
    }

    /// Up to this weight, every count is exact, and a weight without a term has no codeword.
    pub fn exact_up_to(&self) -> usize {
        self.exact_up_to
    }

    /// Whether every weight that was searched for is counted exactly.
    pub fn is_exact(&self) -> bool {
        self.exact_up_to == self.max_weight
    }

    /// The estimated probability that a given codeword of the greatest weight was found. It is higher for lower
    /// weights.
    pub fn least_coverage(&self) -> f64 {
        self.least_coverage
    }

    /// The minimum distance, if it is proved.
    pub fn minimum_distance(&self) -> Option<usize> {
        let lightest = self.terms.first()?.weight;
        (lightest <= self.exact_up_to + 1).then_some(lightest)
    }

    /// The union bound on the frame error rate of maximum-likelihood decoding, truncated to the codewords that were found.
    ///
    /// At low SNR, codewords of higher weight matter, and the truncated sum is not a bound. Use
    /// [`union_bound_remainder`](Self::union_bound_remainder) to detect that. The arguments are those of
    /// [`pairwise_error`].
    pub fn union_bound(&self, channel: Channel, point: f64, rate: f64) -> f64 {
        let term =
            |term: &Term| term.count as f64 * pairwise_error(channel, term.weight, point, rate);
        self.terms.iter().map(term).sum::<f64>().clamp(0.0, 1.0)
    }

    /// An estimate of what the codewords that were not found would add to [`union_bound`](Self::union_bound).
    ///
    /// It extrapolates from the codewords that were found to those of a random code of the same size, so it is rough. Use it
    /// to tell whether the truncated sum is close to the full one, and not as a bound.
    pub fn union_bound_remainder(&self, channel: Channel, point: f64, rate: f64) -> f64 {
        self.missing.union_bound(channel, point, rate)
    }
}
