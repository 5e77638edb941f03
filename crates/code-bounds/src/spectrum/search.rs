//! What to search for, and how hard.

/// The settings of [`spectrum`](crate::spectrum).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Search {
    /// The greatest weight to count. Without one, it is 1.5 times the least weight that is found.
    pub max_weight: Option<usize>,
    /// The most work to do, in steps of about a nanosecond. It is counted, not timed, so results repeat.
    pub effort: u64,
    /// How many of the low-weight codewords to keep.
    pub max_words: usize,
    /// With rate matching, how often each bit of the mother code is sent. Weights are those of the sent bits.
    pub copies: Option<Vec<usize>>,
    /// The seed of the random search.
    pub seed: u64,
}

impl Search {
    /// The default effort: several seconds.
    pub const THOROUGH: u64 = 5_000_000_000;
    /// An effort of about a tenth of a second.
    pub const QUICK: u64 = 100_000_000;

    /// A thorough count of every weight up to `max_weight`.
    pub fn up_to(max_weight: usize) -> Self {
        Self { max_weight: Some(max_weight), ..Self::default() }
    }

    /// A quick look for the lowest weights, which keeps up to `max_words` codewords.
    pub fn quick(max_words: usize) -> Self {
        Self { effort: Self::QUICK, max_words, ..Self::default() }
    }

    /// The greatest weight of interest, given the least weight that is known.
    pub(super) fn ceiling(&self, lightest: Option<usize>) -> usize {
        self.max_weight.or(lightest.map(|weight| weight + weight / 2)).unwrap_or(usize::MAX)
    }
}

impl Default for Search {
    fn default() -> Self {
        Self { max_weight: None, effort: Self::THOROUGH, max_words: 0, copies: None, seed: 0 }
    }
}
