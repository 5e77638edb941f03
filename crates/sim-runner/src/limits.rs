//! The limits on experiments. The crates of the codes and decoders state their own.

pub use polar_codec::limits::{MAX_COUNT, MAX_FILE_BYTES, MAX_LABEL_CHARS, MAX_LEARNER_BYTES};
pub use result_tables::limits::{MAX_CELLS, MAX_DATA_BYTES, MAX_DECODERS};

/// The size of a run's saved state.
pub const MAX_STATE_BYTES: u64 = 1 << 30;
/// The codes of an experiment, once its sweeps are expanded.
pub const MAX_CODES: usize = 1000;
/// The points of one decoder.
pub const MAX_POINTS: usize = 1000;
/// The graphs, counts and weights of all of an experiment's learners, over all points and runs.
pub const MAX_LEARNER_VALUES: u64 = 30_000_000;
/// Eb/N0 lies between minus this and this, in dB.
pub const MAX_EBN0_DB: f64 = modem::MAX_EBN0_DB;
/// The threads of one process.
pub const MAX_THREADS: usize = 1024;
/// A warm-up or a reward run gives up once it has met this many frames for each step taken, and for two more.
pub const MAX_FRAMES_PER_STEP: u64 = 200_000;
