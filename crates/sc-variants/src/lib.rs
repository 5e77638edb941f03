#![doc = include_str!("../README.md")]

mod error;
mod flip;
mod rows;
mod scan;

pub use error::Error;
pub use flip::{MAX_FLIPS, ScFlip, ScFlipSettings};
pub use polar_code;
pub use scan::{MAX_ITERATIONS, Scan, ScanSettings};
