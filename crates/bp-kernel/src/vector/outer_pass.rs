//! The pass on the outer checks of one frame, by the method that suits them.

use fearless_simd::prelude::*;
use polar_code::CheckedCode;

use super::edge_checks::{EdgeChecks, next_prior};
use super::lanes::{Lanes, vectorized};
use super::layout::{PACKED_CHECKS, SlotMap, at_slot};
use super::packed_checks::PackedChecks;
use crate::outer::{self, EdgeList};
use crate::settings::{CheckFactors, Settings};

#[derive(Clone)]
pub(crate) struct OuterPass<L: Lanes> {
    lanes: L,
    turns: Vec<CheckTurn<L>>,
    /// The index of the turn that comes next.
    pub(crate) next_turn: usize,
}

/// A turn is the subset of the checks that one pass updates.
#[derive(Clone)]
enum CheckTurn<L: Lanes> {
    Packed(PackedChecks<L>),
    /// For the exact rule, and for more checks than can be packed.
    ByEdge(ByEdge<L>),
}

/// [`EdgeChecks`] with the one frame in every lane, which takes no longer than scalar code.
#[derive(Clone)]
struct ByEdge<L: Lanes> {
    checks: Vec<EdgeList>,
    factors: CheckFactors,
    pass: EdgeChecks<L>,
    /// The sum of the checks' messages to the bit in each slot.
    message_sums: Vec<L::Vector>,
}

impl<L: Lanes> OuterPass<L> {
    pub(crate) fn new(lanes: L, code: &CheckedCode, settings: &Settings) -> Self {
        let (polar, checks, factors) = (code.polar(), code.checks(), settings.check_factors());
        let turn = |range| {
            if L::MIN_SUM && checks.len() <= PACKED_CHECKS {
                return CheckTurn::Packed(PackedChecks::new(
                    lanes,
                    polar.dimension(),
                    range,
                    factors,
                ));
            }
            CheckTurn::ByEdge(ByEdge {
                checks: outer::edge_lists(checks, range),
                factors,
                pass: EdgeChecks::new(lanes, polar.dimension()),
                message_sums: lanes.zeros(polar.length() / L::LEN),
            })
        };
        Self {
            lanes,
            turns: outer::turns(checks, settings.check_turns()).map(turn).collect(),
            next_turn: 0,
        }
    }

    /// Turns the leftward messages at the `inputs` into new `priors`.
    pub(crate) fn run(
        &mut self,
        layout: &SlotMap<L>,
        inputs: &[L::Vector],
        priors: &mut [L::Vector],
    ) {
        match &mut self.turns[self.next_turn] {
            CheckTurn::Packed(turn) => {
                vectorized!(lanes = self, { turn.run(lanes, layout, inputs, priors) })
            }
            CheckTurn::ByEdge(turn) => {
                vectorized!(lanes = self, { turn.run(lanes, layout, inputs, priors) })
            }
        }
        self.next_turn = usize::from(self.next_turn + 1 < self.turns.len());
    }
}

impl<L: Lanes> ByEdge<L> {
    #[inline(always)]
    fn run(
        &mut self,
        lanes: L,
        layout: &SlotMap<L>,
        inputs: &[L::Vector],
        priors: &mut [L::Vector],
    ) {
        for (bit, &slot) in layout.slots.iter().enumerate() {
            self.pass.set_input(lanes, bit, lanes.splat(at_slot::<L>(inputs, slot)));
        }
        self.pass.run(lanes, &self.checks);
        for (bit, &slot) in layout.slots.iter().enumerate() {
            let slot = usize::from(slot);
            self.message_sums[slot / L::LEN][slot % L::LEN] = self.pass.support(bit)[0];
        }
        for (index, (prior, info_lanes)) in priors.iter_mut().zip(&layout.info_lanes).enumerate() {
            let new =
                next_prior(lanes, self.factors, inputs[index], self.message_sums[index], *prior);
            *prior = info_lanes.select(new, *prior);
        }
    }
}
