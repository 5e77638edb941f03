//! Rows as CSV.
//!
//! The column `point` is called `ebn0_db` or `probability`. Two channels share each of those names, so on every channel
//! but AWGN a last column names the channel.

use std::borrow::Cow;

use csv::StringRecord;
use polar_codec::Backend;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::rows::{LABEL_COLUMNS, OPTIONAL_COLUMNS};
use crate::{Channel, InputError, Method};

/// A spreadsheet takes a cell that starts with one of these for a formula, unless an apostrophe comes first.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];
const CHANNEL: &str = "channel";

pub(crate) trait Row: Default {
    const COLUMNS: &'static [&'static str];

    /// One cell for each column.
    fn cells(&self) -> Vec<Cell>;
}

/// Lists the columns of a row type. A field that is missing from the list does not compile.
macro_rules! columns {
    ($row:ty: $($column:ident),+ $(; not $other:ident)?) => {
        impl $crate::table::Row for $row {
            const COLUMNS: &'static [&'static str] = &[$(stringify!($column)),+];

            fn cells(&self) -> Vec<$crate::table::Cell> {
                let Self { $($column,)+ $($other: _)? } = self.clone();
                vec![$($column.into()),+]
            }
        }
    };
}
pub(crate) use columns;

#[derive(PartialEq, Serialize)]
#[serde(untagged)]
pub(crate) enum Cell {
    Text(String),
    Count(u64),
    Number(Option<f64>),
    Flag(bool),
}

macro_rules! cells_from {
    ($($type:ty => $cell:expr),+) => {$(
        impl From<$type> for Cell {
            fn from(value: $type) -> Self {
                $cell(value)
            }
        }
    )+};
}
cells_from!(
    String => Cell::Text,
    u64 => Cell::Count,
    Option<f64> => Cell::Number,
    f64 => |number| Cell::Number(Some(number)),
    bool => Cell::Flag,
    Method => |method: Method| Cell::Text(method.to_string()),
    Backend => |backend: Backend| Cell::Text(backend.to_string())
);

/// What a table says besides its rows.
pub(crate) struct TableInfo {
    /// The names of its columns, in lower case.
    pub columns: Vec<String>,
    /// The channel that it names.
    pub channel: Option<Channel>,
}

impl TableInfo {
    pub fn has(&self, column: &str) -> bool {
        self.columns.iter().any(|name| name == column)
    }
}

/// Whether a label needs an apostrophe before it. A label that seems to have one already gets another, so that reading
/// can always remove one.
fn needs_guard(label: &str) -> bool {
    label.trim_start_matches(['\'', ' ']).starts_with(FORMULA_STARTS)
}

/// A header and a line for each row.
pub(crate) fn to_csv<R: Row>(rows: &[R], channel: Channel) -> String {
    let (blank, rows): (_, Vec<Vec<Cell>>) =
        (R::default().cells(), rows.iter().map(R::cells).collect());
    let is_used = |column: usize| rows.iter().any(|row| row[column] != blank[column]);
    let is_kept = |(column, name)| !OPTIONAL_COLUMNS.contains(name) || is_used(column);
    let kept: Vec<bool> = R::COLUMNS.iter().enumerate().map(is_kept).collect();

    let mut writer = csv::Writer::from_writer(Vec::new());
    let mut write = |cells: Vec<Cell>, last: String| {
        let cells = cells.into_iter().zip(R::COLUMNS).zip(&kept).filter(|(_, is_kept)| **is_kept);
        let cells = cells.map(|((cell, name), _)| match cell {
            Cell::Text(label) if LABEL_COLUMNS.contains(name) && needs_guard(&label) => {
                Cell::Text(format!("'{label}"))
            }
            plain => plain,
        });
        let line: Vec<Cell> =
            cells.chain((channel != Channel::Awgn).then_some(Cell::Text(last))).collect();
        writer.serialize(line).expect("cells can be written to memory");
    };
    let heading = |&name| if name == "point" { channel.point_column() } else { name };
    write(
        R::COLUMNS.iter().map(|name| Cell::Text(heading(name).to_owned())).collect(),
        CHANNEL.to_owned(),
    );
    rows.into_iter().for_each(|row| write(row, channel.to_string()));
    String::from_utf8(writer.into_inner().expect("memory needs no flush"))
        .expect("all cells are text")
}

/// Parses the text of a result file into rows of any type, whose fields name the columns that it needs.
///
/// The field `point` takes the column `ebn0_db` or `probability`. A label loses the apostrophe that kept spreadsheets
/// from reading it as a formula.
pub fn parse_rows<R: DeserializeOwned>(text: &str) -> Result<Vec<R>, InputError> {
    from_csv(text).map(|(rows, _)| rows).map_err(InputError::new)
}

/// The rows of `text`, and its header.
pub(crate) fn from_csv<R: DeserializeOwned>(text: &str) -> csv::Result<(Vec<R>, TableInfo)> {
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
            _ if LABEL_COLUMNS.contains(&name) => Cow::from(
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
    Ok((rows, TableInfo { columns: names, channel }))
}
