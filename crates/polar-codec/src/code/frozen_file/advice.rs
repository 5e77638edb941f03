//! Messages that say how a file was read, and name the keys for its other readings.

use polar_nr::ChainSettings;

use super::meaning::Form;
use super::reading::{Holds, Reading};
use crate::code::construction::UNFROZEN_ZERO;

/// For positions that make a much better code after bit reversal.
///
/// As B·G·B = G for the bit reversal B, an encoder that uses such positions as they stand equals one on the reversed
/// positions, with its payload and its codeword both in bit-reversed order.
pub(super) fn bit_reversed_indices(reading: &Reading, settings: &ChainSettings) -> String {
    let table = reading.table;
    let reversed = table.setting("frozen_order", "bit-reversed");
    let natural = table.setting("frozen_order", "natural");
    let start = "these positions make a much better code after bit reversal of their indices";
    // The 5G rate matcher and sums of earlier bits exist only in the natural order.
    let is_standard = settings.shortened.is_empty() && settings.punctured.is_empty();
    if (settings.coded_len.is_some() && is_standard)
        || settings.pac.is_some()
        || !settings.dynamic_frozen_bits.is_empty()
    {
        return format!("{start}: give {reversed} to read them so, or {natural} to keep them");
    }
    let payload = table.setting("payload_order", "bit-reversed");
    let codeword = match settings.bit_reversed {
        true => format!("and remove {}", table.name("bit_reversed")),
        false => table.switch("bit_reversed"),
    };
    format!(
        "{start}. If the encoder uses them as they stand, so that the code is decoded in bit-reversed order, give \
         {reversed} {payload} {codeword}. If only the file has its indices reversed, give {reversed} alone. \
         To keep the poor code, give {natural}"
    )
}

/// For bit-reversed positions and codewords, whose payload may be in either order.
pub(super) fn payload_order(reading: &Reading) -> String {
    format!(
        "the payload is taken to fill the information set in the order of the reversed positions: \
         give {} if it follows the order of the file's own indices, or {} to confirm",
        reading.table.setting("payload_order", "bit-reversed"),
        reading.table.setting("payload_order", "natural")
    )
}

pub(super) fn ascending_mask(reading: &Reading) -> String {
    format!(
        "the mask is read with position 0 first, but it also fits as another code with position 0 last, as in \
         Verilog: give {} to read it so, or {} to confirm",
        reading.table.setting("frozen_direction", "descending"),
        reading.table.setting("frozen_direction", "ascending")
    )
}

pub(super) fn descending_mask(reading: &Reading) -> String {
    format!(
        "the mask is read with position 0 last, as in Verilog, since only then does it suit the sizes of the payload \
         and the CRC: give {} to confirm, or check those sizes",
        reading.table.setting("frozen_direction", "descending")
    )
}

pub(super) fn information_set(reading: &Reading) -> String {
    format!(
        "the file lists the last position and not the first, so it is read as the information set: \
         give {} to confirm that, or {}",
        reading.holding(Holds::Information),
        reading.holding(Holds::Frozen)
    )
}

pub(super) fn ranks_in_place_of_order(reading: &Reading, is_best_first: bool) -> String {
    let (ranks, order) = match is_best_first {
        true => (Holds::ErrorRates, Holds::BestFirst),
        false => (Holds::Reliabilities, Holds::WorstFirst),
    };
    format!(
        "these numbers make a much better code as each position's rank than as an order: \
         give {} to read them so, or {} to keep them",
        reading.holding(ranks),
        reading.holding(order)
    )
}

pub(super) fn order_in_place_of_ranks(reading: &Reading) -> String {
    format!(
        "these numbers make a much better code as an order of positions than as a value for each: \
         remove {} to read them so",
        reading.table.name("frozen_holds")
    )
}

pub(super) fn too_many_numbers(count: usize, length: usize) -> String {
    format!(
        "the file has {count} numbers, and the code has {length} positions: \
         check the code's length, and keep one column of numbers, with no commas within them"
    )
}

/// For a file that was probably meant another way, since it leaves position 0 unfrozen.
pub(super) fn unfrozen_zero(reading: &Reading, form: Form) -> String {
    let other_end = |holds: Holds| {
        let (direction, place) = match reading.is_descending {
            Some(true) => ("ascending", "first"),
            _ => ("descending", "last"),
        };
        let direction = reading.table.setting("frozen_direction", direction);
        format!(
            "give {direction} if the file has position 0 {place}, or else {}",
            reading.holding(holds)
        )
    };
    let fix = match (form, reading.holds) {
        (Form::Mask, Some(Holds::Frozen)) => other_end(Holds::Information),
        (Form::Mask, _) => other_end(Holds::Frozen),
        (Form::Values, Some(Holds::ErrorRates)) => other_end(Holds::Reliabilities),
        (Form::Values, _) => other_end(Holds::ErrorRates),
        (Form::Set, Some(Holds::Information)) => {
            format!(
                "give {} if the file lists the frozen positions",
                reading.holding(Holds::Frozen)
            )
        }
        (Form::Set, _) => format!(
            "list the frozen positions, counted from 0, or give {} or {}",
            reading.table.setting("frozen_base", "1"),
            reading.holding(Holds::Information)
        ),
        (Form::Order, Some(Holds::WorstFirst)) => {
            format!(
                "list the least reliable position first, or give {}",
                reading.holding(Holds::BestFirst)
            )
        }
        (Form::Order, _) => {
            format!(
                "list the most reliable position first, or give {}",
                reading.holding(Holds::WorstFirst)
            )
        }
    };
    format!("{UNFROZEN_ZERO}: {fix}")
}
