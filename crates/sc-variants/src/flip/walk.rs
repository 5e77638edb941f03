//! SC in eight lanes, which can record the |LLR| of each decision or flip one decision in each lane.
//!
//! ```text
//! visit(a, b):                     a and b are the two halves of a node's LLRs
//!     at a single bit: take the hard decision, and invert it in the lanes that flip this position
//!     left  = visit(f(a, b))
//!     right = visit(g(a, b, left))
//!     return (left + right, right)
//! ```
//!
//! A rate-0 node needs no LLRs. A rate-1 node takes its hard decisions at once, unless its single bits are needed: to
//! record their LLRs, to flip one of them, or to compute dynamic frozen bits.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, u32x8};
use polar_code::CheckedCode;
use polar_scl::llr::{check_node, variable_node};
use polar_scl::tree::{Node, ROOT, child_and_halves, dynamic_frozen_bits, nodes};

use crate::rows::{Codewords, LANES, LaneRow, SIGN, load};

/// A dynamic frozen bit: `constant` plus the bits at the earlier positions `terms`.
#[derive(Clone, Debug)]
struct DynamicSum {
    constant: bool,
    terms: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct FlipWalk {
    nodes: Vec<Node>,
    /// For each position, the sum that defines it, if it is a dynamic frozen bit.
    dynamic_sums: Vec<Option<DynamicSum>>,
    has_dynamic_bits: bool,
    /// The positions that SC decides: those that are not frozen, statically or dynamically.
    decided: Vec<u32>,
    /// The node of `size` bits that is being decoded has its LLRs in rows `size..2 * size`.
    llrs: Vec<LaneRow>,
    /// The position that each lane flips, or `None` while the decisions are measured.
    flips: Option<[u32; LANES]>,
    /// The measured |LLR| at each position.
    magnitudes: Vec<LaneRow>,
    /// The bits before the transform, from which the dynamic frozen bits are computed.
    inputs: Vec<LaneRow>,
    pub(super) codewords: Codewords,
}

impl FlipWalk {
    pub(super) fn new(code: &CheckedCode) -> Self {
        let (polar, dynamic_sums) = (code.polar(), dynamic_sums(code));
        let decided =
            polar.non_frozen().iter().filter(|&&position| dynamic_sums[position].is_none());
        let rows = vec![LaneRow::ZERO; polar.length()];
        Self {
            nodes: nodes(polar),
            decided: decided.map(|&position| position as u32).collect(),
            has_dynamic_bits: dynamic_sums.iter().any(Option::is_some),
            dynamic_sums,
            llrs: rows.repeat(2),
            flips: None,
            magnitudes: rows.clone(),
            inputs: rows,
            codewords: Codewords::new(polar.length()),
        }
    }

    #[inline(always)]
    pub(super) fn load<S: Simd>(&mut self, simd: S, frames: [&[f32]; LANES]) {
        load(simd, frames, &mut self.llrs[self.magnitudes.len()..]);
    }

    /// Runs plain SC, records the |LLR| of its [`decisions`](Self::decisions), and leaves the codewords packed.
    #[inline(always)]
    pub(super) fn measure_decisions<S: Simd>(&mut self, simd: S) {
        self.flips = None;
        self.visit(simd, ROOT, 0, self.magnitudes.len());
        self.codewords.pack(simd);
    }

    /// The position and the |LLR| of each decision that was measured in one lane.
    pub(super) fn decisions(&self, lane: usize) -> impl Iterator<Item = (u32, f32)> {
        self.decided.iter().map(move |&at| (at, self.magnitudes[at as usize].0[lane]))
    }

    /// Runs SC with each lane's decision flipped at its position in `flips`, and leaves the codewords packed.
    #[inline(always)]
    pub(super) fn decode<S: Simd>(&mut self, simd: S, flips: [u32; LANES]) {
        self.flips = Some(flips);
        self.visit(simd, ROOT, 0, self.magnitudes.len());
        self.codewords.pack(simd);
    }

    /// Decodes the node of `size` bits from position `first` on, and writes its codeword.
    #[inline(always)]
    fn visit<S: Simd>(&mut self, simd: S, node: usize, first: usize, size: usize) {
        match self.nodes[node] {
            Node::Rate0 => self.codewords.bits[first..first + size].fill(LaneRow::ZERO),
            Node::Rate1 if size == 1 => self.leaf(simd, first),
            Node::Rate1 if !self.needs_leaves(simd, first, size) => {
                self.codewords.decide(simd, first, &self.llrs[size..2 * size]);
            }
            _ => self.split(simd, node, first, size / 2),
        }
    }

    #[inline(always)]
    fn needs_leaves<S: Simd>(&self, simd: S, first: usize, size: usize) -> bool {
        let Some(flips) = self.flips else { return true };
        self.has_dynamic_bits
            || (u32x8::load_array(simd, flips) ^ first as u32).simd_lt(size as u32).any_true()
    }

    fn split<S: Simd>(&mut self, simd: S, node: usize, first: usize, half: usize) {
        simd.vectorize(
            #[inline(always)]
            || {
                if self.nodes[2 * node] != Node::Rate0 {
                    let (child, a, b) = child_and_halves(&mut self.llrs, half);
                    for ((child, a), b) in child.iter_mut().zip(a).zip(b) {
                        child.set(check_node(a.get(simd), b.get(simd)));
                    }
                }
                self.visit(simd, 2 * node, first, half);

                let (child, a, b) = child_and_halves(&mut self.llrs, half);
                let sums = &self.codewords.bits[first..];
                for (((child, a), b), sum) in child.iter_mut().zip(a).zip(b).zip(sums) {
                    child.set(variable_node(a.get(simd), b.get(simd), sum.get(simd).to_bits()));
                }
                self.visit(simd, 2 * node + 1, first + half, half);
                self.codewords.join(simd, first, half);
            },
        );
    }

    #[inline(always)]
    fn leaf<S: Simd>(&mut self, simd: S, position: usize) {
        let llr = self.llrs[1].get(simd);
        let bits = match (&self.dynamic_sums[position], self.flips) {
            (Some(DynamicSum { constant, terms }), _) => {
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
                self.magnitudes[position].set(llr.abs());
                llr
            }
        };
        self.inputs[position].set(bits);
        self.codewords.bits[position].set(bits);
    }
}

fn dynamic_sums(code: &CheckedCode) -> Vec<Option<DynamicSum>> {
    let mut sums = vec![None; code.polar().length()];
    for bit in dynamic_frozen_bits(code) {
        sums[bit.position] =
            Some(DynamicSum { constant: bit.target, terms: bit.mask.ones().collect() });
    }
    sums
}
