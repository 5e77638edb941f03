//! Python threads take turns at a decoder.
//!
//! A plain lock would wait for ever in a signal handler, whose own thread holds it, and in a forked child, which lacks
//! the thread that holds it. It would also ignore Ctrl-C.

use std::collections::VecDeque;
use std::process;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};

use pyo3::exceptions::PyRuntimeError;
use pyo3::{PyResult, Python};

use crate::signals::SIGNAL_INTERVAL;

/// The callers in the order of their arrival. The caller at the front has its turn.
#[derive(Default)]
pub(crate) struct Turns(Mutex<VecDeque<Caller>>);

struct Caller {
    process: u32,
    thread: Thread,
}

/// A thread's place in the queue, which it leaves when this is dropped.
pub(crate) struct Turn<'a> {
    turns: &'a Turns,
    py: Python<'a>,
    /// Whether a call further up this thread's stack owns the place, and a signal handler has interrupted that call.
    is_nested: bool,
}

impl Turns {
    /// Waits, without the GIL, until it is this thread's turn.
    pub fn take<'a>(&'a self, py: Python<'a>) -> PyResult<Turn<'a>> {
        let caller = Caller { process: process::id(), thread: thread::current() };
        let id = caller.thread.id();
        let mut queue = self.queue(py);
        if queue.front().is_some_and(|first| first.process != caller.process) {
            return Err(PyRuntimeError::new_err(
                "this process was forked while the decoder was in use, so its copy is unusable: make a \
                 new Decoder here, or fork between calls",
            ));
        }
        let is_nested = queue.iter().any(|other| other.thread.id() == id);
        if !is_nested {
            queue.push_back(caller);
        }
        drop(queue);
        let turn = Turn { turns: self, py, is_nested };
        while self.queue(py).front().is_some_and(|first| first.thread.id() != id) {
            py.detach(|| thread::park_timeout(SIGNAL_INTERVAL));
            py.check_signals()?;
        }
        Ok(turn)
    }

    /// Python forks with the GIL held, and this lock is held only with the GIL, so no child finds it locked.
    fn queue(&self, _holds_gil: Python<'_>) -> MutexGuard<'_, VecDeque<Caller>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        if !self.is_nested {
            let (mut queue, id) = (self.turns.queue(self.py), thread::current().id());
            queue.retain(|caller| caller.thread.id() != id);
            if let Some(next) = queue.front() {
                next.thread.unpark();
            }
        }
    }
}
