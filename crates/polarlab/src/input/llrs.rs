//! A decoder's input: LLRs, or hard bits that are turned into LLRs.

use super::frames::{FrameStream, thread_pool};
use super::options::InputArgs;
use super::raw_start::RawStart;
use crate::Error;

/// The magnitude of a hard bit's LLR. It is that of a BSC that flips about 2% of its bits.
const HARD_LLR: f32 = 4.0;

pub(crate) enum LlrStream {
    Soft(FrameStream<f32>),
    Hard(FrameStream<u8>),
}

impl LlrStream {
    pub(crate) fn open(
        args: &InputArgs,
        hard_bits: bool,
        width: usize,
        threads: Option<usize>,
    ) -> Result<Self, Error> {
        let pool = thread_pool(threads)?;
        match hard_bits {
            true => FrameStream::open(args, width, pool).map(Self::Hard),
            false => FrameStream::open(args, width, pool).map(Self::Soft),
        }
    }

    /// The first bytes of the input, if it holds raw LLRs.
    pub(crate) fn raw_start(&self) -> Option<RawStart> {
        match self {
            Self::Soft(frames) => frames.opened.raw_start.clone(),
            Self::Hard(_) => None,
        }
    }

    /// Passes the LLRs to `work` as [`FrameStream::for_each_batch`] does.
    pub(crate) fn for_each_batch(
        self,
        batch_len: usize,
        mut work: impl FnMut(&mut [f32]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut llrs = Vec::new();
        match self {
            Self::Soft(frames) => frames.for_each_batch(batch_len, work),
            Self::Hard(frames) => frames.for_each_batch(batch_len, |bits| {
                llrs.clear();
                llrs.extend(bits.iter().map(|&bit| if bit == 1 { -HARD_LLR } else { HARD_LLR }));
                work(&mut llrs)
            }),
        }
    }
}
