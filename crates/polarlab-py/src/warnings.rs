//! Collects the warnings that the libraries log from any thread, until the package issues them as Python warnings.

use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use pyo3::pyfunction;

static WAITING: Mutex<Vec<String>> = Mutex::new(Vec::new());

fn waiting() -> MutexGuard<'static, Vec<String>> {
    WAITING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Returns the warnings since the last call. Collecting starts at the first call and not on import, because the
/// `polarlab` command must print its warnings instead.
#[pyfunction]
pub(crate) fn take_warnings() -> Vec<String> {
    static START: Once = Once::new();
    START.call_once(|| {
        let lines = tracing_subscriber::fmt().without_time().with_level(false).with_target(false);
        _ = lines.with_max_level(tracing::Level::WARN).with_writer(|| Collector).try_init();
    });
    std::mem::take(&mut waiting())
}

struct Collector;

impl Write for Collector {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        waiting().push(String::from_utf8_lossy(line).trim().to_owned());
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
