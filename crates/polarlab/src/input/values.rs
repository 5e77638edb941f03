//! Turns text fields and binary numbers into the values of a frame, which are LLRs or bits.

use array_files::text::{number, quote};
use polar_code::FrameError;

use super::marks::SeenMarks;
use super::notation::Notation;
use super::reader::ReadError;

pub(super) const UNKNOWN_BIT: &str = "use 0 for a bit of which nothing is known";

/// Parses the LLRs of one row, and records which decimal marks they have.
#[derive(Clone, Copy)]
pub(crate) struct RowParser {
    pub(super) notation: Notation,
    pub(super) marks: SeenMarks,
}

impl RowParser {
    pub(super) fn new(notation: Notation) -> Self {
        Self { notation, marks: SeenMarks::default() }
    }

    fn llr(&mut self, field: &str) -> Result<f32, String> {
        let Self { notation, marks } = self;
        let is_plain = notation.text_flag().is_none();
        let parsed = is_plain.then(|| field.parse().ok()).flatten();
        let number = match parsed {
            Some(number) => number,
            None if field.is_empty() => return Err(format!("the cell is empty: {UNKNOWN_BIT}")),
            None => notation.number(field)?,
        };
        let llr = notation.llr(number);
        if is_plain {
            marks.observe(field, llr, parsed.is_none());
        }
        if llr.is_nan() {
            Err(notation.nan_message())
        } else if marks.has_both() {
            Err(format!(
                "{} is ambiguous, as the row has both decimal points and commas: \
                 use only one of them, or if one separates thousands, name the other with --decimal-mark",
                quote(field)
            ))
        } else {
            Ok(llr)
        }
    }
}

/// What is wrong with a row.
pub(crate) struct RowError {
    /// The column, counted from 0.
    pub(super) column: usize,
    pub(super) cause: String,
}

/// A value in a frame: an LLR (`f32`) or a bit (`u8`).
pub(crate) trait Value: Copy + Default + Into<f32> + Send + 'static {
    /// Parses `fields` into `row`, and returns how many values the fields have. Values that do not fit are only
    /// counted.
    fn parse_row<'a>(
        fields: impl Iterator<Item = &'a str>,
        row: &mut [Self],
        parser: &mut RowParser,
    ) -> Result<usize, RowError>;

    /// The message for a row that has `found` values when a frame has `width`.
    fn wrong_count(width: usize, found: usize) -> String;

    /// Converts `numbers` up to the first invalid one, and also returns the message for that one.
    fn from_numbers(numbers: Vec<f32>, notation: Notation) -> (Vec<Self>, Option<String>);
}

/// Sets `values` to the complete frames before the first invalid number. `numbers` starts at frame `first_frame`.
pub(super) fn take_frames<T: Value>(
    numbers: Vec<f32>,
    notation: Notation,
    width: usize,
    first_frame: u64,
    values: &mut Vec<T>,
) -> Result<(), ReadError> {
    let (good, cause) = T::from_numbers(numbers, notation);
    let (frames, column) = (good.len() / width, good.len() % width);
    *values = good;
    values.truncate(frames * width);
    cause.map_or(Ok(()), |cause| Err(ReadError::at(first_frame + frames as u64, column, cause)))
}

impl Value for f32 {
    fn parse_row<'a>(
        fields: impl Iterator<Item = &'a str>,
        row: &mut [f32],
        parser: &mut RowParser,
    ) -> Result<usize, RowError> {
        let mut found = 0;
        for field in fields {
            if let Some(cell) = row.get_mut(found) {
                *cell = parser.llr(field).map_err(|cause| RowError { column: found, cause })?;
            }
            found += 1;
        }
        Ok(found)
    }

    fn wrong_count(width: usize, found: usize) -> String {
        let fix = match found {
            1 => {
                "separate them by commas, semicolons, tabs or spaces, or add --hard-bits for a string of bits, \
                 or --radix 2 and --twos-complement for a binary word on each line"
            }
            _ if found == width + 1 => "remove any index column, and check the code's flags",
            _ if found == 2 * width => {
                "check the code's flags, and put semicolons between numbers with decimal commas"
            }
            _ => "check the code's flags, and look for empty cells in the row",
        };
        format!("a frame has {width} LLRs, and this row has {found}: {fix}")
    }

    fn from_numbers(mut llrs: Vec<f32>, notation: Notation) -> (Vec<f32>, Option<String>) {
        let Err(FrameError::NotANumber(index)) = polar_code::check_frames(&llrs, 1, llrs.len())
        else {
            return (llrs, None);
        };
        llrs.truncate(index);
        (llrs, Some(notation.nan_message()))
    }
}

impl Value for u8 {
    fn parse_row<'a>(
        fields: impl Iterator<Item = &'a str>,
        row: &mut [u8],
        _: &mut RowParser,
    ) -> Result<usize, RowError> {
        let mut found = 0;
        for field in fields {
            let digits = digits(field)
                .map_err(|error| RowError { column: found + error.column, ..error })?;
            let cells = row.iter_mut().skip(found);
            cells.zip(digits.bytes()).for_each(|(cell, digit)| *cell = digit - b'0');
            found += digits.len();
        }
        Ok(found)
    }

    fn wrong_count(width: usize, found: usize) -> String {
        format!(
            "a frame has {width} bits, and this row has {found}: check the code's flags, and that no leading zeros were lost"
        )
    }

    fn from_numbers(numbers: Vec<f32>, _: Notation) -> (Vec<u8>, Option<String>) {
        let bits = numbers.iter().take_while(|&&number| number == 0.0 || number == 1.0);
        let bits: Vec<u8> = bits.map(|&number| number as u8).collect();
        let cause =
            numbers.get(bits.len()).map(|other| format!("{other} is not a bit: give 0 or 1"));
        (bits, cause)
    }
}

/// The bits in a field, as a string of 0s and 1s. A single bit may also be NumPy's `1.000e+00` or a spreadsheet's
/// `TRUE`.
fn digits(field: &str) -> Result<&str, RowError> {
    let column = field.bytes().take_while(|byte| matches!(byte, b'0' | b'1')).count();
    let cause = match field[column..].chars().next() {
        None if column > 0 => return Ok(field),
        None => "the cell is empty: write 0 or 1".to_owned(),
        _ if number(field) == Some(0.0) || field.eq_ignore_ascii_case("false") => return Ok("0"),
        _ if number(field) == Some(1.0) || field.eq_ignore_ascii_case("true") => return Ok("1"),
        Some(symbol) => format!("{symbol:?} in {} is not a bit: write 0 or 1", quote(field)),
    };
    Err(RowError { column, cause })
}
