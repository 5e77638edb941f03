//! Ctrl-C and SIGTERM ask a run to save and stop. At any other time they end the process as usual.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, LazyLock};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{SigId, flag, low_level};

/// Tools such as `timeout` send each signal twice at once, so only a later one counts as impatience.
const PATIENCE: Duration = Duration::from_secs(1);
const WATCH_INTERVAL: Duration = Duration::from_millis(100);

/// Whether a signal ends the process. A handler cannot be taken back, so this one stays for good.
static LETHAL: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let lethal = Arc::new(AtomicBool::new(true));
    for signal in [SIGINT, SIGTERM] {
        _ = flag::register_conditional_default(signal, Arc::clone(&lethal));
    }
    lethal
});

/// While this lives, a signal sets the stop flag. A second signal ends a run that is slow to stop.
pub(crate) struct Interrupts {
    handlers: Vec<SigId>,
    /// A thread that makes signals lethal again, and a sender that ends it by being dropped.
    watcher: Option<(JoinHandle<()>, Sender<()>)>,
}

impl Interrupts {
    pub fn set(stop: &Arc<AtomicBool>) -> Self {
        LazyLock::force(&LETHAL);
        let register = |signal| flag::register(signal, Arc::clone(stop)).ok();
        let handlers: Vec<SigId> = [SIGINT, SIGTERM].into_iter().filter_map(register).collect();
        LETHAL.store(handlers.is_empty(), Ordering::SeqCst);
        let (stop, (running, end)) = (Arc::clone(stop), mpsc::channel());
        let watcher = thread::Builder::new().spawn(move || watch(&stop, &end));
        Self { handlers, watcher: watcher.ok().map(|watcher| (watcher, running)) }
    }
}

/// It has a thread of its own, since a run that is slow to stop is one whose thread is busy or waiting.
fn watch(stop: &AtomicBool, end: &Receiver<()>) {
    let outlasts = |time| end.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
    while outlasts(WATCH_INTERVAL) {
        if stop.load(Ordering::SeqCst) && outlasts(PATIENCE) {
            LETHAL.store(true, Ordering::SeqCst);
        }
    }
}

impl Drop for Interrupts {
    fn drop(&mut self) {
        if let Some((watcher, running)) = self.watcher.take() {
            drop(running);
            _ = watcher.join();
        }
        LETHAL.store(true, Ordering::SeqCst);
        for &handler in &self.handlers {
            low_level::unregister(handler);
        }
    }
}
