//! The decoder. It takes a group of frames through the stages, and keeps the closest codeword found for each frame.

use polar_code::{
    BitVec, CheckedCode, Decoded, Decoder, FrameError, PolarCode, Status, check_frames,
};
use polar_scl::Metrics;

use crate::settings::{Error, Settings};
use crate::stage::{Stage, stages};
use crate::stopping::{SearchKind, StoppingRule, distance};

/// The number of LLRs in a group of frames. A group is large so that its few hard frames still fill the SIMD lanes.
const GROUP_LLRS: usize = 1 << 16;

/// A decoder that is cheap on easy frames and thorough on hard ones.
///
/// It runs SC, then ever longer lists, OSD, AE-SC and BP-OSD, until the closest codeword that passes the checks is
/// proven or very likely to be the maximum-likelihood codeword. The stages are fixed, so a frame's time is bounded.
/// LLRs may have any scale, and a frame's result depends on no other frame. Batches decode faster than single frames.
///
/// | Status | Meaning |
/// |---|---|
/// | `Ok` | The codeword was among so few candidates that the CRC verifies it. Without a CRC: any stage but OSD found it |
/// | `Repaired` | OSD found the codeword, or it was among too many candidates for the CRC to verify it |
/// | `Failed` | The codeword is beyond [`reject_above`](Settings::reject_above), erasures leave several possible, or none passed the checks |
#[derive(Clone, Debug)]
pub struct NearMl {
    code: PolarCode,
    stages: Vec<Stage>,
    rule: StoppingRule,
    reject_above: Option<f64>,
    /// For each frame of the group, the distance of its closest codeword. It is infinite until one passes the checks.
    distances: Vec<f32>,
    /// The frames that go on to the next stage.
    pending: Vec<usize>,
    /// The LLRs of the pending frames, side by side. `found` and `metrics` hold the latest stage's results for them.
    pending_llrs: Vec<f32>,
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
            pending_llrs: vec![0.0; frames * polar.length()],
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
                self.run_stage(stage, llrs, out.len())?;
                self.keep_closest(stage, llrs, out);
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

    /// Runs one stage on the pending frames, and fills `found` and `metrics`. The whole group has `frames` frames.
    fn run_stage(&mut self, stage: usize, llrs: &[f32], frames: usize) -> Result<(), FrameError> {
        let (length, count) = (self.code.length(), self.pending.len());
        let llrs = if count == frames {
            llrs
        } else {
            for (slot, &frame) in self.pending_llrs.chunks_exact_mut(length).zip(&self.pending) {
                slot.copy_from_slice(&llrs[frame * length..][..length]);
            }
            &self.pending_llrs[..count * length]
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

    /// Copies the stage's codeword to `out` wherever it is the closest so far. Finished frames then leave `pending`.
    fn keep_closest(&mut self, stage: usize, llrs: &[f32], out: &mut [Decoded]) {
        let (length, search) = (self.code.length(), self.stages[stage].search());
        let mut results = self.found.iter_mut().zip(&self.metrics);
        self.pending.retain(|&frame| {
            let (found, metrics) = results.next().expect("each pending frame has a result");
            let (out, closest) = (&mut out[frame], &mut self.distances[frame]);
            out.iterations += found.iterations;
            let distance =
                if found.status == Status::Failed { f32::INFINITY } else { metrics.word };
            // Stages round differently, so the same codeword may seem closer a second time. It keeps its first status.
            if closest.is_infinite() || (distance < *closest && found.bits != out.bits) {
                out.bits.clone_from(&found.bits);
                (out.status, *closest) = (found.status, distance);
            }
            let Some(search) = search else { return true };
            if closest.is_infinite() {
                // OSD fails only if erasures leave several codewords possible, and no later stage can do better.
                return search != SearchKind::ThoroughOsd;
            }
            !self.rule.stops(&llrs[frame * length..][..length], *closest, search, metrics)
        });
    }
}

impl Decoder for NearMl {
    fn decode_batch(&mut self, llrs: &[f32], out: &mut [Decoded]) -> Result<(), FrameError> {
        let (length, frames, group) = (self.code.length(), out.len(), self.found.len());
        if Some(llrs.len()) != frames.checked_mul(length) {
            return check_frames(llrs, length, frames);
        }
        // SC reports a NaN by its index in the group. After an error, `check_frames` finds its index in the batch.
        let mut groups = llrs.chunks(group * length).zip(out.chunks_mut(group));
        let decoded = groups.try_for_each(|(llrs, out)| self.decode_group(llrs, out));
        decoded.or_else(|cause| check_frames(llrs, length, frames).and(Err(cause)))
    }
}
