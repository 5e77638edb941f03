#![doc = include_str!("../README.md")]

mod codec;
mod estimate;
mod estimator;
mod frame;
mod low_weight;
mod moves;
mod noise_level;
mod population;
mod run;
mod trial;

pub use bit_algebra::BitVec;
pub use codec::{Codec, Decision};
pub use estimate::{Estimate, MIN_RUNS};
pub use estimator::{Error, Estimator};
pub use modem::{Channel, Link};
pub use run::Run;
