//! The exact count: a depth-first search of the successive cancellation tree.
//!
//! Let each position's LLR be its number of copies, as if the all-zero codeword had been received without noise. The min-sum
//! path metric of a prefix of the input is then the least weight of any codeword with that prefix, whatever its later bits.
//! So a search that drops the prefixes above a limit loses no codeword up to that weight.
//!
//! Source: M. Ellouze, R. Tajan, C. Leroux, C. Jégo and C. Poulliat, "Low-complexity algorithm for the minimum distance
//! properties of PAC codes", 2023.

use bit_algebra::BitVec;

use super::code::{LinearCode, transformed};
use super::found::FoundCodewords;

/// The effort of visiting a node, in addition to one step for each of its LLRs.
const NODE_EFFORT: u64 = 16;

/// A rate-0 node, or a repetition node, in which only the last bit is free. Flipping that bit complements the node's
/// codeword.
#[derive(Clone, Copy)]
struct Leaf {
    start: usize,
    stage: usize,
    /// The row of the basis that its last bit adds, if that is free.
    row: Option<usize>,
}

/// How a search ended.
pub(super) enum TreeOutcome {
    /// Every codeword up to the limit was counted. Any other weighs at least `next_weight`, and `None` means that there
    /// is none.
    Complete { next_weight: Option<usize> },
    /// The effort ran out, so codewords may be missing.
    OutOfEffort,
}

pub(super) struct TreeSearch<'a> {
    code: &'a LinearCode,
    leaves: Vec<Leaf>,
    /// For each stage, the LLRs of all its nodes side by side, so that those of a path survive the search below it.
    /// They are whole numbers, which `f32` holds exactly.
    llrs: Vec<Vec<f32>>,
    /// The sum of the rows chosen so far. It has the right value at every frozen position on the way.
    input: BitVec,
    limit: f32,
    least_dropped: f32,
    effort_left: u64,
}

impl<'a> TreeSearch<'a> {
    pub fn new(code: &'a LinearCode, effort: u64) -> Self {
        let (length, stages) = (code.length(), code.length().ilog2() as usize);
        let mut llrs = vec![vec![0.0; length]; stages];
        llrs.push(code.copies.iter().map(|n| n.map_or(f32::INFINITY, |n| n as f32)).collect());
        let input = std::iter::repeat_n(false, length).collect();
        let leaves = leaves(&code.free_positions, length);
        Self { code, leaves, llrs, input, limit: 0.0, least_dropped: 0.0, effort_left: effort }
    }

    /// Adds every nonzero codeword up to the weight `limit` to `found`.
    pub fn count(&mut self, limit: usize, found: &mut FoundCodewords) -> TreeOutcome {
        (self.limit, self.least_dropped) = (limit as f32, f32::INFINITY);
        self.extend(0, 0.0, found);
        if self.effort_left == 0 {
            return TreeOutcome::OutOfEffort;
        }
        let next_weight = self.least_dropped.is_finite().then_some(self.least_dropped as usize);
        TreeOutcome::Complete { next_weight }
    }

    /// Searches below a prefix of this `weight`, which ends before leaf `first`.
    fn extend(&mut self, first: usize, mut weight: f32, found: &mut FoundCodewords) {
        for index in first..self.leaves.len() {
            let leaf = self.leaves[index];
            self.descend_to(leaf);
            let (with_zero, with_one) = self.added_weights(leaf);
            if let Some(row) = leaf.row.filter(|_| self.admits(weight + with_one)) {
                self.add_row(row);
                self.extend(index + 1, weight + with_one, found);
                self.add_row(row);
            }
            weight += with_zero;
            if !self.admits(weight) {
                return;
            }
        }
        if weight > 0.0 {
            found.add(weight as usize, || transformed(self.input.clone()));
        }
    }

    fn admits(&mut self, weight: f32) -> bool {
        if weight > self.limit && weight < self.least_dropped {
            self.least_dropped = weight;
        }
        weight <= self.limit && self.effort_left > 0
    }

    fn add_row(&mut self, row: usize) {
        self.input.xor(&self.code.inputs.rows()[row]).expect("a row has the code's length");
    }

    /// Computes the LLRs of the nodes that start where `leaf` does, from the largest down to it.
    fn descend_to(&mut self, Leaf { start, stage: leaf_stage, .. }: Leaf) {
        let stages = self.llrs.len() - 1;
        for stage in (leaf_stage..stages.min(start.trailing_zeros() as usize + 1)).rev() {
            let size = 1 << stage;
            let (below, above) = self.llrs.split_at_mut(stage + 1);
            let (upper, lower) = above[0][start & !size..][..2 * size].split_at(size);
            let child = &mut below[stage][start..][..size];
            // A left child gets f(a, b) = sign(a) sign(b) min(|a|, |b|). A right child gets g(a, b) = b ± a, with the
            // sign from the left child's codeword.
            if start & size == 0 {
                for ((llr, &a), &b) in child.iter_mut().zip(upper).zip(lower) {
                    let least = if a.abs() < b.abs() { a.abs() } else { b.abs() };
                    *llr = f32::from_bits(least.to_bits() | (a.to_bits() ^ b.to_bits()) & 1 << 31);
                }
            } else {
                let parents = upper.chunks(32).zip(lower.chunks(32));
                let chunks = child.chunks_mut(32).zip(parents);
                for (chunk, (child, (upper, lower))) in chunks.enumerate() {
                    let left = node_word(&self.input, start - size, stage, chunk);
                    for (((llr, &a), &b), bit) in child.iter_mut().zip(upper).zip(lower).zip(BITS) {
                        *llr = if left & bit == 0 { b + a } else { b - a };
                    }
                }
            }
            self.effort_left = self.effort_left.saturating_sub(NODE_EFFORT + size as u64);
        }
    }

    /// The weight that the leaf adds to the path if its last bit stays as it is, and if that bit is flipped. Each is
    /// the sum of |LLR| where the leaf's codeword disagrees with the LLRs.
    fn added_weights(&self, Leaf { start, stage, .. }: Leaf) -> (f32, f32) {
        let (mut with_zero, mut with_one) = (0.0, 0.0);
        for (chunk, llrs) in self.llrs[stage][start..][..1 << stage].chunks(32).enumerate() {
            let word = node_word(&self.input, start, stage, chunk);
            for (&llr, bit) in llrs.iter().zip(BITS) {
                let agreement = if word & bit == 0 { llr } else { -llr };
                with_zero += if agreement < 0.0 { -agreement } else { 0.0 };
                with_one += if agreement > 0.0 { agreement } else { 0.0 };
            }
        }
        (with_zero, with_one)
    }
}

/// The masks of single bits. Reading them from a table lets the loops vectorise.
const BITS: [u32; 32] = {
    let (mut bits, mut index) = ([1; 32], 1);
    while index < bits.len() {
        bits[index] = 1 << index;
        index += 1;
    }
    bits
};

/// Returns 32 bits of a node's codeword, from bit `32 * chunk` on. The node has the 2^`stage` input bits from `start`.
/// For each bit j of the codeword, this equals:
///
/// ```text
/// for i in 0..1 << stage: if i & j == j: codeword[j] ^= input[start + i]
/// ```
#[inline]
fn node_word(input: &BitVec, start: usize, stage: usize, chunk: usize) -> u32 {
    const UPPER_BITS: [u32; 5] = [0x5555_5555, 0x3333_3333, 0x0F0F_0F0F, 0x00FF_00FF, 0x0000_FFFF];
    let bits_from = |first: usize| (input.words()[first / 64] >> (first % 64)) as u32;
    let word = if stage <= UPPER_BITS.len() {
        bits_from(start) & u32::MAX >> (32 - (1 << stage))
    } else {
        // The stages that span whole chunks come first: the result sums the chunks whose numbers contain its ones.
        let sources =
            (chunk..1 << (stage - UPPER_BITS.len())).filter(|source| source & chunk == chunk);
        sources.fold(0, |sum, source| sum ^ bits_from(start + 32 * source))
    };
    let stages = UPPER_BITS.iter().enumerate();
    stages.fold(word, |word, (stage, upper_bits)| word ^ word >> (1 << stage) & upper_bits)
}

/// Cuts the positions into the largest leaves.
fn leaves(free_positions: &[usize], length: usize) -> Vec<Leaf> {
    let (mut leaves, mut start, mut row) = (Vec::new(), 0, 0);
    while start < length {
        let last = free_positions.get(row).copied();
        let room = last.map_or(length, |last| last + 1) - start;
        let stage = room.ilog2().min(start.trailing_zeros()) as usize;
        let is_free = last == Some(start + (1 << stage) - 1);
        leaves.push(Leaf { start, stage, row: is_free.then_some(row) });
        start += 1 << stage;
        row += usize::from(is_free);
    }
    leaves
}
