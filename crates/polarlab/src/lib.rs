#![doc = include_str!("../README.md")]

mod args;
mod commands;
mod error;
mod hints;
mod input;
mod interrupt;
mod key_flags;
mod output;
mod progress;
mod simulate;
mod table;

use std::ffi::OsString;

pub use error::Error;
pub use simulate::{draw_plots, simulate};

/// Runs a command line. The `arguments` do not include the program's name.
///
/// Results go to standard output, and progress to standard error. A reader that closes standard output ends the
/// command without an error.
pub fn execute(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Result<(), Error> {
    progress::start_logging(true);
    let arguments = std::iter::once("polarlab".into()).chain(arguments.into_iter().map(Into::into));
    let outcome = match commands::Cli::read(arguments) {
        Ok(cli) => cli.execute(),
        Err(usage_error) if usage_error.use_stderr() => Err(Error::usage(usage_error)),
        Err(help) => help.print().map_err(Error::stdout),
    };
    outcome.or_else(|error| if error.is_closed_pipe() { Ok(()) } else { Err(error) })
}
