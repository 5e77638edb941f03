#![doc = include_str!("../README.md")]

mod channel_osd;
mod decoder;
mod settings;
mod stage;
mod stopping;

pub use decoder::NearMl;
pub use polar_code;
pub use settings::{Error, Settings};
