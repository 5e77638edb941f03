//! The limits on keys and on the files that they name. The crates of the codes and decoders state their own.

pub use key_table::{MAX_COUNT, MAX_LABEL_CHARS};

/// The size of an experiment file or a frozen set in text.
pub const MAX_FILE_BYTES: u64 = 1 << 20;
/// The size of a .npy, .npz, .mat or Octave file that holds a frozen set.
pub const MAX_ARRAY_FILE_BYTES: u64 = 1 << 26;
/// The size of a learner file.
pub const MAX_LEARNER_BYTES: u64 = 1 << 26;
