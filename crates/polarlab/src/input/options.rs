//! The flags that say where frames come from, and how they are stored.

use std::path::PathBuf;

use array_files::{Element, Number};
use clap::{Args, ValueEnum};

use super::notation::Notation;

#[derive(Args, Clone, Debug, Default)]
pub(crate) struct InputArgs {
    /// The frames: text, .npy, .npz, .mat or raw numbers [default: standard input]
    pub(super) file: Option<PathBuf>,
    /// auto, text, npy, or the type of raw little-endian numbers: i8 to i64, u8 to u64, f16, f32, f64
    #[arg(long, value_name = "FORMAT", default_value = "auto", ignore_case = true)]
    #[arg(hide_possible_values = true)]
    pub(super) input_format: InputFormat,
    /// The array to read from a .npz, .mat or Octave file that has several
    #[arg(long, value_name = "NAME")]
    pub(super) variable: Option<String>,
    /// Read each column as a frame, as MATLAB's toolboxes store them
    #[arg(long)]
    pub(super) frames_in_columns: bool,
    /// Only `decode` has the flags that set the notation.
    #[arg(skip)]
    pub(crate) notation: Notation,
}

/// How a file holds its values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum InputFormat {
    #[default]
    Auto,
    #[value(alias = "csv")]
    Text,
    #[value(aliases = ["npz", "mat"])]
    Npy,
    I8,
    I16,
    I32,
    I64,
    U8,
    U16,
    U32,
    U64,
    F16,
    F32,
    F64,
}

impl InputFormat {
    /// How a raw format stores each value.
    pub(super) fn raw_element(self) -> Option<Element> {
        Some(Element::little(match self {
            Self::Auto | Self::Text | Self::Npy => return None,
            Self::I8 => Number::I8,
            Self::I16 => Number::I16,
            Self::I32 => Number::I32,
            Self::I64 => Number::I64,
            Self::U8 => Number::U8,
            Self::U16 => Number::U16,
            Self::U32 => Number::U32,
            Self::U64 => Number::U64,
            Self::F16 => Number::F16,
            Self::F32 => Number::F32,
            Self::F64 => Number::F64,
        }))
    }

    /// The format's name, as `--input-format` takes it.
    pub(crate) fn name(self) -> String {
        format!("{self:?}").to_ascii_lowercase()
    }
}
