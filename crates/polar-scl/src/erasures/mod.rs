//! Fails a frame whose erasures leave the codeword undecided.

mod unknowns;

use std::sync::Arc;

use bit_algebra::BitVec;
use fearless_simd::prelude::*;
use instruction_set::{Level, dispatch};
use llr_rules::{is_erased, is_known};
use polar_code::{CheckNodes, CheckedCode, Decoded, FrameError, Status, check_frames};

use crate::tree::{DecodingTree, Node, zeros};
use unknowns::{GuessSolver, MAX_GUESSES};

/// What a set of erasures does to the information bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ErasureEffect {
    /// No information bit is erased.
    NoGuess,
    /// SC must guess, but only one choice of the guesses fits the frozen bits and the checks.
    Solvable,
    /// Several choices fit, or there are more than [`MAX_GUESSES`] guesses, which no list would get right.
    Ambiguous,
}

/// The rule by which SC and the decoders built on it judge a codeword that needed a guess.
///
/// Where erasures leave an information bit with an LLR of zero, SC guesses 0. The CRC cannot be trusted to verify such
/// guesses, because all zeros pass a CRC. So a codeword that needed a guess passes only if both of these hold:
///
/// - No other codeword that passes the checks differs from it in erased positions alone.
/// - It contradicts no known bit. If the code has no check that can fail, it must contradict no LLR at all.
///
/// A tie between LLRs that cancel is not an erasure. The code's checks alone judge a codeword that met only ties.
#[derive(Clone, Debug)]
pub struct ErasureCheck {
    level: Level,
    tree: Arc<DecodingTree>,
    /// The bits that are not frozen, statically or dynamically.
    information_set: BitVec,
    /// The last frame's erased positions and their effect. They are cached because puncturing erases the same positions
    /// in every frame.
    last_erasures: (BitVec, ErasureEffect),
    buffer: BitVec,
    unknowns: GuessSolver,
}

impl ErasureCheck {
    /// The check for `code`. It uses the instructions of `level`, which change no result.
    pub fn new(code: &CheckedCode, level: Level) -> Self {
        Self::for_tree(level, &Arc::new(DecodingTree::new(code, CheckNodes::MinSum)))
    }

    pub(crate) fn for_tree(level: Level, tree: &Arc<DecodingTree>) -> Self {
        let length = tree.length();
        Self {
            level,
            tree: Arc::clone(tree),
            information_set: tree.nodes[length..].iter().map(|&leaf| leaf == Node::Rate1).collect(),
            last_erasures: (zeros(length), ErasureEffect::NoGuess),
            buffer: zeros(length),
            unknowns: GuessSolver::new(length),
        }
    }

    /// Refuses what [`check_frames`] refuses, and tells whether any LLR is zero.
    pub(crate) fn scan(&self, llrs: &[f32], frames: usize) -> Result<bool, FrameError> {
        let has_whole_frames = Some(llrs.len()) == frames.checked_mul(self.tree.length());
        let (has_zero, has_nan) = dispatch!(self.level, simd => zeros_and_nans(simd, llrs));
        if has_nan || !has_whole_frames {
            check_frames(llrs, self.tree.length(), frames)?;
        }
        Ok(has_zero)
    }

    /// Sets the status of `decoded` to `Failed` if it rests on a guess that this rule does not accept.
    ///
    /// It may panic unless `llrs` holds the frame's N LLRs and `decoded` has the code's K bits.
    pub fn confirm(&mut self, llrs: &[f32], decoded: &mut Decoded) {
        if decoded.status != Status::Ok {
            return;
        }
        let is_confirmed = match self.effect(llrs) {
            ErasureEffect::NoGuess => true,
            ErasureEffect::Solvable => self.is_consistent(llrs, &decoded.bits),
            ErasureEffect::Ambiguous => false,
        };
        if !is_confirmed {
            decoded.status = Status::Failed;
        }
    }

    fn effect(&mut self, llrs: &[f32]) -> ErasureEffect {
        let level = self.level;
        self.buffer.edit_words(|words| dispatch!(level, simd => mark_zeros(simd, llrs, words)));
        if self.buffer != self.last_erasures.0 {
            self.last_erasures.0.clone_from(&self.buffer);
            self.buffer.edit_words(|words| erase_bit_channels(words, llrs.len()));
            let guessed = self.buffer.words().iter().zip(self.information_set.words());
            self.last_erasures.1 = match guessed.map(|(a, b)| (a & b).count_ones()).sum::<u32>() {
                0 => ErasureEffect::NoGuess,
                1..=MAX_GUESSES if self.unknowns.are_solvable(&self.tree, llrs) => {
                    ErasureEffect::Solvable
                }
                _ => ErasureEffect::Ambiguous,
            };
        }
        self.last_erasures.1
    }

    /// Whether the codeword of `bits` meets the second condition of the rule.
    fn is_consistent(&mut self, llrs: &[f32], bits: &BitVec) -> bool {
        let encoded = self.tree.code.polar().encode_into(bits, &mut self.buffer);
        encoded.expect("a decoder gives the code's information bits");
        let mut largest_contradicted = 0;
        for (llrs, word) in llrs.chunks(64).zip(self.buffer.words()) {
            for (index, llr) in llrs.iter().enumerate() {
                // Negated where the codeword has a 0, an LLR is positive exactly if it contradicts the codeword.
                largest_contradicted = largest_contradicted
                    .max((llr.to_bits() ^ (!(word >> index) as u32) << 31) as i32);
            }
        }
        let contradicted = f32::from_bits(largest_contradicted as u32);
        if self.tree.checks.is_empty() { is_erased(contradicted) } else { !is_known(contradicted) }
    }
}

/// Whether any LLR is zero, and whether any is NaN.
#[inline(always)]
fn zeros_and_nans<S: Simd>(simd: S, llrs: &[f32]) -> (bool, bool) {
    // Magnitudes sort like their bit patterns, with NaN above infinity.
    let (mut least, mut most) = (S::u32s::splat(simd, u32::MAX), S::u32s::splat(simd, 0));
    let vectors = llrs.chunks_exact(S::f32s::LEN);
    let rest = vectors.remainder();
    for llrs in vectors {
        let magnitudes = S::f32s::from_slice(simd, llrs).abs().to_bits();
        (least, most) = (least.min(magnitudes), most.max(magnitudes));
    }
    (
        least.simd_eq(0).any_true() || rest.contains(&0.0),
        most.simd_gt(f32::INFINITY.to_bits()).any_true() || rest.iter().any(|llr| llr.is_nan()),
    )
}

/// Sets a bit of `words` for each LLR of a frame that is zero, and clears the others.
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

/// Turns erased positions into erased bit channels. The output of f is erased if either input is, and the output of g
/// if both are.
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
