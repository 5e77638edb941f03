//! One thread's decoder, and its work on a share of a call's frames.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use polar_code::{Decoded, Status};

use super::batch::{Batch, Outputs};
use super::lock;
use crate::{Error, FrameDecoder};

/// Nothing interrupts a share, so it should take about this long at most.
const SHARE_TIME: Duration = Duration::from_millis(50);
/// Enough frames to fill a decoder's vector lanes.
pub(super) const FULL_LANES: usize = 32;

/// A frame whose first attempt failed: its index in its share, and its decoded blocks.
pub(super) type Failure = (usize, Vec<Decoded>);

pub(super) struct Worker {
    /// It is locked for one share at a time, so that a learner can be saved between two shares.
    pub decoder: Arc<Mutex<FrameDecoder>>,
    /// The number of frames in the next share, judged by the time that the last share took.
    pub share: usize,
    rounded: Vec<f32>,
}

impl Worker {
    pub fn new(decoder: FrameDecoder) -> Self {
        Self { decoder: Arc::new(Mutex::new(decoder)), share: 1, rounded: Vec::new() }
    }

    /// Decodes `share`, and adds its failed frames to `failures` if that is given.
    ///
    /// `first_frame` is the number of the call's first frame.
    pub fn decode(
        &mut self,
        share: &mut Batch<'_, impl Outputs>,
        first_frame: u64,
        mut failures: Option<&mut Vec<Failure>>,
    ) -> Result<(), Error> {
        let (mut decoder, frames) = (lock(&self.decoder), share.outputs.frames());
        let coded_len = decoder.code().chain().coded_len();
        let llrs = share.llrs.part(share.start * coded_len, frames * coded_len, &mut self.rounded);
        decoder.seek(first_frame.wrapping_add(share.start as u64));
        decoder.decode_blocks(llrs, share.posteriors, |index, frame, blocks| {
            share.outputs.store(index, frame);
            if let Some(failures) = failures.as_mut().filter(|_| frame.status == Status::Failed) {
                failures.push((index, blocks.to_vec()));
            }
        })
    }

    /// Sizes the next share, now that one of so many frames has taken from `start` until now.
    pub fn adapt_share(&mut self, frames: usize, start: Instant) {
        let affordable = frames as f64 * SHARE_TIME.div_duration_f64(start.elapsed());
        // A few easy frames say little about the next ones, so the share grows gradually.
        self.share = (affordable as usize).clamp(1, FULL_LANES.max(4 * frames)).next_power_of_two();
    }

    /// Retries a frame of `share` whose first attempt another worker has made.
    pub fn retry(
        &mut self,
        share: &mut Batch<'_, impl Outputs>,
        first_frame: u64,
        (index, mut blocks): Failure,
    ) -> Result<(), Error> {
        let mut decoder = lock(&self.decoder);
        let (coded_len, place) = (decoder.code().chain().coded_len(), share.start + index);
        let llrs = share.llrs.part(place * coded_len, coded_len, &mut self.rounded);
        let posteriors = share.posteriors.chunks_mut(coded_len).nth(index).unwrap_or_default();
        decoder.seek(first_frame.wrapping_add(place as u64));
        share.outputs.store(index, decoder.retry(llrs, &mut blocks, posteriors)?);
        Ok(())
    }
}
