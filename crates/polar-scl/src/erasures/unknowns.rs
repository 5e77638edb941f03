//! Finds whether a frame's erasures can be filled in only one way.
//!
//! It runs SC with an unknown for each bit that SC would guess. The frozen bits and the checks are then linear
//! equations in the unknowns, and the solution is unique if the equations have full rank.
//!
//! Source: M. C. Coşkun, J. Neu and H. D. Pfister, "Successive cancellation inactivation decoding for modified
//! Reed-Muller and eBCH codes", ISIT 2020.

use bit_algebra::BitVec;

use crate::tree::{DecodingTree, Node, child_and_halves};

/// A sum of guesses over GF(2), with a bit for each guess.
type Guesses = u64;

pub(super) const MAX_GUESSES: u32 = Guesses::BITS - 1;

/// The bit that marks a value as erased. The value's other bits then mean nothing.
const ERASED: Guesses = 1 << MAX_GUESSES;

/// Decodes the difference between two codewords that agree on every position that is not erased.
#[derive(Clone, Debug)]
pub(super) struct GuessSolver {
    /// The node of `size` bits that is being decoded has its values at `size..2 * size`.
    values: Vec<Guesses>,
    /// The codewords of the finished nodes, each at its node's positions.
    codewords: Vec<Guesses>,
    /// The bits before the transform.
    bits: Vec<Guesses>,
    guesses: u32,
    /// Linearly independent sums that must be zero. Each is stored at the index of its first guess.
    equations: [Guesses; MAX_GUESSES as usize],
}

impl GuessSolver {
    pub(super) fn new(length: usize) -> Self {
        let (codewords, bits) = (vec![0; length], vec![0; length]);
        Self { values: vec![0; 2 * length], codewords, bits, guesses: 0, equations: [0; _] }
    }

    /// Whether only one choice of the guesses fits. The frame must need at most [`MAX_GUESSES`] guesses.
    pub(super) fn are_solvable(&mut self, tree: &DecodingTree, llrs: &[f32]) -> bool {
        (self.guesses, self.equations) = (0, [0; _]);
        for (value, &llr) in self.values[llrs.len()..].iter_mut().zip(llrs) {
            *value = if llr_rules::is_erased(llr) { ERASED } else { 0 };
        }
        self.decode(tree, 0, llrs.len());
        let mut checks = tree.checks.iter();
        while self.equations[..self.guesses as usize].contains(&0) {
            let Some(check) = checks.next() else { return false };
            self.require_zero(self.sum(&check.mask));
        }
        true
    }

    fn decode(&mut self, tree: &DecodingTree, first: usize, size: usize) {
        let kind = tree.nodes[(tree.length() + first) / size];
        // A node that may hold a dynamic frozen bit is split down to single bits.
        let can_decide_at_once = size == 1 || tree.dynamic.is_empty();
        match kind {
            Node::Rate1 => return self.rate_1(first, size),
            Node::Rate0 if can_decide_at_once => {
                return self.repetition(first, size, self.frozen_value(tree, first));
            }
            Node::Repetition if can_decide_at_once => {
                let known =
                    self.values[size..2 * size].iter().find(|&value| value & ERASED == 0).copied();
                let value = known.unwrap_or_else(|| self.guess());
                return self.repetition(first, size, value);
            }
            Node::Rate0 | Node::Repetition | Node::Spc | Node::Split => {}
        }
        let half = size / 2;
        let (child, a, b) = child_and_halves(&mut self.values, half);
        for ((child, a), b) in child.iter_mut().zip(a).zip(b) {
            *child = a ^ b | (a | b) & ERASED;
        }
        self.decode(tree, first, half);
        let (child, a, b) = child_and_halves(&mut self.values, half);
        for (((child, a), b), sum) in child.iter_mut().zip(a).zip(b).zip(&self.codewords[first..]) {
            *child = if b & ERASED == 0 { *b } else { a ^ sum };
        }
        self.decode(tree, first + half, half);
        let (left, right) = self.codewords[first..first + size].split_at_mut(half);
        left.iter_mut().zip(right).for_each(|(left, right)| *left ^= *right);
    }

    fn rate_1(&mut self, first: usize, size: usize) {
        for index in 0..size {
            let value = self.values[size + index];
            self.codewords[first + index] = if value & ERASED == 0 { value } else { self.guess() };
        }
        let bits = &mut self.bits[first..first + size];
        bits.copy_from_slice(&self.codewords[first..first + size]);
        for span in (0..size.ilog2()).map(|stage| 1 << stage) {
            for pair in 0..size / 2 {
                let upper = pair + (pair & !(span - 1));
                bits[upper] ^= bits[upper + span];
            }
        }
    }

    /// Decodes a node whose codeword repeats one `value`, which is also its last input bit.
    fn repetition(&mut self, first: usize, size: usize, value: Guesses) {
        for index in 0..size {
            let received = self.values[size + index];
            self.require_zero(if received & ERASED == 0 { received ^ value } else { 0 });
            (self.codewords[first + index], self.bits[first + index]) = (value, 0);
        }
        self.bits[first + size - 1] = value;
    }

    fn guess(&mut self) -> Guesses {
        self.guesses += 1;
        1 << (self.guesses - 1)
    }

    fn frozen_value(&self, tree: &DecodingTree, position: usize) -> Guesses {
        let dynamic = tree.dynamic.binary_search_by_key(&position, |bit| bit.position);
        dynamic.map_or(0, |index| self.sum(&tree.dynamic[index].mask))
    }

    fn sum(&self, mask: &BitVec) -> Guesses {
        mask.ones().fold(0, |sum, position| sum ^ self.bits[position])
    }

    /// Adds the equation `sum = 0` by Gaussian elimination, unless it follows from the earlier equations.
    fn require_zero(&mut self, mut sum: Guesses) {
        while let Some(equation) = self.equations.get_mut(sum.trailing_zeros() as usize) {
            if *equation == 0 {
                *equation = sum;
            }
            sum ^= *equation;
        }
    }
}
