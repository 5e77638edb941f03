//! Binary numbers that follow each other frame by frame.

use std::io::Read;

use array_files::{Element, read_more};

use super::cells::{Cell, take_frames};
use super::notation::Notation;
use super::reader::{Chunk, Fault, Reader};

pub(super) struct Binary<R> {
    source: R,
    element: Element,
    notation: Notation,
    width: usize,
    /// The number of frames, if a header gave it.
    promised: Option<u64>,
    frames: u64,
    buffer: Vec<u8>,
}

impl<R> Binary<R> {
    pub(super) fn new(
        source: R,
        element: Element,
        notation: Notation,
        width: usize,
        promised: Option<u64>,
    ) -> Self {
        Self { source, element, notation, width, promised, frames: 0, buffer: Vec::new() }
    }
}

impl<T: Cell, R: Read + Send> Reader<T> for Binary<R> {
    fn read(&mut self, chunk: &mut Chunk<T>) -> Result<bool, Fault> {
        let more = read_more(&mut self.source, &mut self.buffer)? > 0;
        let frame_bytes = self.width * self.element.size();
        let left = self.promised.map(|promised| promised - self.frames);
        let frames = ((self.buffer.len() / frame_bytes) as u64).min(left.unwrap_or(u64::MAX));
        let (used, mut numbers) = (frames as usize * frame_bytes, Vec::new());
        self.notation.convert(self.element, &self.buffer[..used], &mut numbers);
        self.buffer.drain(..used);
        take_frames(numbers, self.notation, self.width, self.frames, &mut chunk.values)?;
        self.frames += frames;

        match (left.map(|left| left - frames), self.buffer.len()) {
            (Some(0), 1..) => Err(Fault::trailing_data(self.frames)),
            (Some(1..), rest) | (None, rest @ 1..) if !more => {
                Err(Fault::cut_short(self.frames, rest / self.element.size()))
            }
            _ => Ok(more),
        }
    }
}
