//! A group of keys that knows where and how it was written.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::InputError;
use crate::entry::Entry;
use crate::spelling::{shortened, unknown};

/// A section of a file, a group of flags or a spec.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Table {
    /// The keys, in the order in which they were written.
    pub entries: Vec<Entry>,
    /// Where it was written.
    pub place: String,
    /// How it was written.
    pub syntax: Syntax,
}

/// How a table was written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Syntax {
    /// In a file. This is its folder, from which relative paths start.
    File(Arc<Path>),
    /// As `--key value`.
    Flags,
    /// As `key=value`.
    Spec,
}

impl Table {
    /// An empty table.
    pub fn new(place: impl Into<String>, syntax: Syntax) -> Self {
        Self { entries: Vec::new(), place: place.into(), syntax }
    }

    /// Flags, each a name without its leading dashes and a value.
    pub fn from_flags(flags: &[(&str, &str)]) -> Self {
        let mut table = Self::new("the command line", Syntax::Flags);
        flags.iter().for_each(|(name, value)| table.push_flag(name, name, value));
        table
    }

    /// Adds `key`, as the flag `name` sets it.
    pub fn push_flag(&mut self, name: &str, key: &str, value: &str) {
        self.entries.push(Entry::new(key, value, shortened(&format!("--{name} {value}"))));
    }

    /// Takes out the entry of `key`, if it is set.
    pub fn remove(&mut self, key: &str) -> Option<Entry> {
        let index = self.entries.iter().position(|entry| entry.key == key)?;
        Some(self.entries.remove(index))
    }

    /// The keys that were written as lists.
    pub fn swept_keys(&self) -> Vec<String> {
        self.entries.iter().filter(|entry| entry.is_list).map(|entry| entry.key.clone()).collect()
    }

    /// A mistake in the table as a whole.
    pub fn error(&self, message: impl Display) -> InputError {
        InputError::new(message).at(&self.place)
    }

    /// Refuses a key that is repeated or not among `keys`.
    pub fn allow(&self, keys: &[&str]) -> Result<(), InputError> {
        for (index, entry) in self.entries.iter().enumerate() {
            if !keys.contains(&entry.key.as_str()) {
                return Err(entry.error(unknown("key", &entry.key, keys)));
            }
            if self.entries[..index].iter().any(|earlier| earlier.key == entry.key) {
                return Err(entry.error(format!("{} is set twice: keep one", entry.key)));
            }
        }
        Ok(())
    }

    /// Refuses any of `keys`, which mean nothing here for the given reason.
    pub fn forbid(&self, keys: &[&str], reason: &str) -> Result<(), InputError> {
        match keys.iter().find_map(|key| self.get(key)) {
            Some(entry) => Err(entry.error(format!("{reason}: remove {}", self.name(&entry.key)))),
            None => Ok(()),
        }
    }

    /// The entry of `key`, if it is set.
    pub fn get(&self, key: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.key == key)
    }

    /// The result of `read` on the entry of `key`, if the key is set.
    pub fn read<'a, T>(
        &'a self,
        key: &str,
        read: impl FnOnce(&'a Entry) -> Result<T, InputError>,
    ) -> Result<Option<T>, InputError> {
        self.get(key).map(read).transpose()
    }

    /// The entry of `key`, or an error that offers `example` as its value.
    pub fn require(&self, key: &str, example: &str) -> Result<&Entry, InputError> {
        self.get(key).ok_or_else(|| {
            let name = self.name(key);
            let setting = match self.syntax {
                Syntax::File(_) => format!("{name} = {example}"),
                Syntax::Flags => format!("{name} {}", example.trim_matches('"')),
                Syntax::Spec => format!("{name}={example}"),
            };
            self.error(format!("{name} is missing: add it, as in {setting}"))
        })
    }

    /// The file that a value names.
    pub fn path(&self, written: &str) -> PathBuf {
        match &self.syntax {
            Syntax::File(folder) => folder.join(written),
            Syntax::Flags | Syntax::Spec => written.into(),
        }
    }

    /// An error in the file that `entry` names. If the full path differs from the `written` one, the error gives it.
    pub fn file_error(&self, entry: &Entry, written: &str, cause: impl Display) -> InputError {
        match self.path(written) {
            _ if written.contains(char::is_control) => {
                entry.error(format!("{cause}. Put a path with backslashes in single quotes"))
            }
            path if path == Path::new(written) => entry.error(cause),
            path => entry.error(format!("{}: {cause}", path.display())),
        }
    }

    /// A key and its value, as the user would write them.
    pub fn setting(&self, key: &str, value: &str) -> String {
        let name = self.name(key);
        match self.syntax {
            Syntax::Flags => format!("{name} {value}"),
            Syntax::File(_) if value.parse::<u64>().is_ok() => format!("{name} = {value}"),
            Syntax::File(_) => format!("{name} = {value:?}"),
            Syntax::Spec => format!("{name}={value}"),
        }
    }

    /// A switch, as the user would turn it on.
    pub fn switch(&self, key: &str) -> String {
        match self.syntax {
            Syntax::Flags => self.name(key),
            Syntax::File(_) => format!("{key} = true"),
            Syntax::Spec => format!("{key}=true"),
        }
    }

    /// A key as the user writes it. A flag leaves out the ending `_db`, so add such a key with [`push_flag`](Self::push_flag).
    pub fn name(&self, key: &str) -> String {
        match self.syntax {
            Syntax::Flags => format!("--{}", key.trim_end_matches("_db").replace('_', "-")),
            Syntax::File(_) | Syntax::Spec => key.to_owned(),
        }
    }
}
