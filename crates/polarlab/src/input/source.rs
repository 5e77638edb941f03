//! A file or a pipe, whose first bytes can be looked at before it is read.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, Write};
use std::path::Path;

use array_files::read_more;

use super::reader::ReadError;

/// The most bytes that are copied to a temporary file when the input's size is unknown.
pub(super) const MAX_SPOOL_BYTES: u64 = 1 << 32;

pub(super) struct ByteSource {
    start: Vec<u8>,
    rest: Box<dyn Read + Send>,
    /// A second handle on the source, if it is a regular file and so can seek.
    pub(super) file: Option<File>,
}

impl ByteSource {
    pub(super) fn stream(bytes: impl Read + Send + 'static) -> Self {
        Self { start: Vec::new(), rest: Box::new(bytes), file: None }
    }

    pub(super) fn file(path: &Path) -> io::Result<Self> {
        let file = File::open(path)?;
        let seekable = file.metadata()?.is_file().then(|| file.try_clone()).transpose()?;
        Ok(Self { file: seekable, ..Self::stream(file) })
    }

    /// Returns the first bytes without consuming them. It reads once, and then again until `is_enough` accepts them.
    pub(super) fn peek(&mut self, is_enough: impl Fn(&[u8]) -> bool) -> io::Result<&[u8]> {
        while read_more(&mut self.rest, &mut self.start)? > 0 && !is_enough(&self.start) {}
        Ok(&self.start)
    }

    pub(super) fn into_stream(self) -> impl Read + Send + 'static {
        Cursor::new(self.start).chain(self.rest)
    }

    /// The file itself, or for a pipe a temporary file with a copy of its bytes.
    pub(super) fn into_file(mut self) -> Result<File, ReadError> {
        match self.file.take() {
            Some(mut file) => Ok(file.rewind().map(|()| file)?),
            None => Spool::copy(self.into_stream(), MAX_SPOOL_BYTES),
        }
    }
}

/// A temporary file, for data that must be read in another order than they arrive in.
pub(super) struct Spool {
    file: File,
    bytes_left: u64,
}

impl Spool {
    pub(super) fn new(limit: u64) -> Result<Self, ReadError> {
        Ok(Self { file: tempfile::tempfile().map_err(unwritable)?, bytes_left: limit })
    }

    pub(super) fn copy(mut source: impl Read, limit: u64) -> Result<File, ReadError> {
        let (mut spool, mut buffer) = (Self::new(limit)?, Vec::new());
        while read_more(&mut source, &mut buffer)? > 0 {
            spool.write(&buffer)?;
            buffer.clear();
        }
        spool.finish()
    }

    pub(super) fn write(&mut self, bytes: &[u8]) -> Result<(), ReadError> {
        self.bytes_left = self.bytes_left.checked_sub(bytes.len() as u64).ok_or_else(|| {
            ReadError::new(format_args!(
                "the input needs a temporary file past the limit of {} GiB: save it as a .npy file, and give that file's path",
                MAX_SPOOL_BYTES >> 30
            ))
        })?;
        self.file.write_all(bytes).map_err(unwritable)
    }

    pub(super) fn finish(mut self) -> Result<File, ReadError> {
        self.file.rewind()?;
        Ok(self.file)
    }
}

fn unwritable(cause: io::Error) -> ReadError {
    ReadError::new(format_args!(
        "cannot keep the input in a temporary file ({cause}): set TMPDIR, or save the input as a .npy file and give that file's path"
    ))
}
