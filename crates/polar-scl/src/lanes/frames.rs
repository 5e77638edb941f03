//! Loads frames into the lanes, runs the walk, and takes out the best path of each frame.

use fearless_simd::prelude::*;
use polar_code::{Decoded, Status};

use super::information::InformationBits;
use super::layout::{Bits, LaneLayout, VACANT};
use super::vector::{MAX_LANES, filled};
use super::walk::ListWalk;
use crate::engine::{Metrics, ScEngine};
use crate::llr::{SIGN, clamp, transposed};
use crate::tree::DecodingTree;

pub(super) struct LaneDecoder<L: LaneLayout> {
    walk: ListWalk<L>,
    bits: InformationBits<L>,
    /// For each lane, the bit pattern of its metric. The top bit is set if the path fails a check or the lane has no
    /// path, so the least score belongs to the path to return.
    scores: Vec<Bits<L>>,
}

impl<L: LaneLayout> ScEngine for LaneDecoder<L> {
    fn frames(&self) -> usize {
        self.walk.layout.frames()
    }

    fn decode(&mut self, llrs: &[f32], out: &mut [Decoded]) {
        self.decode_with_metrics(llrs, out, &mut []);
    }

    fn decode_with_metrics(&mut self, llrs: &[f32], out: &mut [Decoded], metrics: &mut [Metrics]) {
        self.walk.layout.simd().vectorize(
            #[inline(always)]
            || {
                self.load(llrs);
                self.walk.run(!metrics.is_empty());
                self.score();
                for (frame, out) in out.iter_mut().enumerate() {
                    let (score, lane) = self.best_of(frame);
                    self.bits.write(lane, out);
                    out.status = if score & SIGN == 0 { Status::Ok } else { Status::Failed };
                    if let Some(metrics) = metrics.get_mut(frame) {
                        let (least_dropped, least_gap) = self.walk.paths.dropped.of_frame(frame);
                        *metrics = Metrics {
                            word: f32::from_bits(score & !SIGN),
                            least_dropped,
                            least_gap,
                        };
                    }
                }
            },
        );
    }
}

impl<L: LaneLayout> LaneDecoder<L> {
    pub(super) fn boxed(layout: L, tree: &DecodingTree, list: usize) -> Box<dyn ScEngine> {
        let (walk, bits) = (ListWalk::new(layout, tree, list), InformationBits::new(layout, tree));
        Box::new(Self { walk, bits, scores: filled(layout.bits(0), layout.width()) })
    }

    /// Gives each lane the LLRs of its frame. Spare lanes repeat the last frame.
    #[inline(always)]
    fn load(&mut self, llrs: &[f32]) {
        let (layout, length) = (self.walk.layout, self.walk.length);
        let start_of =
            |lane: usize| (lane / layout.frame_lanes() * length).min(llrs.len() - length);
        for group in 0..layout.groups_for(1) {
            let vectors = &mut self.walk.channel_llrs()[group * length..][..length];
            if layout.frames() == 1 || layout.frame_lanes() == L::LANES {
                for (vector, &llr) in vectors.iter_mut().zip(&llrs[start_of(group * L::LANES)..]) {
                    *vector = clamp(layout.floats(llr));
                }
                continue;
            }
            if length < L::LANES {
                for (position, vector) in vectors.iter_mut().enumerate() {
                    for (lane, llr) in vector.as_mut_slice().iter_mut().enumerate() {
                        *llr = llrs[start_of(group * L::LANES + lane) + position];
                    }
                    *vector = clamp(*vector);
                }
            }
            for (block, vectors) in vectors.chunks_exact_mut(L::LANES).enumerate() {
                let mut square = [layout.floats(0.0); MAX_LANES];
                for (lane, row) in square[..L::LANES].iter_mut().enumerate() {
                    let llrs =
                        &llrs[start_of(group * L::LANES + lane) + block * L::LANES..][..L::LANES];
                    *row = clamp(L::Floats::from_slice(layout.simd(), llrs));
                }
                vectors.copy_from_slice(&transposed(square)[..L::LANES]);
            }
        }
    }

    #[inline(always)]
    fn score(&mut self) {
        for group in 0..self.walk.final_groups() {
            let failures = self.bits.read(self.walk.codewords(), group);
            let metrics = self.walk.paths.metrics(group);
            let score = metrics.to_bits() | failures << 31;
            self.scores[group] =
                metrics.simd_eq(VACANT).select(self.walk.layout.bits(u32::MAX), score);
        }
    }

    /// The least score of a frame, and the first lane that has it.
    #[inline(always)]
    fn best_of(&self, frame: usize) -> (u32, usize) {
        let lanes = self.walk.layout.frame_lanes().min(self.walk.final_groups() * L::LANES);
        let keyed = |lane: usize| {
            u64::from(self.scores[lane / L::LANES][lane % L::LANES]) << 32 | lane as u64
        };
        let best = (frame * lanes..(frame + 1) * lanes).map(keyed).fold(u64::MAX, u64::min);
        ((best >> 32) as u32, best as u32 as usize)
    }
}
