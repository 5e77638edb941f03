//! Keys on one line, as in `rl-cabp:policy=ucb,c=0.125`.

use crate::InputError;
use crate::entry::Entry;
use crate::spelling::{key_name, shortened};
use crate::table::{Syntax, Table};

impl Table {
    /// Reads `KIND[:key=value,...]`. The values of `label`, `load` and `save` may hold commas.
    pub fn from_decoder_spec(spec: &str) -> Result<Self, InputError> {
        let (kind, settings) = spec.split_once(':').unwrap_or((spec, ""));
        let mut table = Self::new(format!("--decoder {}", shortened(spec)), Syntax::Spec);
        table.entries.push(Entry::new("kind", kind, table.place.clone()));
        table.with_spec(settings, &["label", "load", "save"], "rl-cabp:policy=ucb,c=0.125")
    }

    /// Adds the keys of `key=value,...`. An error shows `example` as a spec that is well formed.
    ///
    /// A value may hold commas if it stands in double quotes, or if its key is one of `keys_with_commas`.
    pub fn with_spec(
        mut self,
        text: &str,
        keys_with_commas: &[&str],
        example: &str,
    ) -> Result<Self, InputError> {
        let mut pairs: Vec<(&str, String)> = Vec::new();
        for piece in text.split(',').filter(|piece| !piece.trim().is_empty()) {
            match (piece.split_once('='), pairs.last_mut()) {
                (_, Some((_, text))) if is_open_quote(text) => text.extend([",", piece]),
                (Some((key, value)), _) => pairs.push((key, value.to_owned())),
                (None, Some((key, text))) if keys_with_commas.contains(&key_name(key).as_str()) => {
                    text.extend([",", piece]);
                }
                (None, _) => {
                    let piece = shortened(piece);
                    let fix = format!("write a spec such as {example}");
                    return Err(self.error(format!("{piece:?} is not key=value: {fix}")));
                }
            }
        }
        for (key, value) in pairs {
            if is_open_quote(&value) {
                let key = key.trim();
                return Err(self.error(format!("the quotes of {key} are not closed: add a \"")));
            }
            let value = value.trim();
            let unquoted = value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
            self.entries.push(Entry::new(key, unquoted.unwrap_or(value), self.place.clone()));
        }
        Ok(self)
    }
}

fn is_open_quote(value: &str) -> bool {
    value.trim().strip_prefix('"').is_some_and(|rest| !rest.contains('"'))
}
