//! A decoder's names in results.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::InputError;
use crate::keys::{Keys, Table, check_label, fill_label};

pub(crate) const CUSTOM_KIND: &str = "custom";

/// The decoder behind a label.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DecoderInfo {
    /// Its name in rows.
    pub label: String,
    /// Its kind, such as `rl-cabp`. Empty if unknown.
    pub kind: String,
    /// The name that it shares with the other decoders of its sweep.
    pub family: String,
    /// The values of its keys, with the defaults.
    pub keys: BTreeMap<String, String>,
    /// The keys that its table sweeps.
    pub swept: Vec<String>,
}

impl DecoderInfo {
    /// A decoder with no keys.
    pub fn new(label: String, kind: &str) -> Self {
        Self { family: label.clone(), label, kind: kind.to_owned(), ..Self::default() }
    }

    /// Whether the decoder came from [`DecoderSpec::custom`](crate::DecoderSpec::custom), so that nothing is known of it.
    pub fn is_custom(&self) -> bool {
        self.kind == CUSTOM_KIND
    }

    /// The decoder that `table` describes, whose keys came to these values.
    pub(crate) fn of(table: &Table, kind: &str, keys: Keys) -> Result<Self, InputError> {
        let mut info = Self { keys, swept: table.swept_keys(), ..Self::new(String::new(), kind) };
        (info.label, info.family) = match table.get("label") {
            Some(entry) => {
                check_label(entry.text()?).map_err(|cause| entry.error(cause))?;
                given_names(entry.text()?, &info)
            }
            None => default_names(table, &info),
        };
        let place = table.get("label").map_or(&table.place, |entry| &entry.place);
        check_label(&info.label).map_err(|cause| InputError::new(cause).at(place))?;
        Ok(info)
    }
}

/// The label and the family of a decoder without a label: its kind, with the keys that were set.
fn default_names(table: &Table, info: &DecoderInfo) -> (String, String) {
    let name = |left_out: &[String]| {
        let keys = table.entries.iter().map(|entry| &entry.key);
        let settings: Vec<String> = keys
            .filter(|key| !left_out.contains(key))
            .filter_map(|key| Some(format!("{key}={}", info.keys.get(key)?)))
            .collect();
        let colon = if settings.is_empty() { "" } else { ":" };
        format!("{}{colon}{}", info.kind, settings.join(","))
    };
    (name(&[]), name(&info.swept))
}

fn given_names(written: &str, info: &DecoderInfo) -> (String, String) {
    let value = |key: &str| info.keys.get(key).or((key == "kind").then_some(&info.kind));
    let swept = info.swept.iter().filter_map(|key| Some((key.as_str(), value(key)?.as_str())));
    fill_label(written, &swept.collect::<Vec<_>>())
}
