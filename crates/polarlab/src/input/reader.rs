//! What the readers of all formats share.

use std::fmt::Display;
use std::io;

/// A message that says what is wrong with the input, and how to fix it.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(super) struct ReadError(String);

impl ReadError {
    pub(super) fn new(cause: impl Display) -> Self {
        Self(cause.to_string())
    }

    /// `frame` and `column` count from 0, and the message counts from 1.
    pub(super) fn at(frame: u64, column: usize, cause: impl Display) -> Self {
        Self(format!("frame {}, column {}: {cause}", frame + 1, column + 1))
    }

    pub(super) fn cut_short(frame: u64, column: usize) -> Self {
        let cause =
            "the file is cut short here: check that it is complete, and check the code's flags";
        Self::at(frame, column, cause)
    }

    pub(super) fn trailing_data(frames: u64) -> Self {
        Self::at(frames, 0, "more data follows the array: save only one array in the file")
    }
}

impl From<io::Error> for ReadError {
    fn from(cause: io::Error) -> Self {
        Self::new(cause)
    }
}

impl From<array_files::Error> for ReadError {
    fn from(cause: array_files::Error) -> Self {
        let is_choice = matches!(cause, array_files::Error::WhichVariable(_));
        Self(format!("{cause}{}", if is_choice { ": name one with --variable" } else { "" }))
    }
}

/// The values of some complete frames, with notes for the user on how they were read.
#[derive(Default)]
pub(super) struct Chunk<T> {
    pub(super) values: Vec<T>,
    pub(super) notes: Vec<String>,
}

pub(super) trait FrameReader<T>: Send {
    /// Puts the next frames in an empty `chunk`, and returns whether more may follow. After an error, `chunk` holds the
    /// frames that came before the error.
    fn read(&mut self, chunk: &mut Chunk<T>) -> Result<bool, ReadError>;
}

/// The note for a square table, whose frames could be either its rows or its columns.
pub(super) fn square_note(side: usize) -> String {
    format!(
        "reading each of the {side} rows as a frame: if each column is a frame, add --frames-in-columns"
    )
}
