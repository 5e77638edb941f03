//! A key of a decoder kind: how it sets the settings, and how a saved run records it.

use std::fmt::Display;

use polar_code::CheckNodes;

use crate::keys::{Entry, Table};
use crate::{Code, InputError};

/// What a key is read from.
pub(super) struct Written<'a> {
    pub entry: &'a Entry,
    pub table: &'a Table,
    pub code: &'a Code,
}

type Set<S> = dyn Fn(&mut S, &Written) -> Result<(), InputError> + Send + Sync;
/// It changes nothing, and borrows mutably only so that one accessor of a field serves both ways.
type Get<S> = dyn Fn(&mut S) -> Option<String> + Send + Sync;

/// A key of the settings `S`.
pub(super) struct Key<S> {
    pub name: &'static str,
    /// A few words, without the default.
    pub help: &'static str,
    /// The names that it takes, if it takes one of a few.
    pub choices: Vec<String>,
    pub set: Box<Set<S>>,
    pub get: Box<Get<S>>,
}

impl<S: 'static> Key<S> {
    pub fn new(
        name: &'static str,
        help: &'static str,
        set: impl Fn(&mut S, &Written) -> Result<(), InputError> + Send + Sync + 'static,
        get: impl Fn(&mut S) -> Option<String> + Send + Sync + 'static,
    ) -> Self {
        Self { name, help, choices: Vec::new(), set: Box::new(set), get: Box::new(get) }
    }

    /// A key that is one field of the settings.
    pub fn field<V: Value + 'static>(
        name: &'static str,
        help: &'static str,
        field: fn(&mut S) -> &mut V,
    ) -> Self {
        let set = move |settings: &mut S, written: &Written| {
            V::read(written.entry).map(|value| *field(settings) = value)
        };
        let get = move |settings: &mut S| field(settings).recorded();
        Self { choices: V::choices(), ..Self::new(name, help, set, get) }
    }

    /// A key whose field is a number, or `None` for `off`.
    pub fn number_or_off(
        name: &'static str,
        help: &'static str,
        field: fn(&mut S) -> &mut Option<f64>,
    ) -> Self {
        let set = move |settings: &mut S, Written { entry, .. }: &Written| {
            let is_off = entry.text()?.eq_ignore_ascii_case("off");
            *field(settings) = (!is_off).then(|| entry.number()).transpose()?;
            Ok(())
        };
        Self::new(name, help, set, move |settings| {
            field(settings).recorded().or(Some("off".into()))
        })
    }

    /// The same key, which calls `then` after it has set its value.
    pub fn then(self, then: fn(&mut S, &Written) -> Result<(), InputError>) -> Self {
        let first = self.set;
        let set = move |settings: &mut S, text: &Written| {
            first(settings, text).and_then(|()| then(settings, text))
        };
        Self { set: Box::new(set), ..self }
    }

    /// The same key, for larger settings of which `S` is a `part`.
    pub fn within<T: 'static>(self, part: fn(&mut T) -> &mut S) -> Key<T> {
        let Self { name, help, choices, set, get } = self;
        let set = Box::new(move |outer: &mut T, text: &Written| set(part(outer), text));
        Key { name, help, choices, set, get: Box::new(move |outer| get(part(outer))) }
    }
}

/// The type of a field that a key can set.
pub(super) trait Value: Sized {
    fn read(entry: &Entry) -> Result<Self, InputError>;

    /// Nothing is recorded of a field that is not set.
    fn recorded(&self) -> Option<String>;

    fn choices() -> Vec<String> {
        Vec::new()
    }
}

/// A field that takes one of a few names.
pub(super) trait Choice: Display + Clone + 'static {
    const CHOICES: &[Self];
}

impl Choice for bool {
    const CHOICES: &[Self] = &[true, false];
}

impl Choice for CheckNodes {
    const CHOICES: &[Self] = Self::ALL;
}

impl<C: Choice> Value for C {
    fn read(entry: &Entry) -> Result<Self, InputError> {
        entry.choice(C::CHOICES)
    }

    fn recorded(&self) -> Option<String> {
        Some(self.to_string())
    }

    fn choices() -> Vec<String> {
        C::CHOICES.iter().map(C::to_string).collect()
    }
}

impl<V: Value> Value for Option<V> {
    fn read(entry: &Entry) -> Result<Self, InputError> {
        V::read(entry).map(Some)
    }

    fn recorded(&self) -> Option<String> {
        self.as_ref()?.recorded()
    }

    fn choices() -> Vec<String> {
        V::choices()
    }
}

macro_rules! numbers {
    ($($number:ty: $read:expr),*) => {$(
        impl Value for $number {
            fn read(entry: &Entry) -> Result<Self, InputError> {
                $read(entry)
            }

            fn recorded(&self) -> Option<String> {
                Some(self.to_string())
            }
        }
    )*};
}

numbers!(
    usize: Entry::integer,
    u32: Entry::integer,
    u64: |entry| Entry::count(entry, 0),
    f64: Entry::number,
    f32: |entry| Entry::number(entry).map(|number| number as f32)
);
