//! The text of frozen-set files and of AFF3CT's reliability-order files.

use std::collections::HashSet;

use crate::{Construction, Error, MAX_LENGTH, PolarCode};

/// A line without its comment, and its number from 1.
struct Line<'a> {
    number: usize,
    text: &'a str,
}

impl<'a> Line<'a> {
    /// Brackets and quotes count as separators, so a list pasted from a program reads as it is.
    fn fields(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let separates =
            |symbol: char| symbol.is_whitespace() || ",;[](){}\"'\u{feff}".contains(symbol);
        self.text.split(separates).filter(|field| !field.is_empty())
    }

    fn first_number(&self) -> Option<f64> {
        self.fields().next().and_then(number)
    }

    fn error(&self, cause: String) -> Error {
        Error::File { line: self.number, cause }
    }
}

/// The numbers in the text of a frozen set, a mask or a reliability order, before they are given a meaning.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Listing {
    /// Pairs of a line number, counted from 1, and a number on that line.
    pub numbers: Vec<(usize, f64)>,
    /// Whether they follow the header of AFF3CT's reliability orders, which list the most reliable position first.
    pub is_aff3ct_order: bool,
}

impl Listing {
    /// Reads numbers that are separated by white space, commas or semicolons. `#` and `%` start a comment, and lines
    /// of words may stand above the list. A mask's bits may be run together, or be `true` and `false`.
    ///
    /// AFF3CT's header is three lines: the length, a channel's name or number, and its design noise.
    pub fn from_text(text: &str) -> Result<Self, Error> {
        let lines = text.lines().zip(1..).map(|(line, number)| Line {
            number,
            text: line.split_once(['#', '%']).map_or(line, |(data, _comment)| data),
        });
        let lines: Vec<Line> = lines.filter(|line| line.fields().next().is_some()).collect();
        let Some(start) = lines.iter().position(|line| line.first_number().is_some()) else {
            // Comments alone are the empty set of a code of rate 1. Words alone are a mistake.
            return Self::from_lines(&lines[lines.len().saturating_sub(1)..]);
        };
        let lines = &lines[start..];
        if !has_aff3ct_header(lines) {
            return Self::from_lines(lines);
        }
        let (first, order) = (&lines[0], Self::from_lines(lines.get(3..).unwrap_or_default())?);
        let found = order.numbers.len();
        if first.first_number() != Some(found as f64) {
            return Err(first.error(format!(
                "this is not the number of positions that follow the design noise, {found}: \
                 a reliability order lists every position"
            )));
        }
        Ok(Self { is_aff3ct_order: true, ..order })
    }

    fn from_lines(lines: &[Line]) -> Result<Self, Error> {
        let fields = || lines.iter().flat_map(|line| line.fields().map(move |field| (line, field)));
        let (mut numbers, is_run_together) =
            (Vec::new(), is_run_together(fields().map(|(_, field)| field)));
        for (line, field) in fields() {
            if is_run_together {
                numbers.extend(field.bytes().map(|digit| (line.number, f64::from(digit - b'0'))));
            } else {
                let value = number(field).ok_or_else(|| line.error(not_a_position(field)))?;
                numbers.push((line.number, value));
            }
        }
        Ok(Self { numbers, is_aff3ct_order: false })
    }

    /// The numbers as positions that count from `base`. It refuses a repeated one, and any other number.
    pub fn positions(&self, base: usize) -> Result<Vec<usize>, Error> {
        let (mut positions, mut seen) = (Vec::new(), HashSet::new());
        for &(line, number) in &self.numbers {
            // NumPy and MATLAB save integers as `1.2e+01` by default.
            let position = number - base as f64;
            if position.fract() != 0.0 || !(0.0..MAX_LENGTH as f64).contains(&position) {
                return Err(Error::File { line, cause: not_a_position(&number.to_string()) });
            } else if !seen.insert(position as usize) {
                let cause = format!(
                    "position {number} is listed twice: list each once, as positions and not as a mask of 0s and 1s"
                );
                return Err(Error::File { line, cause });
            }
            positions.push(position as usize);
        }
        Ok(positions)
    }
}

impl Construction {
    /// Reads the frozen positions, from 0, or a reliability order in AFF3CT's format, as [`Listing::from_text`] does.
    ///
    /// The crate `polar-codec` also reads masks, bare orders and binary files, for which it needs the code's length.
    pub fn from_file_text(text: &str) -> Result<Self, Error> {
        let listing = Listing::from_text(text)?;
        let mut positions = listing.positions(0)?;
        if !listing.is_aff3ct_order {
            return Ok(Self::FrozenSet(positions));
        }
        positions.reverse();
        Ok(Self::ReliabilityOrder(positions))
    }
}

impl PolarCode {
    /// The frozen set, as [`Construction::from_file_text`] reads it.
    pub fn frozen_set_text(&self) -> String {
        let (length, dimension) = (self.length(), self.dimension());
        let title =
            format!("# Frozen positions, from 0, of a ({length}, {dimension}) polar code\n");
        self.frozen().fold(title, |text, position| text + &position.to_string() + "\n")
    }
}

/// Whether the lines start with AFF3CT's header. If the channel's name is not known, the layout decides: the first line
/// must be the number of positions that follow the header, and those must stand several to a line.
fn has_aff3ct_header(lines: &[Line]) -> bool {
    let [length, channel, rest @ ..] = lines else { return false };
    let mut names = ["awgn", "bec", "bsc", "rayleigh", "unkn", "unknown"].iter();
    let is_named = names.any(|name| channel.fields().any(|field| field.eq_ignore_ascii_case(name)));
    let order = rest.get(1..).unwrap_or_default();
    let count = order.iter().flat_map(Line::fields).count();
    let has_layout = channel.fields().count() == 1
        && count > order.len()
        && length.first_number() == Some(count as f64);
    length.fields().count() == 1 && (is_named || has_layout)
}

/// Whether the fields are a mask's bits, written in runs of at least eight. Only the last run may be shorter. Every
/// field must fit, since among other numbers 100000000 is just a number.
fn is_run_together<'a>(fields: impl Iterator<Item = &'a str>) -> bool {
    let fields: Vec<&str> = fields.collect();
    let full_runs = fields.len().saturating_sub(1).max(1);
    fields.iter().all(|field| field.bytes().all(|byte| b"01".contains(&byte)))
        && fields.iter().take(full_runs).all(|field| field.len() >= 8)
}

fn number(field: &str) -> Option<f64> {
    let truth = || ["false", "true"].iter().position(|word| field.eq_ignore_ascii_case(word));
    field.parse().ok().or_else(|| truth().map(|bit| bit as f64))
}

fn not_a_position(field: &str) -> String {
    let (shown, last) = (field.chars().take(24).collect::<String>(), MAX_LENGTH - 1);
    format!("{shown:?} is not a position: write whole numbers from 0 to {last}")
}
