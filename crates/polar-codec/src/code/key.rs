//! How a key of a code is declared, and what follows from the declarations.

use polar_code::MAX_LENGTH;
use polar_nr::{Chain, ChainSettings, Parameter};

use super::keys::KEYS;
use crate::InputError;
use crate::keys::{Entry, Key, Table};

type Read = fn(&mut ChainSettings, &Entry) -> Result<(), InputError>;
type Saved = fn(&ChainSettings, &Chain) -> Option<String>;

/// A key of a code. It is made of plain functions, because [`Code::KEYS`](super::Code::KEYS) is a constant.
pub(super) struct CodeKey {
    pub key: Key,
    pub scope: Scope,
    pub has_commas: bool,
    pub read: Read,
    pub saved: Saved,
    pub adjective: Option<&'static str>,
    parameter: Option<Parameter>,
}

/// The codes that take a key.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    AnyCode,
    /// A 5G chain accepts the key only at its default, which lets a program pass the key to any code.
    Encoder,
    /// A 5G chain refuses the key, since it chooses the value itself.
    ChosenBy5g,
    /// Codes whose construction is `file:PATH`.
    FrozenFile,
    Dci,
}

impl CodeKey {
    /// A key with the scope [`Scope::Encoder`].
    pub const fn new(key: Key) -> Self {
        let (read, saved): (Read, Saved) = (|_, _| Ok(()), |_, _| None);
        let scope = Scope::Encoder;
        Self { key, scope, has_commas: false, read, saved, adjective: None, parameter: None }
    }

    pub const fn scope(self, scope: Scope) -> Self {
        Self { scope, ..self }
    }

    /// In a one-line spec, the value may hold commas without quotes.
    pub const fn with_commas(self) -> Self {
        Self { has_commas: true, ..self }
    }

    /// How the value sets the chain's settings. A key without this is read by the module that uses it.
    pub const fn read(self, read: Read) -> Self {
        Self { read, ..self }
    }

    /// The value that saved files record. A new key must give `None` at its default, or the runs and learners that
    /// earlier releases saved would no longer match their code.
    pub const fn saved(self, saved: Saved) -> Self {
        Self { saved, ..self }
    }

    /// The word that the code's name gains when `saved` gives a value.
    pub const fn adjective(self, adjective: &'static str) -> Self {
        Self { adjective: Some(adjective), ..self }
    }

    /// Errors about this parameter of the chain point at the key.
    pub const fn blamed_for(self, parameter: Parameter) -> Self {
        Self { parameter: Some(parameter), ..self }
    }

    /// The key's entry in `table`, unless it is missing, empty or at its default.
    fn changed_in<'a>(&self, table: &'a Table) -> Option<&'a Entry> {
        let entry = table.get(self.key.name).filter(|entry| entry.text() != Ok(""))?;
        let defaults = ChainSettings::new(MAX_LENGTH, 1);
        let mut settings = defaults.clone();
        ((self.read)(&mut settings, entry).is_err() || settings != defaults).then_some(entry)
    }
}

/// Refuses the keys of a scope that the code in `table` is not in.
pub(super) fn forbid(table: &Table, scope: Scope) -> Result<(), InputError> {
    let reason = match scope {
        Scope::AnyCode => return Ok(()),
        Scope::Encoder => "the standard fixes how a 5G chain encodes",
        Scope::ChosenBy5g => "a 5G chain chooses this itself",
        Scope::FrozenFile => "this says how to read the construction file:PATH",
        Scope::Dci => "only a DCI has an RNTI",
    };
    let mut keys = KEYS.iter().filter(|key| key.scope == scope);
    keys.try_for_each(|key| match scope {
        Scope::Encoder if key.changed_in(table).is_none() => Ok(()),
        _ => table.forbid(&[key.key.name], reason),
    })
}

/// Places an error at the key that caused it.
pub(super) fn blame(table: &Table, error: &polar_nr::Error) -> InputError {
    let entry_for = |parameter| {
        let mut keys = KEYS.iter().filter(|key| key.parameter == Some(parameter));
        keys.find_map(|key| match parameter {
            // Two keys name unsent bits, and one of them may be `none`.
            Parameter::UnsentBits => key.changed_in(table),
            _ => table.get(key.key.name),
        })
    };
    let entry = entry_for(error.parameter()).or_else(|| match error.parameter() {
        Parameter::Coded => entry_for(Parameter::UnsentBits),
        Parameter::Construction => entry_for(Parameter::Length),
        _ => None,
    });
    entry.map_or_else(|| table.error(error), |entry| entry.error(error))
}
