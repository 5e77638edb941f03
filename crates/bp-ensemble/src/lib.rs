#![doc = include_str!("../README.md")]

mod action_learner;
mod bp_osd;
mod catalogue;
mod ensemble;
mod error;
mod graphs;
mod list_learner;
mod randomness;
mod selector;
mod settings;
mod state;

pub use bp_osd::{BpOsd, BpOsdPlan, BpOsdSettings, Preset};
pub use crc5g::Crc;
pub use ensemble::Ensemble;
pub use error::Error;
pub use osd::MAX_ORDER;
pub use selector::Selector;
pub use settings::{Policy, Scheme, Settings};
pub use state::{ArmState, LearnerState};
pub use {bandits, cabp, osd, polar_code};

/// The greatest number of graphs for one frame.
pub const MAX_GRAPHS: usize = 256;

/// The greatest number of actions.
pub const MAX_ACTIONS: usize = 200_000;

/// The greatest number of graphs in all actions together.
pub const MAX_ACTION_GRAPHS: usize = 2_000_000;
