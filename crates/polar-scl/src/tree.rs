//! The binary tree that SC walks: its special nodes, and a code's dynamic frozen bits.
//!
//! ```
//! use polar_scl::polar_code::PolarCode;
//! use polar_scl::tree::{Node, ROOT, nodes};
//!
//! let nodes = nodes(&PolarCode::from_non_frozen(8, [3, 5, 6, 7])?);
//! assert_eq!(nodes[ROOT..=3], [Node::Split, Node::Repetition, Node::Spc]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Sources: A. Alamdar-Yazdi and F. R. Kschischang, "A simplified successive-cancellation decoder for polar codes",
//! IEEE Commun. Letters, 2011; G. Sarkis et al., "Fast polar decoders: algorithm and implementation", IEEE JSAC, 2014.

use bit_algebra::{BitMatrix, BitVec};
use polar_code::{CheckNodes, CheckedCode, Decoded, PolarCode};

/// The number of bits in a lane. No rate-1 or SPC node of a [`DecodingTree`] is longer, and neither is any special node
/// that has a dynamic frozen bit.
pub(crate) const LANE_BITS: usize = 32;

/// The root's number. The children of node `n` are `2n` and `2n + 1`, and bit `i` is node `N + i`.
pub const ROOT: usize = 1;

/// The type of a node, which depends on which of its bits are frozen.
///
/// All types but [`Split`](Self::Split) are *special*: a decoder can decide them without visiting their children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Node {
    /// All bits are frozen, so the node's codeword is zero.
    Rate0,
    /// No bit is frozen, so every word is a codeword.
    Rate1,
    /// Only the last bit is not frozen, so the codeword is all zeros or all ones.
    Repetition,
    /// A single parity check of 4 bits or more. Only the first bit is frozen, so the codeword has even weight.
    Spc,
    /// Any other node. Its two children are decoded in turn.
    Split,
}

/// The type of every node of `code`, indexed by the node's number. Entry 0 is unused.
///
/// The code's checks play no part, so a dynamic frozen bit counts as an information bit.
pub fn nodes(code: &PolarCode) -> Vec<Node> {
    classify(code.length(), code.non_frozen())
}

fn classify(length: usize, non_frozen: &[usize]) -> Vec<Node> {
    let mut nodes = vec![Node::Rate0; 2 * length];
    non_frozen.iter().for_each(|position| nodes[length + position] = Node::Rate1);
    for node in (ROOT..length).rev() {
        let size = length >> node.ilog2();
        nodes[node] = match (nodes[2 * node], nodes[2 * node + 1]) {
            (Node::Rate0, Node::Rate0) => Node::Rate0,
            (Node::Rate0, Node::Repetition) => Node::Repetition,
            (Node::Rate0, Node::Rate1) if size == 2 => Node::Repetition,
            (Node::Repetition, Node::Rate1) if size == 4 => Node::Spc,
            (left @ (Node::Rate1 | Node::Spc), Node::Rate1) => left,
            _ => Node::Split,
        };
    }
    nodes
}

/// Splits a buffer into a child's LLRs and the first and second half of its parent's. Each part has `half` items.
///
/// In such a buffer, the node of `size` items that is being decoded has its LLRs at `size..2 * size`. It panics if the
/// buffer has fewer than `4 * half` items.
#[inline(always)]
pub fn child_and_halves<T>(llrs: &mut [T], half: usize) -> (&mut [T], &[T], &[T]) {
    let (child, parent) = llrs[half..4 * half].split_at_mut(half);
    let (first, second) = parent.split_at(half);
    (child, first, second)
}

/// An outer check on the N bits before the transform: the bits under `mask` must sum to `target`.
#[derive(Clone, Debug)]
pub(crate) struct InputCheck {
    pub(crate) mask: BitVec,
    pub(crate) target: bool,
}

/// A bit before the transform that is the sum of earlier bits and a constant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DynamicFrozenBit {
    /// Its position among the N bits.
    pub position: usize,
    /// A mask on the N bits, with a one at each bit of the sum. None of those is a dynamic frozen bit itself.
    pub mask: BitVec,
    /// The constant that is added to the sum.
    pub target: bool,
}

/// The tree as this crate's decoders walk it.
#[derive(Debug)]
pub(crate) struct DecodingTree {
    pub(crate) code: CheckedCode,
    /// Whether check nodes and path metrics are exact, and not min-sum.
    pub(crate) is_exact: bool,
    /// Dynamic frozen bits count as frozen here, since they only add an offset to a node's codeword.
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
        let (dynamic, enforced) = solve_dynamic_checks(code);
        let mut is_dynamic = vec![false; 2 * length];
        dynamic.iter().for_each(|bit| is_dynamic[length + bit.position] = true);
        let mut decided = polar.non_frozen().to_vec();
        decided.retain(|position| !is_dynamic[length + position]);
        let mut nodes = classify(length, &decided);
        for node in (ROOT..length).rev() {
            is_dynamic[node] = is_dynamic[2 * node] || is_dynamic[2 * node + 1];
            let must_fit_a_lane =
                is_dynamic[node] || matches!(nodes[node], Node::Rate1 | Node::Spc);
            let is_too_long = must_fit_a_lane && length >> node.ilog2() > LANE_BITS;
            // The rule for an SPC node holds only for min-sum.
            if is_too_long || is_exact && nodes[node] == Node::Spc {
                nodes[node] = Node::Split;
            }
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

/// The dynamic frozen bits of `code`, in increasing order of position.
///
/// The checks that define them are brought into a form in which each ends at a different bit, and solved for that bit.
pub fn dynamic_frozen_bits(code: &CheckedCode) -> Vec<DynamicFrozenBit> {
    solve_dynamic_checks(code).0
}

/// The [`dynamic_frozen_bits`], and the number of checks that they enforce. That is 0 if the checks contradict each other.
fn solve_dynamic_checks(code: &CheckedCode) -> (Vec<DynamicFrozenBit>, usize) {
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
