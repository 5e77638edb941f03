//! Ctrl-C and SIGTERM ask a run to save and stop. At any other time they end the process as usual.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, LazyLock};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{SigId, flag, low_level};

/// Tools such as `timeout` send each signal twice at once, so a second signal ends the process only after this delay.
const GRACE_PERIOD: Duration = Duration::from_secs(1);
const WATCH_INTERVAL: Duration = Duration::from_millis(100);

/// Whether a signal ends the process. The default action cannot be restored once a signal has a handler, so
/// a permanent handler emulates that action while this flag is set.
static IS_FATAL: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let is_fatal = Arc::new(AtomicBool::new(true));
    for signal in [SIGINT, SIGTERM] {
        _ = flag::register_conditional_default(signal, Arc::clone(&is_fatal));
    }
    is_fatal
});

/// While this guard exists, a signal sets the stop flag. A second signal ends a run that is slow to stop.
pub(crate) struct Interrupts {
    handlers: Vec<SigId>,
    /// A thread that makes signals fatal again, and a sender whose drop ends that thread.
    watcher: Option<(JoinHandle<()>, Sender<()>)>,
}

impl Interrupts {
    pub fn set(stop: &Arc<AtomicBool>) -> Self {
        LazyLock::force(&IS_FATAL);
        let register = |signal| flag::register(signal, Arc::clone(stop)).ok();
        let handlers: Vec<SigId> = [SIGINT, SIGTERM].into_iter().filter_map(register).collect();
        IS_FATAL.store(handlers.is_empty(), Ordering::SeqCst);
        let (stop, (running, end)) = (Arc::clone(stop), mpsc::channel());
        let watcher = thread::Builder::new().spawn(move || watch(&stop, &end));
        Self { handlers, watcher: watcher.ok().map(|watcher| (watcher, running)) }
    }
}

/// Makes signals fatal once `stop` has been set for the grace period. This needs a separate thread, because the thread
/// of a run that is slow to stop is busy or blocked.
fn watch(stop: &AtomicBool, end: &Receiver<()>) {
    let still_runs_after = |time| end.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
    while still_runs_after(WATCH_INTERVAL) {
        if stop.load(Ordering::SeqCst) && still_runs_after(GRACE_PERIOD) {
            IS_FATAL.store(true, Ordering::SeqCst);
        }
    }
}

impl Drop for Interrupts {
    fn drop(&mut self) {
        if let Some((watcher, running)) = self.watcher.take() {
            drop(running);
            _ = watcher.join();
        }
        IS_FATAL.store(true, Ordering::SeqCst);
        for &handler in &self.handlers {
            low_level::unregister(handler);
        }
    }
}
