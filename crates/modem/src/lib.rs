#![doc = include_str!("../README.md")]

mod batch;
mod channel;
mod channel_model;
mod constellation;
mod error;
mod link;
mod mapper;
mod math;
mod modulation;
mod noise;
mod scheme;

pub use bit_algebra::BitVec;
pub use channel::{Channel, MAX_EBN0_DB};
pub use error::Error;
pub use link::{Link, Noise};
pub use modulation::{Demapper, Modulation};
pub use scheme::Scheme;
