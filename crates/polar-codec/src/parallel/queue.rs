//! The frames of one call, from which threads take shares.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Instant;

use super::batch::{Batch, Outputs};
use super::lock;
use super::worker::{Failure, Worker};
use crate::Error;

/// The shares that wait for retries, each with its failed frames.
type Waiting<'a, O> = Vec<(Batch<'a, O>, Vec<Failure>)>;
type CheckInterrupt<'a> = &'a mut dyn FnMut() -> Result<(), Error>;

pub(super) struct Queue<'a, O> {
    pub rest: Mutex<Batch<'a, O>>,
    /// The number of the call's first frame.
    pub first_frame: u64,
    pub max_share: usize,
    /// Whether the workers make only first attempts, and leave the failed frames to a learner.
    pub defers_retries: bool,
    pub has_failed: AtomicBool,
}

impl<'a, O: Outputs> Queue<'a, O> {
    /// Decodes all frames, with a thread for each worker. The first error stops all threads.
    pub fn drain_with(
        &self,
        workers: &mut [Worker],
        check_interrupt: CheckInterrupt,
    ) -> Result<Waiting<'a, O>, Error> {
        let work = |worker: &mut Worker, check_interrupt: CheckInterrupt| {
            self.work(worker, check_interrupt)
                .inspect_err(|_| self.has_failed.store(true, Ordering::Relaxed))
        };
        let (first, others) = workers.split_first_mut().expect("there is a worker");
        thread::scope(|scope| {
            // If the system refuses a thread, the other threads take its shares.
            let spawn = |worker| {
                thread::Builder::new()
                    .spawn_scoped(scope, move || work(worker, &mut || Ok(())))
                    .ok()
            };
            let threads: Vec<_> = others.iter_mut().filter_map(spawn).collect();
            let mut waiting = work(first, check_interrupt)?;
            for thread in threads {
                waiting.extend(
                    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?,
                );
            }
            Ok(waiting)
        })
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
        let share = lock(&self.rest).take_first(frames.min(self.max_share));
        share.filter(|_| !self.has_failed.load(Ordering::Relaxed))
    }
}
