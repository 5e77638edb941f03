//! The file's list of numbers, whatever its format.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use array_files::{Array, Container, Order};
use polar_code::{Listing, MAX_LENGTH};

use super::reading::Reading;
use crate::limits::{MAX_ARRAY_FILE_BYTES, MAX_FILE_BYTES};

pub(super) fn read(path: &Path, reading: &Reading) -> Result<Listing, String> {
    let variable_key = reading.table.name("frozen_variable");
    let explain = |error| match error {
        array_files::Error::WhichVariable(_) => format!("{error}: name one with {variable_key}"),
        other => other.to_string(),
    };
    let (bytes, container) = contents(path).map_err(explain)?;
    if reading.variable.is_some() && !container.is_some_and(Container::has_variables) {
        return Err(format!(
            "only .npz, .mat and Octave files have variables: remove {variable_key}"
        ));
    }
    let listing = match container {
        Some(container) => container
            .open(Cursor::new(bytes), reading.variable)
            .and_then(from_array)
            .map_err(explain)?,
        None => {
            let text = text(&bytes).map_err(|cause| cause.to_string())?;
            Listing::from_text(&text).map_err(|cause| cause.to_string())?
        }
    };
    Ok(without_row_numbers(listing))
}

fn contents(path: &Path) -> Result<(Vec<u8>, Option<Container>), array_files::Error> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    file.by_ref().take(MAX_FILE_BYTES).read_to_end(&mut bytes)?;
    let container = Container::of(&bytes)?;
    let limit = if container.is_some() { MAX_ARRAY_FILE_BYTES } else { MAX_FILE_BYTES };
    file.take(limit + 1 - bytes.len() as u64).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit {
        return Err(array_files::Error::Refused(format!(
            "the file is larger than the limit of {limit} bytes"
        )));
    }
    Ok((bytes, container))
}

/// A title may be in a legacy code page.
fn text(bytes: &[u8]) -> io::Result<String> {
    let mut utf8 = Vec::new();
    array_files::text::utf8_reader(bytes)?.read_to_end(&mut utf8)?;
    Ok(String::from_utf8_lossy(&utf8).replace("\r\n", "\n").replace(['\r', '\u{1a}'], "\n"))
}

/// A vector has a number on each line, and a table of two columns or two rows has a pair.
fn from_array(array: Array) -> Result<Listing, array_files::Error> {
    let (shape, order) = (array.shape.clone(), array.order);
    let values = array.into_values(2 * MAX_LENGTH)?;
    let axes: Vec<u64> = shape.iter().copied().filter(|&size| size != 1).collect();
    let mut listing = Listing::default();
    listing.numbers = match (&axes[..], order) {
        _ if axes.len() < 2 || values.is_empty() => (1..).zip(values).collect(),
        ([_, 2], Order::RowMajor) | ([2, _], Order::ColumnMajor) => {
            values.into_iter().enumerate().map(|(index, value)| (index / 2 + 1, value)).collect()
        }
        ([_, 2], Order::ColumnMajor) | ([2, _], Order::RowMajor) => {
            let (first, second) = values.split_at(values.len() / 2);
            (1..)
                .zip(first.iter().zip(second))
                .flat_map(|(line, (&a, &b))| [(line, a), (line, b)])
                .collect()
        }
        _ => {
            let cause = format!("the array's shape is {shape:?}: save one vector");
            return Err(array_files::Error::Refused(cause));
        }
    };
    Ok(listing)
}

/// Columns may come in pairs, of which one only counts the entries, by rank or by position. The table of the 5G
/// sequence has eight such pairs. The other numbers then come in the order of that count.
fn without_row_numbers(mut listing: Listing) -> Listing {
    let rows: Vec<&[(usize, f64)]> = listing.numbers.chunk_by(|a, b| a.0 == b.0).collect();
    if rows.len() < 3 || rows.iter().any(|row| row.len() % 2 == 1) || listing.positions(0).is_ok() {
        return listing;
    }
    let by_rows: Vec<_> = rows.iter().flat_map(|row| row.chunks(2).enumerate()).collect();
    let mut by_columns = by_rows.clone();
    by_columns.sort_by_key(|&(column, _)| column);
    let backwards =
        [&by_rows, &by_columns].map(|pairs| pairs.iter().rev().copied().collect::<Vec<_>>());
    let other_numbers = |counter: usize| {
        [&by_rows, &by_columns].into_iter().chain(&backwards).find_map(|pairs| {
            let counts_from = |first: u32| {
                (first..).zip(pairs).all(|(count, (_, pair))| pair[counter].1 == f64::from(count))
            };
            (counts_from(0) || counts_from(1))
                .then(|| pairs.iter().map(|(_, pair)| pair[1 - counter]).collect())
        })
    };
    let numbers = other_numbers(0).or_else(|| other_numbers(1));
    listing.numbers = numbers.unwrap_or(listing.numbers);
    listing
}
