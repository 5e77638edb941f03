//! Helpers for reading byte streams.

use std::io::{self, Read};

/// The most that [`read_more`] reads at a time.
pub const CHUNK_BYTES: usize = 1 << 18;

/// Reads once from `source`, appends to `buffer`, and returns the number of bytes, which is 0 at the end of the input.
/// It does not wait for more bytes than are available.
pub fn read_more(source: &mut impl Read, buffer: &mut Vec<u8>) -> io::Result<usize> {
    let old_len = buffer.len();
    buffer.resize(old_len + CHUNK_BYTES, 0);
    let outcome = loop {
        match source.read(&mut buffer[old_len..]) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            outcome => break outcome,
        }
    };
    buffer.truncate(old_len + outcome.as_ref().unwrap_or(&0));
    outcome
}

/// The next `count` bytes, or `None` if the source ends before.
pub(crate) fn next_bytes(source: &mut impl Read, count: u64) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    let found = source.take(count).read_to_end(&mut bytes)?;
    Ok((found as u64 == count).then_some(bytes))
}

/// The error for compressed data that do not unpack, or that fail their checksum.
pub(crate) fn corrupt() -> io::Error {
    let cause = "the data are damaged or cut short: save the array again";
    io::Error::new(io::ErrorKind::InvalidData, cause)
}

/// Replaces a decompressor's error by [`corrupt`], whose message names the fix.
pub(crate) fn explain_corruption(error: io::Error) -> io::Error {
    use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
    let is_corrupt = matches!(error.kind(), InvalidData | InvalidInput | UnexpectedEof);
    if is_corrupt { corrupt() } else { error }
}
