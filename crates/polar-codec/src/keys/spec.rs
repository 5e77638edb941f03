//! Keys on one line, as in `rl-cabp:policy=ucb,c=0.125`.

use super::entry::Entry;
use super::table::{Syntax, Table};
use super::words::{key_name, shortened};
use crate::InputError;

/// Keys whose values may hold commas.
const TEXT_KEYS: [&str; 8] =
    ["label", "load", "save", "construction", "rnti", "pac", "shortened", "punctured"];

impl Table {
    /// Reads `KIND[:key=value,...]`.
    pub fn from_decoder_spec(spec: &str) -> Result<Self, InputError> {
        let (kind, settings) = spec.split_once(':').unwrap_or((spec, ""));
        let table = Self::new(format!("--decoder {}", shortened(spec)), Syntax::Spec);
        table.with_pairs(vec![("kind", kind.to_owned())], settings, "rl-cabp:policy=ucb,c=0.125")
    }

    /// Reads a code's `key=value,...`.
    pub(crate) fn from_code_spec(spec: &str) -> Result<Self, InputError> {
        let table = Self::new(format!("the code {:?}", shortened(spec)), Syntax::Spec);
        table.with_pairs(Vec::new(), spec, "length=128,payload=64,systematic=true")
    }

    fn with_pairs<'a>(
        mut self,
        mut pairs: Vec<(&'a str, String)>,
        text: &'a str,
        example: &str,
    ) -> Result<Self, InputError> {
        for piece in text.split(',').filter(|piece| !piece.trim().is_empty()) {
            match (piece.split_once('='), pairs.last_mut()) {
                (_, Some((_, text))) if is_open_quote(text) => text.extend([",", piece]),
                (Some((key, value)), _) => pairs.push((key, value.to_owned())),
                (None, Some((key, text))) if TEXT_KEYS.contains(&key_name(key).as_str()) => {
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
