//! The decoder: a kernel, driven by the rules of a schedule.
//!
//! Source: N. Doan, S. A. Hashemi and W. J. Gross, "Decoding Polar Codes with Reinforcement Learning",
//! arXiv:2009.06796.

use bp_kernel::{Kernel, Rules};
use polar_code::{CheckedCode, Decoded, FrameError, StagePermutation};

use crate::{Error, Schedule, Settings, fast};

/// BP or CRC-aided BP on one factor graph at a time.
///
/// LLRs are positive for bit 0, and zero for an erasure. [`Precision::I16`](crate::Precision::I16) and exact check
/// nodes need them at their true scale. Every call refuses a NaN and a slice of the wrong length.
#[derive(Clone, Debug)]
pub struct Decoder {
    kernel: Kernel,
    rules: Rules,
    original: StagePermutation,
    decoded: Decoded,
}

impl Decoder {
    /// A decoder for `code`. If the code has no checks, a frame passes when its re-encoded input bits equal the hard
    /// decisions on the coded bits.
    ///
    /// It refuses what [`Settings::check`] does.
    pub fn new(code: &CheckedCode, settings: &Settings) -> Result<Self, Error> {
        settings.check()?;
        let kernel = if settings.schedule == Schedule::Fast && settings.check_graph {
            let (sparse, settings) = fast::sparse_graph(code, settings.kernel());
            Kernel::new(&sparse, &settings)?
        } else {
            Kernel::new(code, &settings.kernel())?
        };
        Ok(Self {
            kernel,
            rules: settings.rules(code),
            original: StagePermutation::identity(code.polar()),
            decoded: Decoded::for_code(code.polar()),
        })
    }

    /// Decodes one frame of N LLRs on the original graph, with the least latency.
    pub fn decode(&mut self, llrs: &[f32]) -> Result<&Decoded, FrameError> {
        let original = self.original;
        self.decode_on(llrs, &original)
    }

    /// Decodes one frame for each item of `out`, with the results of [`decode`](Self::decode) and more throughput.
    pub fn decode_batch(&mut self, llrs: &[f32], out: &mut [Decoded]) -> Result<(), FrameError> {
        self.kernel.decode_batch(llrs, &self.rules, out)
    }

    /// Decodes one frame on `graph`.
    pub fn decode_on(
        &mut self,
        llrs: &[f32],
        graph: &StagePermutation,
    ) -> Result<&Decoded, FrameError> {
        self.kernel.decode(llrs, graph, &self.rules, &mut self.decoded)?;
        Ok(&self.decoded)
    }

    /// [`decode_on`](Self::decode_on), which also writes the posterior LLR of each of the N coded bits.
    ///
    /// On every graph, the posteriors have the order and the scale of `llrs`. Subtract `llrs` to get the extrinsic
    /// LLRs.
    ///
    /// ```
    /// use cabp::polar_code::{PolarCode, StagePermutation};
    ///
    /// let repetition = PolarCode::nr(4, 1)?;
    /// let graph = StagePermutation::identity(&repetition);
    /// let mut settings = cabp::Settings::default();
    /// settings.scale = 1.0;
    /// let (mut decoder, mut posteriors) = (cabp::Decoder::new(&repetition.into(), &settings)?, [0.0; 4]);
    /// decoder.decode_soft_on(&[2.0, -0.5, 1.0, 3.0], &graph, &mut posteriors)?;
    /// assert_eq!(posteriors, [5.5; 4]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn decode_soft_on(
        &mut self,
        llrs: &[f32],
        graph: &StagePermutation,
        posteriors: &mut [f32],
    ) -> Result<&Decoded, FrameError> {
        self.kernel.decode_soft(llrs, graph, &self.rules, &mut self.decoded, posteriors)?;
        Ok(&self.decoded)
    }
}

impl polar_code::Decoder for Decoder {
    fn decode_batch(&mut self, llrs: &[f32], out: &mut [Decoded]) -> Result<(), FrameError> {
        Self::decode_batch(self, llrs, out)
    }

    fn decode(&mut self, llrs: &[f32], out: &mut Decoded) -> Result<(), FrameError> {
        self.kernel.decode(llrs, &self.original, &self.rules, out)
    }

    fn decode_soft(
        &mut self,
        llrs: &[f32],
        out: &mut Decoded,
        posteriors: &mut [f32],
    ) -> Result<(), FrameError> {
        self.kernel.decode_soft(llrs, &self.original, &self.rules, out, posteriors)
    }
}
