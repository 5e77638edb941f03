//! Recognises a file's format from its first bytes.

use std::io::{Read, Seek};

use crate::{Array, Error, mat, mat_v4, npy, npz, octave};

/// A file format that gives an array's shape and type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Container {
    /// NumPy's file of a single array. [`Array::from_npy`] reads it without seeking.
    Npy,
    /// NumPy's archive of arrays, compressed or not.
    Npz,
    /// MATLAB's versions 4 to 7, compressed or not.
    Mat,
    /// The text that Octave's `save` writes by default.
    Octave,
}

impl Container {
    /// The format of a file that begins with `start`, or `None` for plain text and raw numbers. A format that is
    /// recognised but not supported, such as HDF5, is an error.
    pub fn of(start: &[u8]) -> Result<Option<Self>, Error> {
        let version = mat::Version::of(start);
        let cause = match start {
            _ if start.starts_with(npy::MAGIC) => return Ok(Some(Self::Npy)),
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => return Ok(Some(Self::Npz)),
            _ if version == Some(mat::Version::Hdf5) || start.starts_with(b"MATLAB 7.3 MAT") => {
                "this is a .mat file of version 7.3, which is HDF5: save it with save(..., '-v7')"
            }
            _ if version.is_some()
                || start.starts_with(b"MATLAB 5.0 MAT")
                || mat_v4::starts_with_variable(start) =>
            {
                return Ok(Some(Self::Mat));
            }
            _ if start.starts_with(b"Octave-1-") => {
                "this is Octave's binary format: save it with save -v7"
            }
            [0x1F, 0x8B, 8, ..0x20, ..] => "this is a gzip file: unpack it with gunzip",
            [0x89, b'H', b'D', b'F', ..] => "this is an HDF5 file: save the array as text or .npy",
            _ => return Ok(octave::starts_with_variable(start).then_some(Self::Octave)),
        };
        Err(Error::Refused(cause.to_owned()))
    }

    /// Whether this format's arrays have names.
    pub fn has_variables(self) -> bool {
        self != Self::Npy
    }

    /// Reads the header of the array named `variable`, or of the only one. `source` must be at the file's start.
    pub fn open(
        self,
        source: impl Read + Seek + Send + 'static,
        variable: Option<&str>,
    ) -> Result<Array, Error> {
        match self {
            Self::Npy => Array::from_npy(source),
            Self::Npz => npz::open(source, variable),
            Self::Mat => mat::open(source, variable),
            Self::Octave => octave::open(source, variable),
        }
    }
}
