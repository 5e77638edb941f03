//! SC on one frame, with another automorphism in each lane.
//!
//! Words are weighed and checked while still permuted, so only the best one is moved back.

use std::sync::Arc;

use bit_algebra::BitVec;
use fearless_simd::prelude::*;
use polar_code::{Decoded, Status, transform};

use super::group::Automorphism;
use crate::engine::Engine;
use crate::lanes::ScLanes;
use crate::llr::SIGN;
use crate::tree::{Check, Tree, WORD, zeros};

/// Room for a frame, so large that a `u16` index needs no bounds check.
type Frame = [f32; 1 << u16::BITS];

/// One vector's automorphisms. Spare lanes repeat the last.
#[derive(Clone, Debug)]
struct Pass<S: Simd> {
    /// For each position and then each lane, the position that its LLR comes from.
    sources: Vec<u16>,
    /// For each lane and then each position, where its bit went. A short code is padded to a vector.
    destinations: Vec<Vec<u16>>,
    /// For each check, its mask on each lane's permuted codeword.
    masks: Vec<S::u32s>,
}

#[derive(Clone, Debug)]
pub(super) struct Ensemble<S: Simd> {
    simd: S,
    tree: Arc<Tree>,
    passes: Vec<Pass<S>>,
    sc: ScLanes<S>,
    /// The clamped LLRs.
    frame: Box<Frame>,
    /// The best word so far, still permuted.
    best: Vec<u32>,
    word: BitVec,
}

impl<S: Simd> Engine for Ensemble<S> {
    fn frames(&self) -> usize {
        1
    }

    fn decode(&mut self, llrs: &[f32], out: &mut [Decoded]) {
        self.simd.vectorize(
            #[inline(always)]
            || self.decode_frame(llrs, &mut out[0]),
        );
    }

    fn boxed_clone(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }
}

impl<S: Simd> Ensemble<S> {
    pub(super) fn boxed(simd: S, tree: &Arc<Tree>, maps: &[Automorphism]) -> Box<dyn Engine> {
        let masks: Vec<BitVec> = tree.checks.iter().map(mask_on_codeword).collect();
        let pass = |maps| Pass::new(simd, tree.length(), maps, &masks);
        Box::new(Self {
            simd,
            tree: Arc::clone(tree),
            passes: maps.chunks(S::f32s::LEN).map(pass).collect(),
            sc: ScLanes::new(simd, tree),
            frame: vec![0.0; 1 << u16::BITS].try_into().expect("the sizes are equal"),
            best: vec![0; tree.length().div_ceil(WORD)],
            word: zeros(tree.length()),
        })
    }

    #[inline(always)]
    fn decode_frame(&mut self, llrs: &[f32], out: &mut Decoded) {
        for (clamped, llr) in self.frame.iter_mut().zip(llrs) {
            *clamped = llr_rules::to_finite(*llr);
        }
        let (mut least, mut destinations) = (u32::MAX, &[][..]);
        for pass in &self.passes {
            pass.load(self.simd, &self.frame, self.sc.llrs_mut());
            self.sc.walk();
            // Distances order like their bits, and a failed check outweighs them.
            let scores = distances(self.simd, &mut self.sc).to_bits()
                | pass.failures(self.simd, &self.tree.checks, self.sc.codeword());
            let score = scores.reduce_min();
            if score < least {
                let lane = scores.simd_eq(score).to_bitmask().trailing_zeros() as usize;
                self.best.iter_mut().zip(self.sc.codeword()).for_each(|(to, row)| *to = row[lane]);
                (least, destinations) = (score, &pass.destinations[lane]);
            }
        }
        // The frame is spent, so it can hold the word's bits as signs.
        for (signs, &bits) in self.frame.as_chunks_mut::<WORD>().0.iter_mut().zip(&self.best) {
            for (index, sign) in signs.iter_mut().enumerate() {
                *sign = f32::from_bits(bits << (WORD - 1 - index));
            }
        }
        self.word.edit_words(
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
        transform(&mut self.word).expect("the buffer has the code's length");
        self.tree.extract(&self.word, out);
        out.status = if least & SIGN == 0 { Status::Ok } else { Status::Failed };
    }
}

impl<S: Simd> Pass<S> {
    fn new(simd: S, length: usize, maps: &[Automorphism], masks: &[BitVec]) -> Self {
        let lanes = S::f32s::LEN;
        let mut sources = vec![0; length * lanes];
        let mut destinations = vec![vec![0; length.max(lanes)]; lanes];
        let rows = length.div_ceil(WORD);
        let mut permuted = vec![S::u32s::splat(simd, 0); masks.len() * rows];
        for (lane, position) in (0..lanes).flat_map(|lane| (0..length).map(move |at| (lane, at))) {
            let source = maps[lane.min(maps.len() - 1)].source(position);
            sources[position * lanes + lane] = source as u16;
            destinations[lane][source] = position as u16;
            for (permuted, mask) in permuted.chunks_exact_mut(rows).zip(masks) {
                permuted[position / WORD][lane] |= u32::from(mask.get(source)) << (position % WORD);
            }
        }
        Self { sources, destinations, masks: permuted }
    }

    #[inline(always)]
    fn load(&self, simd: S, frame: &Frame, rows: &mut [S::f32s]) {
        for (row, sources) in rows.iter_mut().zip(self.sources.chunks_exact(S::f32s::LEN)) {
            *row = gather(simd, frame, sources);
        }
    }

    /// The top bit is set in the lanes whose word fails a check.
    #[inline(always)]
    fn failures(&self, simd: S, checks: &[Check], codeword: &[S::u32s]) -> S::u32s {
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
fn gather<S: Simd>(simd: S, frame: &Frame, positions: &[u16]) -> S::f32s {
    S::f32s::from_fn(simd, |lane| frame[usize::from(positions[lane])])
}

/// For each lane, the sum of |LLR| where its word disagrees with the channel.
#[inline(always)]
fn distances<S: Simd>(simd: S, sc: &mut ScLanes<S>) -> S::f32s {
    let zero = S::f32s::splat(simd, 0.0);
    // Four sums, so that no addition waits for the last.
    let mut sums = [zero; 4];
    for row in 0..sc.codeword().len() {
        let mut bits = sc.codeword()[row];
        for llrs in sc.llrs_mut()[row * WORD..].as_chunks::<4>().0.iter().take(WORD / 4) {
            for (sum, llr) in sums.iter_mut().zip(llrs) {
                *sum -= S::f32s::from_bits(llr.to_bits() ^ bits << 31).min(zero);
                bits >>= 1;
            }
        }
    }
    (sums[0] + sums[1]) + (sums[2] + sums[3])
}

/// Rewrites a check on the bits before the transform as one on the codeword. Reversal transposes the transform.
fn mask_on_codeword(check: &Check) -> BitVec {
    let mut reversed: BitVec = check.mask.iter().rev().collect();
    transform(&mut reversed).expect("a mask has the code's length");
    reversed.iter().rev().collect()
}
