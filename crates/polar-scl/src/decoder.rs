//! The public decoder, which chooses an engine for each list size and tries them in turn.

use std::sync::Arc;

use fearless_simd::Simd;
use instruction_set::{Level, dispatch};
use polar_code::{CheckedCode, Decoded, FrameError, Status};

use crate::engine::{Metrics, ScEngine};
use crate::erasures::ErasureCheck;
use crate::settings::{Error, Settings};
use crate::tree::DecodingTree;
use crate::{lanes, single};

/// An SC, CA-SCL or adaptive CA-SCL decoder for one code.
///
/// It returns the best path of the list that passes the checks, as [`Status::Ok`]. If no path passes, it returns the
/// best path as [`Status::Failed`]. A frame also fails if erasures leave a bit undecided, as [`ErasureCheck`] explains.
/// That is the only way in which a code without checks can fail.
///
/// A positive LLR means bit 0. Min-sum takes LLRs of any scale, and the exact rule needs their true size.
///
/// ```
/// use polar_scl::polar_code::{PolarCode, Status};
/// use polar_scl::{Decoder, Settings};
///
/// let mut decoder = Decoder::new(&PolarCode::nr(8, 4)?.into(), &Settings::with_list(4))?;
/// assert_eq!(decoder.decode(&[-2., 1., 0., 3., -1., -2., 2., -3.])?.bits.to_string(), "1011");
/// assert_eq!(decoder.decode(&[0.0; 8])?.status, Status::Failed);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Decoder {
    tree: Arc<DecodingTree>,
    level: Level,
    /// The list sizes to try in turn.
    lists: Vec<usize>,
    /// An engine for each of the `lists`.
    attempts: Vec<Box<dyn ScEngine>>,
    /// An engine that makes the first attempt on several frames at once. Only short lists have one.
    batch: Option<Box<dyn ScEngine>>,
    erasures: ErasureCheck,
    decoded: Decoded,
}

impl Decoder {
    /// Builds a decoder. It refuses a list beyond [`MAX_LIST`](crate::MAX_LIST) or
    /// [`MAX_LIST_TIMES_LENGTH`](crate::MAX_LIST_TIMES_LENGTH).
    pub fn new(code: &CheckedCode, settings: &Settings) -> Result<Self, Error> {
        settings.check_for(code.polar().length())?;
        let lists = settings.lists(code.checks().len() > code.dynamic_frozen_bits());
        let tree = Arc::new(DecodingTree::new(code, settings.check_nodes));
        Ok(Self::at_level(settings.level(), &tree, &lists))
    }

    fn at_level(level: Level, tree: &Arc<DecodingTree>, lists: &[usize]) -> Self {
        dispatch!(level, simd => Self::with_simd(simd, tree, lists))
    }

    fn with_simd<S: Simd>(simd: S, tree: &Arc<DecodingTree>, lists: &[usize]) -> Self {
        let attempt = |&list| {
            let single = if list == 1 { single::decoder(simd, tree) } else { None };
            single.unwrap_or_else(|| lanes::list_decoder(simd, tree, list))
        };
        Self {
            tree: Arc::clone(tree),
            level: simd.level(),
            lists: lists.to_vec(),
            attempts: lists.iter().map(attempt).collect(),
            batch: lanes::batch_decoder(simd, tree, lists[0]),
            erasures: ErasureCheck::for_tree(simd.level(), tree),
            decoded: Decoded::for_code(tree.code.polar()),
        }
    }

    /// Decodes one frame of N LLRs. It refuses a slice of another length, and NaN.
    pub fn decode(&mut self, llrs: &[f32]) -> Result<&Decoded, FrameError> {
        let has_erasures = self.erasures.scan(llrs, 1)?;
        until_ok(&mut self.attempts, llrs, &mut self.decoded, &mut []);
        if has_erasures {
            self.erasures.confirm(llrs, &mut self.decoded);
        }
        Ok(&self.decoded)
    }

    /// Decodes one frame for each element of `out`, with the results of [`decode`](Self::decode).
    ///
    /// SC, lists of up to 8 and the adaptive decoder are faster this way, given 16 frames or more.
    pub fn decode_batch(&mut self, llrs: &[f32], out: &mut [Decoded]) -> Result<(), FrameError> {
        self.decode_frames(llrs, out, &mut [])
    }

    /// Like [`decode_batch`](Self::decode_batch), and also writes each frame's path [`Metrics`].
    ///
    /// It refuses slices that do not hold the same number of frames.
    pub fn decode_batch_with_metrics(
        &mut self,
        llrs: &[f32],
        out: &mut [Decoded],
        metrics: &mut [Metrics],
    ) -> Result<(), FrameError> {
        if metrics.len() != out.len() {
            return Err(FrameError::Other(format!(
                "{} frames need as many metrics, not {}",
                out.len(),
                metrics.len()
            )));
        }
        self.decode_frames(llrs, out, metrics)
    }

    /// Decodes a batch. `metrics` is empty if the caller wants none.
    fn decode_frames(
        &mut self,
        llrs: &[f32],
        out: &mut [Decoded],
        metrics: &mut [Metrics],
    ) -> Result<(), FrameError> {
        let has_erasures = self.erasures.scan(llrs, out.len())?;
        let length = self.tree.length();
        let step = self.batch.as_ref().map_or(1, |batch| batch.frames());
        // The single-frame SC engine computes no metrics, so they must come from the batch engine.
        let needs_batch = self.lists[0] == 1 && !metrics.is_empty();
        let mut metrics = metrics.chunks_mut(step);
        for (llrs, out) in llrs.chunks(step * length).zip(out.chunks_mut(step)) {
            let metrics = metrics.next().unwrap_or_default();
            let batch = self.batch.as_mut().filter(|_| 2 * out.len() > step || needs_batch);
            let attempts_made = usize::from(batch.is_some());
            if let Some(batch) = batch {
                batch.decode_with_metrics(llrs, out, metrics);
            }
            for (frame, (llrs, out)) in llrs.chunks_exact(length).zip(out).enumerate() {
                if attempts_made == 0 || out.status != Status::Ok {
                    let metrics = metrics.get_mut(frame..=frame).unwrap_or_default();
                    until_ok(&mut self.attempts[attempts_made..], llrs, out, metrics);
                }
                if has_erasures {
                    self.erasures.confirm(llrs, out);
                }
            }
        }
        Ok(())
    }
}

/// Tries the engines in turn on one frame, until the result passes the checks.
fn until_ok(
    attempts: &mut [Box<dyn ScEngine>],
    llrs: &[f32],
    out: &mut Decoded,
    metrics: &mut [Metrics],
) {
    for attempt in attempts {
        attempt.decode_with_metrics(llrs, std::slice::from_mut(out), metrics);
        if out.status == Status::Ok {
            break;
        }
    }
}

impl Clone for Decoder {
    fn clone(&self) -> Self {
        Self::at_level(self.level, &self.tree, &self.lists)
    }
}

impl polar_code::Decoder for Decoder {
    fn decode_batch(&mut self, llrs: &[f32], out: &mut [Decoded]) -> Result<(), FrameError> {
        Self::decode_batch(self, llrs, out)
    }

    fn decode(&mut self, llrs: &[f32], out: &mut Decoded) -> Result<(), FrameError> {
        Self::decode(self, llrs).map(|decoded| out.clone_from(decoded))
    }
}
