//! Decoding a batch in parts, so that a slow decoder does not keep a stopped run waiting.

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::abandoned::Abandoned;
use crate::{Code, Decoded, Decoder, DecoderSpec};

/// The longest that a part should take. Any decoder that gains from a large batch gets through a whole one in this time.
const PART_TIME: Duration = Duration::from_millis(400);
const FIRST_PART_FRAMES: usize = 4;
/// A few easy frames say little about the next ones, so a part is at most this many times the one before.
const MAX_GROWTH: usize = 8;

/// The frames of the next part, judged by the time that the last one took. It changes no result.
pub(super) struct Pace {
    /// A decoder from outside gets whole batches, since its time may go into each call rather than each frame.
    frames: Option<usize>,
}

impl Pace {
    pub fn new(spec: &DecoderSpec) -> Self {
        Self { frames: (!spec.info().is_custom()).then_some(FIRST_PART_FRAMES) }
    }

    /// [`Decoder::decode_batch`], which looks at `halt` before each part.
    pub fn decode(
        &mut self,
        decoder: &mut dyn Decoder,
        code: &Code,
        mut llrs: &[f32],
        mut decoded: &mut [Decoded],
        halt: &AtomicBool,
    ) -> Result<(), Abandoned> {
        let (blocks, length) = (code.chain().blocks(), code.chain().code().polar().length());
        while !decoded.is_empty() {
            Abandoned::check(halt)?;
            let frames = self.frames.unwrap_or(usize::MAX).min(decoded.len() / blocks);
            let (part, results);
            (part, llrs) = llrs.split_at(frames * blocks * length);
            (results, decoded) = decoded.split_at_mut(frames * blocks);
            let start = Instant::now();
            decoder.decode_batch(part, results)?;
            let affordable = frames as f64 * PART_TIME.div_duration_f64(start.elapsed());
            let next =
                |last: usize| (affordable as usize).clamp(1, last.saturating_mul(MAX_GROWTH));
            self.frames = self.frames.map(next);
        }
        Ok(())
    }
}
