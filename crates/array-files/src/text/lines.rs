//! Cuts a stream into lines of bounded length, ended by LF, CRLF or CR.

use std::io::Read;

use memchr::memchr2;

use super::encoding::utf8_reader;
use crate::{Error, read_more};

/// The limit on a line. It holds 600,000 numbers in NumPy's default format.
pub const MAX_LINE_BYTES: usize = 16 << 20;

/// A line without its terminator.
pub struct Line<'a> {
    /// The line's number, counted from 1.
    pub number: u64,
    /// The line's text, which is not checked to be UTF-8.
    pub bytes: &'a [u8],
}

/// The lines of a stream. Only the latest lines are held in memory.
pub struct Lines<'a> {
    source: Box<dyn Read + Send + 'a>,
    buffer: Vec<u8>,
    /// Where the next line starts in the buffer.
    start: usize,
    count: u64,
    /// Whether the last line ended with CR. If LF comes next, it completes a CRLF and does not start an empty line.
    after_cr: bool,
    at_end: bool,
}

impl<'a> Lines<'a> {
    /// Takes any encoding that [`utf8_reader`] does.
    pub fn new(source: impl Read + Send + 'a) -> Result<Self, Error> {
        Ok(Self {
            source: Box::new(utf8_reader(source)?),
            buffer: Vec::new(),
            start: 0,
            count: 0,
            after_cr: false,
            at_end: false,
        })
    }

    /// Up to `limit` lines, without waiting for more than one. `None` at the end of the input.
    /// Refuses a line longer than [`MAX_LINE_BYTES`].
    pub fn next_lines(&mut self, limit: usize) -> Result<Option<Vec<Line<'_>>>, Error> {
        if !self.wait_for_line()? {
            return Ok(None);
        }
        let mut lines = Vec::new();
        while lines.len() < limit {
            let rest = &self.buffer[self.start..];
            let Some(len) = memchr2(b'\n', b'\r', rest) else { break };
            if !(self.after_cr && rest[0] == b'\n') {
                self.count += 1;
                lines.push(Line { number: self.count, bytes: &rest[..len] });
            }
            self.after_cr = rest[len] == b'\r';
            self.start += len + 1;
        }
        Ok(Some(lines))
    }

    /// Reads until the buffer holds a whole line, and tells whether it does.
    fn wait_for_line(&mut self) -> Result<bool, Error> {
        let mut searched = self.start;
        loop {
            let end =
                memchr2(b'\n', b'\r', &self.buffer[searched..]).map(|offset| searched + offset);
            if end.unwrap_or(self.buffer.len()) - self.start > MAX_LINE_BYTES {
                let (line, limit) = (self.count + 1, MAX_LINE_BYTES >> 20);
                return Err(Error::Refused(format!(
                    "line {line} is longer than the limit of {limit} MiB: give each row a line of its own"
                )));
            }
            if end.is_some() || self.at_end {
                return Ok(end.is_some());
            }
            self.buffer.drain(..std::mem::take(&mut self.start));
            searched = self.buffer.len();
            self.at_end = read_more(&mut self.source, &mut self.buffer)? == 0;
            if self.at_end && !self.buffer.is_empty() {
                self.buffer.push(b'\n');
            }
        }
    }
}
