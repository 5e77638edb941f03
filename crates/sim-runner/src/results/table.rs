//! Rows as CSV. The column `point` takes the channel's name for it.
//!
//! Two channels share each of those names, so a last column names every channel but AWGN.

use std::borrow::Cow;

use csv::StringRecord;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Channel;

/// A spreadsheet takes a cell that starts with one of these for a formula, unless an apostrophe comes first.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// The columns that hold a user's text.
const LABELS: [&str; 2] = ["decoder", "code"];
/// The columns that a table has only if some row differs from a blank one there.
const OPTIONAL: [&str; 5] = ["code", "esn0_db", "note", "lower_limit", "unmeasured"];
const CHANNEL: &str = "channel";

/// What a table says besides its rows.
pub(super) struct Layout {
    /// The names of its columns, in lower case.
    pub columns: Vec<String>,
    /// The channel that it names.
    pub channel: Option<Channel>,
}

impl Layout {
    pub fn has(&self, column: &str) -> bool {
        self.columns.iter().any(|name| name == column)
    }
}

/// Whether a label gets an apostrophe. One that looks guarded already gets another, so that reading can undo it.
fn needs_guard(label: &str) -> bool {
    label.trim_start_matches(['\'', ' ']).starts_with(FORMULA_STARTS)
}

/// A header and a line for each row.
pub(crate) fn to_csv<R: Serialize + Default>(rows: &[R], channel: Channel) -> String {
    let write = || -> Result<String, Box<dyn std::error::Error>> {
        // serde writes the header along with the first row, so a blank row gives one even to an empty table.
        let mut plain = csv::Writer::from_writer(Vec::new());
        std::iter::once(&R::default()).chain(rows).try_for_each(|row| plain.serialize(row))?;
        let plain = plain.into_inner()?;

        let mut reader = csv::Reader::from_reader(plain.as_slice());
        let names = reader.headers()?.clone();
        let records: Vec<StringRecord> = reader.records().collect::<Result<_, _>>()?;
        let (blank, records) = records.split_first().expect("the blank row was written");
        let is_kept = |&column: &usize| {
            !OPTIONAL.contains(&&names[column])
                || records.iter().any(|row| row[column] != blank[column])
        };
        let columns: Vec<usize> = (0..names.len()).filter(is_kept).collect();

        let mut writer = csv::Writer::from_writer(Vec::new());
        let channel_name = (channel != Channel::Awgn).then(|| channel.to_string());
        let header = columns.iter().map(|&column| match &names[column] {
            "point" => channel.point_column(),
            name => name,
        });
        writer.write_record(header.chain(channel_name.is_some().then_some(CHANNEL)))?;
        for record in records {
            let cells = columns.iter().map(|&column| match &record[column] {
                label if LABELS.contains(&&names[column]) && needs_guard(label) => {
                    format!("'{label}")
                }
                plain => plain.to_owned(),
            });
            writer.write_record(cells.chain(channel_name.clone()))?;
        }
        Ok(String::from_utf8(writer.into_inner()?)?)
    };
    write().expect("flat rows can be written to memory")
}

/// The rows of `text`, and its layout.
pub(super) fn from_csv<R: DeserializeOwned>(text: &str) -> csv::Result<(Vec<R>, Layout)> {
    #[derive(Deserialize)]
    struct ChannelCell {
        channel: Channel,
    }
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let names: Vec<String> =
        reader.headers()?.iter().map(|name| name.trim().to_ascii_lowercase()).collect();
    let is_point = |name: &str| name == "ebn0_db" || name == "probability";
    let header: StringRecord =
        names.iter().map(|name| if is_point(name) { "point" } else { name }).collect();
    let (mut rows, mut channel) = (Vec::new(), None);
    for record in reader.records() {
        let record = record?;
        let cells = record.iter().zip(&header).map(|(cell, name)| match name {
            _ if LABELS.contains(&name) => Cow::from(
                cell.strip_prefix('\'').filter(|label| needs_guard(label)).unwrap_or(cell),
            ),
            // A spreadsheet writes TRUE, and pandas writes True.
            "lower_limit" | CHANNEL => cell.trim().to_ascii_lowercase().into(),
            _ => cell.trim().into(),
        });
        let mut plain: StringRecord = cells.collect();
        plain.set_position(record.position().cloned());
        rows.push(plain.deserialize(Some(&header))?);
        let named = || plain.deserialize(Some(&header)).ok().map(|cell: ChannelCell| cell.channel);
        channel = channel.or_else(named);
    }
    Ok((rows, Layout { columns: names, channel }))
}
