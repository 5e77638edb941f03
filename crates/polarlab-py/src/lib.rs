//! The extension module `polarlab._native`: polar-codec and sim-runner on NumPy arrays.
//!
//! The package in `python/polarlab` is the interface. It converts keywords to text, and arrays to contiguous ones,
//! before it calls this crate. `_native.pyi` gives the types of what this crate exports.

mod bandit;
mod code;
mod decoder;
mod errors;
mod function;
mod keys;
mod outputs;
mod share_size;
mod signals;
mod study;
mod turns;
mod warnings;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        bandit::Bandit,
        code::Code,
        decoder::Decoder,
        study::{Experiment, read_results},
        warnings::take_warnings,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command, and returns its exit status.
    #[pyfunction]
    fn execute(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| {
            let Err(error) = polarlab::execute(arguments) else { return 0 };
            error.report();
            error.exit_status()
        })
    }
}
