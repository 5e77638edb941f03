//! Why a command stopped, and the exit status for each reason.

use std::fmt::Display;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use crate::output;

/// Why a command stopped before it was done.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(StopReason);

#[derive(Debug, thiserror::Error)]
enum StopReason {
    #[error(transparent)]
    Usage(clap::Error),
    #[error("{0}")]
    BadInput(String),
    #[error("{0}")]
    Failure(String),
    #[error("standard output was closed")]
    ClosedPipe,
}

impl Error {
    /// The exit status is 2 for bad input or usage, and 1 for any other failure.
    pub fn exit_status(&self) -> u8 {
        match self.0 {
            StopReason::Usage(_) | StopReason::BadInput(_) => 2,
            StopReason::Failure(_) | StopReason::ClosedPipe => 1,
        }
    }

    /// Prints the message on standard error, and gives the code with which the process should exit.
    pub fn report(&self) -> ExitCode {
        match &self.0 {
            StopReason::Usage(usage) => _ = usage.print(),
            other => output::note(format_args!("error: {other}")),
        }
        self.exit_status().into()
    }

    pub(crate) fn usage(mistake: clap::Error) -> Self {
        Self(StopReason::Usage(mistake))
    }

    /// A mistake in what the user gave. The message names the cause and the fix.
    pub(crate) fn bad_input(message: impl Display) -> Self {
        Self(StopReason::BadInput(message.to_string()))
    }

    /// A failure that is not the input's fault.
    pub(crate) fn failure(message: impl Display) -> Self {
        Self(StopReason::Failure(message.to_string()))
    }

    /// A file that the user named cannot be read.
    pub(crate) fn reading(path: &Path, cause: impl Display) -> Self {
        Self::bad_input(format_args!("cannot read {}: {cause}", path.display()))
    }

    pub(crate) fn writing(path: &Path, cause: impl Display) -> Self {
        Self::failure(format_args!("cannot write {}: {cause}", path.display()))
    }

    /// A write to standard output failed. If the reader has closed the pipe, the command ends quietly.
    pub(crate) fn stdout(cause: io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::BrokenPipe => Self(StopReason::ClosedPipe),
            _ => Self::failure(format_args!("cannot write to standard output: {cause}")),
        }
    }

    pub(crate) fn is_closed_pipe(&self) -> bool {
        matches!(self.0, StopReason::ClosedPipe)
    }
}

impl From<sim_runner::Error> for Error {
    fn from(error: sim_runner::Error) -> Self {
        if error.is_bad_input() { Self::bad_input(error) } else { Self::failure(error) }
    }
}

impl From<sim_runner::InputError> for Error {
    fn from(mistake: sim_runner::InputError) -> Self {
        Self::bad_input(mistake)
    }
}
