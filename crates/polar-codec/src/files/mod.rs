//! Files that outlive the process: how they are marked and replaced.

mod atomic;
mod format;

pub use atomic::{check_writable, is_same_file, replace, write_atomically};
pub use format::{Format, Header, readable_json};
