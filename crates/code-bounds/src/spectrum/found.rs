//! The codewords that a search has found.

use std::collections::BTreeMap;

use bit_algebra::BitVec;

/// For each weight, the number of codewords found, and the first `max_words` of them.
#[derive(Default)]
pub(super) struct FoundCodewords {
    pub by_weight: BTreeMap<usize, OneWeight>,
    max_words: usize,
}

/// The codewords of one weight.
#[derive(Default)]
pub(super) struct OneWeight {
    pub count: u64,
    pub codewords: Vec<BitVec>,
}

impl FoundCodewords {
    pub fn keeping(max_words: usize) -> Self {
        Self { max_words, ..Self::default() }
    }

    /// Counts a codeword that has not been counted before.
    pub fn add(&mut self, weight: usize, codeword: impl FnOnce() -> BitVec) {
        let words = self.by_weight.entry(weight).or_default();
        words.count += 1;
        if words.codewords.len() < self.max_words {
            words.codewords.push(codeword());
        }
    }

    pub fn lightest(&self) -> Option<usize> {
        self.by_weight.keys().next().copied()
    }

    pub fn count(&self, weight: usize) -> u64 {
        self.by_weight.get(&weight).map_or(0, |words| words.count)
    }

    /// For each weight, keeps the findings of the search that found more.
    pub fn keep_larger(&mut self, other: Self) {
        for (weight, words) in other.by_weight {
            if words.count > self.count(weight) {
                self.by_weight.insert(weight, words);
            }
        }
    }
}
