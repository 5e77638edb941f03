//! Reads users' files of LLRs or bits as a stream of frames. The crate `array-files` parses the file formats.
//!
//! Start at `frames.rs`. `open.rs` chooses one of three readers: `table.rs` for text, `binary.rs` for binary numbers
//! that are stored frame by frame, and `strided.rs` for binary numbers that are stored position by position.

mod binary;
mod frames;
mod line_filter;
mod llrs;
mod marks;
mod notation;
mod open;
mod options;
mod raw_start;
mod reader;
mod row;
mod shape;
mod source;
mod strided;
mod table;
#[cfg(test)]
mod tests;
mod values;

pub(crate) use frames::{FrameStream, thread_pool};
pub(crate) use llrs::LlrStream;
pub(crate) use notation::{MAX_WORD_BITS, Notation};
pub(crate) use options::InputArgs;
pub(crate) use raw_start::RawStart;
