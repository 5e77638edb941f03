//! How and where to run. None of it changes a count.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use cabp::Backend;

use crate::limits::MAX_THREADS;
use crate::{Error, InputError};

/// How and where to run. None of it changes a count.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The folder for results and saved state. A run resumes from the state that it finds there.
    pub out: Option<PathBuf>,
    /// Whether to discard that state and start over.
    pub force: bool,
    /// Whether to take over the points that the saved state has and the experiment lacks, rather than refuse. It suits
    /// a caller that extends curves with [`Experiment::add_point`](crate::Experiment::add_point).
    pub keep_points: bool,
    /// The time between saves. By default it is two seconds, or longer for a state that takes long to write.
    pub save_interval: Option<Duration>,
    /// The number of threads. The default is one for each core.
    pub threads: Option<usize>,
    /// The widest vector instructions that the decoders and the modem may use.
    pub backend: Backend,
    /// Set this, say from a signal handler, to have the run save its state and return the results so far.
    pub stop: Arc<AtomicBool>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            out: None,
            force: false,
            keep_points: false,
            save_interval: None,
            threads: None,
            backend: Backend::best(),
            stop: Arc::default(),
        }
    }
}

impl Options {
    pub(crate) fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    /// Checks the options and starts their threads.
    pub(crate) fn thread_pool(&self) -> Result<rayon::ThreadPool, Error> {
        check_backend(self.backend)?;
        let cores = || std::thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS);
        let threads = self.threads.unwrap_or_else(cores);
        if !(1..=MAX_THREADS).contains(&threads) {
            let message = format!("threads must be from 1 to {MAX_THREADS}, not {threads}");
            return Err(InputError::new(message).into());
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.map_err(|cause| Error::Workers(format!("cannot start {threads} threads: {cause}")))
    }
}

fn check_backend(backend: Backend) -> Result<(), InputError> {
    if backend.is_available() {
        return Ok(());
    }
    let best = Backend::best();
    Err(InputError::new(format!("this processor has no {backend} back end: use {best} or scalar")))
}
