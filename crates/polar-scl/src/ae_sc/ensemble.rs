//! AE-SC on one frame, with a different automorphism in each vector lane. It equals this loop:
//!
//! ```text
//! for each automorphism π:
//!     candidate = π⁻¹(SC(π(llrs)))
//! return the candidate nearest to the LLRs, preferring those that pass the checks
//! ```
//!
//! The checks are permuted when the decoder is built. Each candidate can then be checked and measured while it is still
//! permuted, and only the best one has to be permuted back.

use std::sync::Arc;

use bit_algebra::BitVec;
use fearless_simd::prelude::*;
use polar_code::{Decoded, Status, transform};

use super::group::Automorphism;
use crate::engine::ScEngine;
use crate::lanes::ScLanes;
use crate::llr::SIGN;
use crate::tree::{DecodingTree, InputCheck, LANE_BITS, zeros};

/// Room for a frame, so large that a `u16` index needs no bounds check.
type FrameBuffer = [f32; 1 << u16::BITS];

/// The automorphisms in the lanes of one vector. Spare lanes repeat the last automorphism.
struct LaneMaps<S: Simd> {
    /// For each position and then each lane, the position that its LLR comes from.
    sources: Vec<u16>,
    /// For each lane and then each position, where the permutation moves that bit. A short code is padded to a vector.
    destinations: Vec<Vec<u16>>,
    /// For each check, its mask on each lane's permuted codeword.
    masks: Vec<S::u32s>,
}

pub(super) struct ScEnsemble<S: Simd> {
    simd: S,
    tree: Arc<DecodingTree>,
    map_vectors: Vec<LaneMaps<S>>,
    sc: ScLanes<S>,
    /// The clamped LLRs.
    frame: Box<FrameBuffer>,
    /// The best codeword so far, still permuted.
    best: Vec<u32>,
    codeword: BitVec,
}

impl<S: Simd> ScEngine for ScEnsemble<S> {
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

impl<S: Simd> ScEnsemble<S> {
    pub(super) fn boxed(
        simd: S,
        tree: &Arc<DecodingTree>,
        maps: &[Automorphism],
    ) -> Box<dyn ScEngine> {
        let masks: Vec<BitVec> = tree.checks.iter().map(mask_on_codeword).collect();
        let lane_maps = |maps| LaneMaps::new(simd, tree.length(), maps, &masks);
        Box::new(Self {
            simd,
            tree: Arc::clone(tree),
            map_vectors: maps.chunks(S::f32s::LEN).map(lane_maps).collect(),
            sc: ScLanes::new(simd, tree),
            frame: vec![0.0; 1 << u16::BITS].try_into().expect("the sizes are equal"),
            best: vec![0; tree.length().div_ceil(LANE_BITS)],
            codeword: zeros(tree.length()),
        })
    }

    #[inline(always)]
    fn decode_frame(&mut self, llrs: &[f32], out: &mut Decoded) {
        for (clamped, llr) in self.frame.iter_mut().zip(llrs) {
            *clamped = llr_rules::to_finite(*llr);
        }
        let (mut least, mut destinations) = (u32::MAX, &[][..]);
        for lane_maps in &self.map_vectors {
            lane_maps.load(self.simd, &self.frame, self.sc.llrs_mut());
            self.sc.walk();
            // Non-negative floats sort like their bit patterns. A failed check sets the top bit, which outweighs any
            // distance.
            let scores = distances(self.simd, &mut self.sc).to_bits()
                | lane_maps.failures(self.simd, &self.tree.checks, self.sc.codeword());
            let score = scores.reduce_min();
            if score < least {
                let lane = scores.simd_eq(score).to_bitmask().trailing_zeros() as usize;
                self.best.iter_mut().zip(self.sc.codeword()).for_each(|(to, row)| *to = row[lane]);
                (least, destinations) = (score, &lane_maps.destinations[lane]);
            }
        }
        // The LLRs are no longer needed, so their buffer takes the codeword as signs, which `gather` can permute back.
        for (signs, &bits) in self.frame.as_chunks_mut::<LANE_BITS>().0.iter_mut().zip(&self.best) {
            for (index, sign) in signs.iter_mut().enumerate() {
                *sign = f32::from_bits(bits << (LANE_BITS - 1 - index));
            }
        }
        self.codeword.edit_words(
            #[inline(always)]
            |words| {
                words.fill(0);
                for (index, sources) in destinations.chunks_exact(S::f32s::LEN).enumerate() {
                    let signs = gather(self.simd, &self.frame, sources).to_bits().cast_signed();
                    let first = index * S::f32s::LEN;
                    words[first / 64] |= signs.simd_lt(0).to_bitmask() << (first % 64);
                }
            },
        );
        transform(&mut self.codeword).expect("the buffer has the code's length");
        self.tree.extract(&self.codeword, out);
        out.status = if least & SIGN == 0 { Status::Ok } else { Status::Failed };
    }
}

impl<S: Simd> LaneMaps<S> {
    fn new(simd: S, length: usize, maps: &[Automorphism], masks: &[BitVec]) -> Self {
        let lanes = S::f32s::LEN;
        let mut sources = vec![0; length * lanes];
        let mut destinations = vec![vec![0; length.max(lanes)]; lanes];
        let rows = length.div_ceil(LANE_BITS);
        let mut permuted = vec![S::u32s::splat(simd, 0); masks.len() * rows];
        for (lane, position) in (0..lanes).flat_map(|lane| (0..length).map(move |at| (lane, at))) {
            let source = maps[lane.min(maps.len() - 1)].source(position);
            sources[position * lanes + lane] = source as u16;
            destinations[lane][source] = position as u16;
            for (permuted, mask) in permuted.chunks_exact_mut(rows).zip(masks) {
                permuted[position / LANE_BITS][lane] |=
                    u32::from(mask.get(source)) << (position % LANE_BITS);
            }
        }
        Self { sources, destinations, masks: permuted }
    }

    #[inline(always)]
    fn load(&self, simd: S, frame: &FrameBuffer, rows: &mut [S::f32s]) {
        for (row, sources) in rows.iter_mut().zip(self.sources.chunks_exact(S::f32s::LEN)) {
            *row = gather(simd, frame, sources);
        }
    }

    /// Sets the top bit in each lane whose codeword fails a check.
    #[inline(always)]
    fn failures(&self, simd: S, checks: &[InputCheck], codeword: &[S::u32s]) -> S::u32s {
        let mut failures = S::u32s::splat(simd, 0);
        for (check, masks) in checks.iter().zip(self.masks.chunks_exact(codeword.len())) {
            let mut sum = S::u32s::splat(simd, check.target.into());
            for (&word, &mask) in codeword.iter().zip(masks) {
                sum ^= word & mask;
            }
            failures |= sum.count_ones();
        }
        failures << 31
    }
}

#[inline(always)]
fn gather<S: Simd>(simd: S, frame: &FrameBuffer, positions: &[u16]) -> S::f32s {
    S::f32s::from_fn(simd, |lane| frame[usize::from(positions[lane])])
}

/// For each lane, the sum of |LLR| over the positions where its codeword disagrees with the channel.
#[inline(always)]
fn distances<S: Simd>(simd: S, sc: &mut ScLanes<S>) -> S::f32s {
    let zero = S::f32s::splat(simd, 0.0);
    // Four separate sums hide the latency of the additions.
    let mut sums = [zero; 4];
    for row in 0..sc.codeword().len() {
        let mut bits = sc.codeword()[row];
        for llrs in sc.llrs_mut()[row * LANE_BITS..].as_chunks::<4>().0.iter().take(LANE_BITS / 4) {
            for (sum, llr) in sums.iter_mut().zip(llrs) {
                *sum -= S::f32s::from_bits(llr.to_bits() ^ bits << 31).min(zero);
                bits >>= 1;
            }
        }
    }
    (sums[0] + sums[1]) + (sums[2] + sums[3])
}

/// Rewrites a check on the bits before the transform as a check on the codeword.
///
/// That takes the transposed transform, which equals the transform with its input and output reversed.
fn mask_on_codeword(check: &InputCheck) -> BitVec {
    let mut reversed: BitVec = check.mask.iter().rev().collect();
    transform(&mut reversed).expect("a mask has the code's length");
    reversed.iter().rev().collect()
}
