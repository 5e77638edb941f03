//! A text file of values. Rows are found in order and parsed in parallel.

use std::borrow::Cow;
use std::io::Read;
use std::sync::Arc;

use array_files::CHUNK_BYTES;
use array_files::text::Lines;
use rayon::ThreadPool;
use rayon::prelude::*;

use super::cells::{Cell, Flaw};
use super::marks::Marks;
use super::notation::Notation;
use super::reader::{Chunk, Fault, Reader, square_note};
use super::row::Row;
use super::sorter::Sorter;

pub(super) struct Table<T> {
    lines: Lines<'static>,
    pool: Arc<ThreadPool>,
    sorter: Sorter,
    notation: Notation,
    /// What the rows so far show.
    marks: Marks,
    /// The width of a frame, or `None` to give rows of any one width.
    width: Option<usize>,
    /// The first row settles it.
    row: Option<Row>,
    rows: u64,
    /// The start of a frame of one value a line.
    pending: Vec<T>,
}

impl<T: Cell> Table<T> {
    pub(super) fn new(
        source: impl Read + Send + 'static,
        width: Option<usize>,
        notation: Notation,
        pool: Arc<ThreadPool>,
    ) -> Result<Self, Fault> {
        let (lines, sorter, marks) =
            (Lines::new(source)?, Sorter::new(width, notation), Marks::default());
        Ok(Self {
            lines,
            pool,
            sorter,
            notation,
            marks,
            width,
            row: None,
            rows: 0,
            pending: Vec::new(),
        })
    }

    /// How many have been read.
    pub(super) fn rows(&self) -> u64 {
        self.rows
    }

    /// Appends the values of the next rows, up to any fault, and tells whether more may follow.
    fn read_rows(&mut self, chunk: &mut Chunk<T>) -> Result<bool, Fault> {
        let row_len = self.row.map_or(usize::MAX, Row::len);
        let Some(lines) =
            self.lines.next_lines((CHUNK_BYTES / size_of::<f32>()).div_ceil(row_len))?
        else {
            return self.sorter.finish().map(|()| false);
        };
        let mut rows = Vec::new();
        for line in lines {
            // A title may be in a legacy code page. Checking first is much the faster way for the rest.
            let text = str::from_utf8(line.bytes)
                .map_or_else(|_| String::from_utf8_lossy(line.bytes), Cow::from);
            if self.sorter.is_row(line.number, &text, &mut chunk.notes)? {
                rows.push((line.number, text));
            }
        }
        let Some((_, first)) = rows.first() else { return Ok(true) };
        let (skipped, before) = (usize::from(self.sorter.has_index), self.rows);
        let row = *self
            .row
            .get_or_insert_with(|| Row::of_first::<T>(first, skipped, self.width, self.notation));

        let start = chunk.values.len();
        chunk.values.resize(start + rows.len() * row.len(), T::default());
        let jobs = chunk.values[start..].par_chunks_mut(row.len()).zip(&rows).enumerate();
        let notation = self.notation;
        let outcomes = jobs.map(|(index, (values, (_, text)))| {
            let is_first = before == 0 && index == 0;
            match row.parse(text, skipped, is_first, values, notation) {
                Ok(marks) => (marks, None),
                Err(flaw) => (Marks::default(), Some((index, flaw))),
            }
        });
        // Rayon reduces in order, so the first flaw is kept.
        let (marks, first_flaw) = self
            .pool
            .install(|| outcomes.reduce(Default::default, |a, b| (a.0.then(b.0), a.1.or(b.1))));
        self.marks = self.marks.then(marks);
        chunk.notes.extend(std::iter::from_fn(|| self.marks.take_note()));
        let Some((index, Flaw { column, cause })) = first_flaw else {
            self.rows += rows.len() as u64;
            return Ok(true);
        };
        chunk.values.truncate(start + index * row.len());
        let (line, good_rows) = (rows[index].0, before + index as u64);
        let fault = match (row, self.width) {
            (Row::Value, Some(width)) => {
                Fault::at(good_rows / width as u64, (good_rows % width as u64) as usize, cause)
            }
            (Row::Frame(_), _) => Fault::at(good_rows, column, cause),
            (Row::Value | Row::AcrossFrames(_), _) => {
                Fault::new(format_args!("column {}: {cause}", column + 1))
            }
        };
        Err(Fault::new(format_args!("line {line}, {fault}")))
    }
}

impl<T: Cell> Reader<T> for Table<T> {
    fn read(&mut self, chunk: &mut Chunk<T>) -> Result<bool, Fault> {
        chunk.values.append(&mut self.pending);
        let more = self.read_rows(chunk);
        let Some(width) = self.width else { return more };
        self.pending = chunk.values.split_off(chunk.values.len() / width * width);
        if more? {
            return Ok(true);
        } else if !self.pending.is_empty() {
            return Err(Fault::cut_short(self.rows / width as u64, self.pending.len()));
        }
        if self.row == Some(Row::Value) && self.rows > width as u64 {
            chunk
                .notes
                .push(format!("with one value a line, every {width} lines were read as a frame"));
        } else if self.row == Some(Row::Frame(width)) && self.rows == width as u64 && width > 1 {
            chunk.notes.push(square_note(width));
        }
        Ok(false)
    }
}
