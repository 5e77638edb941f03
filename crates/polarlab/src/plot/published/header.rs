//! The line that names a published table's columns, or the order of the columns where there is no such line.

use array_files::text;

use crate::plot::axes::ChannelAxis;
use crate::plot::options::Metric;

const LABEL_NAMES: &[&str] = &["decoder", "label", "curve", "name"];
/// The first that gives a header its columns wins. `None` is any white space.
const SEPARATORS: [Option<u8>; 5] = [Some(b';'), Some(b'\t'), Some(b','), Some(b'|'), None];

pub(super) fn cells(line: &str, separator: Option<u8>) -> Vec<&str> {
    let mut cells: Vec<&str> = match separator {
        Some(b'\t') => text::tab_cells(line).collect(),
        _ => text::split(text::content(line).1, separator).collect(),
    };
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}

pub(super) struct Header {
    /// In their [`plain`] form.
    names: Vec<String>,
    pub width: usize,
    pub separator: Option<u8>,
    pub value_column: usize,
    /// Whether the name of the values has a percent sign.
    pub is_percent: bool,
}

impl Header {
    /// NumPy and AFF3CT write their headers as comments.
    pub fn of(line: &str, values: &[&str]) -> Option<Self> {
        let line = line.trim_start_matches(['#', '%']);
        SEPARATORS.into_iter().find_map(|separator| {
            let written = cells(line, separator);
            let (width, names) = (written.len(), written.iter().copied().map(plain).collect());
            let header = Self { width, names, separator, value_column: 0, is_percent: false };
            let is_axis = |axis: ChannelAxis| header.find(axis.column_names()).is_some();
            // A title may have the word FER too.
            let is_title = separator.is_none()
                && header.find(LABEL_NAMES) != Some(0)
                && (header.width > 12 || !ChannelAxis::ALL.into_iter().any(is_axis));
            let value_column = header.find(values).filter(|_| header.width > 1 && !is_title)?;
            Some(Self { value_column, is_percent: written[value_column].contains('%'), ..header })
        })
    }

    /// The header that a table without one would have, if its first `row` is a point and a value, after any label.
    pub fn implied_by(row: &str, place: &str, value: &str) -> Option<Self> {
        SEPARATORS.into_iter().find_map(|separator| {
            let is_number = |cell: &&str| text::number(cell).is_some();
            let names = match cells(row, separator).iter().map(is_number).collect::<Vec<_>>()[..] {
                [true, true] => vec![place, value],
                [false, true, true] => vec![LABEL_NAMES[0], place, value],
                _ => return None,
            };
            let (width, names) = (names.len(), names.into_iter().map(plain).collect());
            Some(Self { names, width, separator, value_column: width - 1, is_percent: false })
        })
    }

    fn find(&self, wanted: &[&str]) -> Option<usize> {
        wanted.iter().find_map(|wanted| self.names.iter().position(|name| *name == plain(wanted)))
    }

    /// The columns of the horizontal values, which has one of the names `places`, and of the labels.
    pub fn columns(&self, places: &[&str]) -> Result<(usize, Option<usize>), String> {
        let other_axis =
            ChannelAxis::ALL.into_iter().find(|axis| self.find(axis.column_names()).is_some());
        let x_column = match (self.find(places), other_axis) {
            (Some(column), _) => column,
            (None, Some(ChannelAxis::Crossover | ChannelAxis::Erasure)) => {
                return Err(
                    "the table has the probability of another channel: plot a run on that channel, or add a column"
                        .to_owned(),
                );
            }
            (None, Some(axis)) => {
                return Err(format!(
                    "the table is against {}, and the plot is against another axis: change --axis, or add a column",
                    axis.name()
                ));
            }
            (None, None)
                if self.value_column >= 2
                    && self.find(LABEL_NAMES) != Some(1)
                    && !self.is_quantity(1, &[]) =>
            {
                tracing::warn!(
                    "no published column is named {}, so the second is taken for it",
                    places[0]
                );
                1
            }
            (None, None) => return Err(format!("name a column {}", places[0])),
        };
        if self.names[x_column] == "ep" && places == ChannelAxis::Crossover.column_names() {
            tracing::warn!(
                "the published column EP is taken for the crossover probability, not that of erasures"
            );
        }
        // A column without a name is an index.
        let is_first_free =
            x_column > 0 && self.value_column > 0 && !self.is_quantity(0, &["", "snr", "snr_db"]);
        Ok((x_column, self.find(LABEL_NAMES).or(is_first_free.then_some(0))))
    }

    /// Whether a column is an axis or an error rate, or has one of the `other` names.
    fn is_quantity(&self, column: usize, other: &[&str]) -> bool {
        quantities().iter().chain(other).any(|name| plain(name) == self.names[column])
    }
}

/// The names of the axes and of the error rates.
fn quantities() -> Vec<&'static str> {
    let axes = ChannelAxis::ALL.map(ChannelAxis::column_names).concat();
    [&axes[..], Metric::Fer.column_names(), Metric::Ber.column_names()].concat()
}

/// Whether a comment names an axis or an error rate, which may not be the one that is plotted.
pub(super) fn names_a_quantity(comment: &str) -> bool {
    let names: Vec<String> = quantities().into_iter().map(plain).collect();
    comment.split([' ', '\t', ',', ';', '|']).any(|word| names.contains(&plain(word)))
}

/// A name without its case, spaces and signs, so that `Eb/N0 (dB)` is `ebn0_db`.
fn plain(name: &str) -> String {
    name.chars().filter(|sign| sign.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
