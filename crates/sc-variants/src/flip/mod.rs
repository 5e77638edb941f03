//! SC-Flip: if SC's result fails the checks, SC runs again with one unreliable decision flipped. It equals this loop:
//!
//! ```text
//! for each of the `flips` decisions with the least |LLR|, the least reliable first:
//!     run SC with that decision flipped
//!     return the result if it passes the checks
//! ```
//!
//! The lanes of a vector serve twice. First, eight failed frames are decoded side by side to find the |LLR| of their
//! decisions. Then each of those frames tries eight flips side by side.
//!
//! Source: O. Afisiadis, A. Balatsoukas-Stimming and A. Burg, "A Low-Complexity Improved Successive Cancellation
//! Decoder for Polar Codes", 2014.

mod walk;

use std::array;

use fearless_simd::Simd;
use instruction_set::{Level, dispatch};
use polar_code::{CheckedCode, Decoded, Decoder, FrameError, MAX_LENGTH, Status};
use polar_scl::ErasureCheck;

use crate::Error;
use crate::rows::LANES;
use walk::FlipWalk;

/// The greatest number of flips. A code with fewer information bits tries each of them.
pub const MAX_FLIPS: usize = MAX_LENGTH;

/// The settings of an [`ScFlip`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScFlipSettings {
    /// The most attempts after the first, from 1 to [`MAX_FLIPS`]. The default is 16.
    pub flips: usize,
    /// The widest vectors to use, in bits. It never changes a result. The default is no limit.
    pub max_vector_bits: u32,
}

impl Default for ScFlipSettings {
    fn default() -> Self {
        Self { flips: 16, max_vector_bits: u32::MAX }
    }
}

impl ScFlipSettings {
    /// Refuses what [`ScFlip::new`] would, without building a decoder.
    pub fn check(&self, code: &CheckedCode) -> Result<(), Error> {
        if !(1..=MAX_FLIPS).contains(&self.flips) {
            return Err(Error::Flips(self.flips));
        }
        if code.checks().len() == code.dynamic_frozen_bits() { Err(Error::NoCrc) } else { Ok(()) }
    }
}

/// An SC-Flip decoder, on min-sum LLRs of any scale.
///
/// If SC's result fails the checks, its decisions are flipped one at a time, starting with the least |LLR|. The first
/// result that passes is `Ok`. If none passes, SC's result is returned as `Failed`. Ties are flipped first, and a guess
/// at an erased bit must pass the [`ErasureCheck`]. Eight flips are tried at once.
#[derive(Clone, Debug)]
pub struct ScFlip {
    code: CheckedCode,
    flips: usize,
    level: Level,
    sc: polar_scl::Decoder,
    walk: FlipWalk,
    erasures: ErasureCheck,
    /// The decisions of one frame, each as the bit pattern of its |LLR| and its position.
    ranking: Vec<(u32, u32)>,
    attempt: Decoded,
}

impl ScFlip {
    /// Builds a decoder. It refuses a code that has no check which SC's result could fail.
    pub fn new(code: &CheckedCode, settings: &ScFlipSettings) -> Result<Self, Error> {
        settings.check(code)?;
        let mut sc = polar_scl::Settings::sc();
        sc.max_vector_bits = settings.max_vector_bits;
        Ok(Self {
            code: code.clone(),
            flips: settings.flips,
            level: sc.level(),
            sc: polar_scl::Decoder::new(code, &sc)?,
            walk: FlipWalk::new(code),
            erasures: ErasureCheck::new(code, sc.level()),
            ranking: Vec::with_capacity(code.polar().dimension()),
            attempt: Decoded::for_code(code.polar()),
        })
    }

    /// Retries the frames whose numbers are in `failed`. There may be at most one for each lane.
    #[inline(always)]
    fn retry<S: Simd>(&mut self, simd: S, llrs: &[f32], failed: &[usize], out: &mut [Decoded]) {
        let length = self.code.polar().length();
        let frame = |lane: usize| &llrs[failed[lane % failed.len()] * length..][..length];
        self.walk.load(simd, array::from_fn(frame));
        self.walk.measure_decisions(simd);
        // The first attempt decides whole nodes at once and this walk decides bit by bit, so they can break a tie in
        // different ways. The flips start from the walk's result, which must therefore be tried too.
        for (lane, &number) in failed.iter().enumerate() {
            self.take_if_passing(lane, frame(lane), &mut out[number]);
        }
        for (lane, &number) in failed.iter().enumerate() {
            if out[number].status != Status::Ok {
                self.rank_decisions(lane);
                self.try_flips(simd, frame(lane), &mut out[number]);
            }
        }
    }

    /// Flips the decisions of `ranking` in turn, until a result passes.
    #[inline(always)]
    fn try_flips<S: Simd>(&mut self, simd: S, llrs: &[f32], out: &mut Decoded) {
        self.walk.load(simd, [llrs; LANES]);
        for first in (0..self.ranking.len()).step_by(LANES) {
            let flips = &self.ranking[first..];
            let count = flips.len().min(LANES);
            self.walk.decode(simd, array::from_fn(|lane| flips[lane % count].1));
            if (0..count).any(|lane| self.take_if_passing(lane, llrs, out)) {
                return;
            }
        }
    }

    /// Copies the walk's result in `lane` to `out` if it passes, and tells whether it does.
    fn take_if_passing(&mut self, lane: usize, llrs: &[f32], out: &mut Decoded) -> bool {
        self.walk.codewords.write(&self.code, lane, &mut self.attempt);
        self.erasures.confirm(llrs, &mut self.attempt);
        let passes = self.attempt.status == Status::Ok;
        if passes {
            out.clone_from(&self.attempt);
        }
        passes
    }

    /// Leaves the decisions to flip in `ranking`, least reliable first.
    fn rank_decisions(&mut self, lane: usize) {
        self.ranking.clear();
        // Magnitudes sort like their bit patterns.
        self.ranking
            .extend(self.walk.decisions(lane).map(|(at, magnitude)| (magnitude.to_bits(), at)));
        if self.flips < self.ranking.len() {
            self.ranking.select_nth_unstable(self.flips);
            self.ranking.truncate(self.flips);
        }
        self.ranking.sort_unstable();
    }
}

impl Decoder for ScFlip {
    fn decode_batch(&mut self, llrs: &[f32], out: &mut [Decoded]) -> Result<(), FrameError> {
        self.sc.decode_batch(llrs, out)?;
        let (mut failed, mut count) = ([0; LANES], 0);
        for number in 0..out.len() {
            failed[count] = number;
            count += usize::from(out[number].status != Status::Ok);
            if count == LANES || (count > 0 && number + 1 == out.len()) {
                dispatch!(self.level, simd => self.retry(simd, llrs, &failed[..count], out));
                count = 0;
            }
        }
        Ok(())
    }
}
