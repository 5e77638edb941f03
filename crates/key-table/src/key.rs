//! What a front end needs to offer a key.

/// A key that a program offers, in its files and as a flag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Key {
    /// Its name in files, with underscores.
    pub name: &'static str,
    /// The placeholder for its value in help. A switch has none, since its flag alone means `true`.
    pub value_name: Option<&'static str>,
    /// One line on what it does, with its default.
    pub help: &'static str,
    flag: &'static str,
}

impl Key {
    /// A key that takes a value.
    pub const fn new(name: &'static str, value_name: &'static str, help: &'static str) -> Self {
        Self { value_name: Some(value_name), ..Self::switch(name, help) }
    }

    /// A key that is `true` or `false`.
    pub const fn switch(name: &'static str, help: &'static str) -> Self {
        Self { name, value_name: None, help, flag: name }
    }

    /// The same key, whose flag has another name.
    pub const fn with_flag(self, flag: &'static str) -> Self {
        Self { flag, ..self }
    }

    /// The name of its flag, without the leading dashes.
    pub fn flag(&self) -> String {
        self.flag.replace('_', "-")
    }

    /// The names of `keys`.
    pub fn names(keys: &[Self]) -> Vec<&'static str> {
        keys.iter().map(|key| key.name).collect()
    }
}
