//! An array whose header has been read, and whose data are still to be read.

use std::io::Read;

use crate::limits::{MAX_AXES, MAX_UNPACKED_BYTES};
use crate::{Element, Error};

/// The order in which an array's values are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// The last index changes fastest, as in C.
    RowMajor,
    /// The first index changes fastest, as in Fortran and MATLAB.
    ColumnMajor,
}

/// An array's header, and a stream of its data.
#[non_exhaustive]
pub struct Array {
    /// The size of each axis.
    pub shape: Vec<u64>,
    /// The order of the values in `data`.
    pub order: Order,
    /// The form of each value in `data`.
    pub element: Element,
    /// Where the data start in the source, if they are stored there uncompressed and can be read directly.
    pub offset: Option<u64>,
    /// The bytes of the values. A damaged file may give more or fewer than [`data_bytes`](Self::data_bytes). Read to
    /// the end of the stream, because that is when any checksum is verified.
    pub data: Box<dyn Read + Send>,
}

impl Array {
    /// Returns `None` if the shape is so large that the header must be damaged.
    pub(crate) fn new(
        shape: Vec<u64>,
        order: Order,
        element: Element,
        data: impl Read + Send + 'static,
    ) -> Option<Self> {
        let data = Box::new(data);
        size_fits_u64(&shape).then_some(Self { shape, order, element, offset: None, data })
    }

    /// The number of bytes of data, according to the header.
    pub fn data_bytes(&self) -> u64 {
        self.shape.iter().product::<u64>() * self.element.size() as u64
    }

    /// All values, in their stored order. Refuses more than `max_values`, and data that do not match the header.
    pub fn into_values(self, max_values: usize) -> Result<Vec<f64>, Error> {
        let (count, data_bytes) = (self.shape.iter().product::<u64>(), self.data_bytes());
        if count > max_values as u64 {
            return Err(Error::Refused(format!(
                "the array has {count} values, which is past the limit of {max_values}"
            )));
        }
        let (mut bytes, mut values) = (Vec::new(), Vec::new());
        if self.data.take(data_bytes + 1).read_to_end(&mut bytes)? as u64 != data_bytes {
            return Err(Error::damaged("file"));
        }
        self.element.convert(&bytes, &mut values, |value| value);
        Ok(values)
    }

    /// Refuses an array that is too large once unpacked. A small compressed file can hold a huge array.
    pub(crate) fn within_unpacked_limit(self, fix: &str) -> Result<Self, Error> {
        if self.data_bytes() <= MAX_UNPACKED_BYTES {
            return Ok(self);
        }
        Err(Error::Refused(format!(
            "the array unpacks to {} bytes, which is past the limit of {} GiB: {fix}",
            self.data_bytes(),
            MAX_UNPACKED_BYTES >> 30
        )))
    }
}

/// Whether the size in bytes of such an array fits in a `u64`, even if its empty axes are ignored.
pub(crate) fn size_fits_u64(shape: &[u64]) -> bool {
    let multiply = |bytes: u64, &size: &u64| bytes.checked_mul(size.max(1));
    shape.len() <= MAX_AXES && shape.iter().try_fold(size_of::<f64>() as u64, multiply).is_some()
}
