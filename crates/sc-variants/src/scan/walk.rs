//! SCAN's pass through the tree, with a frame in each lane.
//!
//! A node with the LLRs (a, b) returns *beliefs*: what its subcode says of each of its bits. With f at check nodes,
//!
//! ```text
//! left  = visit(f(a, b + right))        `right` is the last iteration's, and 0 at first
//! right = visit(b + f(a, left))
//! return (f(left, b + right), right + f(a, left))
//! ```
//!
//! The beliefs of a rate-0 node are always infinite, and those of a rate-1 node 0, so neither is entered.

use std::array;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, u32x8};
use polar_code::{CheckNodes, PolarCode};
use polar_scl::llr::{check_node, exact_check_node};
use polar_scl::tree::{Node, ROOT, child_and_halves, nodes};

use crate::rows::{Codewords, LANES, LaneRow, load};

/// The largest relative change that breaks a tie. It exceeds the rounding error of long sums, and is far below the noise.
const LARGEST_PERTURBATION: f32 = 1.0 / 1024.0;

/// A long chain of exact check nodes shrinks an LLR no further than this, since a zero would leave its bit undecided.
const LEAST_EXACT_LLR: f32 = 1e-30;

#[derive(Clone, Debug)]
pub(super) struct ScanWalk {
    is_exact: bool,
    nodes: Vec<Node>,
    /// The node of `size` bits that is being visited has its LLRs in rows `size..2 * size`.
    llrs: Vec<LaneRow>,
    beliefs: Vec<LaneRow>,
    /// The first row of each node's beliefs. A parent's rows come after its children's.
    belief_starts: Vec<usize>,
    /// Whether no iteration has run on these frames.
    is_first_iteration: bool,
    pub(super) codewords: Codewords,
}

impl ScanWalk {
    pub(super) fn new(code: &PolarCode, check_nodes: CheckNodes) -> Self {
        let (length, nodes) = (code.length(), nodes(code));
        let mut beliefs = [vec![LaneRow::ZERO; length], vec![LaneRow::INFINITY; length]].concat();
        let mut belief_starts = vec![0; nodes.len()];
        for depth in (0..=code.stages()).rev() {
            let mut reserve = || {
                beliefs.resize(beliefs.len() + (length >> depth), LaneRow::ZERO);
                beliefs.len() - (length >> depth)
            };
            // Only a right child's beliefs outlive the visit to its parent, so the left children share their rows.
            let shared = reserve();
            for node in 1 << depth..2 << depth {
                belief_starts[node] = match nodes[node] {
                    Node::Rate1 => 0,
                    Node::Rate0 => length,
                    _ if node % 2 == 0 || node == ROOT => shared,
                    _ => reserve(),
                };
            }
        }
        Self {
            is_exact: check_nodes == CheckNodes::Exact,
            nodes,
            llrs: vec![LaneRow::ZERO; 2 * length],
            beliefs,
            belief_starts,
            is_first_iteration: true,
            codewords: Codewords::new(length),
        }
    }

    #[inline(always)]
    fn length(&self) -> usize {
        self.llrs.len() / 2
    }

    #[inline(always)]
    pub(super) fn start<S: Simd>(&mut self, simd: S, frames: [&[f32]; LANES]) {
        let length = self.length();
        load(simd, frames, &mut self.llrs[length..]);
        self.is_first_iteration = true;
    }

    /// Runs an iteration and leaves the codewords packed. It tells for each lane whether the codeword agrees with the
    /// posteriors.
    #[inline(always)]
    pub(super) fn iterate<S: Simd>(&mut self, simd: S) -> [bool; LANES] {
        let length = self.length();
        self.codewords.start();
        match self.is_exact {
            true => self.visit::<S, true>(simd, ROOT, 0, length),
            false => self.visit::<S, false>(simd, ROOT, 0, length),
        }
        self.is_first_iteration = false;

        let mut differences = u32x8::splat(simd, 0);
        let root = self.llrs[length..].iter().zip(&self.beliefs[self.belief_starts[ROOT]..]);
        for ((llr, belief), bit) in root.zip(&self.codewords.bits) {
            differences |= (llr.get(simd) + belief.get(simd)).to_bits() ^ bit.get(simd).to_bits();
        }
        self.codewords.pack(simd);
        array::from_fn(|lane| differences[lane] >> 31 == 0)
    }

    /// Multiplies each channel LLR of one lane by a different factor just above 1, so that equal LLRs no longer cancel.
    pub(super) fn perturb(&mut self, lane: usize) {
        let length = self.length();
        for (position, llr) in (0..).zip(&mut self.llrs[length..]) {
            llr.0[lane] *= 1.0 + LARGEST_PERTURBATION * position_hash(position);
        }
    }

    /// One lane's posterior LLRs of the coded bits.
    pub(super) fn posteriors(&self, lane: usize) -> impl Iterator<Item = f32> {
        let root = self.llrs[self.length()..].iter().zip(&self.beliefs[self.belief_starts[ROOT]..]);
        root.map(move |(llr, belief)| llr.0[lane] + belief.0[lane])
    }

    /// Visits the node of `size` bits from position `first` on, and writes its codeword and its beliefs.
    #[inline(always)]
    fn visit<S: Simd, const EXACT: bool>(
        &mut self,
        simd: S,
        node: usize,
        first: usize,
        size: usize,
    ) {
        match self.nodes[node] {
            Node::Rate0 => self.codewords.bits[first..first + size].fill(LaneRow::ZERO),
            Node::Rate1 => self.codewords.decide(simd, first, &self.llrs[size..2 * size]),
            _ => self.split::<S, EXACT>(simd, node, first, size / 2),
        }
    }

    fn split<S: Simd, const EXACT: bool>(
        &mut self,
        simd: S,
        node: usize,
        first: usize,
        half: usize,
    ) {
        simd.vectorize(
            #[inline(always)]
            || {
                let (left, right) = (2 * node, 2 * node + 1);
                if self.nodes[left] != Node::Rate0 {
                    let is_unknown = self.is_first_iteration
                        && !matches!(self.nodes[right], Node::Rate0 | Node::Rate1);
                    let beliefs =
                        &self.beliefs[if is_unknown { 0 } else { self.belief_starts[right] }..];
                    let (child, a, b) = child_and_halves(&mut self.llrs, half);
                    for (((child, a), b), right) in child.iter_mut().zip(a).zip(b).zip(beliefs) {
                        child.set(f::<S, EXACT>(a.get(simd), b.get(simd) + right.get(simd)));
                    }
                }
                self.visit::<S, EXACT>(simd, left, first, half);

                // The second half of this node's beliefs holds f(a, left) until the right child is done.
                let (descendants, parent) = self.beliefs.split_at_mut(self.belief_starts[node]);
                let (child, a, b) = child_and_halves(&mut self.llrs, half);
                let messages =
                    parent[half..].iter_mut().zip(&descendants[self.belief_starts[left]..]);
                for (((child, a), b), (kept, left)) in child.iter_mut().zip(a).zip(b).zip(messages)
                {
                    let message = f::<S, EXACT>(a.get(simd), left.get(simd));
                    kept.set(message);
                    child.set(b.get(simd) + message);
                }
                self.visit::<S, EXACT>(simd, right, first + half, half);

                let (descendants, parent) = self.beliefs.split_at_mut(self.belief_starts[node]);
                let (upper, lower) = parent[..2 * half].split_at_mut(half);
                let children = descendants[self.belief_starts[left]..]
                    .iter()
                    .zip(&descendants[self.belief_starts[right]..]);
                let rows = upper.iter_mut().zip(lower).zip(&self.llrs[3 * half..]);
                for (((upper, lower), b), (left, right)) in rows.zip(children) {
                    upper.set(f::<S, EXACT>(left.get(simd), b.get(simd) + right.get(simd)));
                    lower.set(right.get(simd) + lower.get(simd));
                }
                self.codewords.join(simd, first, half);
            },
        );
    }
}

/// A fixed number from 0 to 1 for each position. A regular pattern would not do, since its sums would still cancel.
fn position_hash(position: u32) -> f32 {
    let mixed = position.wrapping_mul(0x9E37_79B9);
    (mixed ^ mixed >> 15).wrapping_mul(0x85EB_CA6B) as f32 / u32::MAX as f32
}

/// The check node. Either LLR may be the +∞ of a frozen bit, but with the exact rule only one of the two.
#[inline(always)]
fn f<S: Simd, const EXACT: bool>(a: f32x8<S>, b: f32x8<S>) -> f32x8<S> {
    let min_sum = check_node(a, b);
    if !EXACT {
        return min_sum;
    }
    let floor = min_sum.abs().min(f32x8::splat(a.token(), LEAST_EXACT_LLR));
    let magnitude = exact_check_node(a, b).abs().max(floor);
    a.simd_eq(f32::INFINITY).select(b, magnitude.copysign(min_sum))
}
