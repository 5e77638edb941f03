//! The line that names a published table's columns, or the order of the columns where there is no such line.

use array_files::text;

use crate::channel_axis::ChannelAxis;
use crate::options::Metric;

const LABEL_NAMES: &[&str] = &["decoder", "label", "curve", "name"];
/// The separators in the order in which they are tried. `None` stands for any white space.
const SEPARATORS: [Option<u8>; 5] = [Some(b';'), Some(b'\t'), Some(b','), Some(b'|'), None];

/// Splits a line into cells, and drops the empty cells at its end.
pub(super) fn cells(line: &str, separator: Option<u8>) -> Vec<&str> {
    let mut cells: Vec<&str> = match separator {
        Some(b'\t') => text::tab_cells(line).collect(),
        _ => text::split(text::content(line).1, separator).collect(),
    };
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}

pub(super) struct TableHeader {
    /// The names of the columns, each [`normalised`].
    names: Vec<String>,
    pub width: usize,
    pub separator: Option<u8>,
    pub y_column: usize,
    /// Whether the name of the `y_column` has a percent sign, so that its values are percentages.
    pub is_percent: bool,
}

impl TableHeader {
    /// Reads `line` as a header, if it has a column with one of the `y_names`. The line may be a comment, since NumPy
    /// and AFF3CT write their headers as comments.
    pub fn of(line: &str, y_names: &[&str]) -> Option<Self> {
        let line = line.trim_start_matches(['#', '%']);
        SEPARATORS.into_iter().find_map(|separator| {
            let written = cells(line, separator);
            let (width, names) = (written.len(), written.iter().copied().map(normalised).collect());
            let header = Self { width, names, separator, y_column: 0, is_percent: false };
            let is_axis = |axis: ChannelAxis| header.find(axis.column_names()).is_some();
            // A title can contain the word FER too. So words between spaces count as a header only if the first names
            // the labels, or if there are at most 12 and one of them names an axis.
            let is_title = separator.is_none()
                && header.find(LABEL_NAMES) != Some(0)
                && (header.width > 12 || !ChannelAxis::ALL.into_iter().any(is_axis));
            let y_column = header.find(y_names).filter(|_| header.width > 1 && !is_title)?;
            Some(Self { y_column, is_percent: written[y_column].contains('%'), ..header })
        })
    }

    /// Makes up a header for a table that has none, if its first `row` holds two numbers, or a label and two numbers.
    pub fn implied_by(row: &str, x_name: &str, y_name: &str) -> Option<Self> {
        SEPARATORS.into_iter().find_map(|separator| {
            let is_number = |cell: &&str| text::number(cell).is_some();
            let names = match cells(row, separator).iter().map(is_number).collect::<Vec<_>>()[..] {
                [true, true] => vec![x_name, y_name],
                [false, true, true] => vec![LABEL_NAMES[0], x_name, y_name],
                _ => return None,
            };
            let (width, names) = (names.len(), names.into_iter().map(normalised).collect());
            Some(Self { names, width, separator, y_column: width - 1, is_percent: false })
        })
    }

    fn find(&self, wanted: &[&str]) -> Option<usize> {
        wanted
            .iter()
            .find_map(|wanted| self.names.iter().position(|name| *name == normalised(wanted)))
    }

    /// Finds the column of the horizontal values, which should have one of the `x_names`, and the column of labels, if any.
    pub fn columns(&self, x_names: &[&str]) -> Result<(usize, Option<usize>), String> {
        let other_axis =
            ChannelAxis::ALL.into_iter().find(|axis| self.find(axis.column_names()).is_some());
        let x_column = match (self.find(x_names), other_axis) {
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
                if self.y_column >= 2
                    && self.find(LABEL_NAMES) != Some(1)
                    && !self.is_quantity(1, &[]) =>
            {
                tracing::warn!(
                    "no published column is named {}, so the second is taken for it",
                    x_names[0]
                );
                1
            }
            (None, None) => return Err(format!("name a column {}", x_names[0])),
        };
        if self.names[x_column] == "ep" && x_names == ChannelAxis::Crossover.column_names() {
            tracing::warn!(
                "the published column EP is taken for the crossover probability, not that of erasures"
            );
        }
        // The first column holds the labels unless it has another use. If it has no name, it holds row numbers.
        let is_first_unused =
            x_column > 0 && self.y_column > 0 && !self.is_quantity(0, &["", "snr", "snr_db"]);
        Ok((x_column, self.find(LABEL_NAMES).or(is_first_unused.then_some(0))))
    }

    /// Whether a column is an axis or an error rate, or has one of the `other` names.
    fn is_quantity(&self, column: usize, other: &[&str]) -> bool {
        quantities().iter().chain(other).any(|name| normalised(name) == self.names[column])
    }
}

/// The names of the axes and of the error rates.
fn quantities() -> Vec<&'static str> {
    let axes = ChannelAxis::ALL.map(ChannelAxis::column_names).concat();
    [&axes[..], Metric::Fer.column_names(), Metric::Ber.column_names()].concat()
}

/// Whether a comment names an axis or an error rate, which may not be the one that is plotted.
pub(super) fn names_a_quantity(comment: &str) -> bool {
    let names: Vec<String> = quantities().into_iter().map(normalised).collect();
    comment.split([' ', '\t', ',', ';', '|']).any(|word| names.contains(&normalised(word)))
}

/// A name in lower case and without spaces or punctuation, so that `Eb/N0 (dB)` matches `ebn0_db`.
fn normalised(name: &str) -> String {
    name.chars()
        .filter(|character| character.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}
