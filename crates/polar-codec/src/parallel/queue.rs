//! The frames of one call, from which threads take shares.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Instant;

use super::batch::{Batch, Outputs};
use super::worker::{Failure, Worker};
use super::{Pool, lock};
use crate::Error;

/// The shares that wait for retries, each with its failed frames.
type Waiting<'a, O> = Vec<(Batch<'a, O>, Vec<Failure>)>;
type CheckInterrupt<'a> = &'a mut dyn FnMut() -> Result<(), Error>;

pub(super) struct Queue<'a, O> {
    pub remaining: Mutex<Batch<'a, O>>,
    /// The number of the call's first frame.
    pub first_frame: u64,
    pub max_share: usize,
    /// Whether the workers make only first attempts, and leave the failed frames to a learner.
    pub defers_retries: bool,
    /// Set when a worker meets an error or an interrupt, so that the other threads stop too.
    pub has_error: AtomicBool,
}

impl<'a, O: Outputs> Queue<'a, O> {
    /// Decodes all frames, with a thread for each worker. The first error stops all threads.
    pub fn drain_with(
        &self,
        workers: &mut [Worker],
        pool: Option<Pool>,
        check_interrupt: CheckInterrupt,
    ) -> Result<Waiting<'a, O>, Error> {
        let (threads, idle, results) =
            (workers.len(), Mutex::new(workers.iter_mut()), Mutex::new(Vec::new()));
        let next_worker = || lock(&idle).next();
        let work = |worker: Option<&mut Worker>, check_interrupt: CheckInterrupt| {
            let Some(worker) = worker else { return };
            let result = self.work(worker, check_interrupt);
            self.has_error.fetch_or(result.is_err(), Ordering::Relaxed);
            lock(&results).push(result);
        };
        let help = || work(next_worker(), &mut || Ok(()));
        match pool.filter(|_| threads > 1) {
            Some(pool) => {
                pool(&help);
                // This finds no frames left, unless the pool had no threads.
                help();
            }
            None => thread::scope(|scope| {
                // The caller's thread must get a worker, since only it can be interrupted.
                let first = next_worker();
                for _ in 1..threads {
                    // If the system refuses a thread, the other threads take its shares.
                    _ = thread::Builder::new().spawn_scoped(scope, help);
                }
                work(first, check_interrupt);
            }),
        }
        let results: Result<Vec<_>, Error> = lock(&results).drain(..).collect();
        Ok(results?.into_iter().flatten().collect())
    }

    fn work(
        &self,
        worker: &mut Worker,
        check_interrupt: CheckInterrupt,
    ) -> Result<Waiting<'a, O>, Error> {
        let mut waiting = Vec::new();
        while let Some(mut share) = self.next_share(worker.share) {
            let (start, mut failures) = (Instant::now(), Vec::new());
            worker.decode(
                &mut share,
                self.first_frame,
                self.defers_retries.then_some(&mut failures),
            )?;
            worker.adapt_share(share.outputs.frames(), start);
            if !failures.is_empty() {
                waiting.push((share, failures));
            }
            check_interrupt()?;
        }
        Ok(waiting)
    }

    fn next_share(&self, frames: usize) -> Option<Batch<'a, O>> {
        let share = lock(&self.remaining).take_first(frames.min(self.max_share));
        share.filter(|_| !self.has_error.load(Ordering::Relaxed))
    }
}
