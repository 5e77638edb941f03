//! An experiment's keys, sorted into their tables.

use polar_codec::keys::{Key, Syntax, Table, key_name};

use super::points::POINT_KEYS;
use crate::{Code, Experiment, InputError};

/// An experiment as it was written.
pub(super) struct Document {
    /// It holds the run's keys too, wherever they were written.
    pub top: Table,
    /// Never empty, though its table may be.
    pub codes: Vec<Table>,
    pub channel: Table,
    pub stop: Table,
    pub decoders: Vec<Table>,
}

impl Document {
    /// A document whose tables are all like the empty `table`.
    pub fn empty(table: Table) -> Self {
        let (top, channel, stop) = (table.clone(), table.clone(), table.clone());
        Self { top, codes: vec![table], channel, stop, decoders: Vec::new() }
    }

    /// Sorts flags into the tables that a file would have.
    pub fn from_flags(flags: &[(&str, &str)]) -> Result<Self, InputError> {
        let mut document = Self::empty(Table::from_flags(&[]));
        for &(name, value) in flags {
            let written = key_name(name);
            // Decoders have a kind too, so the channel's goes by its flag alone.
            let is_named = |key: &&Key| {
                key_name(&key.flag()) == written || (key.name == written && written != "kind")
            };
            let find = |keys: &[Key]| keys.iter().find(is_named).map(|key| key.name);
            let (table, key) = if written == "decoder" {
                document.decoders.push(Table::from_decoder_spec(value)?);
                continue;
            } else if let Some(key) = find(Experiment::TOP_KEYS).or(find(Experiment::RUN_KEYS)) {
                (&mut document.top, key)
            } else if let Some(key) = find(Experiment::CHANNEL_KEYS) {
                (&mut document.channel, key)
            } else if let Some(key) = find(Experiment::STOP_KEYS) {
                (&mut document.stop, key)
            } else {
                (&mut document.codes[0], name)
            };
            table.push_flag(name, key, value);
        }
        Ok(document)
    }

    /// Lets the keys of `flags` take the place of its own. Codes and decoders cannot be replaced.
    pub fn overwrite(&mut self, flags: Self) -> Result<(), InputError> {
        if let Some(entry) =
            flags.codes.iter().chain(&flags.decoders).flat_map(|table| &table.entries).next()
        {
            return Err(entry.error("a flag cannot set this beside a file: write it in the file"));
        }
        if POINT_KEYS.iter().any(|key| flags.channel.get(key).is_some()) {
            self.channel.entries.retain(|old| !POINT_KEYS.contains(&old.key.as_str()));
        }
        for (table, new) in [
            (&mut self.top, flags.top),
            (&mut self.channel, flags.channel),
            (&mut self.stop, flags.stop),
        ] {
            table.entries.retain(|old| new.get(&old.key).is_none());
            table.entries.extend(new.entries);
        }
        Ok(())
    }

    /// Refuses a key that a file has in the wrong table, and names the right one.
    pub fn check_places(&self) -> Result<(), InputError> {
        let top_keys = [Experiment::TOP_KEYS, Experiment::RUN_KEYS].concat();
        let homes = [
            (&top_keys[..], "above the first table"),
            (Code::KEYS, "under [code]"),
            (Experiment::CHANNEL_KEYS, "under [channel]"),
            (Experiment::STOP_KEYS, "under [stop]"),
        ];
        let tables =
            [(&self.top, homes[0].0), (&self.channel, homes[2].0), (&self.stop, homes[3].0)];
        let codes = self.codes.iter().map(|table| (table, Code::KEYS));
        // A decoder has a kind, and may have points, just as the channel does.
        let decoders = self.decoders.iter().map(|table| (table, Experiment::CHANNEL_KEYS));
        let tables = tables.into_iter().chain(codes).chain(decoders);
        for (table, allowed) in tables.filter(|(table, _)| matches!(table.syntax, Syntax::File(_)))
        {
            for entry in &table.entries {
                let key = entry.key.as_str();
                let has_it = |keys: &[Key]| keys.iter().any(|known| known.name == key);
                if let Some((_, home)) = homes.iter().find(|(keys, _)| has_it(keys))
                    && !has_it(allowed)
                    && key != "kind"
                {
                    return Err(entry.error(format!("unknown key {key:?} here: move it {home}")));
                }
            }
        }
        Ok(())
    }
}
