//! One call's frames, shared among threads.
//!
//! The threads end with the call, so that a process may fork between calls, as `multiprocessing` does. The caller's
//! thread works too, and looks for Ctrl-C between its shares.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use polar_codec::FrameDecoder;
use pyo3::PyResult;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::batch::Batch;
use crate::errors::exception;
use crate::signals::Signals;

/// A share should take about this long at most, since nothing interrupts it.
const SHARE_TIME: Duration = Duration::from_millis(50);
/// The time that a share may take if its frames are all noise, after easy ones that promised less.
const WORST_SHARE_TIME: Duration = Duration::from_millis(300);
/// Enough frames to fill a decoder's vector lanes.
pub(crate) const FULL_LANES: usize = 32;
/// More LLRs than this would leave the cache between their rounding and their decoding.
const MAX_SHARE_LLRS: usize = 1 << 16;

/// A decoder that is locked for one share at a time, so that a signal handler can save it between two.
#[derive(Clone)]
pub(crate) struct SharedDecoder(Arc<Mutex<FrameDecoder>>);

impl SharedDecoder {
    pub fn lock(&self) -> MutexGuard<'_, FrameDecoder> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A decoder, and a buffer for its LLRs.
pub(crate) struct Worker {
    pub decoder: SharedDecoder,
    buffer: Vec<f32>,
    /// The frames of its next share, judged by the time that the last one took.
    share: usize,
}

impl Worker {
    pub fn new(decoder: FrameDecoder) -> Self {
        Self { decoder: SharedDecoder(Arc::new(Mutex::new(decoder))), buffer: Vec::new(), share: 1 }
    }

    /// `first_frame` is the number of the call's first frame, on which random graphs depend.
    pub fn decode(&mut self, batch: Batch<'_>, first_frame: u64) -> PyResult<()> {
        let mut decoder = self.decoder.lock();
        decoder.seek(first_frame + batch.start as u64);
        batch.decode(&mut decoder, &mut self.buffer).map_err(exception)
    }

    fn decode_share(&mut self, share: Batch<'_>, first_frame: u64) -> PyResult<()> {
        let (frames, start) = (share.frames(), Instant::now());
        self.decode(share, first_frame)?;
        let affordable = frames as f64 * SHARE_TIME.div_duration_f64(start.elapsed());
        // A few easy frames say little about the next ones.
        self.share = (affordable as usize).clamp(1, FULL_LANES.max(4 * frames)).next_power_of_two();
        Ok(())
    }
}

/// The most frames that a share may have, judged by the time that `decoder` takes on noise, `attempts` times over.
///
/// The last share's time is not enough, since a decoder that stops early can be a thousand times slower on the next.
pub(crate) fn longest_share(decoder: &mut FrameDecoder, attempts: usize) -> PyResult<usize> {
    const FRAMES: usize = 4;
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let mut llrs = vec![0.0; decoder.code().chain().coded_len()];
    let mut times = Vec::new();
    while times.len() < FRAMES && times.iter().sum::<Duration>() < WORST_SHARE_TIME {
        llrs.fill_with(|| rng.random_range(-4.0..4.0));
        let start = Instant::now();
        decoder.decode_each(&llrs, |_, _| {}).map_err(exception)?;
        times.push(start.elapsed());
    }
    // The slowest may have waited for a core.
    times.sort();
    let frames = WORST_SHARE_TIME.div_duration_f64(times[times.len().saturating_sub(2)]);
    Ok(1 << (frames as usize / attempts).max(1).ilog2())
}

/// Decodes `batch` with a thread for each worker, in shares of at most `longest` frames. The first error stops them all.
pub(crate) fn decode(
    workers: &mut [Worker],
    batch: Batch<'_>,
    first_frame: u64,
    longest: usize,
) -> PyResult<()> {
    if batch.frames() == 1 {
        return workers[0].decode(batch, first_frame);
    }
    let fitting = MAX_SHARE_LLRS / workers[0].decoder.lock().code().chain().coded_len();
    let even = batch.frames().div_ceil(workers.len());
    let largest = even.min(longest).min(fitting.next_power_of_two().max(FULL_LANES));
    let (rest, has_failed) = (Mutex::new(batch), AtomicBool::new(false));
    let next_share = |frames| {
        let share = rest.lock().unwrap_or_else(PoisonError::into_inner).take(frames);
        share.filter(|_| !has_failed.load(Ordering::Relaxed))
    };
    let work = |worker: &mut Worker, mut signals: Option<Signals>| {
        while let Some(share) = next_share(worker.share.min(largest)) {
            worker
                .decode_share(share, first_frame)
                .and_then(|()| signals.as_mut().map_or(Ok(()), Signals::check))
                .inspect_err(|_| has_failed.store(true, Ordering::Relaxed))?;
        }
        Ok(())
    };
    let (own, others) = workers.split_first_mut().expect("there is a worker");
    thread::scope(|scope| {
        // If the system refuses a thread, the others take its shares.
        let threads: Vec<_> = (others.iter_mut())
            .filter_map(|worker| {
                thread::Builder::new().spawn_scoped(scope, || work(worker, None)).ok()
            })
            .collect();
        work(own, Some(Signals::watch()))?;
        threads.into_iter().try_for_each(|thread| thread.join().expect("decoders do not panic"))
    })
}
