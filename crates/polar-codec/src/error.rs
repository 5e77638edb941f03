//! Why a code or a decoder could not be made or used.

use std::path::PathBuf;
use std::{fmt, io};

use key_table::InputError;
use polar_code::FrameError;

/// Why a decoder could not be built, used or saved.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A key, a slice or a value in it is at fault.
    #[error(transparent)]
    Input(#[from] InputError),
    /// A decoder could not be built, or failed on valid LLRs.
    #[error("a decoder failed: {0}")]
    Decoder(String),
    /// A file could not be written. What it held before is intact.
    #[error("cannot write {}: {cause}", path.display())]
    Write {
        /// The file.
        path: PathBuf,
        /// The system's reason.
        cause: io::Error,
    },
    /// The caller ended a call early, through [`CallOptions::is_interrupted`](crate::CallOptions::is_interrupted).
    #[error("decoding was interrupted")]
    Interrupted,
}

impl Error {
    pub(crate) fn decoder(cause: impl fmt::Display) -> Self {
        Self::Decoder(cause.to_string())
    }
}

impl From<FrameError> for Error {
    fn from(cause: FrameError) -> Self {
        match cause {
            FrameError::Other(cause) => Self::Decoder(cause),
            refusal => InputError::new(refusal).into(),
        }
    }
}
