#![doc = include_str!("../README.md")]

mod entry;
mod error;
mod key;
mod spec;
mod spelling;
mod table;

pub use entry::{Entry, MAX_COUNT};
pub use error::InputError;
pub use key::Key;
pub use spelling::{
    MAX_LABEL_CHARS, check_label, fill_label, key_name, parse_number, shortened, unknown,
};
pub use table::{Syntax, Table};
