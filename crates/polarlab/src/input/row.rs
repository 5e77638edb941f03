//! Parses one row of a text file.

use array_files::text;

use super::marks::SeenMarks;
use super::notation::Notation;
use super::values::{RowError, RowParser, Value};

/// What each row holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RowShape {
    /// One frame of this width.
    Frame(usize),
    /// A single value. Consecutive rows make up a frame.
    Single,
    /// One value of each of this many frames, which are the columns.
    AcrossFrames(usize),
}

impl RowShape {
    /// Infers the shape of all rows from the first. `width` is the frame's width, or `None` if frames are columns.
    pub(super) fn from_first_row<T: Value>(
        line: &str,
        skipped: usize,
        width: Option<usize>,
        notation: Notation,
    ) -> Self {
        let parser = &mut RowParser::new(notation);
        let content = text::content(line).1;
        let count = T::parse_row(text::fields(content).skip(skipped), &mut [], parser);
        let Some(width) = width else {
            // An error in this row is reported later, when the row is parsed.
            return Self::AcrossFrames(count.unwrap_or(1).max(1));
        };
        let is_bit_string = notation.is_decimal()
            && content.len() == width
            && content.bytes().all(|byte| b"01".contains(&byte));
        let is_one_value =
            matches!(T::parse_row(single_field(content), &mut [T::default()], parser), Ok(1));
        if is_one_value && !is_bit_string && count.ok() != Some(width) {
            Self::Single
        } else {
            Self::Frame(width)
        }
    }

    pub(super) fn len(self) -> usize {
        match self {
            Self::Frame(len) | Self::AcrossFrames(len) => len,
            Self::Single => 1,
        }
    }

    /// Parses `line` into `values`, leaving out the first `skipped` fields. Returns the decimal marks that it saw.
    pub(super) fn parse<T: Value>(
        self,
        line: &str,
        skipped: usize,
        is_first: bool,
        values: &mut [T],
        notation: Notation,
    ) -> Result<SeenMarks, RowError> {
        let parser = &mut RowParser::new(notation);
        let (content, len) = (text::content(line).1, values.len());
        let found = match self {
            Self::Single if text::fields(content).nth(2).is_none() => {
                T::parse_row(single_field(content), values, parser)
            }
            _ => T::parse_row(text::fields(content).skip(skipped), values, parser),
        };
        if matches!(found, Ok(found) if found == len) {
            return Ok(parser.marks);
        }
        // `fields` takes a run of tabs for one separator. Parse again without doing so, to report an empty cell.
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
            Self::Single | Self::AcrossFrames(_) => format!(
                "this row has {found} values, and the first has {len}: make all rows equally long"
            ),
        };
        Err(RowError { column: found.min(len), cause })
    }
}

/// The field of a line with a single value. Any comma in it is a decimal comma, so only a semicolon splits the line.
fn single_field(content: &str) -> impl Iterator<Item = &str> {
    text::split(content, Some(b';'))
}
