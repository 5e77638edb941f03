//! Notices raw input that has another format than `--input-format` says. Nearly any bytes are valid raw numbers, so
//! parsing does not fail, and these heuristics inspect the first bytes instead.

use array_files::Container;
use clap::ValueEnum;

use super::options::InputFormat;
use super::reader::ReadError;

/// The first bytes of raw input. They are kept so that the hints can try them in other formats.
#[derive(Clone)]
pub(crate) struct RawStart {
    bytes: Vec<u8>,
    pub(crate) format: InputFormat,
}

impl RawStart {
    /// Refuses bytes that are clearly not raw numbers of this format.
    pub(super) fn new(bytes: &[u8], format: InputFormat) -> Result<Self, ReadError> {
        let name = format.name();
        if Container::of(bytes)?.is_some() || is_numeric_text(bytes) {
            Err(ReadError::new(format_args!(
                "this is text or a .npy, .npz or .mat file, not raw {name}: leave out --input-format"
            )))
        } else if format == InputFormat::F32 && is_float64(bytes) {
            Err(ReadError::new("this is raw float64, not raw float32: give --input-format f64"))
        } else {
            Ok(Self { bytes: bytes.to_vec(), format })
        }
    }

    /// The bytes as numbers of a raw format.
    pub(crate) fn read_as(&self, format: InputFormat) -> Vec<f32> {
        let mut numbers = Vec::new();
        if let Some(element) = format.raw_element() {
            element.convert(&self.bytes, &mut numbers, |number| number as f32);
        }
        numbers
    }

    /// The other formats that the bytes might have. Floats come first, so that they win a tie: floats that are read as
    /// integers keep their signs and still decode, whereas small negative integers that are read as floats are NaN.
    pub(crate) fn other_formats(&self) -> impl Iterator<Item = InputFormat> {
        let formats = InputFormat::value_variants().iter().rev().copied();
        formats.filter(|format| *format != self.format && format.raw_element().is_some())
    }
}

/// Whether the bytes look like numbers in text. Bytes that are all digits do not count, as they may be raw LLRs.
fn is_numeric_text(bytes: &[u8]) -> bool {
    let is_numeric = |byte: &u8| b"0123456789+-.e,; \t\r\n".contains(byte);
    let has_separated_digits =
        bytes.iter().any(u8::is_ascii_digit) && !bytes.iter().all(u8::is_ascii_digit);
    bytes.len() >= 16 && has_separated_digits && bytes.iter().rev().take(64).all(is_numeric)
}

/// When float64 values are read as float32, their high halves have modest magnitudes and their low halves look random.
fn is_float64(bytes: &[u8]) -> bool {
    let magnitudes = bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes).abs());
    let (low, mut high) = (magnitudes.clone().step_by(2), magnitudes.skip(1).step_by(2));
    let is_tiny = |magnitude| magnitude > 0.0 && magnitude < 1e-15;
    let is_huge = |magnitude| magnitude > 1e15;
    low.clone().any(is_tiny)
        && low.filter(|magnitude| magnitude.is_finite()).any(is_huge)
        && !high.any(|magnitude| is_tiny(magnitude) || is_huge(magnitude))
}
