//! Reads binary numbers that are stored by position: the first value of every frame, then the second, and so on.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};

use array_files::{CHUNK_BYTES, Element};

use super::notation::Notation;
use super::reader::{Chunk, FrameReader, ReadError};
use super::values::{Value, take_frames};

/// Reads several frames at a time, and transposes them.
pub(super) struct StridedReader {
    pub(super) file: File,
    /// Where the data start in the file.
    pub(super) start: u64,
    /// How many bytes of data the file really has, which may differ from what its header says.
    pub(super) data_bytes: u64,
    pub(super) element: Element,
    pub(super) notation: Notation,
    pub(super) width: usize,
    pub(super) frames: u64,
    pub(super) next_frame: u64,
}

impl<T: Value> FrameReader<T> for StridedReader {
    fn read(&mut self, chunk: &mut Chunk<T>) -> Result<bool, ReadError> {
        let (width, size, first) = (self.width, self.element.size() as u64, self.next_frame);
        let stored = self.data_bytes / size;
        let complete_frames =
            stored.saturating_sub((width as u64 - 1) * self.frames).min(self.frames);
        if first == self.frames {
            let is_exact = self.data_bytes == self.frames * width as u64 * size;
            return if is_exact { Ok(false) } else { Err(ReadError::trailing_data(first)) };
        } else if first == complete_frames {
            let column = stored.saturating_sub(first).div_ceil(self.frames);
            return Err(ReadError::cut_short(first, column as usize));
        }

        // Each position costs a seek, so even the longest frames are read 16 at a time.
        let max_frames = (CHUNK_BYTES / size_of::<f32>() / width).max(16);
        let frames = (complete_frames - first).min(max_frames as u64) as usize;
        let (mut bytes, mut by_position) = (vec![0; frames * self.element.size()], Vec::new());
        for position in 0..width as u64 {
            let offset = (position * self.frames + first) * size;
            self.file.seek(SeekFrom::Start(self.start + offset))?;
            self.file.read_exact(&mut bytes)?;
            self.notation.convert(self.element, &bytes, &mut by_position);
        }
        let mut by_frame = Vec::with_capacity(by_position.len());
        (0..frames).for_each(|frame| by_frame.extend(by_position[frame..].iter().step_by(frames)));
        take_frames(by_frame, self.notation, width, first, &mut chunk.values)?;
        self.next_frame += frames as u64;
        Ok(true)
    }
}
