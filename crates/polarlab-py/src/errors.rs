//! Rust's errors as Python's exceptions, with the command's messages.

use std::fmt::Display;
use std::io;

use pyo3::PyErr;
use pyo3::exceptions::{PyRuntimeError, PyValueError};

/// A `ValueError`, for a mistake that the caller made.
pub(crate) fn refusal(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

/// `ValueError` where the command would exit with status 2, and otherwise `OSError` or `RuntimeError`.
pub(crate) fn exception(error: impl Into<sim_runner::Error>) -> PyErr {
    match error.into() {
        error if error.is_bad_input() => refusal(error),
        ref error @ sim_runner::Error::Io { ref cause, .. } => {
            io::Error::new(cause.kind(), error.to_string()).into()
        }
        error => PyRuntimeError::new_err(error.to_string()),
    }
}
