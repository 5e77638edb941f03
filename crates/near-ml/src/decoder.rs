//! The decoder that users hold: it takes a group of frames through the stages, and keeps each one's nearest word.

use polar_code::{
    BitVec, CheckedCode, Decoded, Decoder, FrameError, PolarCode, Status, check_frames,
};
use polar_scl::Metrics;

use crate::settings::{Error, Settings};
use crate::stage::{Stage, stages};
use crate::stopping::{Search, StoppingRule, distance};

/// The LLRs of one group of frames. Its few hard frames should still fill the lanes of a short list.
const GROUP_LLRS: usize = 1 << 16;

/// A decoder that is cheap on easy frames and thorough on hard ones.
///
/// It runs SC, then ever longer lists, OSD, AE-SC and BP-OSD, until the nearest word that passes the checks is proven or very
/// likely to be the maximum-likelihood word. The stages are fixed, so a frame's time is bounded. LLRs may have any
/// scale, and a frame's result depends on no other frame. Batches are faster.
///
/// | Status | The word |
/// |---|---|
/// | `Ok` | Was among so few candidates that passing the CRC vouches for it. Without a CRC, came from any stage but OSD |
/// | `Repaired` | Came from OSD, or from a search too wide for the CRC |
/// | `Failed` | Is beyond [`reject_above`](Settings::reject_above), is left open by erasures, or passes no checks |
#[derive(Clone, Debug)]
pub struct NearMl {
    code: PolarCode,
    stages: Vec<Stage>,
    rule: StoppingRule,
    reject_above: Option<f64>,
    /// For each frame of the group, the distance of its word. Infinite until one passes the checks.
    distances: Vec<f32>,
    /// The frames that go on to the next stage.
    pending: Vec<usize>,
    /// Their LLRs, and what the stage made of them.
    gathered: Vec<f32>,
    found: Vec<Decoded>,
    metrics: Vec<Metrics>,
    codeword: BitVec,
}

impl NearMl {
    /// Builds a decoder. It refuses a code of more than 4096 bits, and settings that are out of range.
    pub fn new(code: &CheckedCode, settings: &Settings) -> Result<Self, Error> {
        settings.check(code)?;
        let polar = code.polar();
        let frames = (GROUP_LLRS / polar.length()).min(512);
        Ok(Self {
            code: polar.clone(),
            stages: stages(code, settings)?,
            rule: StoppingRule::new(code)?,
            reject_above: settings.reject_above,
            distances: vec![0.0; frames],
            pending: Vec::with_capacity(frames),
            gathered: vec![0.0; frames * polar.length()],
            found: vec![Decoded::for_code(polar); frames],
            metrics: vec![Metrics::default(); frames],
            codeword: std::iter::repeat_n(false, polar.length()).collect(),
        })
    }

    fn decode_group(&mut self, llrs: &[f32], out: &mut [Decoded]) -> Result<(), FrameError> {
        self.distances[..out.len()].fill(f32::INFINITY);
        self.pending.clear();
        self.pending.extend(0..out.len());
        out.iter_mut().for_each(|out| out.iterations = 0);
        for stage in 0..self.stages.len() {
            if !self.pending.is_empty() {
                self.run(stage, llrs, out.len())?;
                self.keep_nearest(stage, llrs, out);
            }
        }
        if let Some(threshold) = self.reject_above {
            let frames = llrs.chunks_exact(self.code.length()).zip(&self.distances);
            for ((llrs, &distance), out) in frames.zip(out) {
                if self.rule.rejects(llrs, distance, threshold) {
                    out.status = Status::Failed;
                }
            }
        }
        Ok(())
    }

    /// Runs one stage on those of the group's `frames` that are pending, and leaves the words and their distances.
    fn run(&mut self, stage: usize, llrs: &[f32], frames: usize) -> Result<(), FrameError> {
        let (length, count) = (self.code.length(), self.pending.len());
        let llrs = if count == frames {
            llrs
        } else {
            for (slot, &frame) in self.gathered.chunks_exact_mut(length).zip(&self.pending) {
                slot.copy_from_slice(&llrs[frame * length..][..length]);
            }
            &self.gathered[..count * length]
        };
        let (found, metrics) = (&mut self.found[..count], &mut self.metrics[..count]);
        self.stages[stage].decode(llrs, found, metrics)?;
        if self.stages[stage].search().is_none() {
            for ((llrs, found), metrics) in llrs.chunks_exact(length).zip(found).zip(metrics) {
                let encoded = self.code.encode_into(&found.bits, &mut self.codeword);
                encoded.expect("a decoder gives the code's information bits");
                metrics.word = distance(llrs, self.codeword.iter());
            }
        }
        Ok(())
    }

    /// Takes each of a stage's words that is its frame's nearest, and leaves pending the frames that must go on.
    fn keep_nearest(&mut self, stage: usize, llrs: &[f32], out: &mut [Decoded]) {
        let (length, search) = (self.code.length(), self.stages[stage].search());
        let mut results = self.found.iter_mut().zip(&self.metrics);
        self.pending.retain(|&frame| {
            let (found, metrics) = results.next().expect("each pending frame has a result");
            let (out, least) = (&mut out[frame], &mut self.distances[frame]);
            out.iterations += found.iterations;
            let distance =
                if found.status == Status::Failed { f32::INFINITY } else { metrics.word };
            // Stages round differently, so the same word may seem nearer. It keeps its first status.
            if least.is_infinite() || (distance < *least && found.bits != out.bits) {
                out.bits.clone_from(&found.bits);
                (out.status, *least) = (found.status, distance);
            }
            let Some(search) = search else { return true };
            if least.is_infinite() {
                // OSD fails only if erasures leave several codewords. Its guess among them is as good as any.
                return search != Search::ThoroughOsd;
            }
            !self.rule.stops(&llrs[frame * length..][..length], *least, search, metrics)
        });
    }
}

impl Decoder for NearMl {
    fn decode_batch(&mut self, llrs: &[f32], out: &mut [Decoded]) -> Result<(), FrameError> {
        let (length, frames, group) = (self.code.length(), out.len(), self.found.len());
        if Some(llrs.len()) != frames.checked_mul(length) {
            return check_frames(llrs, length, frames);
        }
        // SC finds a NaN, but would count its place from the start of the group.
        let mut groups = llrs.chunks(group * length).zip(out.chunks_mut(group));
        let decoded = groups.try_for_each(|(llrs, out)| self.decode_group(llrs, out));
        decoded.or_else(|cause| check_frames(llrs, length, frames).and(Err(cause)))
    }
}
