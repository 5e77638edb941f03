//! One flooding pass of min-sum on up to 64 outer checks of one frame.
//!
//! ```text
//! for each check:
//!     find the two least magnitudes among its bits
//!     send the second to the bit that has the least, and the least to every other bit
//!     negate these messages if the check is violated
//! for each bit: add up its messages
//! ```
//!
//! The information bits are first packed into as few vectors as hold them. The first loop then runs with a check in
//! each lane, and the second with a bit in each lane, so that neither has to search or sum across the lanes.

use std::ops::Range;

use fearless_simd::prelude::*;
use polar_code::StagePermutation;

use super::edge_checks::next_prior;
use super::lanes::{Lanes, Message};
use super::layout::{PACKED_CHECKS, SlotMap};
use crate::arithmetic::Arithmetic;
use crate::settings::CheckFactors;

/// The number of checks whose messages are added in one visit to a vector. Their values fit in registers.
const BUNDLE: usize = 4;

/// The least magnitude and the two messages of each check in a vector.
#[derive(Clone, Copy)]
struct CheckMinima<L: Lanes> {
    least: L::Words,
    /// The messages to the bit that has the least magnitude, and to every other bit. They are negative if the check is
    /// violated.
    to_least: L::Vector,
    to_others: L::Vector,
}

#[derive(Clone)]
pub(crate) struct PackedChecks<L: Lanes> {
    /// The checks that take part.
    range: Range<usize>,
    factors: CheckFactors,
    /// The graph for which the two tables of members are arranged.
    arranged_for: Option<StagePermutation>,
    /// For each vector of checks, and each packed bit: the checks on that bit.
    bit_members: Vec<Vec<L::Mask>>,
    /// For each bundle of checks, and each packed vector: the bits in each check.
    check_members: Vec<Vec<[L::Mask; BUNDLE]>>,
    magnitudes: Vec<L::Word>,
    minima: Vec<CheckMinima<L>>,
    sums: Vec<Message<L>>,
}

/// Integers that sort as the magnitudes do. Processors compare them faster than floats.
#[inline(always)]
fn magnitudes_of<L: Lanes>(lanes: L, messages: L::Vector) -> L::Words {
    lanes.strength(messages).bitcast()
}

/// The checks of `set` that are in `range`, numbered from its start.
#[inline(always)]
fn checks_in(range: &Range<usize>, set: u64) -> u64 {
    set >> range.start & !u64::MAX.unbounded_shl(range.len() as u32)
}

impl<L: Lanes> PackedChecks<L> {
    pub(crate) fn new(lanes: L, bits: usize, range: Range<usize>, factors: CheckFactors) -> Self {
        let checks = range.len();
        let none = L::Mask::splat(lanes.simd(), false);
        let zero = lanes.zero();
        let minima =
            CheckMinima { least: magnitudes_of(lanes, zero), to_least: zero, to_others: zero };
        Self {
            range,
            factors,
            arranged_for: None,
            bit_members: vec![vec![none; bits.next_multiple_of(2)]; checks.div_ceil(L::LEN)],
            check_members: vec![
                vec![[none; BUNDLE]; bits.div_ceil(L::LEN)];
                checks.div_ceil(BUNDLE)
            ],
            // Packing stores whole vectors, so it writes past the last bit.
            magnitudes: vec![L::low_bits(0); bits + L::LEN],
            minima: vec![minima; checks.div_ceil(L::LEN)],
            sums: vec![L::Scalar::ZERO; bits + L::LEN],
        }
    }

    /// Turns the leftward messages at the `inputs` into new `priors`.
    #[inline(always)]
    pub(crate) fn run(
        &mut self,
        lanes: L,
        layout: &SlotMap<L>,
        inputs: &[L::Vector],
        priors: &mut [L::Vector],
    ) {
        if self.arranged_for.as_ref() != Some(layout.graph()) {
            self.arrange(lanes, layout);
        }
        let mut packed = 0;
        for (&input, &info_lanes) in inputs.iter().zip(&layout.info_lanes) {
            let target = &mut self.magnitudes[packed..packed + L::LEN];
            magnitudes_of(lanes, input).compress(info_lanes).store_slice(target);
            packed += info_lanes.to_bitmask().count_ones() as usize;
        }
        self.find_least(
            lanes,
            checks_in(&self.range, layout.violated_checks(lanes, inputs, self.range.clone())),
        );
        self.add_messages(lanes);
        let (factors, mut packed) = (self.factors, 0);
        for ((prior, &input), &info_lanes) in priors.iter_mut().zip(inputs).zip(&layout.info_lanes)
        {
            let sums = L::Vector::from_slice(lanes.simd(), &self.sums[packed..packed + L::LEN]);
            let new = next_prior(lanes, factors, input, sums.expand(info_lanes), *prior);
            *prior = info_lanes.select(new, lanes.splat(L::Scalar::FROZEN));
            packed += info_lanes.to_bitmask().count_ones() as usize;
        }
    }

    #[inline(always)]
    fn find_least(&mut self, lanes: L, violated: u64) {
        let certain = magnitudes_of(lanes, lanes.splat(L::Scalar::CERTAIN));
        for (index, (minima, members)) in self.minima.iter_mut().zip(&self.bit_members).enumerate()
        {
            // Even and odd bits have separate minima, which hides the latency of the comparisons.
            let (mut least, mut second) = ([certain; 2], [certain; 2]);
            let pairs = self.magnitudes.as_chunks::<2>().0.iter().zip(members.as_chunks::<2>().0);
            for (magnitudes, members) in pairs {
                for i in 0..2 {
                    let magnitude = L::Words::splat(lanes.simd(), magnitudes[i]);
                    let magnitude = members[i].select(magnitude, certain);
                    second[i] = second[i].min(least[i].max(magnitude));
                    least[i] = least[i].min(magnitude);
                }
            }
            let second = second[0].min(second[1]).min(least[0].max(least[1]));
            let least = least[0].min(least[1]);
            let violated = lanes.mask(violated >> (index * L::LEN));
            *minima = CheckMinima {
                least,
                to_least: lanes.negated_where(violated, second.bitcast()),
                to_others: lanes.negated_where(violated, least.bitcast()),
            };
        }
    }

    #[inline(always)]
    fn add_messages(&mut self, lanes: L) {
        let simd = lanes.simd();
        for (bundle, members) in self.check_members.iter().enumerate() {
            let found = &self.minima[bundle * BUNDLE / L::LEN];
            let mut checks = [*found; BUNDLE];
            for (offset, check) in checks.iter_mut().enumerate() {
                let lane = (bundle * BUNDLE + offset) % L::LEN;
                check.least = L::Words::splat(simd, found.least[lane]);
                check.to_least = lanes.splat(found.to_least[lane]);
                check.to_others = lanes.splat(found.to_others[lane]);
            }
            let vectors =
                self.magnitudes.chunks_exact(L::LEN).zip(self.sums.chunks_exact_mut(L::LEN));
            for ((magnitudes, sums), members) in vectors.zip(members) {
                let magnitudes = L::Words::from_slice(simd, magnitudes);
                let mut sum =
                    if bundle == 0 { lanes.zero() } else { L::Vector::from_slice(simd, sums) };
                for (check, members) in checks.iter().zip(members) {
                    let is_least = magnitudes.simd_eq(check.least);
                    let message = is_least.select(check.to_least, check.to_others);
                    sum = lanes.plus(sum, members.select(message, lanes.zero()));
                }
                sum.store_slice(sums);
            }
        }
    }

    #[inline(always)]
    fn arrange(&mut self, lanes: L, layout: &SlotMap<L>) {
        self.arranged_for = Some(*layout.graph());
        let mut sets = layout.checks_in_slot_order().map(|set| checks_in(&self.range, set));
        for vector in 0..layout.slots.len().div_ceil(L::LEN) {
            let mut rows = [0u64; PACKED_CHECKS];
            for (lane, mut set) in sets.by_ref().take(L::LEN).enumerate() {
                for (index, members) in self.bit_members.iter_mut().enumerate() {
                    members[vector * L::LEN + lane] = lanes.mask(set >> (index * L::LEN));
                }
                for row in &mut rows[..BUNDLE * self.check_members.len()] {
                    *row |= (set & 1) << lane;
                    set >>= 1;
                }
            }
            for (members, rows) in self.check_members.iter_mut().zip(rows.as_chunks::<BUNDLE>().0) {
                for (members, &row) in members[vector].iter_mut().zip(rows) {
                    *members = lanes.mask(row);
                }
            }
        }
    }
}
