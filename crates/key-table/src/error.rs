//! What a user is told about a mistake.

use std::fmt;

/// A mistake in a key, a flag or a file, with its place, its cause and its fix.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct InputError(String);

impl InputError {
    /// A mistake, described by its cause and its fix.
    pub fn new(message: impl fmt::Display) -> Self {
        Self(message.to_string())
    }

    /// The same mistake with its place, such as a file and line, put before it.
    pub fn at(self, place: impl fmt::Display) -> Self {
        Self(format!("{place}: {}", self.0))
    }
}
