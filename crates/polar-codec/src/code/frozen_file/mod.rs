//! `construction=file:PATH`: positions, a mask, an order or reliabilities, as text or in an array file.

mod advice;
mod evidence;
mod meaning;
mod numbers;
mod reading;

use polar_nr::{ChainSettings, Construction};

use crate::InputError;
use crate::keys::{Entry, Table};
use reading::Reading;

/// The construction in the file at `path`, which `entry` names. Where another reading is likely, it warns.
pub(super) fn read(
    table: &Table,
    entry: &Entry,
    path: &str,
    settings: &ChainSettings,
) -> Result<Construction, InputError> {
    let reading = Reading::of(table)?;
    let refuse = |cause| table.file_error(entry, path, cause);
    let listing = numbers::read(&table.path(path), &reading).map_err(refuse)?;
    let (construction, warnings) =
        meaning::construction(listing, &reading, settings).map_err(refuse)?;
    // The place of a swept key does not say which of its files is meant.
    let file = if entry.is_list { format!("{path}: ") } else { String::new() };
    warnings.iter().for_each(|warning| entry.warn(format!("{file}{warning}")));
    Ok(construction)
}
