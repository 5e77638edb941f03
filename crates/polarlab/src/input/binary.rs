//! Reads binary numbers that are stored one frame after another.

use std::io::Read;

use array_files::{Element, read_more};

use super::notation::Notation;
use super::reader::{Chunk, FrameReader, ReadError};
use super::values::{Value, take_frames};

pub(super) struct ContiguousReader<R> {
    source: R,
    element: Element,
    notation: Notation,
    frame_len: usize,
    /// The number of frames, if a header gives it.
    total_frames: Option<u64>,
    frames_read: u64,
    buffer: Vec<u8>,
}

impl<R> ContiguousReader<R> {
    pub(super) fn new(
        source: R,
        element: Element,
        notation: Notation,
        frame_len: usize,
        total_frames: Option<u64>,
    ) -> Self {
        Self {
            source,
            element,
            notation,
            frame_len,
            total_frames,
            frames_read: 0,
            buffer: Vec::new(),
        }
    }
}

impl<T: Value, R: Read + Send> FrameReader<T> for ContiguousReader<R> {
    fn read(&mut self, chunk: &mut Chunk<T>) -> Result<bool, ReadError> {
        let more = read_more(&mut self.source, &mut self.buffer)? > 0;
        let frame_bytes = self.frame_len * self.element.size();
        let frames_left = self.total_frames.map(|total| total - self.frames_read);
        let buffered = (self.buffer.len() / frame_bytes) as u64;
        let frames = buffered.min(frames_left.unwrap_or(u64::MAX));
        let (used, mut numbers) = (frames as usize * frame_bytes, Vec::new());
        self.notation.convert(self.element, &self.buffer[..used], &mut numbers);
        self.buffer.drain(..used);
        take_frames(numbers, self.notation, self.frame_len, self.frames_read, &mut chunk.values)?;
        self.frames_read += frames;

        match (frames_left.map(|left| left - frames), self.buffer.len()) {
            (Some(0), 1..) => Err(ReadError::trailing_data(self.frames_read)),
            (Some(1..), rest) | (None, rest @ 1..) if !more => {
                Err(ReadError::cut_short(self.frames_read, rest / self.element.size()))
            }
            _ => Ok(more),
        }
    }
}
