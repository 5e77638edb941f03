//! The hard decisions of a group, and the tests for early termination. They equal this loop:
//!
//! ```text
//! for each frame:
//!     passing:  no information bit is undecided, and the bits satisfy every check
//!     agreeing: the transform of the bits equals the signs of the posteriors at the channel side
//! ```
//!
//! Each lane packs the bits of its frame into integers, so that a check or a stage of the transform takes a few
//! operations for all frames.

use fearless_simd::prelude::*;
use polar_code::{BitVec, CheckedCode, PolarCode};

use super::columns::{BLOCK, Columns};
use crate::outer;
use crate::rules::FrameSet;
use crate::vector::butterfly::butterfly;
use crate::vector::lanes::Lanes;

/// For each stage of the transform inside a block, the bits to which their partner is added.
const UPPER_BITS: [u64; 3] = [0x55, 0x33, 0x0F];

/// A run of information bits that are adjacent both in one packed integer and in one block of nodes.
#[derive(Clone)]
struct NodeRun {
    first_bit: usize,
    first_node: usize,
    mask: u64,
}

#[derive(Clone)]
pub(super) struct Decisions<L: Lanes> {
    nodes: Vec<u16>,
    /// The packed information bits.
    words: Vec<L::Words>,
    /// The frames that have an undecided information bit.
    undecided: FrameSet,
    /// For each independent check, its mask on each of the `words`, and its target.
    checks: Vec<(Vec<u64>, bool)>,
    runs: Vec<NodeRun>,
    /// The re-encoded bits, with an integer for each block.
    codewords: Vec<L::Words>,
}

#[inline(always)]
fn zeros<L: Lanes>(lanes: L) -> L::Words {
    L::Words::splat(lanes.simd(), L::low_bits(0))
}

/// Shifts `words` up, and puts the hard decisions on `llrs` in their lowest bit.
#[inline(always)]
fn shift_in<L: Lanes>(lanes: L, words: L::Words, llrs: L::Vector) -> L::Words {
    words + words - lanes.negative(llrs).to_vector()
}

/// The runs of the information bits, when they are packed into integers of `word_bits`.
fn runs(code: &PolarCode, word_bits: usize) -> Vec<NodeRun> {
    let places: Vec<(usize, usize)> = code.non_frozen().iter().copied().enumerate().collect();
    let neighbours = |&(_, last): &(usize, usize), &(bit, node): &(usize, usize)| {
        node == last + 1 && node % BLOCK != 0 && bit % word_bits != 0
    };
    let run = |run: &[(usize, usize)]| NodeRun {
        first_bit: run[0].0,
        first_node: run[0].1,
        mask: (1 << run.len()) - 1,
    };
    places.chunk_by(neighbours).map(run).collect()
}

/// The independent checks, with their masks cut into pieces of `word_bits`. Only the low bits of a piece count.
fn packed_checks(code: &CheckedCode, word_bits: usize) -> Vec<(Vec<u64>, bool)> {
    let packed = |(row, target): (&BitVec, bool)| {
        let starts = (0..row.len()).step_by(word_bits);
        (starts.map(|bit| row.words()[bit / 64] >> (bit % 64)).collect(), target)
    };
    outer::independent(code.checks()).into_iter().map(packed).collect()
}

impl<L: Lanes> Decisions<L> {
    pub(super) fn new(lanes: L, code: &CheckedCode) -> Self {
        let polar = code.polar();
        Self {
            nodes: polar.non_frozen().iter().map(|&node| node as u16).collect(),
            words: vec![zeros(lanes); polar.dimension().div_ceil(L::WORD_BITS)],
            undecided: 0,
            checks: packed_checks(code, L::WORD_BITS),
            runs: runs(polar, L::WORD_BITS),
            codewords: vec![zeros(lanes); polar.length() / BLOCK],
        }
    }

    /// Decides each information bit on the belief at its node.
    #[inline(always)]
    pub(super) fn take(&mut self, lanes: L, belief: impl Fn(usize) -> L::Vector) {
        let mut undecided = lanes.mask(0);
        for (words, nodes) in self.words.iter_mut().zip(self.nodes.chunks(L::WORD_BITS)) {
            let mut packed = zeros(lanes);
            for &node in nodes.iter().rev() {
                let belief = belief(node.into());
                packed = shift_in(lanes, packed, belief);
                undecided |= belief.simd_eq(lanes.zero());
            }
            *words = packed;
        }
        self.undecided = undecided.to_bitmask();
    }

    /// The subset of `frames` that have no undecided bit, and pass the outer checks.
    #[inline(always)]
    pub(super) fn satisfying_checks(&self, lanes: L, frames: FrameSet) -> FrameSet {
        let mut violated = zeros(lanes);
        for (members, target) in &self.checks {
            let mut sums = L::Words::splat(lanes.simd(), L::low_bits(u64::from(*target)));
            for (&words, &members) in self.words.iter().zip(members) {
                sums ^= words & L::low_bits(members);
            }
            for halving in 0..L::WORD_BITS.ilog2() {
                sums ^= sums << (1 << halving);
            }
            // The sign bit now holds the parity.
            violated |= sums;
        }
        frames & !self.undecided & !violated.simd_lt(zeros(lanes)).to_bitmask()
    }

    /// After a rightward pass, the subset of `frames` whose re-encoded codeword equals the hard decisions at the
    /// channel side.
    #[inline(always)]
    pub(super) fn agreeing(
        &mut self,
        lanes: L,
        columns: &Columns<L>,
        frames: FrameSet,
    ) -> FrameSet {
        self.encode(lanes);
        let ([along, channel], half) = (columns.last_two(), self.codewords.len() / 2);
        let mut differences = zeros(lanes);
        for upper in 0..half {
            let lower = upper + half;
            let (along, channel) =
                ([&along[upper], &along[lower]], [&channel[upper], &channel[lower]]);
            let mut packed = [zeros(lanes); 2];
            for node in (0..BLOCK).rev() {
                let llrs = [channel[0][node], channel[1][node]];
                let extrinsics = butterfly(lanes, [along[0][node], along[1][node]], llrs);
                for side in 0..2 {
                    packed[side] =
                        shift_in(lanes, packed[side], lanes.plus(llrs[side], extrinsics[side]));
                }
            }
            differences |=
                (packed[0] ^ self.codewords[upper]) | (packed[1] ^ self.codewords[lower]);
        }
        frames & differences.simd_eq(zeros(lanes)).to_bitmask()
    }

    #[inline(always)]
    fn encode(&mut self, lanes: L) {
        let codewords = self.codewords.as_mut_slice();
        codewords.fill(zeros(lanes));
        for run in &self.runs {
            let bits =
                self.words[run.first_bit / L::WORD_BITS] >> (run.first_bit % L::WORD_BITS) as u32;
            codewords[run.first_node / BLOCK] |=
                (bits & L::low_bits(run.mask)) << (run.first_node % BLOCK) as u32;
        }
        for block in codewords.iter_mut() {
            for (stage, &upper_bits) in UPPER_BITS.iter().enumerate() {
                *block ^= (*block >> (1 << stage)) & L::low_bits(upper_bits);
            }
        }
        for stage in 0..codewords.len().ilog2() {
            for pair in 0..codewords.len() / 2 {
                let upper = pair + (pair >> stage << stage);
                let lower = codewords[upper + (1 << stage)];
                codewords[upper] ^= lower;
            }
        }
    }

    /// The information bits of the frame in one lane.
    pub(super) fn word(&self, lane: usize, bits: &mut BitVec) {
        if bits.len() != self.nodes.len() {
            bits.reset(self.nodes.len()).expect("a code is far shorter than a vector may be");
        }
        bits.edit_words(|words| {
            for (word, parts) in words.iter_mut().zip(self.words.chunks(64 / L::WORD_BITS)) {
                *word = parts
                    .iter()
                    .rev()
                    .fold(0, |word, part| word << L::WORD_BITS | L::widened(part[lane % L::LEN]));
            }
        });
    }
}
