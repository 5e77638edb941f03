//! What every decoder takes and returns.

use std::fmt;

use bit_algebra::BitVec;

use crate::PolarCode;

/// How far a decoded frame can be trusted. Later variants are worse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The decoder found a codeword that passes the checks.
    Ok,
    /// The codeword was chosen among those that pass the checks, as OSD does, so the checks do not verify it.
    Repaired,
    /// No codeword passed. The bits are the decoder's last guess.
    #[default]
    Failed,
}

impl Status {
    /// `ok`, `repaired` or `failed`.
    #[inline]
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Repaired => "repaired",
            Self::Failed => "failed",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// One decoded frame. Decoders reuse its buffer, so keep it from frame to frame.
#[derive(Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded {
    /// The K non-frozen bits in rising position. With a plain CRC, the payload comes first.
    pub bits: BitVec,
    /// How far they can be trusted.
    pub status: Status,
    /// BP iterations over all attempts. Zero for a decoder that does not iterate.
    pub iterations: u32,
}

impl Decoded {
    /// A failed frame of K zeros. Unlike the default one, it has the memory that a frame of `code` needs.
    pub fn for_code(code: &PolarCode) -> Self {
        Self { bits: code.non_frozen().iter().map(|_| false).collect(), ..Self::default() }
    }
}

/// `clone_from` keeps the buffer, which the derived one would not.
impl Clone for Decoded {
    fn clone(&self) -> Self {
        Self { bits: self.bits.clone(), ..*self }
    }

    #[inline]
    fn clone_from(&mut self, source: &Self) {
        self.bits.clone_from(&source.bits);
        (self.status, self.iterations) = (source.status, source.iterations);
    }
}

/// Why a decoder refused its LLRs.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FrameError {
    /// The slice does not hold N LLRs for each frame.
    #[error("expected {expected} LLRs, found {found}")]
    Length {
        /// The code's length times the number of frames.
        expected: usize,
        /// The slice's length.
        found: usize,
    },
    /// The LLR at this index of the slice is NaN.
    #[error("LLR {0} is NaN: use 0 for a bit of which nothing is known")]
    NotANumber(usize),
    /// A stage permutation belongs to a code of another length.
    #[error("the permutation has {found} stages, and the code has {expected}")]
    Stages {
        /// The code's number of stages.
        expected: usize,
        /// The permutation's.
        found: usize,
    },
    /// Posterior LLRs were asked of a decoder that has none.
    #[error("this decoder has no soft output: use bp, cabp or scan")]
    NoSoftOutput,
    /// A decoder from outside this library failed, for the reason given.
    #[error("{0}")]
    Other(String),
}

/// Checks that `llrs` holds `frames` frames of `length` numbers. It allows infinities and refuses NaN.
#[inline]
pub fn check_frames(llrs: &[f32], length: usize, frames: usize) -> Result<(), FrameError> {
    let expected = length.saturating_mul(frames);
    if llrs.len() != expected {
        return Err(FrameError::Length { expected, found: llrs.len() });
    }
    // This equals `llrs.iter().any(is_nan)`. It has no early exit, so that the compiler vectorises it.
    if llrs.iter().fold(false, |found, llr| found | llr.is_nan()) {
        return Err(FrameError::NotANumber(llrs.iter().take_while(|llr| !llr.is_nan()).count()));
    }
    Ok(())
}
