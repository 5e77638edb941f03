//! A TOML file as tables.

use std::ops::Range;
use std::path::Path;

use polar_codec::keys::{Entry, Syntax, Table, key_name, shortened, unknown};
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::document::Document;
use crate::{Experiment, InputError};

const SECTIONS: [&str; 4] = ["code", "channel", "stop", "decoder"];

type Item<'a> = (&'a Spanned<DeString<'a>>, &'a Spanned<DeValue<'a>>);

/// A file's text, for naming places in it.
struct Source<'a> {
    name: &'a str,
    text: &'a str,
    line_starts: Vec<usize>,
    syntax: Syntax,
}

impl Document {
    /// Reads the text of the file `name`, whose relative paths start from `folder`.
    pub fn from_toml(text: &str, name: &str, folder: &Path) -> Result<Self, InputError> {
        let text = text.trim_start_matches('\u{feff}');
        let line_starts = text.match_indices('\n').map(|(index, _)| index + 1);
        let source = Source {
            name,
            text,
            line_starts: std::iter::once(0).chain(line_starts).collect(),
            syntax: Syntax::File(folder.into()),
        };
        let root = DeTable::parse(text).map_err(|error| source.syntax_error(&error))?;
        source.document(root.get_ref())
    }
}

impl Source<'_> {
    fn document(&self, root: &DeTable) -> Result<Document, InputError> {
        let mut document = Document::empty(Table::new(self.name, self.syntax.clone()));
        let mut sections = [
            ("code", &mut document.codes[0]),
            ("channel", &mut document.channel),
            ("stop", &mut document.stop),
        ];
        for (name, section) in &mut sections {
            section.place = format!("{}, [{name}]", self.name);
        }
        let (mut codes, mut decoders) = (Vec::new(), Vec::new());
        for (key, value) in in_written_order(root) {
            let name = key_name(key.get_ref());
            let refuse = |message| Err(InputError::new(message).at(self.place(key.span())));
            let section = sections.iter_mut().find(|(section, _)| *section == name);
            let items = value.get_ref().as_array().map_or(std::slice::from_ref(value), |all| all);
            match (section, value.get_ref()) {
                (Some((_, section)), DeValue::Table(table)) => {
                    section.place = self.place(key.span());
                    section.entries.extend(self.entries(table)?);
                }
                (Some(_), DeValue::Array(_)) if name == "code" => codes.extend(items),
                (Some(_), _) => return refuse(format!("write [{name}], with its keys below it")),
                (None, _) if name == "decoder" => decoders.extend(items),
                _ if items.iter().any(|item| item.get_ref().is_table()) => {
                    return refuse(unknown("table", &name, &SECTIONS));
                }
                _ => document.top.entries.push(self.entry((key, value))?),
            }
        }
        if !codes.is_empty() {
            document.codes.retain(|table| !table.entries.is_empty());
            document.codes.extend(self.tables("code", codes)?);
        }
        document.decoders = self.tables("decoder", decoders)?;
        let run_keys = Experiment::RUN_KEYS.iter().filter_map(|key| document.stop.remove(key.name));
        document.top.entries.extend(run_keys);
        Ok(document)
    }

    /// The tables that were written as `[[name]]`.
    fn tables(
        &self,
        name: &str,
        mut items: Vec<&Spanned<DeValue>>,
    ) -> Result<Vec<Table>, InputError> {
        // [[decoder]] and [[Decoder]] are two lists to TOML.
        items.sort_by_key(|item| item.span().start);
        let table = |item: &Spanned<DeValue>| {
            let mut table = Table::new(self.place(item.span()), self.syntax.clone());
            let Some(keys) = item.get_ref().as_table() else {
                return Err(table.error(format!("write [[{name}]], with its keys below it")));
            };
            table.entries = self.entries(keys)?;
            Ok(table)
        };
        items.into_iter().map(table).collect()
    }

    fn entries(&self, table: &DeTable) -> Result<Vec<Entry>, InputError> {
        in_written_order(table).into_iter().map(|item| self.entry(item)).collect()
    }

    fn entry(&self, (key, value): Item) -> Result<Entry, InputError> {
        let place = self.place(key.span());
        let list = value.get_ref().as_array();
        let items = list.map_or(std::slice::from_ref(value), |items| items);
        let is_pac = key_name(key.get_ref()) == "pac";
        let Some(values) = items.iter().map(|item| scalar_text(item.get_ref(), is_pac)).collect()
        else {
            let message = "a value is a number, a quoted text, true, false or a flat list of them";
            return Err(InputError::new(message).at(place));
        };
        Ok(Entry::with_values(key.get_ref(), values, list.is_some(), place))
    }

    fn syntax_error(&self, error: &toml::de::Error) -> InputError {
        let span = error.span().unwrap_or_default();
        let (_, line) = self.line(span.start);
        let fix = if line.contains(['“', '”', '‘', '’']) {
            "Replace the curly quotes by straight ones"
        } else if line.contains('\u{a0}') {
            "Replace the no-break spaces by plain ones"
        } else if line.contains('\\') {
            "Put a path with backslashes in single quotes"
        } else if line.matches(':').count() == 2 && !line.contains(['"', '\'']) {
            "Put a range in quotes, as in \"4.5:0.5:5.5\""
        } else {
            "Write key = 0.5, key = \"text\", key = true or key = [1, 2], each key once"
        };
        InputError::new(format!("{}. {fix}", error.message().trim_end())).at(self.place(span))
    }

    fn place(&self, span: Range<usize>) -> String {
        let (number, line) = self.line(span.start);
        format!("{}, line {number} ({})", self.name, shortened(line).trim())
    }

    /// The number and the text of the line that holds the byte at `offset`.
    fn line(&self, offset: usize) -> (usize, &str) {
        let number = self.line_starts.partition_point(|&start| start <= offset);
        let end = self.line_starts.get(number).map_or(self.text.len(), |next| next - 1);
        (number, &self.text[self.line_starts[number - 1]..end])
    }
}

fn in_written_order<'a>(table: &'a DeTable<'a>) -> Vec<Item<'a>> {
    let mut items: Vec<Item> = table.iter().collect();
    items.sort_by_key(|(key, _)| key.span().start);
    items
}

fn scalar_text(value: &DeValue, is_pac: bool) -> Option<String> {
    match value {
        DeValue::String(text) => Some(text.trim().to_owned()),
        // `pac` reads its digits as octal, so these must not become decimal.
        DeValue::Integer(integer) if is_pac || integer.radix() == 8 => Some(integer.to_string()),
        DeValue::Integer(integer) => Some(
            u64::from_str_radix(integer.as_str(), integer.radix())
                .map_or_else(|_| integer.to_string(), |value| value.to_string()),
        ),
        DeValue::Float(float) => Some(float.as_str().to_owned()),
        DeValue::Boolean(boolean) => Some(boolean.to_string()),
        DeValue::Datetime(_) | DeValue::Array(_) | DeValue::Table(_) => None,
    }
}
