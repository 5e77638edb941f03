//! Why a result folder could not be read, or a run could not fill it.

use std::io;
use std::path::PathBuf;

use polar_codec::InputError;

/// Why a result folder could not be read or written, or why the run that writes it could not continue.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is at fault.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The folder holds the work of another experiment.
    #[error(
        "{} holds a different experiment: {difference}. Undo the change, choose another folder, \
         or start over with --force",
        folder.display()
    )]
    Changed {
        /// The output folder.
        folder: PathBuf,
        /// What differs.
        difference: String,
    },
    /// The folder's saved state cannot be used.
    #[error(
        "{} cannot be resumed: {cause}. Restore the file, choose another folder, or start over \
         with --force",
        file.display()
    )]
    Unusable {
        /// The state file.
        file: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// Another process is writing the folder.
    #[error("another run is writing {}: wait for it, or choose another folder", .0.display())]
    Locked(PathBuf),
    /// A file or folder could not be written or read. What was saved before is intact.
    #[error("cannot {action} {}: {cause}", path.display())]
    Io {
        /// A verb, such as `write`.
        action: &'static str,
        /// The file or folder.
        path: PathBuf,
        /// The system's reason.
        cause: io::Error,
    },
    /// A decoder could not be built, or refused a frame.
    #[error("a decoder failed: {0}")]
    Decoder(String),
    /// Threads or ranks could not be started or reached.
    #[error("{0}")]
    Workers(String),
}

impl Error {
    /// Whether the user asked for something wrong, rather than something having gone wrong.
    pub fn is_bad_input(&self) -> bool {
        matches!(
            self,
            Self::Input(_) | Self::Changed { .. } | Self::Unusable { .. } | Self::Locked(_)
        )
    }
}

impl From<polar_code::FrameError> for Error {
    fn from(cause: polar_code::FrameError) -> Self {
        Self::Decoder(cause.to_string())
    }
}

impl From<polar_codec::Error> for Error {
    fn from(error: polar_codec::Error) -> Self {
        match error {
            polar_codec::Error::Input(mistake) => Self::Input(mistake),
            polar_codec::Error::Decoder(cause) => Self::Decoder(cause),
            polar_codec::Error::Write { path, cause } => Self::Io { action: "write", path, cause },
            other => Self::Decoder(other.to_string()),
        }
    }
}
