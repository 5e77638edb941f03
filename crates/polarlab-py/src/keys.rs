//! Python's keyword arguments arrive as text, and are parsed in the same way as the command's flags.

use polar_codec::keys::{Entry, Table};
use polar_codec::{Backend, Code, DecoderSpec};
use pyo3::PyResult;

use crate::errors::refusal;

/// Keys and their values, as text.
pub(crate) type Pairs = Vec<(String, String)>;

pub(crate) fn as_flags(pairs: &Pairs) -> Vec<(&str, &str)> {
    pairs.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect()
}

/// Parses `KIND[:key=value,...]` together with further `keys`.
pub(crate) fn read_spec(spec: &str, keys: &Pairs, code: &Code) -> PyResult<DecoderSpec> {
    DecoderSpec::from_table(&spec_table(spec, keys)?, code).map_err(refusal)
}

/// The keys of [`read_spec`], before they are checked.
pub(crate) fn spec_table(spec: &str, keys: &Pairs) -> PyResult<Table> {
    let mut table = Table::from_decoder_spec(spec).map_err(refusal)?;
    for (index, (key, value)) in keys.iter().enumerate() {
        let separator = if index == 0 && !spec.contains(':') { ':' } else { ',' };
        table.place += &format!("{separator}{key}={value}");
    }
    table
        .entries
        .extend(keys.iter().map(|(key, value)| Entry::new(key, value, table.place.clone())));
    Ok(table)
}

pub(crate) fn read_backend(name: Option<&str>) -> PyResult<Backend> {
    let Some(name) = name else { return Ok(Backend::best()) };
    let available: Vec<Backend> = Backend::available().collect();
    Entry::new("backend", name, "on this processor".to_owned()).choice(&available).map_err(refusal)
}
