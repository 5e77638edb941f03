//! Reads a text file of values. Rows are found in order and parsed in parallel.

use std::borrow::Cow;
use std::io::Read;
use std::sync::Arc;

use array_files::CHUNK_BYTES;
use array_files::text::Lines;
use rayon::ThreadPool;
use rayon::prelude::*;

use super::line_filter::LineFilter;
use super::marks::SeenMarks;
use super::notation::Notation;
use super::reader::{Chunk, FrameReader, ReadError, square_note};
use super::row::RowShape;
use super::values::{RowError, Value};

pub(super) struct TextReader<T> {
    lines: Lines<'static>,
    pool: Arc<ThreadPool>,
    line_filter: LineFilter,
    notation: Notation,
    /// The decimal marks in the rows so far.
    marks: SeenMarks,
    /// The width of a frame, or `None` if frames are columns. The reader then returns rows, as wide as the first.
    width: Option<usize>,
    /// What each row holds. It is `None` until the first row has been seen.
    shape: Option<RowShape>,
    /// The number of rows that have been read.
    pub(super) rows: u64,
    /// The values of an incomplete frame, when each line has a single value.
    pending: Vec<T>,
}

impl<T: Value> TextReader<T> {
    pub(super) fn new(
        source: impl Read + Send + 'static,
        width: Option<usize>,
        notation: Notation,
        pool: Arc<ThreadPool>,
    ) -> Result<Self, ReadError> {
        Ok(Self {
            lines: Lines::new(source)?,
            pool,
            line_filter: LineFilter::new(width, notation),
            notation,
            marks: SeenMarks::default(),
            width,
            shape: None,
            rows: 0,
            pending: Vec::new(),
        })
    }

    /// Appends the values of the next rows, up to the first error, and returns whether more may follow.
    fn read_rows(&mut self, chunk: &mut Chunk<T>) -> Result<bool, ReadError> {
        let row_len = self.shape.map_or(usize::MAX, RowShape::len);
        let max_lines = (CHUNK_BYTES / size_of::<f32>()).div_ceil(row_len);
        let Some(lines) = self.lines.next_lines(max_lines)? else {
            return self.line_filter.require_row().map(|()| false);
        };
        let mut rows = Vec::new();
        for line in lines {
            // A title may be in a legacy code page. `from_utf8` goes first as it is much faster on valid lines.
            let text = str::from_utf8(line.bytes)
                .map_or_else(|_| String::from_utf8_lossy(line.bytes), Cow::from);
            if self.line_filter.is_row(line.number, &text, &mut chunk.notes)? {
                rows.push((line.number, text));
            }
        }
        let Some((_, first)) = rows.first() else { return Ok(true) };
        let (skipped, rows_before) = (usize::from(self.line_filter.has_index), self.rows);
        let shape = *self.shape.get_or_insert_with(|| {
            RowShape::from_first_row::<T>(first, skipped, self.width, self.notation)
        });

        let start = chunk.values.len();
        chunk.values.resize(start + rows.len() * shape.len(), T::default());
        let jobs = chunk.values[start..].par_chunks_mut(shape.len()).zip(&rows).enumerate();
        let notation = self.notation;
        let outcomes = jobs.map(|(index, (values, (_, text)))| {
            let is_first = rows_before == 0 && index == 0;
            match shape.parse(text, skipped, is_first, values, notation) {
                Ok(marks) => (marks, None),
                Err(error) => (SeenMarks::default(), Some((index, error))),
            }
        });
        // Rayon reduces in order, so the earliest error is the one that is kept.
        let reduce =
            || outcomes.reduce(Default::default, |a, b| (a.0.followed_by(b.0), a.1.or(b.1)));
        let (marks, first_error) = self.pool.install(reduce);
        self.marks = self.marks.followed_by(marks);
        chunk.notes.extend(std::iter::from_fn(|| self.marks.take_note()));
        let Some((index, RowError { column, cause })) = first_error else {
            self.rows += rows.len() as u64;
            return Ok(true);
        };
        chunk.values.truncate(start + index * shape.len());
        let (line, good_rows) = (rows[index].0, rows_before + index as u64);
        let error = match (shape, self.width) {
            (RowShape::Single, Some(width)) => {
                ReadError::at(good_rows / width as u64, (good_rows % width as u64) as usize, cause)
            }
            (RowShape::Frame(_), _) => ReadError::at(good_rows, column, cause),
            (RowShape::Single | RowShape::AcrossFrames(_), _) => {
                ReadError::new(format_args!("column {}: {cause}", column + 1))
            }
        };
        Err(ReadError::new(format_args!("line {line}, {error}")))
    }
}

impl<T: Value> FrameReader<T> for TextReader<T> {
    fn read(&mut self, chunk: &mut Chunk<T>) -> Result<bool, ReadError> {
        chunk.values.append(&mut self.pending);
        let more = self.read_rows(chunk);
        let Some(width) = self.width else { return more };
        self.pending = chunk.values.split_off(chunk.values.len() / width * width);
        if more? {
            return Ok(true);
        } else if !self.pending.is_empty() {
            return Err(ReadError::cut_short(self.rows / width as u64, self.pending.len()));
        }
        let is_square = self.rows == width as u64 && width > 1;
        if self.shape == Some(RowShape::Single) && self.rows > width as u64 {
            let note = format!("with one value a line, every {width} lines were read as a frame");
            chunk.notes.push(note);
        } else if self.shape == Some(RowShape::Frame(width)) && is_square {
            chunk.notes.push(square_note(width));
        }
        Ok(false)
    }
}
