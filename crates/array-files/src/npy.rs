//! NumPy's .npy files, whose format `numpy.lib.format` defines.

use std::io::Read;

use npyz::NpyHeader;

use crate::array::size_fits_u64;
use crate::limits::MAX_HEADER_BYTES;
use crate::streams::next_bytes;
use crate::{Array, ByteOrder, Element, Error, Number, Order};

pub(crate) const MAGIC: &[u8] = b"\x93NUMPY";

const NOT_NUMBERS: &str = "save a plain array of real numbers, such as array.astype(\"float32\")";

impl Array {
    /// Reads the header of a .npy file of booleans, integers, or floats of up to 64 bits.
    pub fn from_npy(mut source: impl Read + Send + 'static) -> Result<Self, Error> {
        let bytes = header_bytes(&mut source)?;
        let header = NpyHeader::from_reader(&bytes[..]).map_err(|_| damaged())?;
        let element = element(header.dtype().descr().trim_matches('\''))?;
        let order = match header.order() {
            npyz::Order::C => Order::RowMajor,
            npyz::Order::Fortran => Order::ColumnMajor,
        };
        let array =
            Self::new(header.shape().to_vec(), order, element, source).ok_or_else(damaged)?;
        Ok(Self { offset: Some(bytes.len() as u64), ..array })
    }
}

fn damaged() -> Error {
    Error::damaged(".npy header")
}

/// Reads the header's bytes. It checks their length, nesting and sizes, because npyz does not.
fn header_bytes(source: &mut impl Read) -> Result<Vec<u8>, Error> {
    let mut next = |count| next_bytes(source, count)?.ok_or_else(damaged);
    let start = next(8)?;
    if !start.starts_with(MAGIC) {
        return Err(Error::Refused("this is not a .npy file: save it with numpy.save".into()));
    }
    let major_version = start[MAGIC.len()];
    let len_bytes = next(if major_version == 1 { 2 } else { 4 })?;
    let len = len_bytes.iter().rev().fold(0, |len, &byte| len << 8 | u64::from(byte));
    if len > MAX_HEADER_BYTES {
        return Err(Error::Refused(format!(
            "the .npy header is past the limit of {MAX_HEADER_BYTES} bytes, so it is damaged or the array holds \
             records: {NOT_NUMBERS}"
        )));
    }
    let mut text = next(len)?;
    // Python 2 writes a long integer as `2L`.
    for at in 1..text.len() {
        if text[at] == b'L' && text[at - 1].is_ascii_digit() {
            text[at] = b' ';
        }
    }
    if text.iter().filter(|byte| b"{[(".contains(byte)).count() > 2 || text.contains(&b'[') {
        return Err(Error::Refused(format!("the array holds records: {NOT_NUMBERS}")));
    }
    if !shape(&String::from_utf8_lossy(&text)).is_some_and(|shape| size_fits_u64(&shape)) {
        return Err(damaged());
    }
    Ok([start, len_bytes, text].concat())
}

/// The shape, which is the only tuple in the header. It is `None` unless every size is a plain integer.
fn shape(header: &str) -> Option<Vec<u64>> {
    let sizes = header.split_once('(')?.1.split(')').next()?.split(',').map(str::trim);
    sizes.filter(|size| !size.is_empty()).map(|size| size.parse().ok()).collect()
}

fn element(descr: &str) -> Result<Element, Error> {
    let number = match descr.trim_start_matches(['<', '>', '|']) {
        "i1" => Number::I8,
        "i2" => Number::I16,
        "i4" => Number::I32,
        "i8" => Number::I64,
        "u1" | "b1" => Number::U8,
        "u2" => Number::U16,
        "u4" => Number::U32,
        "u8" => Number::U64,
        "f2" => Number::F16,
        "f4" => Number::F32,
        "f8" => Number::F64,
        _ => return Err(Error::Refused(format!("the array's type is {descr}: {NOT_NUMBERS}"))),
    };
    let byte_order = if descr.starts_with('>') { ByteOrder::Big } else { ByteOrder::Little };
    Ok(Element { number, byte_order })
}
