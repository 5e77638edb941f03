#![doc = include_str!("../README.md")]

mod bench;
mod engine;
mod experiment;
mod frames;
mod input;
pub mod limits;
mod options;
mod plan;
mod store;
mod stream;
mod verdict;

pub use bench::{BenchOptions, bench};
pub use code_bounds::normal_approximation;
pub use engine::{Cluster, Progress, run, warm_up};
pub use experiment::Experiment;
pub use frames::{FrameSource, Frames};
pub use intervals::clopper_pearson;
pub use modem::{Channel, Demapper, Modulation, Scheme};
pub use options::Options;
pub use polar_codec::{
    Backend, CheckedCode, Code, Decoded, DecodedPayload, Decoder, DecoderInfo, DecoderSpec,
    FrameError, InputError, Status, text,
};
pub use result_tables::{
    BenchRow, CodeInfo, Error, FalseAlarmRow, FerRow, LearningRow, Method, RequiredSnr, Results,
    RewardRow, Stop, Study, ml_lower_bound, write_atomically,
};
pub use stream::StreamDecoder;
