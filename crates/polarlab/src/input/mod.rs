//! Users' files of LLRs and bits, read a piece at a time. `array-files` knows the formats, and this module the frames.

mod binary;
mod cells;
mod frames;
mod llrs;
mod marks;
mod mistaken;
mod notation;
mod open;
mod options;
mod read_ahead;
mod reader;
mod row;
mod shape;
mod sorter;
mod source;
mod strided;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use frames::{Frames, thread_pool};
pub(crate) use llrs::Llrs;
pub(crate) use mistaken::RawStart;
pub(crate) use notation::{MAX_WORD_BITS, Notation};
pub(crate) use options::InputArgs;
