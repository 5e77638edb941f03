//! Why a plot could not be drawn.

use std::fmt::Display;
use std::path::Path;

/// Why a plot could not be drawn. The message names the cause, and the fix where there is one.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
    is_bad_input: bool,
}

impl Error {
    /// Whether the folders, the options or the target are at fault. Otherwise a file could not be written.
    pub fn is_bad_input(&self) -> bool {
        self.is_bad_input
    }

    pub(crate) fn bad_input(message: impl Display) -> Self {
        Self { message: message.to_string(), is_bad_input: true }
    }

    pub(crate) fn failure(message: impl Display) -> Self {
        Self { message: message.to_string(), is_bad_input: false }
    }

    pub(crate) fn reading(path: &Path, cause: impl Display) -> Self {
        Self::bad_input(format_args!("cannot read {}: {cause}", path.display()))
    }

    pub(crate) fn writing(path: &Path, cause: impl Display) -> Self {
        Self::failure(format_args!("cannot write {}: {cause}", path.display()))
    }
}
