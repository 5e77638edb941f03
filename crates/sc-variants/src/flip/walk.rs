//! SC down to single bits, so that each lane can report its decisions' LLRs or reverse one decision.

use bit_algebra::{BitMatrix, BitVec};
use fearless_simd::prelude::*;
use fearless_simd::{f32x8, u32x8};
use polar_code::CheckedCode;
use polar_scl::llr::{given_sum, of_sum};

use crate::rows::{LANES, Row, SIGN, Words, halves, load};
use crate::tree::{Node, ROOT, nodes};

/// A dynamic frozen bit: `constant` plus the bits at the earlier positions `terms`.
#[derive(Clone, Debug)]
struct Rule {
    constant: bool,
    terms: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Walk {
    nodes: Vec<Node>,
    /// For each position, its rule if it is a dynamic frozen bit.
    rules: Vec<Option<Rule>>,
    has_rules: bool,
    /// The positions that SC decides.
    decided: Vec<u32>,
    /// The node of `size` bits that is being decoded has its LLRs in rows `size..2 * size`.
    llrs: Vec<Row>,
    /// The position that each lane flips, or `None` while the decisions are measured.
    flips: Option<[u32; LANES]>,
    /// The measured |LLR| at each position.
    sizes: Vec<Row>,
    /// The bits before the transform, for the rules to read.
    inputs: Vec<Row>,
    pub(super) words: Words,
}

impl Walk {
    pub(super) fn new(code: &CheckedCode) -> Self {
        let (polar, rules) = (code.polar(), rules(code));
        let decided = polar.non_frozen().iter().filter(|&&position| rules[position].is_none());
        let rows = vec![Row::ZERO; polar.length()];
        Self {
            nodes: nodes(polar),
            decided: decided.map(|&position| position as u32).collect(),
            has_rules: rules.iter().any(Option::is_some),
            rules,
            llrs: rows.repeat(2),
            flips: None,
            sizes: rows.clone(),
            inputs: rows,
            words: Words::new(polar.length()),
        }
    }

    #[inline(always)]
    pub(super) fn load<S: Simd>(&mut self, simd: S, frames: [&[f32]; LANES]) {
        load(simd, frames, &mut self.llrs[self.sizes.len()..]);
    }

    /// Runs plain SC for [`decisions`](Self::decisions), and leaves the words packed.
    #[inline(always)]
    pub(super) fn measure_decisions<S: Simd>(&mut self, simd: S) {
        self.flips = None;
        self.visit(simd, ROOT, 0, self.sizes.len());
        self.words.pack(simd);
    }

    /// The position and the |LLR| of each decision that was measured in one lane.
    pub(super) fn decisions(&self, lane: usize) -> impl Iterator<Item = (u32, f32)> {
        self.decided.iter().map(move |&at| (at, self.sizes[at as usize].0[lane]))
    }

    /// Runs SC with each lane's decision at its position in `flips` reversed, and leaves the words packed.
    #[inline(always)]
    pub(super) fn decode<S: Simd>(&mut self, simd: S, flips: [u32; LANES]) {
        self.flips = Some(flips);
        self.visit(simd, ROOT, 0, self.sizes.len());
        self.words.pack(simd);
    }

    /// Turns the LLRs of the node of `size` bits from position `first` on into its word.
    #[inline(always)]
    fn visit<S: Simd>(&mut self, simd: S, node: usize, first: usize, size: usize) {
        match self.nodes[node] {
            Node::Rate0 => self.words.bits[first..first + size].fill(Row::ZERO),
            Node::Rate1 if size == 1 => self.leaf(simd, first),
            Node::Rate1 if !self.needs_leaves(simd, first, size) => {
                self.words.decide(simd, first, &self.llrs[size..2 * size]);
            }
            Node::Rate1 | Node::Mixed => self.split(simd, node, first, size / 2),
        }
    }

    #[inline(always)]
    fn needs_leaves<S: Simd>(&self, simd: S, first: usize, size: usize) -> bool {
        let Some(flips) = self.flips else { return true };
        self.has_rules
            || (u32x8::load_array(simd, flips) ^ first as u32).simd_lt(size as u32).any_true()
    }

    fn split<S: Simd>(&mut self, simd: S, node: usize, first: usize, half: usize) {
        simd.vectorize(
            #[inline(always)]
            || {
                if self.nodes[2 * node] != Node::Rate0 {
                    let (child, a, b) = halves(&mut self.llrs, half);
                    for ((child, a), b) in child.iter_mut().zip(a).zip(b) {
                        child.set(of_sum(a.get(simd), b.get(simd)));
                    }
                }
                self.visit(simd, 2 * node, first, half);

                let (child, a, b) = halves(&mut self.llrs, half);
                let sums = &self.words.bits[first..];
                for (((child, a), b), sum) in child.iter_mut().zip(a).zip(b).zip(sums) {
                    child.set(given_sum(a.get(simd), b.get(simd), sum.get(simd).to_bits()));
                }
                self.visit(simd, 2 * node + 1, first + half, half);
                self.words.join(simd, first, half);
            },
        );
    }

    #[inline(always)]
    fn leaf<S: Simd>(&mut self, simd: S, position: usize) {
        let llr = self.llrs[1].get(simd);
        let bits = match (&self.rules[position], self.flips) {
            (Some(Rule { constant, terms }), _) => {
                let mut sum = u32x8::splat(simd, if *constant { SIGN } else { 0 });
                for &term in terms {
                    sum ^= self.inputs[term].get(simd).to_bits();
                }
                f32x8::from_bits(sum)
            }
            (None, Some(flips)) => {
                u32x8::load_array(simd, flips).simd_eq(position as u32).select(-llr, llr)
            }
            (None, None) => {
                self.sizes[position].set(llr.abs());
                llr
            }
        };
        self.inputs[position].set(bits);
        self.words.bits[position].set(bits);
    }
}

/// Solves the checks that define dynamic frozen bits for their last bits.
fn rules(code: &CheckedCode) -> Vec<Option<Rule>> {
    let (checks, positions) = (code.checks(), code.polar().non_frozen());
    let rows = checks.matrix().rows().iter().zip(checks.target().iter());
    // With the columns reversed, each pivot is the last bit of its check.
    let reversed = |(row, sum): (&BitVec, bool)| row.iter().rev().chain([sum]).collect();
    let rows = rows.take(code.dynamic_frozen_bits()).map(reversed).collect();
    let mut matrix = BitMatrix::from_rows(positions.len() + 1, rows).expect("the rows are alike");
    matrix.reduce();

    let mut rules = vec![None; code.polar().length()];
    for row in matrix.rows() {
        let mut terms = row.ones().filter_map(|column| positions.iter().nth_back(column).copied());
        if let Some(last) = terms.next() {
            rules[last] = Some(Rule { constant: row.get(positions.len()), terms: terms.collect() });
        }
    }
    rules
}
