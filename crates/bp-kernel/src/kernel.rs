//! A back end for one code, and the calls that take whole frames.

use std::fmt;

use polar_code::{
    CheckedCode, Decoded, FrameError, PolarCode, StagePermutation, Status, check_frames,
};

use crate::batch::{self, BatchDecoder};
use crate::engine::Engine;
use crate::{Error, Frame, Rules, Settings, reference, vector};

/// Belief propagation for one code. It allocates when it is built, and not after.
///
/// LLRs are positive for bit 0. Every call refuses a NaN, a slice of the wrong length, and a graph for another code
/// length.
#[derive(Clone)]
pub struct Kernel {
    frame: Frame,
    original: StagePermutation,
}

impl Kernel {
    /// A kernel for `code`. It refuses what [`Settings::check`] does.
    pub fn new(code: &CheckedCode, settings: &Settings) -> Result<Self, Error> {
        settings.check()?;
        let format = settings.number_format()?;
        let engine = vector::build(code, format, settings)
            .unwrap_or_else(|| reference::build(code, format, settings));
        Ok(Self::with_engine(engine, code.polar()))
    }

    pub(crate) fn with_engine(engine: Box<dyn Engine>, polar: &PolarCode) -> Self {
        let frame = Frame { engine, length: polar.length(), dimension: polar.dimension() };
        Self { frame, original: StagePermutation::identity(polar) }
    }

    /// Starts on a frame of N LLRs, on `graph`, with every message at zero.
    pub fn load(
        &mut self,
        llrs: &[f32],
        graph: &StagePermutation,
    ) -> Result<&mut Frame, FrameError> {
        let (expected, found) = (self.original.order().len(), graph.order().len());
        if found != expected {
            return Err(FrameError::Stages { expected, found });
        }
        check_frames(llrs, self.frame.length, 1)?;
        self.frame.engine.load(llrs, graph);
        Ok(&mut self.frame)
    }

    /// For each of `outputs` in turn, loads the next N LLRs on the original graph, runs `iterations` iterations and
    /// calls `finish`. This is faster than a frame at a time, because up to 64 frames run side by side.
    pub fn load_each<T>(
        &mut self,
        llrs: &[f32],
        iterations: u16,
        outputs: &mut [T],
        finish: impl FnMut(&mut Frame, &mut T),
    ) -> Result<(), FrameError> {
        check_frames(llrs, self.frame.length, outputs.len())?;
        batch::load_each(&mut self.frame, &self.original, llrs, iterations, outputs, finish);
        Ok(())
    }

    /// Iterates on one frame, on `graph`, until `rules` end it.
    pub fn decode(
        &mut self,
        llrs: &[f32],
        graph: &StagePermutation,
        rules: &Rules,
        out: &mut Decoded,
    ) -> Result<(), FrameError> {
        self.load(llrs, graph).map(|frame| frame.finish(rules, 0, out))
    }

    /// [`decode`](Self::decode), which also writes the posterior LLR of each coded bit after the last iteration.
    ///
    /// The posterior is the given LLR, neither rounded nor clipped, plus the extrinsic LLR on the same scale.
    pub fn decode_soft(
        &mut self,
        llrs: &[f32],
        graph: &StagePermutation,
        rules: &Rules,
        out: &mut Decoded,
        posteriors: &mut [f32],
    ) -> Result<(), FrameError> {
        self.decode(llrs, graph, rules, out)?;
        if out.status == Status::Ok && !rules.needs_agreement {
            self.frame.pass_right();
        }
        self.frame.read_extrinsics(posteriors)?;
        for (posterior, &llr) in posteriors.iter_mut().zip(llrs) {
            // Opposite infinities would give a NaN.
            *posterior = if llr.is_infinite() { llr } else { llr + *posterior };
        }
        Ok(())
    }

    /// [`decode`](Self::decode) on the original graph for each item of `out`, with frames side by side.
    pub fn decode_batch(
        &mut self,
        llrs: &[f32],
        rules: &Rules,
        out: &mut [Decoded],
    ) -> Result<(), FrameError> {
        check_frames(llrs, self.frame.length, out.len())?;
        BatchDecoder::new(&mut self.frame, rules, llrs, out).decode(&self.original);
        Ok(())
    }
}

impl fmt::Debug for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Kernel").field(&self.frame).finish()
    }
}
