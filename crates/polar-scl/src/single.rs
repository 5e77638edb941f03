//! SC on one frame, with neighbouring positions in the lanes of a vector. It equals this recursion:
//!
//! ```text
//! decode(a, b):                    a and b are the two halves of a node's LLRs
//!     left  = decode(f(a, b))
//!     right = decode(g(a, b, left))
//!     return (left + right, right)
//! ```
//!
//! A [special node](Node) is decided in one step, without the recursion. A node of up to 8 bits fits one vector, so it
//! is decoded in registers, with shuffles to bring its halves together.
//!
//! Ties are broken as in [`crate::lanes`], so that a frame gives the same result alone and in a batch.
//!
//! Source: E. Arıkan, "Channel polarization", IEEE Trans. Information Theory, 2009.

use std::sync::Arc;

use bit_algebra::BitVec;
use fearless_simd::prelude::*;
use fearless_simd::{f32x8, u32x8};
use polar_code::{Decoded, Status, transform};

use crate::engine::ScEngine;
use crate::llr::{SIGN, check_node_by, clamp, variable_node};
use crate::syndrome::Syndrome;
use crate::tree::{DecodingTree, Node, ROOT, child_and_halves, zeros};

const LANES: usize = 8;

struct SingleFrameSc<S: Simd> {
    simd: S,
    tree: Arc<DecodingTree>,
    /// The node of `len` vectors that is being decoded has its LLRs at `len..2 * len`.
    llrs: Vec<f32x8<S>>,
    /// The codewords of the finished nodes, each at its node's positions. A bit is the top bit of its lane.
    codeword: Vec<u32x8<S>>,
    input: BitVec,
    syndrome: Syndrome<S>,
}

/// Builds the engine. It returns `None` if the code is shorter than a vector or has dynamic frozen bits.
pub(crate) fn decoder<S: Simd>(simd: S, tree: &Arc<DecodingTree>) -> Option<Box<dyn ScEngine>> {
    let len = tree.length() / LANES;
    (len > 0 && tree.dynamic.is_empty()).then(|| -> Box<dyn ScEngine> {
        Box::new(SingleFrameSc {
            simd,
            tree: Arc::clone(tree),
            llrs: vec![f32x8::splat(simd, 0.0); 2 * len],
            codeword: vec![u32x8::splat(simd, 0); len],
            input: zeros(tree.length()),
            syndrome: Syndrome::new(simd, tree.code.checks()),
        })
    })
}

impl<S: Simd> ScEngine for SingleFrameSc<S> {
    fn frames(&self) -> usize {
        1
    }

    fn decode(&mut self, llrs: &[f32], out: &mut [Decoded]) {
        self.simd.vectorize(
            #[inline(always)]
            || self.decode_frame(llrs, &mut out[0]),
        );
    }
}

impl<S: Simd> SingleFrameSc<S> {
    #[inline(always)]
    fn decode_frame(&mut self, llrs: &[f32], out: &mut Decoded) {
        let len = self.codeword.len();
        for (vector, llrs) in self.llrs[len..].iter_mut().zip(llrs.chunks_exact(LANES)) {
            *vector = clamp(f32x8::from_slice(self.simd, llrs));
        }
        match self.tree.is_exact {
            true => self.long_node::<true>(ROOT, 0, len),
            false => self.long_node::<false>(ROOT, 0, len),
        }
        self.input.edit_words(
            #[inline(always)]
            |packed| {
                for (packed, codeword) in packed.iter_mut().zip(self.codeword.chunks(64 / LANES)) {
                    *packed = 0;
                    for (index, &bits) in codeword.iter().enumerate() {
                        *packed |= top_bits(bits) << (index * LANES);
                    }
                }
            },
        );
        transform(&mut self.input).expect("the buffer has the code's length");
        self.tree.extract(&self.input, out);
        let passes = self.syndrome.is_zero(self.simd, &out.bits);
        out.status = if passes { Status::Ok } else { Status::Failed };
    }

    /// Decodes a node of `len` vectors, and writes its codeword from vector `first` on.
    fn long_node<const EXACT: bool>(&mut self, node: usize, first: usize, len: usize) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let (llrs, codeword) =
                    (&self.llrs[len..2 * len], &mut self.codeword[first..first + len]);
                match self.tree.nodes[node] {
                    _ if len == 1 => {
                        codeword[0] = short_node::<S, LANES, EXACT>(&self.tree.nodes, node, llrs[0])
                    }
                    Node::Rate0 => codeword.fill(u32x8::splat(self.simd, 0)),
                    Node::Rate1 => {
                        codeword.iter_mut().zip(llrs).for_each(|(bits, llr)| *bits = llr.to_bits())
                    }
                    Node::Spc => spc_node(llrs, codeword),
                    Node::Split if len == 2 => {
                        let (a, b) = (llrs[0], llrs[1]);
                        let left = short_node::<S, LANES, EXACT>(
                            &self.tree.nodes,
                            2 * node,
                            check_node_by(EXACT, a, b),
                        );
                        let right = short_node::<S, LANES, EXACT>(
                            &self.tree.nodes,
                            2 * node + 1,
                            variable_node(a, b, left),
                        );
                        (codeword[0], codeword[1]) = (left ^ right, right);
                    }
                    _ => self.split::<EXACT>(node, first, len / 2),
                }
            },
        );
    }

    #[inline(always)]
    fn split<const EXACT: bool>(&mut self, node: usize, first: usize, half: usize) {
        let (child, a, b) = child_and_halves(&mut self.llrs, half);
        for ((child, &a), &b) in child.iter_mut().zip(a).zip(b) {
            *child = check_node_by(EXACT, a, b);
        }
        self.long_node::<EXACT>(2 * node, first, half);

        let (child, a, b) = child_and_halves(&mut self.llrs, half);
        for (((child, &a), &b), &sum) in child.iter_mut().zip(a).zip(b).zip(&self.codeword[first..])
        {
            *child = variable_node(a, b, sum);
        }
        self.long_node::<EXACT>(2 * node + 1, first + half, half);

        let (left, right) = self.codeword[first..first + 2 * half].split_at_mut(half);
        for (left, right) in left.iter_mut().zip(right) {
            *left ^= *right;
        }
    }
}

/// Decodes a node of `SIZE` bits in registers. Its LLRs and its codeword are repeated to fill the vector.
#[inline(always)]
fn short_node<S: Simd, const SIZE: usize, const EXACT: bool>(
    nodes: &[Node],
    node: usize,
    llrs: f32x8<S>,
) -> u32x8<S> {
    let simd = llrs.simd;
    let lanes = u32x8::from_fn(simd, |lane| lane as u32);
    match nodes[node] {
        Node::Rate0 => u32x8::splat(simd, 0),
        Node::Rate1 => llrs.to_bits(),
        Node::Repetition => fold::<S, SIZE>(llrs, |a, b| a + b).to_bits(),
        Node::Spc => {
            let odd = fold::<S, SIZE>(llrs, |a, b| (a.to_bits() ^ b.to_bits()).bitcast());
            let least = fold::<S, SIZE>(llrs.abs(), |a, b| a.min(b));
            let weakest = llrs.abs().simd_eq(least).to_bitmask().trailing_zeros();
            let flip = (lanes & (SIZE as u32 - 1)).simd_eq(weakest);
            flip.select(llrs.to_bits() ^ odd.to_bits(), llrs.to_bits())
        }
        _ => {
            let half = SIZE / 2;
            let (a, b) = (shuffle(llrs, |lane| lane & !half), shuffle(llrs, |lane| lane | half));
            let left = child::<S, SIZE, EXACT>(nodes, 2 * node, check_node_by(EXACT, a, b));
            let right = child::<S, SIZE, EXACT>(nodes, 2 * node + 1, variable_node(a, b, left));
            (lanes & half as u32).simd_eq(0).select(left ^ right, right)
        }
    }
}

/// Decodes a child of a short node of `SIZE` bits.
#[inline(always)]
fn child<S: Simd, const SIZE: usize, const EXACT: bool>(
    nodes: &[Node],
    node: usize,
    llrs: f32x8<S>,
) -> u32x8<S> {
    if const { SIZE == 8 } {
        short_node::<S, 4, EXACT>(nodes, node, llrs)
    } else if const { SIZE == 4 } {
        short_node::<S, 2, EXACT>(nodes, node, llrs)
    } else if nodes[node] == Node::Rate0 {
        u32x8::splat(llrs.simd, 0)
    } else {
        llrs.to_bits()
    }
}

/// Reduces each run of `SIZE` neighbouring lanes with `combine`, and leaves the result in every lane of the run.
#[inline(always)]
fn fold<S: Simd, const SIZE: usize>(
    mut values: f32x8<S>,
    combine: impl Fn(f32x8<S>, f32x8<S>) -> f32x8<S>,
) -> f32x8<S> {
    for half in [4, 2, 1] {
        if half < SIZE {
            values = combine(values, shuffle(values, |lane| lane ^ half));
        }
    }
    values
}

/// With a constant `source`, this compiles to one shuffle.
#[inline(always)]
fn shuffle<S: Simd>(values: f32x8<S>, source: impl Fn(usize) -> usize) -> f32x8<S> {
    f32x8::from_fn(values.simd, |lane| values[source(lane)])
}

/// Decodes an SPC node: takes the hard decisions, and flips the first least reliable one if their parity is odd.
#[inline(always)]
fn spc_node<S: Simd>(llrs: &[f32x8<S>], codeword: &mut [u32x8<S>]) {
    let (mut sum, mut least) = (u32x8::splat(llrs[0].simd, 0), llrs[0].abs());
    for llr in llrs {
        (sum, least) = (sum ^ llr.to_bits(), least.min(llr.abs()));
    }
    let least = fold::<S, LANES>(least, |a, b| a.min(b));
    let mut weakest = 0;
    for (index, llr) in llrs.iter().enumerate() {
        weakest |= llr.abs().simd_eq(least).to_bitmask() << (index * LANES);
    }
    let flip = u64::from(top_bits(sum).count_ones() & 1) << weakest.trailing_zeros();
    for (index, (bits, llr)) in codeword.iter_mut().zip(llrs).enumerate() {
        let flip = S::from_bitmask_mask32x8(llr.simd, flip >> (index * LANES));
        *bits = flip.select(llr.to_bits() ^ SIGN, llr.to_bits());
    }
}

#[inline(always)]
fn top_bits<S: Simd>(bits: u32x8<S>) -> u64 {
    bits.cast_signed().simd_lt(0).to_bitmask()
}
