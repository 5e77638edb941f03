//! One row of a text file.

use array_files::text;

use super::cells::{Cell, Flaw, RowParser};
use super::marks::Marks;
use super::notation::Notation;

/// What each row holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Row {
    /// A frame of this width.
    Frame(usize),
    /// One value of frames that follow each other.
    Value,
    /// A value for each of this many frames.
    AcrossFrames(usize),
}

impl Row {
    pub(super) fn of_first<T: Cell>(
        line: &str,
        skipped: usize,
        width: Option<usize>,
        notation: Notation,
    ) -> Self {
        let parser = &mut RowParser::new(notation);
        let content = text::content(line).1;
        let count = T::parse_row(text::fields(content).skip(skipped), &mut [], parser);
        let Some(width) = width else {
            // A flaw is named when the row is parsed.
            return Self::AcrossFrames(count.unwrap_or(1).max(1));
        };
        let is_bit_string = notation.is_decimal()
            && content.len() == width
            && content.bytes().all(|byte| b"01".contains(&byte));
        let is_one_value =
            matches!(T::parse_row(lone_field(content), &mut [T::default()], parser), Ok(1));
        if is_one_value && !is_bit_string && count.ok() != Some(width) {
            Self::Value
        } else {
            Self::Frame(width)
        }
    }

    pub(super) fn len(self) -> usize {
        match self {
            Self::Frame(len) | Self::AcrossFrames(len) => len,
            Self::Value => 1,
        }
    }

    /// Fills `values` from the fields of `line` after the first `skipped`, and tells what marks they have.
    pub(super) fn parse<T: Cell>(
        self,
        line: &str,
        skipped: usize,
        is_first: bool,
        values: &mut [T],
        notation: Notation,
    ) -> Result<Marks, Flaw> {
        let parser = &mut RowParser::new(notation);
        let (content, len) = (text::content(line).1, values.len());
        let found = match self {
            Self::Value if text::fields(content).nth(2).is_none() => {
                T::parse_row(lone_field(content), values, parser)
            }
            _ => T::parse_row(text::fields(content).skip(skipped), values, parser),
        };
        if matches!(found, Ok(found) if found == len) {
            return Ok(parser.marks);
        }
        let cells = || text::tab_cells(line).skip(skipped);
        if cells().count() == len && cells().any(str::is_empty) {
            T::parse_row(cells(), values, &mut RowParser::new(notation))?;
        }
        let found = found?;
        let cause = match self {
            Self::Frame(_) if is_first && found > 1 => {
                T::wrong_count(len, found) + "; if each column is a frame, add --frames-in-columns"
            }
            Self::Frame(_) => T::wrong_count(len, found),
            Self::Value | Self::AcrossFrames(_) => {
                format!(
                    "this row has {found} values, and the first has {len}: make all rows equally long"
                )
            }
        };
        Err(Flaw { column: found.min(len), cause })
    }
}

/// Where a line has one value, a comma is a decimal one.
fn lone_field(content: &str) -> impl Iterator<Item = &str> {
    text::split(content, Some(b';'))
}
