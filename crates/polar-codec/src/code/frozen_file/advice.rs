//! Messages that say how a frozen-set file was interpreted, and which keys select another interpretation.

use polar_nr::ChainSettings;

use super::meaning::Form;
use super::reading::{Holds, Reading};
use crate::code::construction::UNFROZEN_ZERO;

/// The warning for positions that make a much better code after bit reversal.
///
/// The bit reversal B satisfies B·G·B = G. So an encoder that uses such positions unchanged equals an encoder on the
/// reversed positions whose payload and codeword are both in bit-reversed order.
pub(super) fn bit_reversed_indices(reading: &Reading, settings: &ChainSettings) -> String {
    let table = reading.table;
    let reversed = table.setting("frozen_order", "bit-reversed");
    let natural = table.setting("frozen_order", "natural");
    let start = "these positions make a much better code after bit reversal of their indices";
    // The 5G rate matcher, PAC codes and dynamic frozen bits are defined only in the natural order.
    let is_standard = settings.shortened.is_empty() && settings.punctured.is_empty();
    if (settings.coded_len.is_some() && is_standard)
        || settings.pac.is_some()
        || !settings.dynamic_frozen_bits.is_empty()
    {
        return format!("{start}: give {reversed} to reverse them, or {natural} to keep them");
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

/// The warning for bit-reversed positions and codewords, whose payload may be in either order.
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
         Verilog: give {} to read it that way, or {} to confirm",
        reading.table.setting("frozen_direction", "descending"),
        reading.table.setting("frozen_direction", "ascending")
    )
}

pub(super) fn descending_mask(reading: &Reading) -> String {
    format!(
        "the mask is read with position 0 last, as in Verilog, since only that direction fits the sizes of the payload \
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
         give {} to read them that way, or {} to keep them",
        reading.holding(ranks),
        reading.holding(order)
    )
}

pub(super) fn order_in_place_of_ranks(reading: &Reading) -> String {
    format!(
        "these numbers make a much better code as an order of positions than as a value for each: \
         remove {} to read them that way",
        reading.table.name("frozen_holds")
    )
}

pub(super) fn too_many_numbers(count: usize, length: usize) -> String {
    format!(
        "the file has {count} numbers, and the code has {length} positions: \
         check the code's length, and keep one column of numbers, with no commas within them"
    )
}

/// The warning for a file that leaves position 0 unfrozen, and so was probably meant to be read another way.
pub(super) fn unfrozen_zero(reading: &Reading, form: Form) -> String {
    let reverse_or_invert = |holds: Holds| {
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
    let frozen = reading.holding(Holds::Frozen);
    let information = reading.holding(Holds::Information);
    let fix = match (form, reading.holds) {
        (Form::Mask, Some(Holds::Frozen)) => reverse_or_invert(Holds::Information),
        (Form::Mask, _) => reverse_or_invert(Holds::Frozen),
        (Form::Values, Some(Holds::ErrorRates)) => reverse_or_invert(Holds::Reliabilities),
        (Form::Values, _) => reverse_or_invert(Holds::ErrorRates),
        (Form::Set, Some(Holds::Information)) => {
            format!("give {frozen} if the file lists the frozen positions")
        }
        (Form::Set, _) => {
            let from_one = reading.table.setting("frozen_base", "1");
            let fix = "list the frozen positions, counted from 0";
            format!("{fix}, or give {from_one} or {information}")
        }
        (Form::Order, holds) => {
            let (first, opposite) = match holds {
                Some(Holds::WorstFirst) => ("least", Holds::BestFirst),
                _ => ("most", Holds::WorstFirst),
            };
            let opposite = reading.holding(opposite);
            format!("list the {first} reliable position first, or give {opposite}")
        }
    };
    format!("{UNFROZEN_ZERO}: {fix}")
}
