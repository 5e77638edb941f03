//! The limits on what a result folder holds.

pub use polar_codec::limits::MAX_FILE_BYTES;

/// The size of a result file.
pub const MAX_DATA_BYTES: u64 = 1 << 27;
/// The decoders of an experiment over all its codes, once its sweeps are expanded.
pub const MAX_DECODERS: usize = 1000;
/// Decoders times points times runs.
pub const MAX_CELLS: u64 = 100_000;
