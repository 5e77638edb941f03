//! The standard streams. `println!` and `eprintln!` panic on a closed pipe, so commands write through here.

use std::fmt::Display;
use std::io::{self, Write};

pub(crate) use result_plots::labels::one_line;

use crate::Error;

/// Writes results to standard output, and flushes it.
pub(crate) fn print(bytes: impl AsRef<[u8]>) -> Result<(), Error> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush()).map_err(Error::stdout)
}

/// Writes a line to standard error. A failure is ignored, since there is nowhere left to report it.
pub(crate) fn note(line: impl Display) {
    _ = writeln!(io::stderr(), "{line}");
}
