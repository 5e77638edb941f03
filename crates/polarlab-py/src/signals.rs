//! Ctrl-C during work that has released the GIL.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::{PyResult, Python};

/// Checks for signals are rare because each needs the GIL, which takes 5 ms to get from a busy Python thread.
pub(crate) const SIGNAL_INTERVAL: Duration = Duration::from_millis(100);

/// Runs Python's signal handlers at most once in each [`SIGNAL_INTERVAL`].
pub(crate) struct Signals(Instant);

impl Signals {
    pub fn watch() -> Self {
        Self(Instant::now())
    }

    pub fn check(&mut self) -> PyResult<()> {
        if self.0.elapsed() >= SIGNAL_INTERVAL {
            Python::attach(|py| py.check_signals())?;
            self.0 = Instant::now();
        }
        Ok(())
    }
}

/// Does `work` on another thread, and sets `stop` if a signal handler raises an exception meanwhile.
pub(crate) fn until_interrupted<T: Send>(
    py: Python<'_>,
    stop: &AtomicBool,
    work: impl FnOnce() -> T + Send,
) -> PyResult<T> {
    const TICK: Duration = Duration::from_millis(10);
    py.detach(|| {
        thread::scope(|scope| {
            let worker = thread::Builder::new().spawn_scoped(scope, work)?;
            let mut signals = Signals::watch();
            while !worker.is_finished() {
                thread::sleep(TICK);
                signals.check().inspect_err(|_| stop.store(true, Ordering::Relaxed))?;
            }
            Ok(worker.join().expect("the simulator does not panic"))
        })
    })
}
