//! The keys of an experiment, other than those of its codes and decoders. Flags, files and Python all take these.

use polar_codec::keys::{Key, unknown};

use crate::Experiment;

impl Experiment {
    /// The keys above a file's first table.
    pub const TOP_KEYS: &[Key] = &[
        Key::new("title", "TEXT", "The title of tables and plots [default: the code]"),
        Key::new("study", "KIND", "What to measure: fer (the default), reward or false-alarm"),
        Key::new("seed", "S", "The seed of all randomness [default: 1]"),
    ];

    /// The keys of `[channel]`.
    pub const CHANNEL_KEYS: &[Key] = &[
        Key::new("kind", "KIND", "awgn (the default), rayleigh, bsc or bec").with_flag("channel"),
        Key::new("ebn0_db", "POINTS", "Eb/N0 in dB, as a list 4.5,5 or a range FIRST:STEP:LAST")
            .with_flag("ebn0"),
        Key::new("esn0_db", "POINTS", "Es/N0 in dB, in place of Eb/N0").with_flag("esn0"),
        Key::new("probability", "POINTS", "Crossover or erasure probabilities, for bsc and bec"),
        Key::new("modulation", "KIND", "bpsk (the default), qpsk, qam16, qam64 or qam256"),
        Key::new("demapper", "KIND", "For QAM: exact (the default) or max-log"),
    ];

    /// The keys of `[stop]`.
    pub const STOP_KEYS: &[Key] = &[
        Key::new(
            "frame_errors",
            "E",
            "Frame errors at which a decoder leaves a point [default: 100]",
        ),
        Key::new(
            "max_frames",
            "F",
            "Frames at which it leaves the point in any case [default: 1e7]",
        ),
        Key::new("steps", "S", "Steps in each run of a reward study [default: 10000]"),
        Key::new("runs", "R", "Runs that a reward study averages [default: 10]"),
    ];

    /// The keys that a file may have above its first table or under `[stop]`.
    pub const RUN_KEYS: &[Key] = &[
        Key::new(
            "method",
            "M",
            "count (the default), or splitting for error rates too low to count",
        ),
        Key::new(
            "relative_error",
            "R",
            "The wanted half-width of the 95% interval, as a share of the FER [splitting: 0.25]",
        ),
        Key::new("min_fer", "F", "Leave out a decoder's further points once its FER is below this"),
    ];
}

/// Why `key` was refused in an experiment whose codes are already built.
pub(super) fn not_for_built_codes(key: &str) -> String {
    if crate::Code::KEYS.iter().any(|known| known.name == key) {
        return format!("the code is already built: set {key} there");
    }
    let groups = [
        Experiment::TOP_KEYS,
        Experiment::CHANNEL_KEYS,
        Experiment::STOP_KEYS,
        Experiment::RUN_KEYS,
    ];
    let flags = groups.into_iter().flatten().map(|key| key.flag().replace('-', "_"));
    unknown("key", key, &flags.collect::<Vec<_>>())
}
