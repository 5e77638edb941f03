//! The keys that name the bits that are not sent: `shortened` and `punctured`.

use std::collections::BTreeSet;

use super::outer::unless_none;
use crate::InputError;
use crate::keys::{Entry, shortened};

/// Reads positions and ranges such as `0,1,4-7`, in rising order. Spaces may stand for the commas.
pub(super) fn read(entry: &Entry, length: usize) -> Result<Vec<usize>, InputError> {
    let text = unless_none(entry)?.unwrap_or("");
    let pieces = text.split([',', ';']).flat_map(str::split_whitespace);
    let mut positions = BTreeSet::new();
    for piece in pieces {
        let (first, last) = piece.split_once('-').unwrap_or((piece, piece));
        let ends = first.parse::<usize>().ok().zip(last.parse().ok());
        let Some((first, last)) = ends.filter(|(first, last)| first <= last) else {
            return Err(entry.error(format!(
                "{:?} is not a position or a rising range: write them as in 0,1,4-7",
                shortened(piece)
            )));
        };
        if last >= length {
            return Err(entry.error(polar_code::Error::PositionOutside { position: last, length }));
        }
        if let Some(repeated) = (first..=last).find(|&position| !positions.insert(position)) {
            return Err(entry.error(polar_code::Error::RepeatedPosition(repeated)));
        }
    }
    if entry.is_list && text.parse::<usize>().is_ok() {
        entry.warn("a list makes a code for each of its elements: for one code, write one text such as \"0,1,4-7\"");
    }
    Ok(positions.into_iter().collect())
}
