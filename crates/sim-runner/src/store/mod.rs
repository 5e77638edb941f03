//! A run's folder, and the state from which it resumes.

mod changes;
mod corrections;
mod fingerprint;
mod folder;
mod state;

pub(crate) use changes::{align_points, keep_points};
pub(crate) use folder::Folder;
