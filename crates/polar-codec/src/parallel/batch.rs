//! Frames to decode, and the places for their results.

use crate::DecodedPayload;

/// The LLRs of whole frames, in any of the types that are read in place.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Llrs<'a> {
    /// Single precision, in which the decoders work.
    F32(&'a [f32]),
    /// Double precision, which the decoding threads round to single.
    F64(&'a [f64]),
}

impl<'a> Llrs<'a> {
    pub(super) fn len(self) -> usize {
        match self {
            Self::F32(llrs) => llrs.len(),
            Self::F64(llrs) => llrs.len(),
        }
    }

    pub(super) fn first_nan(self) -> Option<usize> {
        match self {
            Self::F32(llrs) => first(llrs, f32::is_nan),
            Self::F64(llrs) => first(llrs, f64::is_nan),
        }
    }

    /// `len` LLRs from `start` on. They are in `buffer` if they had to be rounded.
    pub(super) fn part(self, start: usize, len: usize, buffer: &'a mut Vec<f32>) -> &'a [f32] {
        match self {
            Self::F32(llrs) => &llrs[start..][..len],
            Self::F64(llrs) => {
                buffer.clear();
                buffer.extend(llrs[start..][..len].iter().map(|&llr| llr as f32));
                buffer
            }
        }
    }
}

/// Gives the same result as `Iterator::position`. The first pass usually finds nothing, and having no early exit lets
/// the compiler vectorise it.
fn first<T: Copy>(values: &[T], is_wanted: impl Fn(T) -> bool) -> Option<usize> {
    let has_any = values.iter().fold(false, |any, &value| any | is_wanted(value));
    has_any.then(|| values.iter().position(|&value| is_wanted(value)))?
}

/// Room for the results of consecutive frames, which can be divided among threads.
pub trait Outputs: Send + Sized {
    /// The number of frames that there is room for.
    fn frames(&self) -> usize;

    /// Splits off and returns the room for the first `frames` frames. That number is from 1 to [`frames`](Self::frames).
    fn take_first(&mut self, frames: usize) -> Self;

    /// Stores a frame's result. A retry stores another result at the same index.
    fn store(&mut self, index: usize, frame: &DecodedPayload);
}

impl Outputs for &mut [DecodedPayload] {
    fn frames(&self) -> usize {
        self.len()
    }

    fn take_first(&mut self, frames: usize) -> Self {
        self.split_off_mut(..frames).expect("no more frames are taken than there are")
    }

    #[inline]
    fn store(&mut self, index: usize, frame: &DecodedPayload) {
        self[index].copy_from(frame);
    }
}

/// Consecutive frames of one call.
pub(super) struct Batch<'a, O> {
    /// The LLRs of the whole call.
    pub llrs: Llrs<'a>,
    /// The place of the batch's first frame in the call.
    pub start: usize,
    pub outputs: O,
    /// Empty if they are not wanted.
    pub posteriors: &'a mut [f32],
}

impl<O: Outputs> Batch<'_, O> {
    /// Removes and returns up to `frames` frames from the front, if any are left.
    pub fn take_first(&mut self, frames: usize) -> Option<Self> {
        let (start, frames) = (self.start, frames.min(self.outputs.frames()));
        let posterior_count = self.posteriors.len().checked_div(self.outputs.frames())? * frames;
        self.start += frames;
        let posteriors = self.posteriors.split_off_mut(..posterior_count)?;
        Some(Self { llrs: self.llrs, start, outputs: self.outputs.take_first(frames), posteriors })
    }
}
