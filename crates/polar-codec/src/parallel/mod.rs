//! Decoding on several threads: first attempts in parallel, and then a learner's retries in order.

mod batch;
mod queue;
mod worker;

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use polar_code::{FrameError, StagePermutation};

use crate::sizes::{expect_room, whole_frames};
use crate::{Code, DecoderOptions, DecoderSpec, Error, FrameDecoder, InputError, SavedLearner};
use batch::Batch;
pub use batch::{Llrs, Outputs};
use queue::Queue;
use worker::{FULL_LANES, Worker};

/// More LLRs than this would leave the cache between their rounding and their decoding.
const MAX_SHARE_LLRS: usize = 1 << 16;

/// Calls a function once on each thread of a pool, and returns when all those calls have returned.
type Pool<'a> = &'a dyn Fn(&(dyn Fn() + Sync));

/// How one call of [`ParallelDecoder::decode`] runs, and what it gives besides the payloads.
#[derive(Default)]
#[non_exhaustive]
pub struct CallOptions<'a> {
    /// The most threads to use, the caller's included. The default of 0 counts as 1.
    pub threads: usize,
    /// Threads that outlive the call, which are faster than new ones if calls are short. The function must call its
    /// argument on each of them, and wait for them all.
    ///
    /// While a pool's threads decode, `is_interrupted` is not asked.
    pub pool: Option<Pool<'a>>,
    /// Room for a posterior LLR of each bit that was sent. By default it is empty, and they are not computed.
    pub posteriors: &'a mut [f32],
    /// The factor graph, as in [`FrameDecoder::set_graph`].
    pub graph: Option<StagePermutation>,
    /// Threads take the frames in portions, called shares. The caller's thread asks this after each of its shares. If it
    /// says yes, the call ends with [`Error::Interrupted`]. A learner then keeps what it has learned from the call so
    /// far, and the number of the next frame stays as it was.
    pub is_interrupted: Option<&'a mut dyn FnMut() -> bool>,
    /// The most frames in a share. Shares adapt to the recent speed, but a limit keeps `is_interrupted` from being
    /// asked too seldom when hard frames follow easy ones.
    pub max_share: Option<usize>,
}

/// Decodes frames on several threads, with exactly the results of one [`FrameDecoder`].
///
/// By default the threads end with each call, so a process may fork between calls.
///
/// ```
/// use polar_codec::{CallOptions, Code, DecodedPayload, DecoderSpec, Llrs, ParallelDecoder, Status};
///
/// let code = Code::parse("length=64,payload=20,crc=crc11")?;
/// let decoder = ParallelDecoder::new(&code, &DecoderSpec::parse("rl-cabp", &code)?, &Default::default())?;
/// let (mut frames, mut call) = (vec![DecodedPayload::default(); 100], CallOptions::default());
/// call.threads = 2;
/// decoder.decode(Llrs::F32(&[3.0; 100 * 64]), &mut frames[..], call)?;
/// assert!(frames.iter().all(|frame| frame.status == Status::Ok));
/// # Ok::<(), polar_codec::Error>(())
/// ```
pub struct ParallelDecoder {
    code: Code,
    spec: DecoderSpec,
    options: DecoderOptions,
    /// The first worker has the full decoder. The others are built when a call needs them, and if the decoder
    /// learns, they make only first attempts. The lock is held for a whole call.
    workers: Mutex<Vec<Worker>>,
    /// The first worker's decoder, which can be reached during a call.
    full_decoder: Arc<Mutex<FrameDecoder>>,
    next_frame: AtomicU64,
}

impl ParallelDecoder {
    /// Builds the decoder. It refuses what [`FrameDecoder::new`] refuses.
    pub fn new(code: &Code, spec: &DecoderSpec, options: &DecoderOptions) -> Result<Self, Error> {
        let first = Worker::new(FrameDecoder::new(code, spec, options)?);
        Ok(Self {
            code: code.clone(),
            spec: spec.clone(),
            options: options.clone(),
            full_decoder: first.decoder.clone(),
            workers: Mutex::new(vec![first]),
            next_frame: AtomicU64::new(0),
        })
    }

    /// Decodes the next frames into `outputs`. It refuses a NaN and sizes that do not match.
    ///
    /// Calls from several threads take turns. `is_interrupted` may save this decoder, but must not decode with it.
    pub fn decode(
        &self,
        llrs: Llrs,
        outputs: impl Outputs,
        call: CallOptions,
    ) -> Result<(), Error> {
        let CallOptions { threads, pool, posteriors, graph, mut is_interrupted, max_share } = call;
        let coded_len = self.code.chain().coded_len();
        let frames = whole_frames(llrs.len(), coded_len, "LLRs")?;
        expect_room(outputs.frames(), frames, 1, "results")?;
        if !posteriors.is_empty() {
            expect_room(posteriors.len(), frames, coded_len, "posterior LLRs")?;
        }
        // Decoders look for NaN themselves, but a learner must not learn from a call that is refused.
        if self.spec.learns() {
            refuse_nan(llrs, coded_len)?;
        }
        let threads = threads.min(frames).max(1);
        let defers_retries = self.spec.learns() && threads > 1;
        // When the retries are deferred, the first worker is kept for them, and the others make the first attempts.
        let reserved = usize::from(defers_retries);
        let mut workers = lock(&self.workers);
        self.prepare(&mut workers, reserved + threads, graph)?;

        let mut check_interrupt = || match is_interrupted.as_mut().is_some_and(|ask| ask()) {
            true => Err(Error::Interrupted),
            false => Ok(()),
        };
        let (first_frame, mut batch) =
            (self.next_frame(), Batch { llrs, start: 0, outputs, posteriors });
        let decoded = if frames == 1 {
            workers[0].decode(&mut batch, first_frame, None).map(|()| Vec::new())
        } else {
            let frames_in_cache = (MAX_SHARE_LLRS / coded_len).next_power_of_two().max(FULL_LANES);
            let max_share = frames
                .div_ceil(threads)
                .min(frames_in_cache)
                .min(max_share.unwrap_or(frames))
                .max(1);
            let queue = Queue {
                remaining: Mutex::new(batch),
                first_frame,
                max_share,
                defers_retries,
                has_error: false.into(),
            };
            queue.drain_with(&mut workers[reserved..][..threads], pool, &mut check_interrupt)
        };
        // A worker reports a NaN by its place in the share, so look for the NaN again to give its place in the call.
        let mut shares = decoded.or_else(|error| refuse_nan(llrs, coded_len).and(Err(error)))?;
        shares.sort_by_key(|(share, _)| share.start);
        for (mut share, failures) in shares {
            for failure in failures {
                workers[0].retry(&mut share, first_frame, failure)?;
                check_interrupt()?;
            }
        }
        self.seek(first_frame.wrapping_add(frames as u64));
        Ok(())
    }

    /// The number of the next frame, on which random graphs depend. Frames count from 0.
    pub fn next_frame(&self) -> u64 {
        self.next_frame.load(Ordering::Relaxed)
    }

    /// Sets the number of the next frame.
    pub fn seek(&self, frame: u64) {
        self.next_frame.store(frame, Ordering::Relaxed);
    }

    /// What the decoder has learned so far, if it learns.
    pub fn learner(&self) -> Option<SavedLearner> {
        lock(&self.full_decoder).selector().and_then(SavedLearner::of)
    }

    /// Writes the learner's state, if the decoder has the key `save`.
    pub fn save(&self) -> Result<(), Error> {
        lock(&self.full_decoder).save()
    }

    /// Builds workers until there are `count`, and gives them the graph.
    fn prepare(
        &self,
        workers: &mut Vec<Worker>,
        count: usize,
        graph: Option<StagePermutation>,
    ) -> Result<(), Error> {
        while workers.len() < count {
            workers.push(Worker::new(match self.spec.learns() {
                true => FrameDecoder::first_attempts(&self.code, &self.spec, self.options.backend)?,
                false => FrameDecoder::new(&self.code, &self.spec, &self.options)?,
            }));
        }
        workers[..count].iter().try_for_each(|worker| lock(&worker.decoder).set_graph(graph))
    }
}

fn refuse_nan(llrs: Llrs, coded_len: usize) -> Result<(), Error> {
    let Some(index) = llrs.first_nan() else { return Ok(()) };
    let cause = InputError::new(FrameError::NotANumber(index % coded_len));
    Err(cause.at(format_args!("frame {}", index / coded_len)).into())
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
