//! NumPy's .npz files: a zip archive with a .npy file for each variable.

use std::io::{self, Read, Seek, SeekFrom};

use flate2::CrcReader;
use flate2::read::DeflateDecoder;
use zip::{CompressionMethod, ZipArchive};

use crate::limits::MAX_DIRECTORY_BYTES;
use crate::streams::{corrupt, explain_corruption};
use crate::variables::Variables;
use crate::{Array, Error};

pub(crate) fn open(
    source: impl Read + Seek + Send + 'static,
    variable: Option<&str>,
) -> Result<Array, Error> {
    let source = ReadLimit { source, left: MAX_DIRECTORY_BYTES };
    let mut archive = ZipArchive::new(source).map_err(|_| damaged())?;
    let mut members = Variables::new();
    for index in 0..archive.len() {
        let file = archive.by_index_raw(index).map_err(|_| damaged())?;
        let name = String::from_utf8_lossy(file.name_raw());
        let name = name.strip_suffix(".npy").ok_or_else(|| {
            let cause = "this zip archive is no .npz file: unzip it, or save an .xlsx sheet as CSV";
            Error::Refused(cause.into())
        })?;
        let start = file.data_start().ok_or_else(damaged)?;
        members.push(name, (start, file.compressed_size(), file.compression(), file.crc32()))?;
    }
    // The zip crate's readers borrow the archive, but an `Array` must own its stream, so the member is read directly.
    let (start, len, method, crc) = members.choose(variable)?;
    let mut source = archive.into_inner().source;
    source.seek(SeekFrom::Start(start))?;
    let stored = source.take(len);
    let array = if method == CompressionMethod::STORE {
        Array::from_npy(CrcChecked { bytes: CrcReader::new(stored), crc })?
    } else if method == CompressionMethod::DEFLATE {
        Array::from_npy(CrcChecked { bytes: CrcReader::new(DeflateDecoder::new(stored)), crc })?
            .within_unpacked_limit("save it with numpy.save, which has no limit")?
    } else {
        return Err(Error::Refused("the archive's compression is not NumPy's: unzip it".into()));
    };
    Ok(Array { offset: None, ..array })
}

fn damaged() -> Error {
    Error::Refused(format!(
        "the directory of this zip archive (.npz or .xlsx) is damaged, or past the limit of {} MiB: \
         save the array again",
        MAX_DIRECTORY_BYTES >> 20
    ))
}

/// A reader that ends after `left` bytes in total, even across seeks. That bounds the memory of the zip directory.
struct ReadLimit<R> {
    source: R,
    left: u64,
}

impl<R: Read> Read for ReadLimit<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.by_ref().take(self.left).read(buffer)?;
        self.left -= count as u64;
        Ok(count)
    }
}

impl<R: Seek> Seek for ReadLimit<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.source.seek(to)
    }
}

/// A reader that fails at the end of its bytes unless they have the CRC `crc`.
struct CrcChecked<R> {
    bytes: CrcReader<R>,
    crc: u32,
}

impl<R: Read> Read for CrcChecked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.bytes.read(buffer).map_err(explain_corruption)? {
            0 if !buffer.is_empty() && self.bytes.crc().sum() != self.crc => Err(corrupt()),
            count => Ok(count),
        }
    }
}
