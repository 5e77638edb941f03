#![doc = include_str!("../README.md")]

mod bench_row;
mod early_stop;
mod error;
mod folder;
pub mod limits;
mod ml_bound;
mod record;
mod required_snr;
mod results;
mod rows;
mod snr;
mod structure;
mod study;
mod table;

pub use bench_row::BenchRow;
pub use early_stop::early_stop_warning;
pub use error::Error;
pub use folder::write_atomically;
pub use ml_bound::ml_lower_bound;
pub use modem::{Channel, Demapper, Modulation, Scheme};
pub use polar_codec::{DecoderInfo, InputError, text};
pub use record::{CodeRecord, CurveRecord, Record};
pub use required_snr::RequiredSnr;
pub use results::{CodeInfo, Results};
pub use rows::{FalseAlarmRow, FerRow, LearningRow, RewardRow};
pub use snr::SnrAxes;
pub use study::{Method, Stop, Study};
pub use table::parse_rows;
