//! The decoding tree of a code: its special nodes, its dynamic frozen bits and its checks.
//!
//! Sources: A. Alamdar-Yazdi and F. R. Kschischang, "A simplified successive-cancellation decoder for polar codes",
//! IEEE Commun. Letters, 2011; G. Sarkis et al., "Fast polar decoders: algorithm and implementation", IEEE JSAC, 2014.

use bit_algebra::{BitMatrix, BitVec};
use polar_code::{CheckNodes, CheckedCode, Decoded, PolarCode};

/// The number of bits in a lane. No rate-1 or SPC node of a [`DecodingTree`] is longer, and neither is any special node
/// that has a dynamic frozen bit.
pub(crate) const LANE_BITS: usize = 32;

/// The root's number. The children of node `n` are `2n` and `2n + 1`, and bit `i` is node `N + i`.
pub(crate) const ROOT: usize = 1;

/// Which bits under a node are frozen. Dynamic frozen bits count as frozen: they only shift the node's words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    /// All, so the node's word is zero.
    Rate0,
    /// None, so any word is allowed.
    Rate1,
    /// All but the last: all zeros or all ones.
    Repetition,
    /// The first, in a single-parity-check node: any word of even weight. Its rule holds only for min-sum.
    Spc,
    /// Any others: decode the two halves in turn.
    Split,
}

/// An outer check on the N bits before the transform: the bits under `mask` must sum to `target`.
#[derive(Clone, Debug)]
pub(crate) struct InputCheck {
    pub(crate) mask: BitVec,
    pub(crate) target: bool,
}

/// A bit that is `target` plus the earlier bits under `mask`, none of which is dynamic itself.
#[derive(Clone, Debug)]
pub(crate) struct DynamicFrozenBit {
    pub(crate) position: usize,
    pub(crate) mask: BitVec,
    pub(crate) target: bool,
}

#[derive(Debug)]
pub(crate) struct DecodingTree {
    pub(crate) code: CheckedCode,
    /// Whether check nodes and path metrics are exact, and not min-sum.
    pub(crate) is_exact: bool,
    pub(crate) nodes: Vec<Node>,
    /// The checks that a finished path can still fail.
    pub(crate) checks: Vec<InputCheck>,
    /// The dynamic frozen bits, in increasing order of position.
    pub(crate) dynamic: Vec<DynamicFrozenBit>,
}

impl DecodingTree {
    pub(crate) fn new(code: &CheckedCode, check_nodes: CheckNodes) -> Self {
        let (polar, length) = (code.polar(), code.polar().length());
        let is_exact = check_nodes == CheckNodes::Exact;
        let (dynamic, enforced) = dynamic_frozen_bits(code);
        let (mut nodes, mut is_dynamic) = (vec![Node::Rate0; 2 * length], vec![false; 2 * length]);
        polar.non_frozen().iter().for_each(|position| nodes[length + position] = Node::Rate1);
        for leaf in dynamic.iter().map(|bit| length + bit.position) {
            (nodes[leaf], is_dynamic[leaf]) = (Node::Rate0, true);
        }
        for node in (ROOT..length).rev() {
            let size = length >> node.ilog2();
            is_dynamic[node] = is_dynamic[2 * node] || is_dynamic[2 * node + 1];
            nodes[node] = match Node::over(nodes[2 * node], nodes[2 * node + 1], size) {
                Node::Spc if is_exact => Node::Split,
                _ if is_dynamic[node] && size > LANE_BITS => Node::Split,
                kind => kind,
            };
        }
        let rows = code.checks().matrix().rows().iter().zip(code.checks().target().iter());
        let checks = rows.skip(enforced);
        let checks =
            checks.map(|(row, target)| InputCheck { mask: spread(polar, row.ones()), target });
        Self { code: code.clone(), is_exact, nodes, checks: checks.collect(), dynamic }
    }

    #[inline(always)]
    pub(crate) fn length(&self) -> usize {
        self.code.polar().length()
    }

    /// Extracts the information bits from `input`, the N bits before the transform. It leaves the status to the caller.
    #[inline(always)]
    pub(crate) fn extract(&self, input: &BitVec, out: &mut Decoded) {
        let extracted = self.code.polar().extract_into(input, &mut out.bits);
        extracted.expect("the buffer has the code's length");
        out.iterations = 0;
    }
}

impl Node {
    fn over(left: Self, right: Self, size: usize) -> Self {
        match (left, right) {
            (Self::Rate0, Self::Rate0) => Self::Rate0,
            (Self::Rate0, Self::Repetition) => Self::Repetition,
            (Self::Rate0, Self::Rate1) if size == 2 => Self::Repetition,
            (Self::Repetition, Self::Rate1) if size == 4 => Self::Spc,
            (Self::Rate1 | Self::Spc, Self::Rate1) if size <= LANE_BITS => left,
            _ => Self::Split,
        }
    }
}

/// As many zero bits as a code is long.
pub(crate) fn zeros(length: usize) -> BitVec {
    std::iter::repeat_n(false, length).collect()
}

/// The mask of the positions of the information bits with these indices.
fn spread(polar: &PolarCode, indices: impl Iterator<Item = usize>) -> BitVec {
    let mut mask = zeros(polar.length());
    for index in indices {
        mask.set(polar.non_frozen()[index], true);
    }
    mask
}

/// Solves the checks that define dynamic frozen bits for their last bits.
///
/// It also gives the number of checks that every path then passes, which is 0 if they contradict each other.
fn dynamic_frozen_bits(code: &CheckedCode) -> (Vec<DynamicFrozenBit>, usize) {
    let (polar, bits) = (code.polar(), code.polar().dimension());
    // Elimination solves for the first columns, so the bits are put in reverse order. The target is the last column.
    let rows = code.checks().matrix().rows().iter().zip(code.checks().target().iter());
    let rows = rows.map(|(row, target)| row.iter().rev().chain([target]).collect());
    let mut matrix =
        BitMatrix::from_rows(bits + 1, rows.take(code.dynamic_frozen_bits()).collect())
            .expect("the checks were a matrix already");
    let pivots = matrix.reduce();
    let solved = matrix.rows().iter().zip(&pivots).filter(|(_, pivot)| **pivot < bits);
    let dynamic = solved.rev().map(|(row, &pivot)| {
        let earlier = row.ones().filter(|&column| pivot < column && column < bits);
        DynamicFrozenBit {
            position: polar.non_frozen()[bits - 1 - pivot],
            mask: spread(polar, earlier.map(|column| bits - 1 - column)),
            target: row.get(bits),
        }
    });
    (dynamic.collect(), if pivots.contains(&bits) { 0 } else { code.dynamic_frozen_bits() })
}
