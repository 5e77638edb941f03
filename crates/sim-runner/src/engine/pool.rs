//! Threads that take jobs from the scheduler until it has none.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::abandoned::Abandoned;
use super::job::{Job, JobResult};
use super::scheduler::Scheduler;
use super::worker::Worker;
use crate::Error;

/// The supervising thread sleeps between these two times.
pub(super) const SHORTEST_TICK: Duration = Duration::from_millis(1);
pub(super) const LONGEST_TICK: Duration = Duration::from_millis(50);

/// The scheduler, shared between the workers and the thread that supervises them.
pub(super) struct Board<'a> {
    scheduler: Mutex<Scheduler<'a>>,
    /// Wakes workers that found no job.
    changed: Condvar,
    /// Wakes the supervisor.
    ended: Condvar,
    halt: AtomicBool,
    failure: Mutex<Option<Error>>,
}

/// Ends the work when a thread leaves it, even by a panic in an outside decoder.
struct HaltOnDrop<'b, 'a>(&'b Board<'a>);

impl Drop for HaltOnDrop<'_, '_> {
    fn drop(&mut self) {
        let _no_waiter_misses_it = self.0.scheduler();
        self.0.halt.store(true, Ordering::Relaxed);
        self.0.changed.notify_all();
        self.0.ended.notify_all();
    }
}

impl<'a> Board<'a> {
    pub fn new(scheduler: Scheduler<'a>) -> Self {
        let (changed, ended, halt, failure) = Default::default();
        Self { scheduler: Mutex::new(scheduler), changed, ended, halt, failure }
    }

    pub fn scheduler(&self) -> MutexGuard<'_, Scheduler<'a>> {
        self.scheduler.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn complete(&self, result: JobResult) {
        self.scheduler().complete(result);
        self.changed.notify_all();
    }

    /// Runs a worker on each of the pool's threads. This thread calls `supervise` every `tick`, until that returns
    /// false or the work ends.
    pub fn work(
        &self,
        pool: &rayon::ThreadPool,
        tick: Duration,
        mut supervise: impl FnMut() -> Result<bool, Error>,
    ) -> Result<(), Error> {
        pool.in_place_scope(|scope| {
            let _halt = HaltOnDrop(self);
            scope.spawn_broadcast(|_, _| self.take_jobs());
            while supervise()? && !self.wait_for_end(tick) {}
            Ok::<(), Error>(())
        })?;
        self.failure.lock().unwrap_or_else(PoisonError::into_inner).take().map_or(Ok(()), Err)
    }

    fn is_halted(&self) -> bool {
        self.halt.load(Ordering::Relaxed)
    }

    fn wait_for_end(&self, timeout: Duration) -> bool {
        drop(self.ended.wait_timeout_while(self.scheduler(), timeout, |_| !self.is_halted()));
        self.is_halted()
    }

    fn take_jobs(&self) {
        let _halt = HaltOnDrop(self);
        let mut worker = Worker::new(self.scheduler().plan, &self.halt);
        while let Some(job) = self.wait_for_job() {
            match worker.perform(job) {
                Ok(result) => self.complete(result),
                Err(Abandoned::Halted) => return,
                Err(Abandoned::Failed(error)) => {
                    *self.failure.lock().unwrap_or_else(PoisonError::into_inner) = Some(error);
                    return;
                }
            }
        }
    }

    fn wait_for_job(&self) -> Option<Job> {
        let mut scheduler = self.scheduler();
        while !self.is_halted() && !scheduler.is_finished() {
            if let Some(job) = scheduler.next_job(|_| true) {
                return Some(job);
            }
            scheduler = self.changed.wait(scheduler).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }
}
