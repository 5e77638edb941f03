//! Small writers of each format.

use std::io::Write;

use flate2::Compression;
use flate2::write::{DeflateEncoder, ZlibEncoder};

pub fn npy(descr: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{descr}', 'fortran_order': False, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data]
        .concat()
}

pub fn zip(members: &[(&str, Vec<u8>)], compress: bool) -> Vec<u8> {
    let (mut file, mut directory) = (Vec::new(), Vec::new());
    let word = |number: usize| (number as u32).to_le_bytes();
    for (name, bytes) in members {
        let (mut crc, mut packer) =
            (flate2::Crc::new(), DeflateEncoder::new(Vec::new(), Compression::fast()));
        crc.update(bytes);
        packer.write_all(bytes).unwrap();
        let stored = if compress { packer.finish().unwrap() } else { bytes.clone() };
        let method = [20, 0, 0, 0, 8 * u8::from(compress), 0, 0, 0, 33, 0];
        let sizes = [crc.sum() as usize, stored.len(), bytes.len(), name.len()].map(word).concat();
        let place = [&[0; 10][..], &word(file.len())].concat();
        directory
            .extend([b"PK\x01\x02\x14\0", &method[..], &sizes, &place, name.as_bytes()].concat());
        file.extend([b"PK\x03\x04", &method[..], &sizes, name.as_bytes(), &stored].concat());
    }
    let end = [0, members.len() * 0x10001, directory.len(), file.len()].map(word).concat();
    [&file[..], &directory, b"PK\x05\x06", &end, &[0, 0]].concat()
}

/// How a .mat file is written.
#[derive(Clone, Copy, Debug)]
pub struct Mat {
    pub big_endian: bool,
    pub compress: bool,
}

impl Mat {
    pub const DOUBLE: u32 = 6;

    fn words(self, words: &[u32]) -> Vec<u8> {
        let bytes = if self.big_endian { u32::to_be_bytes } else { u32::to_le_bytes };
        words.iter().copied().flat_map(bytes).collect()
    }

    fn shorts(self, values: &[i16]) -> Vec<u8> {
        let bytes = if self.big_endian { i16::to_be_bytes } else { i16::to_le_bytes };
        values.iter().copied().flat_map(bytes).collect()
    }

    fn element(self, data_type: u32, data: &[u8]) -> Vec<u8> {
        let len = data.len() as u32;
        let tag =
            if (1..=4).contains(&len) { vec![len << 16 | data_type] } else { vec![data_type, len] };
        let mut bytes = [&self.words(&tag), data].concat();
        bytes.resize(bytes.len().next_multiple_of(8), 0);
        bytes
    }

    /// A variable whose values are stored as `i16`, as MATLAB stores small whole numbers of any class.
    pub fn variable(self, name: &str, flags: u32, shape: &[u32], values: &[i16]) -> Vec<u8> {
        self.matrix(name, flags, shape, &self.element(3, &self.shorts(values)))
    }

    /// A variable that promises `count` doubles, and has none.
    pub fn promise(self, count: u32) -> Vec<u8> {
        self.matrix("x", Self::DOUBLE, &[1, count], &self.words(&[9, 8 * count]))
    }

    fn matrix(self, name: &str, flags: u32, shape: &[u32], data: &[u8]) -> Vec<u8> {
        let flags = self.element(6, &self.words(&[flags, 0]));
        let (shape, name) = (self.element(5, &self.words(shape)), self.element(1, name.as_bytes()));
        let matrix = self.element(14, &[&flags, &shape, &name, data].concat());
        if !self.compress {
            return matrix;
        }
        let mut packer = ZlibEncoder::new(Vec::new(), Compression::fast());
        packer.write_all(&matrix).unwrap();
        let packed = packer.finish().unwrap();
        [self.words(&[15, packed.len() as u32]), packed].concat()
    }

    /// A variable of version 4, stored as `i16`. A file is such variables, one after another.
    pub fn version_4(self, name: &str, kind: u32, shape: [u32; 2], values: &[i16]) -> Vec<u8> {
        let format = 1000 * u32::from(self.big_endian) + 30 + kind;
        let header = self.words(&[format, shape[0], shape[1], 0, name.len() as u32 + 1]);
        [&header, name.as_bytes(), &[0], &self.shorts(values)].concat()
    }

    pub fn file(self, variables: &[Vec<u8>]) -> Vec<u8> {
        let end = if self.big_endian { b"\x01\0MI" } else { b"\0\x01IM" };
        [format!("{:124}", "MATLAB 5.0 MAT-file").as_bytes(), end, &variables.concat()].concat()
    }
}

pub fn octave(name: &str, values: &[i16]) -> String {
    let row: String = values.iter().map(|value| format!(" {value}")).collect();
    format!("# name: {name}\n# type: matrix\n# rows: 1\n# columns: {}\n{row}\n\n\n", values.len())
}

/// Each format that has variables, with `values` as `llr` between two others.
pub fn containers(values: &[i16], mat: Mat) -> [Vec<u8>; 4] {
    let variables = [("a", &[7][..]), ("llr", values), ("other", &[8, 9])];
    let members = variables.map(|(name, values)| {
        let data: Vec<u8> = values.iter().flat_map(|value| value.to_le_bytes()).collect();
        (format!("{name}.npy"), npy("<i2", &format!("(1, {})", values.len()), &data))
    });
    let matrix = |(name, values): (&str, &[i16])| {
        mat.variable(name, Mat::DOUBLE, &[1, values.len() as u32], values)
    };
    [
        zip(&members.each_ref().map(|(name, bytes)| (&name[..], bytes.clone())), mat.compress),
        mat.file(&variables.map(matrix)),
        variables.map(|(name, values)| octave(name, values)).concat().into_bytes(),
        variables
            .map(|(name, values)| mat.version_4(name, 0, [1, values.len() as u32], values))
            .concat(),
    ]
}
