//! Reads the information bits from the paths' codewords, on all lanes at once. It equals this loop:
//!
//! ```text
//! for each path:
//!     input = transform(codeword)
//!     bits  = input at the non-frozen positions
//!     test bits against each check
//! ```
//!
//! Each lane holds its path's bits in rows of 32. The first five stages of the transform are then shifts within a row,
//! and information bits that move by the same distance are extracted with one shift and mask.

use fearless_simd::prelude::*;
use polar_code::Decoded;

use super::layout::{Bits, LaneLayout};
use super::schedule::codeword_rows;
use super::vector::filled;
use crate::tree::{DecodingTree, LANE_BITS};

/// For each stage of the transform inside a row, the bits to which their partner is added.
const UPPER_BITS: [u32; 5] = [0x5555_5555, 0x3333_3333, 0x0F0F_0F0F, 0x00FF_00FF, 0x0000_FFFF];

/// The information bits of one row that move by the same distance when they are packed.
#[derive(Clone, Copy)]
struct BitRun {
    row: usize,
    /// The right shift and the left shift that move the bits. At least one of the two is zero.
    down: u32,
    up: u32,
    /// The positions of the bits after the move.
    mask: u32,
}

pub(super) struct InformationBits<L: LaneLayout> {
    layout: L,
    dimension: usize,
    /// For each 32 information bits, the runs that they are made of.
    runs: Vec<Vec<BitRun>>,
    /// For each check that can fail, its target and then its mask, 32 bits at a time.
    checks: Vec<u32>,
    /// One group's N bits before the transform.
    input: Vec<Bits<L>>,
    /// For each group, its information bits in rows of 32.
    rows: Vec<Bits<L>>,
}

impl<L: LaneLayout> InformationBits<L> {
    pub(super) fn new(layout: L, tree: &DecodingTree) -> Self {
        let (polar, zeros) = (tree.code.polar(), layout.bits(0));
        let runs = runs_by_row(polar.non_frozen());
        Self {
            layout,
            dimension: polar.dimension(),
            checks: checks_by_row(tree),
            input: filled(zeros, codeword_rows(tree.length())),
            rows: filled(zeros, runs.len() * layout.width()),
            runs,
        }
    }

    /// Extracts one group's information bits from `codewords`. The result is odd in each lane that fails a check.
    #[inline(always)]
    pub(super) fn read(&mut self, codewords: &[Bits<L>], group: usize) -> Bits<L> {
        let (layout, input) = (self.layout, &mut self.input[..]);
        for (row, input) in input.iter_mut().enumerate() {
            *input = codewords[row * layout.width() + group];
            for (stage, &upper_bits) in UPPER_BITS.iter().enumerate() {
                *input ^= *input >> (1u32 << stage) & upper_bits;
            }
        }
        for span in (0..input.len().ilog2()).map(|stage| 1 << stage) {
            for pair in 0..input.len() / 2 {
                let first = pair + (pair & !(span - 1));
                let second = input[first + span];
                input[first] ^= second;
            }
        }
        let rows = &mut self.rows[group * self.runs.len()..][..self.runs.len()];
        for (word, runs) in rows.iter_mut().zip(&self.runs) {
            let mut bits = layout.bits(0);
            for run in runs {
                bits |= input[run.row] >> run.down << run.up & run.mask;
            }
            *word = bits;
        }
        let mut failures = layout.bits(0);
        for check in self.checks.chunks_exact(1 + rows.len()) {
            let mut sum = layout.bits(check[0]);
            for (&word, &mask) in rows.iter().zip(&check[1..]) {
                sum ^= word & mask;
            }
            failures |= sum.count_ones();
        }
        failures
    }

    /// Copies one lane's information bits to `out`, and leaves the status to the caller.
    #[inline(always)]
    pub(super) fn write(&self, lane: usize, out: &mut Decoded) {
        let rows = &self.rows[lane / L::LANES * self.runs.len()..][..self.runs.len()];
        let half = |row: usize| rows.get(row).map_or(0, |word| u64::from(word[lane % L::LANES]));
        if out.bits.len() != self.dimension {
            out.bits.reset(self.dimension).expect("a code's information bits fit");
        }
        out.bits.edit_words(|bits| {
            for (index, word) in bits.iter_mut().enumerate() {
                *word = half(2 * index) | half(2 * index + 1) << LANE_BITS;
            }
        });
        out.iterations = 0;
    }
}

/// For each check that can fail, its target and then the rows of its mask on the information bits.
fn checks_by_row(tree: &DecodingTree) -> Vec<u32> {
    let (checks, mut rows) = (tree.code.checks(), Vec::new());
    for check in checks.len() - tree.checks.len()..checks.len() {
        let mask = checks.matrix().rows()[check].words();
        rows.push(checks.target().get(check).into());
        let starts = (0..checks.word_len()).step_by(LANE_BITS);
        rows.extend(starts.map(|bit| (mask[bit / 64] >> (bit % 64)) as u32));
    }
    rows
}

fn runs_by_row(positions: &[usize]) -> Vec<Vec<BitRun>> {
    positions.chunks(LANE_BITS).map(runs_of).collect()
}

/// The runs that pack the bits at up to 32 `positions` into one row.
fn runs_of(positions: &[usize]) -> Vec<BitRun> {
    let mut runs: Vec<BitRun> = Vec::new();
    for (to, &position) in (0u32..).zip(positions) {
        let (row, from) = (position / LANE_BITS, (position % LANE_BITS) as u32);
        let (down, up) = (from.saturating_sub(to), to.saturating_sub(from));
        match runs.last_mut() {
            Some(run) if (run.row, run.down, run.up) == (row, down, up) => run.mask |= 1 << to,
            _ => runs.push(BitRun { row, down, up, mask: 1 << to }),
        }
    }
    runs
}
