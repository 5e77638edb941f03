//! Binary numbers stored bit by bit: the first of every frame, then the second of every frame, and so on.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};

use array_files::{CHUNK_BYTES, Element};

use super::cells::{Cell, take_frames};
use super::notation::Notation;
use super::reader::{Chunk, Fault, Reader};

/// Reads a band of frames at a time.
pub(super) struct Strided {
    pub(super) file: File,
    /// Where the data start in the file.
    pub(super) start: u64,
    /// How much of them the file has.
    pub(super) data_bytes: u64,
    pub(super) element: Element,
    pub(super) notation: Notation,
    pub(super) width: usize,
    pub(super) frames: u64,
    pub(super) next_frame: u64,
}

impl<T: Cell> Reader<T> for Strided {
    fn read(&mut self, chunk: &mut Chunk<T>) -> Result<bool, Fault> {
        let (width, size, first) = (self.width, self.element.size() as u64, self.next_frame);
        let stored = self.data_bytes / size;
        let whole_frames = stored.saturating_sub((width as u64 - 1) * self.frames).min(self.frames);
        if first == self.frames {
            let is_exact = self.data_bytes == self.frames * width as u64 * size;
            return if is_exact { Ok(false) } else { Err(Fault::trailing_data(first)) };
        } else if first == whole_frames {
            let column = stored.saturating_sub(first).div_ceil(self.frames);
            return Err(Fault::cut_short(first, column as usize));
        }

        // Each bit costs a seek, so even the longest frames come several at a time.
        let band = (CHUNK_BYTES / size_of::<f32>() / width).max(16);
        let frames = (whole_frames - first).min(band as u64) as usize;
        let (mut bytes, mut by_bit) = (vec![0; frames * self.element.size()], Vec::new());
        for bit in 0..width as u64 {
            self.file.seek(SeekFrom::Start(self.start + (bit * self.frames + first) * size))?;
            self.file.read_exact(&mut bytes)?;
            self.notation.convert(self.element, &bytes, &mut by_bit);
        }
        let mut by_frame = Vec::with_capacity(by_bit.len());
        (0..frames).for_each(|frame| by_frame.extend(by_bit[frame..].iter().step_by(frames)));
        take_frames(by_frame, self.notation, width, first, &mut chunk.values)?;
        self.next_frame += frames as u64;
        Ok(true)
    }
}
