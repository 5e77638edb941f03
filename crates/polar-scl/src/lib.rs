#![doc = include_str!("../README.md")]

pub mod ae_sc;
mod decoder;
mod engine;
mod erasures;
mod lanes;
pub mod llr;
mod settings;
mod single;
mod syndrome;
pub mod tree;

pub use crc5g::Crc;
pub use decoder::Decoder;
pub use engine::Metrics;
pub use erasures::ErasureCheck;
pub use polar_code;
pub use settings::{Error, MAX_LIST, MAX_LIST_TIMES_LENGTH, Settings};
