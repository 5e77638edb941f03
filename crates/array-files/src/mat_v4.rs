//! MATLAB's .mat files of version 4: for each variable five integers, its name and its values, with no file header.
//!
//! Source: MathWorks, *MAT-File Format*, "Level 4 MAT-File Format".

use std::io::{Read, Seek, SeekFrom};

use crate::mat::{damaged, not_real_numbers};
use crate::variables::Variables;
use crate::{Array, ByteOrder, Element, Error, Number, Order};

const INTEGER_BYTES: usize = 5 * size_of::<u32>();
/// The size of the five integers and the longest name, with its terminating zero.
const MAX_HEADER_BYTES: usize = INTEGER_BYTES + 256;

/// The format has no signature. So this looks for a valid header, and for a second one after the first variable.
pub(crate) fn starts_with_variable(start: &[u8]) -> bool {
    Header::parse(start).is_some_and(|header| {
        let end = usize::try_from(header.len + header.data_bytes).unwrap_or(usize::MAX);
        let rest = start.get(end..).unwrap_or_default();
        rest.len() < MAX_HEADER_BYTES || Header::parse(rest).is_some()
    })
}

pub(crate) fn open(
    mut source: impl Read + Seek + Send + 'static,
    variable: Option<&str>,
) -> Result<Array, Error> {
    let (mut variables, mut start, end) = (Variables::new(), 0, source.seek(SeekFrom::End(0))?);
    while start < end {
        source.seek(SeekFrom::Start(start))?;
        let mut bytes = Vec::new();
        source.by_ref().take(MAX_HEADER_BYTES as u64).read_to_end(&mut bytes)?;
        let header = Header::parse(&bytes).ok_or_else(damaged)?;
        let data_start = start + header.len;
        start = data_start.saturating_add(header.data_bytes);
        variables.push(&header.name.clone(), (data_start, header))?;
    }
    let (data_start, header) = variables.choose(variable)?;
    if !header.is_real_array {
        return Err(not_real_numbers(&header.name));
    }
    source.seek(SeekFrom::Start(data_start))?;
    let data = source.take(header.data_bytes);
    let array = Array::new(header.shape.into(), Order::ColumnMajor, header.element, data);
    Ok(Array { offset: Some(data_start), ..array.ok_or_else(damaged)? })
}

struct Header {
    name: String,
    shape: [u64; 2],
    element: Element,
    /// False for text, and for sparse and complex matrices.
    is_real_array: bool,
    /// The header's size in bytes.
    len: u64,
    data_bytes: u64,
}

impl Header {
    fn parse(bytes: &[u8]) -> Option<Self> {
        Self::parse_as(bytes, ByteOrder::Little).or_else(|| Self::parse_as(bytes, ByteOrder::Big))
    }

    fn parse_as(bytes: &[u8], byte_order: ByteOrder) -> Option<Self> {
        let (head, rest) = bytes.split_at_checked(INTEGER_BYTES)?;
        let mut integers = Vec::new();
        Element { number: Number::U32, byte_order }.convert(head, &mut integers, |n| n as u64);
        let [format, rows, columns, imaginary @ 0..=1, name_len] = integers[..] else {
            return None;
        };
        // The decimal digits of the format are the byte order, a zero, the type of number and the kind of matrix.
        let format = format.checked_sub(if byte_order == ByteOrder::Big { 1000 } else { 0 })?;
        let numbers = [Number::F64, Number::F32, Number::I32, Number::I16, Number::U16, Number::U8];
        let element = Element { number: *numbers.get(format as usize / 10)?, byte_order };
        let kind = Some(format % 10).filter(|&kind| kind <= 2)?;

        let name = str::from_utf8(rest.get(..name_len as usize)?.strip_suffix(&[0])?).ok()?;
        let is_name = name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
            && name.bytes().all(|byte| byte.is_ascii_graphic());
        let len = INTEGER_BYTES as u64 + name_len;
        let data_bytes = (rows * columns).checked_mul((1 + imaginary) * element.size() as u64)?;
        (is_name && data_bytes.checked_add(len).is_some()).then(|| Self {
            name: name.to_owned(),
            shape: [rows, columns],
            element,
            is_real_array: kind == 0 && imaginary == 0,
            len,
            data_bytes,
        })
    }
}
