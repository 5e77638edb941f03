//! A run's folder, and the state from which it resumes.

mod corrections;
mod fingerprint;
mod folder;
mod state;

pub(crate) use folder::Folder;
