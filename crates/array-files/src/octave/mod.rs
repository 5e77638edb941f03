//! The text that Octave's `save` writes: for each variable, comments such as `# name: llr`, and then its values.

mod names;

use std::io::{self, Cursor, Read, Seek};

use crate::text::{self, LineKind, Lines, quote};
use crate::{Array, Element, Error, Number, Order};

/// The Octave type that `find` and `sort` return. It wraps one member, which holds the values.
const LAZY_INDEX: &str = "lazy_index";

/// Whether the comments at the start of a file name a variable and its type.
pub(crate) fn starts_with_variable(start: &[u8]) -> bool {
    let mut bytes = Vec::new();
    if text::utf8_reader(start).and_then(|text| text.take(4096).read_to_end(&mut bytes)).is_err() {
        return false;
    }
    let text = String::from_utf8_lossy(&bytes);
    let lines =
        text.split(['\n', '\r']).take_while(|line| text::content(line).0 == LineKind::Blank);
    let mut keys = lines.filter_map(keyword).map(|(key, _)| key);
    keys.any(|key| key == "name") && keys.next() == Some("type")
}

/// The key and value of a line such as `# rows: 5`.
fn keyword(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.trim_start().strip_prefix(['#', '%'])?.split_once(':')?;
    Some((key.trim(), value.trim()))
}

pub(crate) fn open(
    mut source: impl Read + Seek + Send + 'static,
    variable: Option<&str>,
) -> Result<Array, Error> {
    let name_line = names::find(Lines::new(&mut source)?, variable)?;
    source.rewind()?;
    let mut lines = Lines::new(source)?;
    while next_line(&mut lines)?.is_some_and(|(number, _)| number < name_line) {}
    read_header(lines)
}

fn damaged() -> Error {
    Error::damaged("variable's header")
}

/// The next line that is not empty, and its number.
fn next_line(lines: &mut Lines) -> Result<Option<(u64, String)>, Error> {
    while let Some(batch) = lines.next_lines(1)? {
        if let Some(line) = batch.first().filter(|line| !line.bytes.trim_ascii().is_empty()) {
            return Ok(Some((line.number, String::from_utf8_lossy(line.bytes).into_owned())));
        }
    }
    Ok(None)
}

/// Reads a variable's header, from the line with its type up to its first value.
fn read_header(mut lines: Lines<'static>) -> Result<Array, Error> {
    let mut next = || next_line(&mut lines)?.map(|(_, line)| line).ok_or_else(damaged);
    let size = |text: &str| text.parse::<u64>().map_err(|_| damaged());
    let mut type_line = next()?;
    if type_line.trim_end().ends_with(LAZY_INDEX) {
        let _member_name = next()?;
        type_line = next()?;
    }
    let Some(("type", type_name)) = keyword(&type_line) else { return Err(damaged()) };
    let is_qualifier = |word: &&str| {
        ["global", "float", "bool", "double", "null"].contains(word)
            || word.trim_start_matches('u').starts_with("int")
    };
    let form: Vec<&str> = type_name.split([' ', '_']).skip_while(is_qualifier).collect();
    let (shape, order) = match form[..] {
        [] | ["scalar"] => (vec![1, 1], Order::RowMajor),
        ["range"] => return range(&next()?, &next()?),
        ["matrix"] => match (keyword(&next()?), next()?) {
            (Some(("rows", rows)), line) => match keyword(&line) {
                Some(("columns", columns)) => (vec![size(rows)?, size(columns)?], Order::RowMajor),
                _ => return Err(damaged()),
            },
            (Some(("ndims", _)), line) => {
                (line.split_whitespace().map(size).collect::<Result<_, _>>()?, Order::ColumnMajor)
            }
            _ => return Err(damaged()),
        },
        ["scalar", "struct"] => {
            let cause = "the variable is a struct: name one of its fields, as in STRUCT.FIELD";
            return Err(Error::Refused(cause.to_owned()));
        }
        _ => {
            return Err(Error::Refused(format!(
                "the variable's type is {}: save a full matrix of real numbers",
                quote(type_name)
            )));
        }
    };
    let row_len = if order == Order::RowMajor { shape[1] } else { 1 };
    array(shape, order, std::iter::from_fn(move || next_row(&mut lines, row_len).transpose()))
}

/// Reads a range such as `0:3`. Octave saves it as three `numbers`, below a line with their `names`.
fn range(names: &str, numbers: &str) -> Result<Array, Error> {
    let numbers: Option<Vec<f64>> = numbers.split_whitespace().map(text::number).collect();
    let Some(&[base, limit, increment]) = numbers.as_deref() else { return Err(damaged()) };
    // A constant range stores its length in place of a limit. The factor keeps a last value that rounding would drop.
    let len = if names.contains("length") {
        limit
    } else {
        ((limit - base) / increment * (1.0 + 4.0 * f64::EPSILON)).floor() + 1.0
    };
    if !len.is_finite() {
        return Err(damaged());
    }
    let len = len as u64;
    let values = (0..len).map(move |index| Ok(vec![base + index as f64 * increment]));
    array(vec![1, len], Order::RowMajor, values)?.within_unpacked_limit("save a shorter range")
}

/// The next row of values, or `None` at the variable's end.
fn next_row(lines: &mut Lines, row_len: u64) -> Result<Option<Vec<f64>>, Error> {
    while let Some((number, line)) = next_line(lines)? {
        if matches!(keyword(&line), Some(("name", _))) {
            break;
        }
        let (LineKind::Filled, content) = text::content(&line) else { continue };
        let refuse = |cause: String| Error::Refused(format!("line {number}: {cause}"));
        let value = |field| {
            text::number(field).ok_or_else(|| refuse(format!("{} is not a number", quote(field))))
        };
        let row: Vec<f64> = text::fields(content).map(value).collect::<Result<_, _>>()?;
        return match row.len() as u64 {
            found if found == row_len => Ok(Some(row)),
            found => {
                Err(refuse(format!("the header promises {row_len} values a line, not {found}")))
            }
        };
    }
    Ok(None)
}

fn array(
    shape: Vec<u64>,
    order: Order,
    rows: impl Iterator<Item = Result<Vec<f64>, Error>> + Send + 'static,
) -> Result<Array, Error> {
    let bytes = RowBytes { rows: rows.fuse(), row: Cursor::default() };
    Array::new(shape, order, Element::little(Number::F64), bytes).ok_or_else(damaged)
}

/// Rows of values, as little-endian `f64`.
struct RowBytes<I> {
    rows: I,
    row: Cursor<Vec<u8>>,
}

impl<I: Iterator<Item = Result<Vec<f64>, Error>>> Read for RowBytes<I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut count = self.row.read(buffer)?;
        while count < buffer.len()
            && let Some(row) = self.rows.next()
        {
            let values = row.map_err(io::Error::other)?.into_iter();
            self.row = Cursor::new(values.flat_map(f64::to_le_bytes).collect());
            count += self.row.read(&mut buffer[count..])?;
        }
        Ok(count)
    }
}
