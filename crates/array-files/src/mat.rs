//! MATLAB's .mat files of versions 5 to 7: a header, and then a tagged element for each variable.
//!
//! The matfile crate unpacks every variable into memory with no limit, so it cannot serve here.
//!
//! Source: MathWorks, *MAT-File Format*, "Level 5 MAT-File Format".

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use flate2::read::ZlibDecoder;

use crate::limits::MAX_HEADER_BYTES;
use crate::streams::{corrupt, explain_corruption, next_bytes};
use crate::text::quote;
use crate::variables::Variables;
use crate::{Array, ByteOrder, Element, Error, Number, Order, mat_v4};

const FILE_HEADER_BYTES: u64 = 128;
/// The size of a tag, and the multiple to which data are padded.
const TAG_BYTES: u64 = 8;

const MATRIX_TYPE: u32 = 14;
const COMPRESSED_TYPE: u32 = 15;

const NUMERIC_CLASSES: std::ops::RangeInclusive<u32> = 6..=15;
/// The class of objects such as strings and tables, which have no dimensions before their name.
const OPAQUE_CLASS: u32 = 17;
const COMPLEX_FLAG: u32 = 0x800;

/// The version that the header of a file gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Version {
    /// Versions 5 to 7.
    Level5(ByteOrder),
    /// Version 7.3.
    Hdf5,
}

impl Version {
    /// Reads the version from the header's last four bytes. The free text before them is not reliable.
    pub(crate) fn of(start: &[u8]) -> Option<Self> {
        let header = start.get(..FILE_HEADER_BYTES as usize)?;
        match header {
            _ if header[..4].contains(&0) => None,
            [.., 0, 2, b'I', b'M'] | [.., 2, 0, b'M', b'I'] => Some(Self::Hdf5),
            [.., 0..=1, 0..=1, b'I', b'M'] => Some(Self::Level5(ByteOrder::Little)),
            [.., 0..=1, 0..=1, b'M', b'I'] => Some(Self::Level5(ByteOrder::Big)),
            _ => None,
        }
    }
}

pub(crate) fn open(
    mut source: impl Read + Seek + Send + 'static,
    variable: Option<&str>,
) -> Result<Array, Error> {
    let header = next_bytes(&mut source, FILE_HEADER_BYTES)?.unwrap_or_default();
    let Some(Version::Level5(byte_order)) = Version::of(&header) else {
        return mat_v4::open(source, variable);
    };
    let (mut variables, end) = (Variables::new(), source.seek(SeekFrom::End(0))?);
    let mut start = FILE_HEADER_BYTES;
    while start < end {
        source.seek(SeekFrom::Start(start))?;
        let matrix = Matrix::read(&mut source, byte_order)?;
        let next = start + matrix.stored_bytes;
        // The data of objects come last, as a variable without a name.
        if !matrix.name.is_empty() || next < end {
            variables.push(&matrix.name, start)?;
        }
        start = next;
    }
    let start = source.seek(SeekFrom::Start(variables.choose(variable)?))?;
    Matrix::read(source, byte_order)?.into_array(start)
}

pub(crate) fn damaged() -> Error {
    Error::damaged(".mat file")
}

pub(crate) fn not_real_numbers(name: &str) -> Error {
    Error::Refused(format!(
        "{} is not a full array of real numbers: save such an array as a variable of its own",
        quote(name)
    ))
}

/// A variable whose header has been read. Its values come next in `rest`.
struct Matrix<'a> {
    name: String,
    flags: u32,
    shape: Vec<u64>,
    is_compressed: bool,
    /// The variable's size in the file.
    stored_bytes: u64,
    rest: TaggedElements<Box<dyn Read + Send + 'a>>,
}

impl<'a> Matrix<'a> {
    fn read(source: impl Read + Send + 'a, byte_order: ByteOrder) -> Result<Self, Error> {
        let mut outer = TaggedElements { source, byte_order, position: 0 };
        let tag = outer.tag()?;
        let (stored, is_compressed) =
            (outer.source.take(tag.len), tag.data_type == COMPRESSED_TYPE);
        let source: Box<dyn Read + Send> =
            if is_compressed { Box::new(ZlibDecoder::new(stored)) } else { Box::new(stored) };
        let mut rest = TaggedElements { source, byte_order, position: outer.position };
        let data_type = if is_compressed { rest.tag()?.data_type } else { tag.data_type };
        if data_type != MATRIX_TYPE {
            return Err(damaged());
        }
        let flags = *rest.words()?.first().ok_or_else(damaged)?;
        let sizes = if flags & 0xFF == OPAQUE_CLASS { Vec::new() } else { rest.words()? };
        let shape = sizes.into_iter().map(u64::from).collect();
        let name = String::from_utf8_lossy(&rest.bytes()?).into_owned();
        Ok(Self { name, flags, shape, is_compressed, stored_bytes: TAG_BYTES + tag.len, rest })
    }
}

impl Matrix<'static> {
    /// `start` is where the variable lies in the file.
    fn into_array(mut self, start: u64) -> Result<Array, Error> {
        if !NUMERIC_CLASSES.contains(&(self.flags & 0xFF)) || self.flags & COMPLEX_FLAG != 0 {
            return Err(not_real_numbers(&self.name));
        }
        let tag = self.rest.tag()?;
        // MATLAB stores values in the smallest type that holds them, whatever their class.
        let number = number(tag.data_type).ok_or_else(damaged)?;
        let element = Element { number, byte_order: self.rest.byte_order };
        let offset =
            (!self.is_compressed && tag.packed.is_empty()).then_some(start + self.rest.position);
        let data = PaddedData(Cursor::new(tag.packed).chain(self.rest.source).take(tag.len));
        let array = Array::new(self.shape, Order::ColumnMajor, element, data);
        let array = array.filter(|array| array.data_bytes() == tag.len).ok_or_else(damaged)?;
        if self.is_compressed {
            return array
                .within_unpacked_limit("save it with save(..., '-v6'), or in several files");
        }
        Ok(Array { offset, ..array })
    }
}

fn number(data_type: u32) -> Option<Number> {
    Some(match data_type {
        1 => Number::I8,
        2 => Number::U8,
        3 => Number::I16,
        4 => Number::U16,
        5 => Number::I32,
        6 => Number::U32,
        7 => Number::F32,
        9 => Number::F64,
        12 => Number::I64,
        13 => Number::U64,
        _ => return None,
    })
}

struct Tag {
    data_type: u32,
    len: u64,
    /// The element's data, if they are stored in the tag itself. That is allowed for up to four bytes.
    packed: Vec<u8>,
}

/// A sequence of tagged elements.
struct TaggedElements<R> {
    source: R,
    byte_order: ByteOrder,
    position: u64,
}

impl<R: Read> TaggedElements<R> {
    fn next(&mut self, count: u64) -> Result<Vec<u8>, Error> {
        self.position += count;
        next_bytes(&mut self.source, count).map_err(explain_corruption)?.ok_or_else(damaged)
    }

    fn as_words(&self, bytes: &[u8]) -> Vec<u32> {
        let mut words = Vec::new();
        let element = Element { number: Number::U32, byte_order: self.byte_order };
        element.convert(bytes, &mut words, |word| word as u32);
        words
    }

    fn tag(&mut self) -> Result<Tag, Error> {
        let bytes = self.next(TAG_BYTES)?;
        let words = self.as_words(&bytes);
        let (data_type, packed_len) = (words[0] & 0xFFFF, words[0] >> 16);
        let packed = bytes[4..].get(..packed_len as usize).ok_or_else(damaged)?.to_vec();
        let len = if packed.is_empty() { words[1] } else { packed_len };
        Ok(Tag { data_type, len: len.into(), packed })
    }

    /// Reads the data of a small element, such as a name or a shape.
    fn bytes(&mut self) -> Result<Vec<u8>, Error> {
        let tag = self.tag()?;
        if !tag.packed.is_empty() {
            return Ok(tag.packed);
        } else if tag.len > MAX_HEADER_BYTES {
            return Err(damaged());
        }
        let mut bytes = self.next(tag.len.next_multiple_of(TAG_BYTES))?;
        bytes.truncate(tag.len as usize);
        Ok(bytes)
    }

    fn words(&mut self) -> Result<Vec<u32>, Error> {
        self.bytes().map(|bytes| self.as_words(&bytes))
    }
}

/// Reads an element's data. At their end it also reads past the padding, which makes zlib verify its checksum.
struct PaddedData<R>(io::Take<R>);

impl<R: Read> Read for PaddedData<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.limit() > 0 {
            return self.0.read(buffer).map_err(explain_corruption);
        }
        let excess = next_bytes(self.0.get_mut(), TAG_BYTES).map_err(explain_corruption)?;
        excess.map_or(Ok(0), |_| Err(corrupt()))
    }
}
