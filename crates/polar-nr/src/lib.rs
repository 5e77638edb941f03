#![doc = include_str!("../README.md")]

mod blind;
mod chain;
mod custom;
mod error;
mod interleavers;
mod outer;
mod payload_order;
mod rate_matching;
mod standard;
mod standard_outer;

pub use blind::Rntis;
pub use chain::{Chain, Encoded, EncodedBlock};
pub use crc5g::{Crc, Polynomial};
pub use custom::ChainSettings;
pub use error::{Error, Parameter};
pub use interleavers::channel as channel_interleaver;
pub use polar_code::{self, BitVec, Construction, Convolution};
pub use rate_matching::RateMatching;

/// The most bits that a custom chain sends for one payload.
pub const MAX_CODED_LEN: usize = 8 * polar_code::MAX_LENGTH;
