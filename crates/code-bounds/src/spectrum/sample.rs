//! Collects the distinct codewords of a random search, and estimates what fraction of all such codewords they are.
//!
//! Source: I. J. Good, "The population frequencies of species and the estimation of population parameters", 1953.

use std::collections::{BTreeMap, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};

use bit_algebra::BitVec;

use super::code::LinearCode;
use super::found::FoundCodewords;
use super::search::Search;
use super::stern::Stern;

/// The effort of looking a codeword up among those already seen.
const SIGHTING_EFFORT: u64 = 200;
/// The search ends early once it expects to have missed fewer codewords than this.
const NEGLIGIBLE_MISSES: f64 = 1e-6;
/// The search also ends once it has this many codewords to remember.
const MAX_WORDS: usize = 1 << 22;

/// How often the codewords of one weight were seen.
#[derive(Default)]
struct Sightings {
    /// How often each codeword was seen, keyed by its hash.
    of_word: HashMap<u64, u32>,
    total: u64,
    words_seen_once: u64,
}

impl Sightings {
    /// Returns whether the codeword is new.
    fn add(&mut self, word: &[u64]) -> bool {
        let mut hasher = DefaultHasher::new();
        word.hash(&mut hasher);
        let times = self.of_word.entry(hasher.finish()).or_default();
        *times = times.saturating_add(1);
        self.total += 1;
        self.words_seen_once += u64::from(*times == 1);
        self.words_seen_once -= u64::from(*times == 2);
        *times == 1
    }
}

/// A random search for the codewords above a weight.
pub(super) struct RandomSearch {
    stern: Stern,
    rounds: u64,
    sightings: BTreeMap<usize, Sightings>,
}

impl RandomSearch {
    /// Searches above `exact_up_to`, and adds to what is `known`.
    pub fn run(
        code: &LinearCode,
        search: &Search,
        exact_up_to: usize,
        mut effort: u64,
        known: &mut FoundCodewords,
    ) -> Self {
        let stern = Stern::new(code, search.seed);
        let mut sample = Self { stern, rounds: 0, sightings: BTreeMap::new() };
        let mut found = FoundCodewords::keeping(search.max_words);
        let mut ceiling = search.ceiling(known.lightest());
        while effort > 0 && !sample.is_complete(ceiling) && sample.words() < MAX_WORDS {
            let mut sighted = 0;
            let spent = sample.stern.round(effort, |word, weight| {
                if weight <= exact_up_to || weight > ceiling {
                    return;
                }
                sighted += 1;
                ceiling = ceiling.min(search.ceiling(Some(weight)));
                if sample.sightings.entry(weight).or_default().add(word) {
                    found.add(weight, || unpacked(word, code.length()));
                }
            });
            sample.rounds += u64::from(spent <= effort);
            effort = effort.saturating_sub(spent + sighted * SIGHTING_EFFORT);
        }
        known.keep_larger(found);
        sample
    }

    /// The probability that a given codeword of this weight was found.
    ///
    /// It is the lower of two estimates. The first assumes that the codeword's ones fall at random on each information
    /// set. The second is the Good-Turing estimate, which notices if some codewords are harder to find than others.
    pub fn coverage(&self, weight: usize) -> f64 {
        let missed = libm::pow(1.0 - self.stern.chance_per_round(weight), self.rounds as f64);
        let seen_once = |seen: &Sightings| seen.words_seen_once as f64 / seen.total as f64;
        1.0 - missed.max(self.sightings.get(&weight).map_or(0.0, seen_once))
    }

    fn words(&self) -> usize {
        self.sightings.values().map(|seen| seen.of_word.len()).sum()
    }

    fn is_complete(&self, ceiling: usize) -> bool {
        let mut weights =
            self.sightings.range(..=ceiling).map(|(&weight, seen)| (weight, seen.of_word.len()));
        let misses = |(weight, words)| (1.0 - self.coverage(weight)) * (words + 1) as f64;
        misses((ceiling, 0)) < NEGLIGIBLE_MISSES
            && weights.all(|term| misses(term) < NEGLIGIBLE_MISSES)
    }
}

fn unpacked(words: &[u64], length: usize) -> BitVec {
    let mut bits = BitVec::default();
    words.iter().for_each(|&word| bits.push_word(word, length - bits.len()));
    bits
}
