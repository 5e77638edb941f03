//! What a learner keeps between runs.

#[cfg(feature = "files")]
mod file;
mod saved;

use std::path::PathBuf;

use bp_ensemble::LearnerState;

#[cfg(not(feature = "files"))]
pub(crate) use crate::without_files::{check_save_path, load, save};
#[cfg(feature = "files")]
pub(crate) use file::{check_save_path, load, save};
pub use saved::SavedLearner;

/// The contents of the file that the key `load` names.
#[cfg_attr(not(feature = "files"), expect(dead_code))]
pub(crate) struct LoadedLearner {
    pub path: PathBuf,
    pub digest: String,
    pub epsilon: Option<f64>,
    pub c: Option<f64>,
    pub state: LearnerState,
}
