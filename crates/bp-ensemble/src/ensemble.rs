//! CP-, RP- and RL-CABP.
//!
//! Source: N. Doan, S. A. Hashemi and W. J. Gross, "Decoding Polar Codes with Reinforcement Learning",
//! arXiv:2009.06796.

use polar_code::{CheckedCode, Decoded, FrameError};

use crate::{Error, LearnerState, Selector, Settings};

/// Decodes on the original graph and, while the checks fail, on the graphs that a [`Selector`] chooses.
///
/// This is the paper's Algorithm 2. A frame that passes on no graph keeps the last attempt's bits.
///
/// The constructors refuse the settings that [`Settings::check`] refuses. Decoding refuses a NaN, and a slice of the
/// wrong length. The [crate's page](crate) has an example.
#[derive(Clone, Debug)]
pub struct Ensemble {
    bp: cabp::Decoder,
    selector: Selector,
    next_frame: u64,
    decoded: Decoded,
}

impl Ensemble {
    /// A decoder that has learned nothing yet.
    pub fn new(code: &CheckedCode, settings: &Settings) -> Result<Self, Error> {
        Self::with_selector(code, settings, Selector::new(code.polar(), settings)?)
    }

    /// A decoder whose learner resumes from `state`, as in [`Selector::resume`].
    pub fn resume(
        code: &CheckedCode,
        settings: &Settings,
        state: &LearnerState,
    ) -> Result<Self, Error> {
        Self::with_selector(code, settings, Selector::resume(code.polar(), settings, state)?)
    }

    /// A decoder that takes its further graphs from `selector`, which must have been made for this code's length.
    pub fn with_selector(
        code: &CheckedCode,
        settings: &Settings,
        selector: Selector,
    ) -> Result<Self, Error> {
        let decoded = Decoded::for_code(code.polar());
        Ok(Self { bp: cabp::Decoder::new(code, &settings.bp)?, selector, next_frame: 0, decoded })
    }

    /// Sets the number of the next frame, which seeds that frame's random graphs.
    pub fn seek(&mut self, frame: u64) {
        self.next_frame = frame;
    }

    /// Decodes the next frame. This decoder numbers its frames from 0.
    pub fn decode(&mut self, llrs: &[f32]) -> Result<&Decoded, FrameError> {
        self.decoded.clone_from(self.bp.decode(llrs)?);
        self.selector.retry(&mut self.bp, self.next_frame, llrs, &mut self.decoded)?;
        self.next_frame = self.next_frame.wrapping_add(1);
        Ok(&self.decoded)
    }

    /// Decodes one frame for each entry of `out`, with the results of [`decode`](Self::decode) but faster.
    pub fn decode_batch(&mut self, llrs: &[f32], out: &mut [Decoded]) -> Result<(), FrameError> {
        self.bp.decode_batch(llrs, out)?;
        let Some(length) = llrs.len().checked_div(out.len()) else { return Ok(()) };
        for (llrs, decoded) in llrs.chunks_exact(length).zip(out) {
            self.selector.retry(&mut self.bp, self.next_frame, llrs, decoded)?;
            self.next_frame = self.next_frame.wrapping_add(1);
        }
        Ok(())
    }

    /// The selector, which holds what has been learned.
    pub fn selector(&self) -> &Selector {
        &self.selector
    }
}

impl polar_code::Decoder for Ensemble {
    fn decode_batch(&mut self, llrs: &[f32], out: &mut [Decoded]) -> Result<(), FrameError> {
        Self::decode_batch(self, llrs, out)
    }

    fn decode(&mut self, llrs: &[f32], out: &mut Decoded) -> Result<(), FrameError> {
        Self::decode(self, llrs).map(|decoded| out.clone_from(decoded))
    }

    /// The posteriors are those of the last attempt, whose bits are the ones returned.
    fn decode_soft(
        &mut self,
        llrs: &[f32],
        out: &mut Decoded,
        posteriors: &mut [f32],
    ) -> Result<(), FrameError> {
        self.bp.decode_soft(llrs, out, posteriors)?;
        self.selector.retry_soft(&mut self.bp, self.next_frame, llrs, out, posteriors)?;
        self.next_frame = self.next_frame.wrapping_add(1);
        Ok(())
    }

    fn has_memory(&self) -> bool {
        self.selector.has_memory()
    }
}
