//! The steps of [`Engine`] on vectors, with a frame's bits across the lanes.

use fearless_simd::prelude::*;
use polar_code::{BitVec, CheckedCode, PolarCode, StagePermutation, transform};

use super::graph::FactorGraph;
use super::group::VectorGroup;
use super::lanes::{Lanes, vectorized};
use super::layout::{SlotMap, at_slot};
use super::outer_pass::OuterPass;
use crate::Settings;
use crate::arithmetic::Arithmetic;
use crate::engine::{Engine, FrameGroup};

#[derive(Clone)]
pub(crate) struct VectorEngine<L: Lanes> {
    lanes: L,
    code: PolarCode,
    original: StagePermutation,
    layout: SlotMap<L>,
    graph: FactorGraph<L>,
    outer_pass: OuterPass<L>,
    gain: f32,
    /// The last leftward messages at the input side. `beliefs` holds the same messages plus the priors.
    inputs: Vec<L::Vector>,
    beliefs: Vec<L::Vector>,
    posteriors: Vec<L::Vector>,
    posterior_sums: Vec<f32>,
    posteriors_added: bool,
    permuted_llrs: Vec<f32>,
    /// Room for a bit at each node of a column.
    packed: BitVec,
    group: Option<VectorGroup<L>>,
}

impl<L: Lanes> VectorEngine<L> {
    /// The code must fill at least two vectors.
    pub(crate) fn new(lanes: L, code: &CheckedCode, settings: &Settings) -> Self {
        let length = code.polar().length();
        Self {
            lanes,
            code: code.polar().clone(),
            original: StagePermutation::identity(code.polar()),
            layout: SlotMap::new(lanes, code),
            graph: FactorGraph::new(lanes, length),
            outer_pass: OuterPass::new(lanes, code, settings),
            gain: 1.0,
            inputs: lanes.zeros(length / L::LEN),
            beliefs: lanes.zeros(length / L::LEN),
            posteriors: lanes.zeros(length / L::LEN),
            posterior_sums: vec![0.0; length],
            posteriors_added: false,
            permuted_llrs: vec![0.0; length],
            packed: std::iter::repeat_n(false, length).collect(),
            group: VectorGroup::new(lanes, code, settings),
        }
    }

    #[inline(always)]
    fn choose_graph(&mut self, lanes: L, graph: &StagePermutation) {
        if self.layout.graph() != graph {
            self.layout.arrange(lanes, *graph);
        }
    }

    /// Fills `packed` with the last decision at each node of the input side.
    #[inline(always)]
    fn pack_decisions(&mut self, lanes: L) {
        let (beliefs, info_lanes) = (self.beliefs.as_slice(), &self.layout.info_lanes);
        self.packed.edit_words(
            #[inline(always)]
            |words| {
                words.fill(0);
                for pair in 0..beliefs.len() / 2 {
                    let even = info_lanes[2 * pair].select(beliefs[2 * pair], lanes.zero());
                    let odd = info_lanes[2 * pair + 1].select(beliefs[2 * pair + 1], lanes.zero());
                    flip_negative(lanes, words, pair, even.interleave(odd).into());
                }
            },
        );
    }

    /// Forgets all that the last frame left outside the graph's columns.
    #[inline(always)]
    fn reset_edges(&mut self, lanes: L) {
        self.layout.reset_priors(lanes, &mut self.graph.priors);
        self.outer_pass.next_turn = 0;
        self.inputs.fill(lanes.zero());
        self.beliefs.fill(lanes.zero());
        if std::mem::take(&mut self.posteriors_added) {
            self.posterior_sums.fill(0.0);
        }
    }
}

#[inline(always)]
fn quantise<L: Lanes>(lanes: L, llrs: &[f32], gain: f32, vectors: &mut [L::Vector]) {
    for (vector, llrs) in vectors.iter_mut().zip(llrs.chunks_exact(L::LEN)) {
        *vector = lanes.quantised(llrs, gain);
    }
}

/// Flips the bits of `words` at which two vectors are negative. They are vectors `2 * pair` and `2 * pair + 1` of a
/// column.
#[inline(always)]
fn flip_negative<L: Lanes>(lanes: L, words: &mut [u64], pair: usize, vectors: [L::Vector; 2]) {
    for (offset, vector) in vectors.into_iter().enumerate() {
        let start = (2 * pair + offset) * L::LEN;
        words[start / 64] ^= lanes.negative(vector).to_bitmask() << (start % 64);
    }
}

impl<L: Lanes> Engine for VectorEngine<L> {
    fn load(&mut self, llrs: &[f32], graph: &StagePermutation) {
        vectorized!(lanes = self, {
            self.choose_graph(lanes, graph);
            self.gain =
                L::Scalar::gain(llrs, self.code.dimension() as f32 / self.code.length() as f32);
            let channel = &mut self.graph.channel;
            if *graph == self.original {
                quantise(lanes, llrs, self.gain, channel);
            } else {
                for (llr, &position) in self.permuted_llrs.iter_mut().zip(&self.layout.positions) {
                    *llr = llrs[usize::from(position)];
                }
                quantise(lanes, &self.permuted_llrs, self.gain, channel);
            }
            let zero = lanes.zero();
            self.graph.fill(lanes, |_, _| zero);
            self.reset_edges(lanes);
        });
    }

    fn iterate(&mut self, count: u16) {
        vectorized!(lanes = self, { self.graph.iterate(lanes, count) });
    }

    fn pass_left(&mut self) {
        vectorized!(lanes = self, {
            self.graph.pass_left(lanes, &mut self.inputs, &mut self.beliefs)
        });
    }

    fn pass_checks(&mut self) {
        self.outer_pass.run(&self.layout, &self.inputs, &mut self.graph.priors);
    }

    fn pass_right(&mut self) {
        vectorized!(lanes = self, { self.graph.pass_right(lanes) });
    }

    fn checks_hold(&self) -> bool {
        vectorized!(lanes = self, { self.layout.checks_hold(lanes, &self.beliefs) })
    }

    /// Permuting the digits of the positions commutes with encoding, so the codewords are compared while still
    /// permuted.
    fn word_agrees(&mut self) -> bool {
        vectorized!(lanes = self, {
            self.pack_decisions(lanes);
            let encoded = transform(&mut self.packed).is_ok();
            self.graph.posteriors(lanes, &mut self.posteriors);
            let posteriors = self.posteriors.as_chunks().0;
            self.packed.edit_words(
                #[inline(always)]
                |words| {
                    for (pair, &vectors) in posteriors.iter().enumerate() {
                        flip_negative(lanes, words, pair, vectors);
                    }
                },
            );
            encoded && self.packed.words().iter().all(|&differences| differences == 0)
        })
    }

    fn word(&mut self, bits: &mut BitVec) {
        // Only the original graph keeps the bits in order, so that whole runs of them can be copied.
        if *self.layout.graph() == self.original {
            vectorized!(lanes = self, { self.pack_decisions(lanes) });
            return self.code.extract_into(&self.packed, bits).expect("a column has N nodes");
        }
        let beliefs = self.beliefs.as_slice();
        bits.reset(self.code.dimension()).expect("a code is far shorter than a vector may be");
        bits.edit_words(|words| {
            for (word, slots) in words.iter_mut().zip(self.layout.slots.chunks(64)) {
                let ones = slots
                    .iter()
                    .rev()
                    .map(|&slot| L::Scalar::is_negative(at_slot::<L>(beliefs, slot)));
                *word = ones.fold(0, |word, one| word << 1 | u64::from(one));
            }
        });
    }

    fn read_inputs(&self, messages: &mut [f32]) {
        for (message, &slot) in messages.iter_mut().zip(&self.layout.slots) {
            *message = L::Scalar::to_llr(at_slot::<L>(&self.inputs, slot)) / self.gain;
        }
    }

    fn add_posteriors(&mut self) {
        vectorized!(lanes = self, {
            self.graph.posteriors(lanes, &mut self.posteriors);
            self.posteriors_added = true;
            let sums = self.posterior_sums.chunks_exact_mut(L::LEN);
            for (sums, &posteriors) in sums.zip(&self.posteriors) {
                lanes.add_to(sums, posteriors);
            }
        });
    }

    fn read_posteriors(&self, sums: &mut [f32]) {
        let unit = self.gain.recip();
        for (&steps, &position) in self.posterior_sums.iter().zip(&self.layout.positions) {
            sums[usize::from(position)] = steps * unit;
        }
    }

    fn read_extrinsics(&mut self, llrs: &mut [f32]) {
        vectorized!(lanes = self, { self.graph.extrinsics(lanes, &mut self.posteriors) });
        let messages = self.posteriors.iter().flat_map(|vector| vector.as_slice());
        for (&message, &position) in messages.zip(&self.layout.positions) {
            llrs[usize::from(position)] = L::Scalar::to_llr(message) / self.gain;
        }
    }

    fn group(&mut self) -> Option<&mut dyn FrameGroup> {
        self.group.as_mut().map(|group| group as _)
    }

    fn load_from_group(&mut self, lane: usize) {
        vectorized!(lanes = self, {
            let original = self.original;
            self.choose_graph(lanes, &original);
            self.reset_edges(lanes);
            let Some(group) = &mut self.group else { return };
            let frame = group.take(lane);
            (self.gain, self.outer_pass.next_turn) = (frame.gain, frame.next_turn);
            let vectors = self.code.length() / L::LEN;
            let channel = &frame.columns[self.code.stages() * vectors..];
            self.graph.channel.copy_from_slice(channel);
            self.graph.fill(lanes, |column, index| frame.columns[column * vectors + index]);
            let priors = self.graph.priors.as_chunks_mut().0;
            for ([even, odd], &[low, high]) in priors.iter_mut().zip(frame.columns.as_chunks().0) {
                (*even, *odd) = low.deinterleave(high);
            }
        });
    }
}
