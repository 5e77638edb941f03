//! Skips the lines of a text file that hold no values: titles, headers and empty rows.

use array_files::text::{self, LineKind, quote};

use super::notation::{Notation, hexadecimal_advice};
use super::reader::ReadError;

/// A file that starts with more title lines than this is refused.
const MAX_TITLES: usize = 32;

/// Separates rows of values from other lines. A skipped line gets a note if the user may have meant it as a row.
#[derive(Default)]
pub(super) struct LineFilter {
    /// The number of values in a row, if it is known before the first row.
    width: Option<usize>,
    notation: Notation,
    /// The line number and the start of each title. They are reported once a row of values follows them.
    titles: Vec<(u64, String)>,
    /// The last title in full, since it may name the columns.
    header: String,
    pub(super) has_index: bool,
    seen_row: bool,
    seen_empty_cells: bool,
}

impl LineFilter {
    pub(super) fn new(width: Option<usize>, notation: Notation) -> Self {
        Self { width, notation, ..Self::default() }
    }

    pub(super) fn is_row(
        &mut self,
        number: u64,
        line: &str,
        notes: &mut Vec<String>,
    ) -> Result<bool, ReadError> {
        let is_binary = |byte: u8| matches!(byte, 0..=8 | 14..=25 | 27..=31);
        if !self.seen_row && line.bytes().any(is_binary) {
            return Err(ReadError::new(format_args!(
                "line {number} is not text: give text or a .npy, .npz or .mat file, \
                 or name the type of raw numbers, as in --input-format f32 or i8"
            )));
        }
        match text::content(line) {
            (LineKind::Blank, _) => {}
            (LineKind::EmptyCells, _) if std::mem::replace(&mut self.seen_empty_cells, true) => {}
            (LineKind::EmptyCells, _) => {
                notes.push(format!("skipping rows of empty cells, first at line {number}"))
            }
            (LineKind::Filled, _) if self.seen_row => return Ok(true),
            (LineKind::Filled, content) if self.is_title(content) => {
                content.clone_into(&mut self.header);
                self.titles.push((number, quote(content)));
                if self.titles.len() > MAX_TITLES {
                    self.require_row()?;
                }
            }
            (LineKind::Filled, content) => {
                self.seen_row = true;
                self.has_index = !self.titles.is_empty()
                    && text::heads_an_index(&self.header, content, self.width_under(&self.header));
                let note = |(number, title)| {
                    format!("skipping line {number} as a title or header: {title}")
                };
                notes.extend(self.titles.drain(..).map(note));
                notes.extend(self.has_index.then(|| "skipping column 1 as an index".to_owned()));
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_title(&self, content: &str) -> bool {
        text::is_title(content, self.width_under(content))
            && !self.notation.is_hexadecimal_row(content)
    }

    /// The number of values that a row below `header` should have.
    fn width_under(&self, header: &str) -> usize {
        self.width.unwrap_or_else(|| text::fields(header).filter(|name| !name.is_empty()).count())
    }

    /// Fails if there were titles and no row of values followed them.
    pub(super) fn require_row(&self) -> Result<(), ReadError> {
        self.titles.first().map_or(Ok(()), |(number, title)| {
            let advice = hexadecimal_advice(&self.header).map_or(String::new(), |advice| format!(": {advice}"));
            Err(ReadError::new(format_args!(
                "line {number}, frame 1: {title} is not a row of numbers, and no such row follows within {MAX_TITLES} lines{advice}"
            )))
        })
    }
}
