#![doc = include_str!("../README.md")]

mod bits;
mod code;
mod decoder;
mod encoder;
mod error;
#[cfg(feature = "files")]
pub mod files;
pub mod keys;
mod kinds;
mod labels;
mod learner;
pub mod limits;
mod on_graph;
mod outside;
mod parallel;
mod payload;
mod retry;
mod sizes;
mod spec;
#[cfg(feature = "files")]
pub mod text;
#[cfg(not(feature = "files"))]
mod without_files;

pub use bp_ensemble::Selector;
pub use cabp::Backend;
pub use code::{Code, DesignPoint};
pub use decoder::{DecoderOptions, FrameDecoder, decoder_input};
pub use encoder::FrameEncoder;
pub use error::Error;
pub use key_table::InputError;
pub use kinds::{EnsembleSettings, Kind, KindKey, WarmUp};
pub use labels::DecoderInfo;
pub use learner::SavedLearner;
pub use parallel::{CallOptions, Llrs, Outputs, ParallelDecoder};
pub use payload::DecodedPayload;
pub use polar_code::{CheckedCode, Decoded, Decoder, FrameError, Status};
pub use polar_nr::Chain;
pub use retry::Retry;
pub use spec::DecoderSpec;
