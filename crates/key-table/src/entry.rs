//! One key, and the ways to read its value.

use std::collections::HashSet;
use std::fmt::Display;
use std::sync::{Arc, Mutex, PoisonError};

use crate::InputError;
use crate::spelling::{key_name, parse_number, unknown};

/// The largest count, for example of frames or errors. An `f64` holds every count exactly.
pub const MAX_COUNT: u64 = 1_000_000_000_000_000;

/// One key and its values.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The name of the key, in lower case and with underscores.
    pub key: String,
    /// One value, unless it is a list.
    pub values: Vec<String>,
    /// Whether it was written as a list, and so is swept.
    pub is_list: bool,
    /// Where it was written.
    pub place: String,
    /// The warnings so far. The copies that a sweep makes of an entry share them.
    warnings: Arc<Mutex<HashSet<String>>>,
}

impl Entry {
    /// A key with one value.
    pub fn new(key: &str, value: &str, place: String) -> Self {
        Self::with_values(key, vec![value.trim().to_owned()], false, place)
    }

    /// A key with any number of values.
    pub fn with_values(key: &str, values: Vec<String>, is_list: bool, place: String) -> Self {
        Self { key: key_name(key), values, is_list, place, warnings: Arc::default() }
    }

    /// A mistake at this key.
    pub fn error(&self, message: impl Display) -> InputError {
        InputError::new(message).at(&self.place)
    }

    /// Logs a warning about a value that is legal but probably not meant. A sweep logs each warning only once.
    pub fn warn(&self, message: impl Display) {
        let warning = self.error(message).to_string();
        let is_new =
            self.warnings.lock().unwrap_or_else(PoisonError::into_inner).insert(warning.clone());
        if is_new {
            tracing::warn!("{warning}");
        }
    }

    /// The value as text. It refuses a list of several values.
    pub fn text(&self) -> Result<&str, InputError> {
        match self.values.as_slice() {
            [value] => Ok(value),
            _ => Err(self.error(format!("{} takes one value, not a list", self.key))),
        }
    }

    /// A number, which may be written as `50_000` or `5e4`.
    pub fn number(&self) -> Result<f64, InputError> {
        parse_number(self.text()?).map_err(|message| self.error(message))
    }

    /// A whole number, in any spelling of [`number`](Self::number) or in hexadecimal.
    pub fn integer<T: TryFrom<u64>>(&self) -> Result<T, InputError> {
        let digits = self.text()?.replace('_', "").to_ascii_lowercase();
        let exact = match digits.strip_prefix("0x") {
            Some(hex) => u64::from_str_radix(hex, 16),
            None => digits.parse(),
        };
        let value = match (exact, parse_number(&digits)) {
            (Ok(value), _) => Some(value),
            (_, Ok(number)) if number > MAX_COUNT as f64 => None,
            (_, Ok(number)) if number >= 0.0 && number.fract() == 0.0 => Some(number as u64),
            _ => {
                return Err(self.error(format!("{} must be a whole number, 0 or more", self.key)));
            }
        };
        value
            .and_then(|value| T::try_from(value).ok())
            .ok_or_else(|| self.error(format!("{} is far too large: lower it", self.key)))
    }

    /// A whole number from `least` to [`MAX_COUNT`].
    pub fn count(&self, least: u64) -> Result<u64, InputError> {
        let count = self.integer()?;
        if (least..=MAX_COUNT).contains(&count) {
            return Ok(count);
        }
        Err(self.error(format!("{} must be from {least} to {MAX_COUNT:e}", self.key)))
    }

    /// `true` or `false`.
    pub fn boolean(&self) -> Result<bool, InputError> {
        self.choice(&[true, false])
    }

    /// The choice that is named, in any letter case.
    pub fn choice<T: Display + Clone>(&self, choices: &[T]) -> Result<T, InputError> {
        let written = self.text()?;
        let names: Vec<String> = choices.iter().map(T::to_string).collect();
        match names.iter().position(|name| key_name(name) == key_name(written)) {
            Some(index) => Ok(choices[index].clone()),
            None => Err(self.error(unknown(&self.key, written, &names))),
        }
    }
}
