//! Where each bit sits in the vectors.
//!
//! The vector kernel always runs the original graph. To decode on a permuted graph, it permutes the bits instead of the
//! stages.

use std::ops::Range;

use fearless_simd::prelude::*;
use polar_code::{CheckedCode, PolarCode, StagePermutation};

use super::lanes::{Lanes, Message};
use crate::arithmetic::Arithmetic;
use crate::outer::{self, EdgeList};

/// The checks that are held as bit sets, and tested by whole vectors. Any further ones are tested edge by edge.
pub(crate) const PACKED_CHECKS: usize = u64::BITS as usize;

/// Maps the bits to *slots*, which are the lanes at the input side, numbered through all vectors.
#[derive(Clone)]
pub(crate) struct SlotMap<L: Lanes> {
    graph: StagePermutation,
    /// The code's position at each node of a column.
    pub(crate) positions: Vec<u16>,
    /// The slot of each information bit.
    pub(crate) slots: Vec<u16>,
    /// For each vector, the lanes that carry an information bit.
    pub(crate) info_lanes: Vec<L::Mask>,
    /// The index of the information bit in each slot, or K for a frozen bit.
    slot_bits: Vec<u16>,
    /// The set of checks on each slot. A *plane* has a vector for each input vector, and covers as many checks as a
    /// lane has bits.
    planes: Vec<L::Words>,
    /// The index of the information bit at each position, or K for a frozen bit.
    position_bits: Vec<u16>,
    /// The set of checks on each information bit. Entry K is the empty set, for the frozen bits.
    bit_checks: Vec<u64>,
    packed_checks: usize,
    target: u64,
    further_checks: Vec<EdgeList>,
}

#[inline(always)]
pub(crate) fn at_slot<L: Lanes>(vectors: &[L::Vector], slot: u16) -> Message<L> {
    vectors[usize::from(slot) / L::LEN][usize::from(slot) % L::LEN]
}

fn position_bits(code: &PolarCode) -> Vec<u16> {
    let mut bits = vec![code.dimension() as u16; code.length()];
    for (bit, &position) in code.non_frozen().iter().enumerate() {
        bits[position] = bit as u16;
    }
    bits
}

fn bit_checks(code: &CheckedCode) -> Vec<u64> {
    let mut sets = vec![0; code.polar().dimension() + 1];
    for (check, row) in code.checks().matrix().rows().iter().take(PACKED_CHECKS).enumerate() {
        row.ones().for_each(|bit| sets[bit] |= 1 << check);
    }
    sets
}

impl<L: Lanes> SlotMap<L> {
    pub(crate) fn new(lanes: L, code: &CheckedCode) -> Self {
        let (polar, checks) = (code.polar(), code.checks());
        let packed_checks = checks.len().min(PACKED_CHECKS);
        let vectors = polar.length() / L::LEN;
        let planes = vectors * packed_checks.div_ceil(L::WORD_BITS);
        let mut layout = Self {
            graph: StagePermutation::identity(polar),
            positions: Vec::new(),
            slots: vec![0; polar.dimension()],
            info_lanes: vec![L::Mask::splat(lanes.simd(), false); vectors],
            slot_bits: vec![0; polar.length()],
            planes: vec![L::Words::splat(lanes.simd(), L::low_bits(0)); planes],
            position_bits: position_bits(polar),
            bit_checks: bit_checks(code),
            packed_checks,
            target: checks.target().words().first().copied().unwrap_or(0),
            further_checks: outer::edge_lists(checks, packed_checks..checks.len()),
        };
        layout.arrange(lanes, StagePermutation::identity(polar));
        layout
    }

    #[inline(always)]
    pub(crate) fn graph(&self) -> &StagePermutation {
        &self.graph
    }

    /// Moves the bits to their slots for `graph`. It is not inlined, so that its callers share one copy.
    #[inline(never)]
    pub(crate) fn arrange(&mut self, lanes: L, graph: StagePermutation) {
        lanes.simd().vectorize(
            #[inline(always)]
            || self.fill_tables(lanes, graph),
        );
    }

    #[inline(always)]
    fn fill_tables(&mut self, lanes: L, graph: StagePermutation) {
        self.graph = graph;
        graph.index_map_into(&mut self.positions);
        let pairs = self.slot_bits.chunks_exact_mut(2 * L::LEN);
        for (bits, positions) in pairs.zip(self.positions.chunks_exact(2 * L::LEN)) {
            for (lane, &[even, odd]) in positions.as_chunks().0.iter().enumerate() {
                bits[lane] = self.position_bits[usize::from(even)];
                bits[L::LEN + lane] = self.position_bits[usize::from(odd)];
            }
        }
        let vectors = self.info_lanes.len();
        for (vector, bits) in self.slot_bits.chunks_exact(L::LEN).enumerate() {
            let mut info_lanes = 0;
            for (lane, &bit) in bits.iter().enumerate() {
                if let Some(slot) = self.slots.get_mut(usize::from(bit)) {
                    *slot = (vector * L::LEN + lane) as u16;
                    info_lanes |= 1 << lane;
                }
            }
            self.info_lanes[vector] = lanes.mask(info_lanes);
            for (plane, words) in self.planes.chunks_exact_mut(vectors).enumerate() {
                for (word, &bit) in words[vector].as_mut_slice().iter_mut().zip(bits) {
                    *word =
                        L::low_bits(self.bit_checks[usize::from(bit)] >> (plane * L::WORD_BITS));
                }
            }
        }
    }

    /// Sets the priors with which a frame starts.
    #[inline(always)]
    pub(crate) fn reset_priors(&self, lanes: L, priors: &mut [L::Vector]) {
        for (prior, info_lanes) in priors.iter_mut().zip(&self.info_lanes) {
            *prior = info_lanes.select(lanes.zero(), lanes.splat(L::Scalar::FROZEN));
        }
    }

    /// Whether no information bit's belief is zero, and their signs pass every check.
    #[inline(always)]
    pub(crate) fn checks_hold(&self, lanes: L, beliefs: &[L::Vector]) -> bool {
        // Most frames already fail in the first plane, so the planes are tested one at a time.
        for first in (0..self.packed_checks).step_by(L::WORD_BITS) {
            let violated = self.violated_checks(lanes, beliefs, first..first + 1) >> first;
            if violated & u64::MAX >> (64 - L::WORD_BITS) != 0 {
                return false;
            }
        }
        let mut undecided = lanes.mask(0);
        for (belief, &info_lanes) in beliefs.iter().zip(&self.info_lanes) {
            undecided |= belief.simd_eq(lanes.zero()) & info_lanes;
        }
        let is_one = |&bit: &u16| {
            L::Scalar::is_negative(at_slot::<L>(beliefs, self.slots[usize::from(bit)]))
        };
        let holds = |check: &EdgeList| {
            check.members.iter().map(is_one).fold(false, |sum, one| sum ^ one) == check.target
        };
        undecided.all_false() && self.further_checks.iter().all(holds)
    }

    /// The set of packed checks that the signs of `inputs` violate. The result is valid only for the checks in `among`.
    #[inline(always)]
    pub(crate) fn violated_checks(
        &self,
        lanes: L,
        inputs: &[L::Vector],
        among: Range<usize>,
    ) -> u64 {
        let mut violated = self.target;
        for index in among.start / L::WORD_BITS..among.end.div_ceil(L::WORD_BITS) {
            let (plane, shift) = (&self.planes[index * inputs.len()..], index * L::WORD_BITS);
            let mut sums = L::Words::splat(lanes.simd(), L::low_bits(0));
            for (&input, &checks) in inputs.iter().zip(plane) {
                sums = lanes.negative(input).select(sums ^ checks, sums);
            }
            let sum = sums.as_slice().iter().fold(L::low_bits(0), |sum, &word| sum ^ word);
            violated ^= L::widened(sum) << shift;
        }
        violated
    }

    /// The set of checks on each information bit, in the order of the slots.
    #[inline(always)]
    pub(crate) fn checks_in_slot_order(&self) -> impl Iterator<Item = u64> + '_ {
        let non_frozen = &self.bit_checks[..self.slots.len()];
        self.slot_bits.iter().filter_map(|&bit| non_frozen.get(usize::from(bit)).copied())
    }
}
