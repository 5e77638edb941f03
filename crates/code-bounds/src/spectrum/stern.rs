//! The random search: Stern's algorithm on one random information set after another.
//!
//! A round splits an information set into two halves, and takes a window of other positions. It finds every codeword with
//! at most two ones in each half and none in the window, by matching the halves' sums on the window.
//!
//! Source: J. Stern, "A method for finding codewords of small weight", 1989.

use std::collections::BTreeMap;

use bit_algebra::BitVec;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::code::LinearCode;
use crate::pairwise::ln_binomial;

/// The most ones of a codeword in each half.
const ONES_PER_HALF: usize = 2;
/// The most rows in a half. It bounds the memory of a round.
const MAX_HALF: usize = 512;

/// Two rows to add. Either may be the zero row that follows the others.
type Pair = [u16; ONES_PER_HALF];

pub(super) struct Stern {
    /// The generator's rows, packed one after another, and then a zero row.
    rows: Vec<u64>,
    row_words: usize,
    dimension: usize,
    /// The sent positions. After a round, its information set comes first.
    positions: Vec<usize>,
    /// For each number of copies, a mask of the positions that are sent that often.
    masks: Vec<(usize, BitVec)>,
    halves: [Vec<Pair>; 2],
    half_sizes: [usize; 2],
    window: usize,
    rng: ChaCha8Rng,
}

impl Stern {
    pub fn new(code: &LinearCode, seed: u64) -> Self {
        let (dimension, row_words) = (code.dimension(), code.length().div_ceil(64));
        let mut rows: Vec<u64> = code.generator.iter().flat_map(BitVec::words).copied().collect();
        rows.resize((dimension + 1) * row_words, 0);
        let mut masks = BTreeMap::new();
        for (position, copies) in code.sent() {
            let zeros = || std::iter::repeat_n(false, code.length()).collect::<BitVec>();
            masks.entry(copies).or_insert_with(zeros).set(position, true);
        }
        let half_sizes = [dimension / 2, dimension.div_ceil(2)].map(|size| size.min(MAX_HALF));
        let [first, second] = half_sizes;
        let halves = [0..first, first..first + second].map(|half| {
            let rows: Vec<u16> = half.chain([dimension]).map(|row| row as u16).collect();
            let pairs = (0..rows.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
            let pairs = pairs.map(|pair| pair.map(|at| rows[at]));
            pairs.chain([[dimension as u16; 2]]).collect::<Vec<_>>()
        });
        let positions: Vec<usize> = code.sent().map(|(position, _)| position).collect();
        // With this window, each sum from one half matches about one sum from the other.
        let window = (halves[0].len().ilog2() as usize).min((positions.len() - dimension) / 2);
        let (masks, rng) = (masks.into_iter().collect(), ChaCha8Rng::seed_from_u64(seed));
        Self { rows, row_words, dimension, positions, masks, halves, half_sizes, window, rng }
    }

    /// The probability that a round finds a given codeword of this weight, if its ones fall at random.
    pub fn chance_per_round(&self, weight: usize) -> f64 {
        let length = self.positions.len();
        let fewest_copies = self.masks.first().map_or(1, |(copies, _)| *copies);
        let ones = (weight / fewest_copies).min(length);
        let [first, second] = self.half_sizes;
        let splits = (0..=ONES_PER_HALF).flat_map(|a| (0..=ONES_PER_HALF).map(move |b| (a, b)));
        let chance = |(a, b): (usize, usize)| {
            let elsewhere = ln_binomial(length - self.dimension - self.window, ones - a - b);
            let ways = ln_binomial(first, a) + ln_binomial(second, b) + elsewhere;
            libm::exp(ways - ln_binomial(length, ones))
        };
        splits.filter(|(a, b)| (1..=ones).contains(&(a + b))).map(chance).sum::<f64>().min(1.0)
    }

    /// Runs one round, and calls `visit` with each codeword that it finds and its weight. Returns the effort spent,
    /// which may exceed `effort_left` only if the round was cut short.
    pub fn round(&mut self, effort_left: u64, mut visit: impl FnMut(&[u64], usize)) -> u64 {
        let mut effort = self.choose_information_set();
        let window = &self.positions[self.dimension..][..self.window];
        let key =
            |row: &[u64]| window.iter().fold(0, |key, &at| key << 1 | usize::from(bit(row, at)));
        let keys: Vec<usize> = self.rows.chunks(self.row_words).map(key).collect();
        let key_of = |[a, b]: Pair| keys[usize::from(a)] ^ keys[usize::from(b)];
        // The pairs of the first half with one key form a linked list.
        let mut heads = vec![u32::MAX; 1 << self.window];
        let link = |(index, &pair)| std::mem::replace(&mut heads[key_of(pair)], index as u32);
        let links: Vec<u32> = self.halves[0].iter().enumerate().map(link).collect();
        effort += (12 * links.len() + keys.len() * self.window) as u64;

        let mut word = vec![0; self.row_words];
        for &[a, b] in &self.halves[1] {
            let mut next = heads[key_of([a, b])] as usize;
            while let Some(&[c, d]) = self.halves[0].get(next) {
                let [a, b, c, d] = [a, b, c, d].map(|row| self.row(row.into()));
                for (sum, (((a, b), c), d)) in word.iter_mut().zip(a.iter().zip(b).zip(c).zip(d)) {
                    *sum = a ^ b ^ c ^ d;
                }
                visit(&word, self.weight(&word));
                effort += (16 + 2 * self.row_words * self.masks.len()) as u64;
                next = links[next] as usize;
            }
            if effort > effort_left {
                break;
            }
        }
        effort
    }

    /// Makes the generator systematic on the first independent positions of a random order. Returns the effort.
    fn choose_information_set(&mut self) -> u64 {
        self.positions.shuffle(&mut self.rng);
        let (mut rank, mut additions, mut pivot) = (0, 0, vec![0; self.row_words]);
        for index in 0..self.positions.len() {
            let position = self.positions[index];
            let Some(row) = (rank..self.dimension).find(|&row| bit(self.row(row), position)) else {
                continue;
            };
            pivot.copy_from_slice(self.row(row));
            let (to, from) = (row * self.row_words, rank * self.row_words);
            self.rows.copy_within(from..from + self.row_words, to);
            for row in self.rows.chunks_exact_mut(self.row_words).filter(|row| bit(row, position)) {
                row.iter_mut().zip(&pivot).for_each(|(word, pivot)| *word ^= pivot);
                additions += 1;
            }
            self.rows[from..][..self.row_words].copy_from_slice(&pivot);
            self.positions.swap(rank, index);
            rank += 1;
        }
        // The skipped positions are linearly dependent on the information set, so they would make a poor window.
        self.positions[rank..].shuffle(&mut self.rng);
        (additions * (12 + self.row_words / 2) + rank * rank + 20 * self.positions.len()) as u64
    }

    fn row(&self, row: usize) -> &[u64] {
        &self.rows[row * self.row_words..][..self.row_words]
    }

    fn weight(&self, word: &[u64]) -> usize {
        let ones = |mask: &BitVec| -> u32 {
            word.iter().zip(mask.words()).map(|(word, mask)| (word & mask).count_ones()).sum()
        };
        self.masks.iter().map(|(copies, mask)| copies * ones(mask) as usize).sum()
    }
}

fn bit(row: &[u64], position: usize) -> bool {
    row[position / 64] >> (position % 64) & 1 == 1
}
