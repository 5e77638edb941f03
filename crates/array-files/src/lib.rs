#![doc = include_str!("../README.md")]

mod array;
mod container;
mod element;
mod error;
pub mod limits;
mod mat;
mod mat_v4;
mod npy;
mod npz;
mod octave;
mod streams;
pub mod text;
mod variables;

pub use array::{Array, Order};
pub use container::Container;
pub use element::{ByteOrder, Element, Number};
pub use error::Error;
pub use streams::{CHUNK_BYTES, read_more};
