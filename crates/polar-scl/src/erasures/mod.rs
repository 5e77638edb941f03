//! Keeps a word that erasures leave undecided from passing.

mod unknowns;

use std::sync::Arc;

use bit_algebra::BitVec;
use fearless_simd::prelude::*;
use instruction_set::{Level, dispatch};
use llr_rules::{is_erased, is_known};
use polar_code::{CheckNodes, CheckedCode, Decoded, FrameError, Status, check_frames};

use crate::tree::{Node, Tree, zeros};
use unknowns::{MAX_GUESSES, Unknowns};

/// What a set of erasures does to the information bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Effect {
    NoGuess,
    /// One choice of the guesses fits the frozen bits and the checks.
    Solvable,
    /// Several do, or there are more than [`MAX_GUESSES`], which no list would get right.
    Ambiguous,
}

/// The rule by which SC and the decoders built on it judge a word that needed a guess.
///
/// Where erasures leave an information bit with an LLR of zero, SC guesses 0, and zeros pass a CRC. So a word that
/// needed such a guess passes only if both of these hold:
///
/// - No other word of the code, checks included, differs from it in erased positions alone.
/// - It contradicts no known bit. In a code with no check that can fail, it contradicts no LLR at all.
///
/// A tie between LLRs that cancel is no erasure, and the code's checks alone judge that word.
#[derive(Clone, Debug)]
pub struct ErasureCheck {
    level: Level,
    tree: Arc<Tree>,
    /// The bits that are not frozen, statically or dynamically.
    decided: BitVec,
    /// The last erasures and their effect. Puncturing erases the same positions in every frame.
    last: (BitVec, Effect),
    buffer: BitVec,
    unknowns: Unknowns,
}

impl ErasureCheck {
    /// The check for `code`. It uses the instructions of `level`, which change no result.
    pub fn new(code: &CheckedCode, level: Level) -> Self {
        Self::for_tree(level, &Arc::new(Tree::new(code, CheckNodes::MinSum)))
    }

    pub(crate) fn for_tree(level: Level, tree: &Arc<Tree>) -> Self {
        let length = tree.length();
        Self {
            level,
            tree: Arc::clone(tree),
            decided: tree.nodes[length..].iter().map(|&leaf| leaf == Node::Rate1).collect(),
            last: (zeros(length), Effect::NoGuess),
            buffer: zeros(length),
            unknowns: Unknowns::new(length),
        }
    }

    /// Refuses what [`check_frames`] refuses, and tells whether any LLR is zero.
    pub(crate) fn scan(&self, llrs: &[f32], frames: usize) -> Result<bool, FrameError> {
        let is_whole = Some(llrs.len()) == frames.checked_mul(self.tree.length());
        let (has_zero, has_nan) = dispatch!(self.level, simd => zeros_and_nans(simd, llrs));
        if has_nan || !is_whole {
            check_frames(llrs, self.tree.length(), frames)?;
        }
        Ok(has_zero)
    }

    /// Fails the word decoded from one frame's `llrs`, if it rests on a guess that nothing confirms.
    ///
    /// It may panic unless there are N LLRs, and `decoded` has the code's K bits.
    pub fn confirm(&mut self, llrs: &[f32], decoded: &mut Decoded) {
        if decoded.status != Status::Ok {
            return;
        }
        let is_confirmed = match self.effect(llrs) {
            Effect::NoGuess => true,
            Effect::Solvable => self.is_consistent(llrs, &decoded.bits),
            Effect::Ambiguous => false,
        };
        if !is_confirmed {
            decoded.status = Status::Failed;
        }
    }

    fn effect(&mut self, llrs: &[f32]) -> Effect {
        let level = self.level;
        self.buffer.edit_words(|words| dispatch!(level, simd => mark_zeros(simd, llrs, words)));
        if self.buffer != self.last.0 {
            self.last.0.clone_from(&self.buffer);
            self.buffer.edit_words(|words| erase_bit_channels(words, llrs.len()));
            let guessed = self.buffer.words().iter().zip(self.decided.words());
            self.last.1 = match guessed.map(|(a, b)| (a & b).count_ones()).sum::<u32>() {
                0 => Effect::NoGuess,
                1..=MAX_GUESSES if self.unknowns.are_solvable(&self.tree, llrs) => Effect::Solvable,
                _ => Effect::Ambiguous,
            };
        }
        self.last.1
    }

    fn is_consistent(&mut self, llrs: &[f32], bits: &BitVec) -> bool {
        let encoded = self.tree.code.polar().encode_into(bits, &mut self.buffer);
        encoded.expect("a decoder gives the code's information bits");
        let mut worst = 0;
        for (llrs, word) in llrs.chunks(64).zip(self.buffer.words()) {
            for (index, llr) in llrs.iter().enumerate() {
                // With its sign turned where the word has a 0, an LLR is positive if it disagrees.
                worst = worst.max((llr.to_bits() ^ (!(word >> index) as u32) << 31) as i32);
            }
        }
        let contradicted = f32::from_bits(worst as u32);
        if self.tree.checks.is_empty() { is_erased(contradicted) } else { !is_known(contradicted) }
    }
}

#[inline(always)]
fn zeros_and_nans<S: Simd>(simd: S, llrs: &[f32]) -> (bool, bool) {
    // Sizes order like their bits, with NaN above infinity.
    let (mut least, mut most) = (S::u32s::splat(simd, u32::MAX), S::u32s::splat(simd, 0));
    let vectors = llrs.chunks_exact(S::f32s::LEN);
    let rest = vectors.remainder();
    for llrs in vectors {
        let sizes = S::f32s::from_slice(simd, llrs).abs().to_bits();
        (least, most) = (least.min(sizes), most.max(sizes));
    }
    (
        least.simd_eq(0).any_true() || rest.contains(&0.0),
        most.simd_gt(f32::INFINITY.to_bits()).any_true() || rest.iter().any(|llr| llr.is_nan()),
    )
}

#[inline(always)]
fn mark_zeros<S: Simd>(simd: S, llrs: &[f32], words: &mut [u64]) {
    let (blocks, short) = llrs.as_chunks::<64>();
    words[0] = short.iter().rev().fold(0, |word, &llr| word << 1 | u64::from(is_erased(llr)));
    for (word, block) in words.iter_mut().zip(blocks) {
        *word = 0;
        for (index, llrs) in block.chunks_exact(S::f32s::LEN).enumerate() {
            let zeros = S::f32s::from_slice(simd, llrs).simd_eq(0.0).to_bitmask();
            *word |= zeros << (index * S::f32s::LEN);
        }
    }
}

/// Turns erased positions into erased bit channels: f is erased with either of its inputs, and g with both.
fn erase_bit_channels(words: &mut [u64], length: usize) {
    for span in (0..words.len().ilog2()).rev().map(|stage| 1 << stage) {
        for block in words.chunks_exact_mut(2 * span) {
            let (first, second) = block.split_at_mut(span);
            first.iter_mut().zip(second).for_each(|(a, b)| (*a, *b) = (*a | *b, *a & *b));
        }
    }
    for span in (0..length.min(64).ilog2()).rev().map(|stage| 1 << stage) {
        let firsts = u64::MAX / ((1 << span) + 1);
        for word in words.iter_mut() {
            let (a, b) = (*word & firsts, *word >> span & firsts);
            *word = a | b | (a & b) << span;
        }
    }
}
