//! From a kind's keys to checked settings.

use std::fmt;
use std::sync::Arc;

use super::key::{Key, Written};
use super::settings::Settings;
use crate::keys::{Keys, Table};
use crate::{Code, InputError};

type Read = dyn Fn(&Table, &Code) -> Result<Resolved, InputError> + Send + Sync;

/// A kind of decoder, such as `ca-scl`.
pub struct Kind {
    name: &'static str,
    help: &'static str,
    keys: Vec<KindKey>,
    read: Box<Read>,
}

/// A key that a kind takes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct KindKey {
    /// Its name.
    pub name: &'static str,
    /// A few words on what it does.
    pub help: &'static str,
    /// Its default, unless that depends on the code or it has none.
    pub default: Option<String>,
    /// The names that it takes, such as `min-sum` and `exact`. It is empty for a number or a path.
    pub choices: Vec<String>,
}

/// Checked settings, and the final value of each key.
pub(crate) struct Resolved {
    pub settings: Arc<dyn Settings>,
    pub values: Keys,
}

impl Kind {
    /// The keys are applied to `defaults` in this order, whatever the order in which they were written.
    pub(super) fn new<S: Settings + Clone>(
        name: &'static str,
        help: &'static str,
        defaults: S,
        keys: impl IntoIterator<Item = Key<S>>,
    ) -> Self {
        let keys: Vec<Key<S>> = keys.into_iter().collect();
        let offered = |key: &Key<S>| KindKey {
            name: key.name,
            help: key.help,
            default: (key.get)(&mut defaults.clone()),
            choices: key.choices.clone(),
        };
        let offered = keys.iter().map(offered).collect();
        let read = move |table: &Table, code: &Code| resolve(defaults.clone(), &keys, table, code);
        Self { name, help, keys: offered, read: Box::new(read) }
    }

    /// Its name in specs and files.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// One line on what it does.
    pub fn help(&self) -> &'static str {
        self.help
    }

    /// Its keys. Every kind also takes `label`.
    pub fn keys(&self) -> &[KindKey] {
        &self.keys
    }

    pub(crate) fn read(&self, table: &Table, code: &Code) -> Result<Resolved, InputError> {
        let names = ["kind", "label"].into_iter().chain(self.keys.iter().map(|key| key.name));
        table.allow(&names.collect::<Vec<_>>())?;
        (self.read)(table, code)
    }
}

fn resolve<S: Settings + Clone>(
    mut settings: S,
    keys: &[Key<S>],
    table: &Table,
    code: &Code,
) -> Result<Resolved, InputError> {
    let mut steps = Vec::new();
    for (key, entry) in keys.iter().filter_map(|key| Some((key, table.get(key.name)?))) {
        (key.set)(&mut settings, &Written { entry, table, code })?;
        steps.push((entry, settings.clone()));
    }
    if let Err(cause) = settings.check(code) {
        // The key at fault is the one that first brought this error about.
        let fault = steps.iter().find(|(_, step)| step.check(code).as_ref() == Err(&cause));
        return Err(fault.map_or_else(|| table.error(&cause), |(entry, _)| entry.error(&cause)));
    }
    settings.resolve(code, table)?;
    if let Some(entry) = table.get("kind").filter(|_| settings.may_miss_dynamic_frozen_bits(code)) {
        entry.warn(
            "this decoder's message passing cannot compute a dynamic frozen bit that puncturing has erased, so even \
             noiseless frames may not be reported as ok: use ca-scl or near-ml",
        );
    }
    let value = |key: &Key<S>| Some((key.name.to_owned(), (key.get)(&mut settings)?));
    let values = keys.iter().filter_map(value).collect();
    Ok(Resolved { settings: Arc::new(settings), values })
}

impl fmt::Debug for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}
