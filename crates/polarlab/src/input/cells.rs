//! Text fields and binary numbers, read as LLRs or as bits.

use array_files::text::{number, quote};
use polar_code::FrameError;

use super::marks::Marks;
use super::notation::Notation;
use super::reader::Fault;

pub(super) const UNKNOWN_BIT: &str = "use 0 for a bit of which nothing is known";

/// How a row is read, and what its numbers have shown so far.
#[derive(Clone, Copy)]
pub(crate) struct RowParser {
    pub(super) notation: Notation,
    pub(super) marks: Marks,
}

impl RowParser {
    pub(super) fn new(notation: Notation) -> Self {
        Self { notation, marks: Marks::default() }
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
            Err(notation.no_llr())
        } else if marks.has_both() {
            Err(format!(
                "{} is ambiguous, as the row has both decimal points and commas: \
                 use one of them, or name the decimal one with --decimal-mark if the other separates thousands",
                quote(field)
            ))
        } else {
            Ok(llr)
        }
    }
}

/// What is wrong with a row.
pub(crate) struct Flaw {
    /// From 0.
    pub(super) column: usize,
    pub(super) cause: String,
}

/// A value of a frame.
pub(crate) trait Cell: Copy + Default + Into<f32> + Send + 'static {
    /// Fills `row` as far as it goes, and counts the values in `fields`.
    fn parse_row<'a>(
        fields: impl Iterator<Item = &'a str>,
        row: &mut [Self],
        parser: &mut RowParser,
    ) -> Result<usize, Flaw>;

    /// Why a row with `found` values is no frame of `width`, and the fix.
    fn wrong_count(width: usize, found: usize) -> String;

    /// The values up to the first number that is none, and what is wrong with that.
    fn from_numbers(numbers: Vec<f32>, notation: Notation) -> (Vec<Self>, Option<String>);
}

/// Sets `values` to the whole frames before any bad number. `numbers` starts with frame `first_frame`.
pub(super) fn take_frames<T: Cell>(
    numbers: Vec<f32>,
    notation: Notation,
    width: usize,
    first_frame: u64,
    values: &mut Vec<T>,
) -> Result<(), Fault> {
    let (good, cause) = T::from_numbers(numbers, notation);
    let (frames, column) = (good.len() / width, good.len() % width);
    *values = good;
    values.truncate(frames * width);
    cause.map_or(Ok(()), |cause| Err(Fault::at(first_frame + frames as u64, column, cause)))
}

impl Cell for f32 {
    fn parse_row<'a>(
        fields: impl Iterator<Item = &'a str>,
        row: &mut [f32],
        parser: &mut RowParser,
    ) -> Result<usize, Flaw> {
        let mut found = 0;
        for field in fields {
            if let Some(cell) = row.get_mut(found) {
                *cell = parser.llr(field).map_err(|cause| Flaw { column: found, cause })?;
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
            _ => "check the row for empty cells, and the code's flags",
        };
        format!("a frame has {width} LLRs, and this row has {found}: {fix}")
    }

    fn from_numbers(mut llrs: Vec<f32>, notation: Notation) -> (Vec<f32>, Option<String>) {
        let Err(FrameError::NotANumber(index)) = polar_code::check_frames(&llrs, 1, llrs.len())
        else {
            return (llrs, None);
        };
        llrs.truncate(index);
        (llrs, Some(notation.no_llr()))
    }
}

/// A bit.
impl Cell for u8 {
    fn parse_row<'a>(
        fields: impl Iterator<Item = &'a str>,
        row: &mut [u8],
        _: &mut RowParser,
    ) -> Result<usize, Flaw> {
        let mut found = 0;
        for field in fields {
            let digits =
                digits(field).map_err(|flaw| Flaw { column: found + flaw.column, ..flaw })?;
            let cells = row.iter_mut().skip(found);
            cells.zip(digits.bytes()).for_each(|(cell, digit)| *cell = digit - b'0');
            found += digits.len();
        }
        Ok(found)
    }

    fn wrong_count(width: usize, found: usize) -> String {
        format!(
            "a frame has {width} bits, and this row has {found}: check the code's flags, and any leading zeros"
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

/// A field as 0s and 1s. One bit may also be NumPy's `1.000e+00` or a spreadsheet's `TRUE`.
fn digits(field: &str) -> Result<&str, Flaw> {
    let column = field.bytes().take_while(|byte| matches!(byte, b'0' | b'1')).count();
    let cause = match field[column..].chars().next() {
        None if column > 0 => return Ok(field),
        None => "the cell is empty: write 0 or 1".to_owned(),
        _ if number(field) == Some(0.0) || field.eq_ignore_ascii_case("false") => return Ok("0"),
        _ if number(field) == Some(1.0) || field.eq_ignore_ascii_case("true") => return Ok("1"),
        Some(symbol) => format!("{symbol:?} in {} is not a bit: write 0 or 1", quote(field)),
    };
    Err(Flaw { column, cause })
}
