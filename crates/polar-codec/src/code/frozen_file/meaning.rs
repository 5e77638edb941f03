//! Interprets a file's numbers as a construction. Position 0 is the least reliable, which resolves most ambiguities.

use std::collections::HashSet;

use polar_code::Listing;
use polar_nr::{ChainSettings, Construction};

use super::advice;
use super::evidence::{bit_reversed, is_likelier};
use super::reading::{Holds, Reading};
use crate::code::construction::{dimension, must_freeze_position_zero};

/// Returns the construction, and warnings about other likely ways to read the file.
pub(super) fn construction(
    listing: Listing,
    reading: &Reading,
    settings: &ChainSettings,
) -> Result<(Construction, Vec<String>), String> {
    let length = settings.length;
    let frozen_count = length.saturating_sub(dimension(settings));
    let mut file = Interpreter { listing, reading, length, frozen_count, warnings: Vec::new() };
    let form = file.form();
    let mut ranks = match form {
        Form::Mask => file.mask()?,
        Form::Set => file.set()?,
        Form::Order => file.order()?,
        Form::Values => file.by_value()?,
    };
    if reading.is_descending.is_some() && matches!(form, Form::Set | Form::Order) {
        return Err(format!(
            "the file is read as a list of positions, which has no direction: remove {}, \
             or say with {} that it has a value for each position",
            reading.table.name("frozen_direction"),
            reading.table.name("frozen_holds")
        ));
    }
    let (size, mut warnings) = (ranks.len(), file.warnings);
    if size.is_power_of_two() {
        let reversed: Vec<usize> =
            (0..size).map(|position| ranks[bit_reversed(position, size)]).collect();
        match reading.is_bit_reversed {
            Some(true) => {
                ranks = reversed;
                if settings.bit_reversed && reading.table.get("payload_order").is_none() {
                    warnings.push(advice::payload_order(reading));
                }
            }
            // If position 0 is not the least reliable, the problem is a different one, which is warned of below.
            None if ranks[0] == 0 && is_likelier(&reversed, &ranks) => {
                warnings.push(advice::bit_reversed_indices(reading, settings));
            }
            _ => {}
        }
    } else if reading.is_bit_reversed == Some(true) {
        return Err(format!(
            "bit reversal needs an order whose length is a power of two, not {size}"
        ));
    }
    // The order of a longer code contains that of a shorter one, as the 5G sequence does.
    let mut positions: Vec<usize> = (0..size.min(length)).collect();
    let (freezes_zero, construction) = if matches!(form, Form::Mask | Form::Set) {
        positions.retain(|&position| ranks[position] == 0);
        (positions.contains(&0), Construction::FrozenSet(positions))
    } else {
        positions.sort_by_key(|&position| ranks[position]);
        let freezes_zero = positions.iter().take(frozen_count).any(|&position| position == 0);
        (freezes_zero, Construction::ReliabilityOrder(positions))
    };
    if !freezes_zero && must_freeze_position_zero(settings) {
        warnings.push(advice::unfrozen_zero(reading, form));
    }
    Ok((construction, warnings))
}

/// How a file describes a code.
#[derive(Clone, Copy)]
pub(super) enum Form {
    /// A 0 or a 1 for each position.
    Mask,
    /// The frozen positions, or the others.
    Set,
    /// Every position, sorted by reliability.
    Order,
    /// A number for each position.
    Values,
}

/// A rank for each position, where higher means more reliable. A set uses only 0 for frozen and 1 for information.
type Ranks = Vec<usize>;

fn ranks_of_set(is_frozen: impl Iterator<Item = bool>) -> Ranks {
    is_frozen.map(|is_frozen| usize::from(!is_frozen)).collect()
}

/// Inverts a permutation that lists the positions from the least to the most reliable.
fn ranks_of_order(worst_first: &[usize]) -> Ranks {
    let mut ranks = vec![0; worst_first.len()];
    worst_first.iter().enumerate().for_each(|(rank, &position)| ranks[position] = rank);
    ranks
}

/// Reads a permutation in both possible ways: as a list of positions, and as the rank of each position.
fn as_order_and_as_ranks(listed: &[usize], is_best_first: bool) -> [Ranks; 2] {
    let worst_first = |&rank: &usize| if is_best_first { listed.len() - 1 - rank } else { rank };
    [&ranks_of_order(listed)[..], listed].map(|ranks| ranks.iter().map(worst_first).collect())
}

struct Interpreter<'a> {
    listing: Listing,
    reading: &'a Reading<'a>,
    length: usize,
    /// The number of frozen positions that the code needs, N − K.
    frozen_count: usize,
    warnings: Vec<String>,
}

impl Interpreter<'_> {
    fn values(&self) -> impl Iterator<Item = f64> + Clone {
        self.listing.numbers.iter().map(|&(_, value)| value)
    }

    /// The values, with that of position 0 first.
    fn directed_values(&self, is_descending: bool) -> Vec<f64> {
        let mut values: Vec<f64> = self.values().collect();
        if is_descending {
            values.reverse();
        }
        values
    }

    fn form(&self) -> Form {
        let count = self.listing.numbers.len();
        let is_mask = (count > 2 || count == self.length)
            && self.values().all(|value| value == 0.0 || value == 1.0);
        match self.reading.holds {
            Some(Holds::Reliabilities | Holds::ErrorRates) => Form::Values,
            Some(Holds::WorstFirst | Holds::BestFirst) => Form::Order,
            None if self.listing.is_aff3ct_order => Form::Order,
            None | Some(Holds::Frozen | Holds::Information) if is_mask => Form::Mask,
            None if count >= self.length => Form::Order,
            None | Some(Holds::Frozen | Holds::Information) => Form::Set,
        }
    }

    /// Chooses the mask's direction. Reversing a mask and swapping 0 and 1 gives the dual code, which is just as
    /// plausible. Only the number of frozen positions tells the two apart, and at rate 1/2 nothing does.
    fn mask(&mut self) -> Result<Ranks, String> {
        let (count, length) = (self.listing.numbers.len(), self.length);
        if count != length {
            return Err(format!(
                "the mask has {count} values, and the code's length is {length}: change one of them"
            ));
        }
        if let Some(is_descending) = self.reading.is_descending {
            return Ok(self.directed_mask(is_descending));
        }
        let (ascending, descending) = (self.directed_mask(false), self.directed_mask(true));
        let has_right_size =
            |ranks: &Ranks| ranks.iter().filter(|&&rank| rank == 0).count() == self.frozen_count;
        // If a direction leaves position 0 unfrozen, `frozen_holds` may be wrong instead. `unfrozen_zero` names both
        // keys.
        let both_freeze_zero = ascending[0] == 0 && descending[0] == 0;
        if descending == ascending || !both_freeze_zero || !has_right_size(&descending) {
            return Ok(ascending);
        }
        if !has_right_size(&ascending) {
            self.warnings.push(advice::descending_mask(self.reading));
            return Ok(descending);
        }
        if !is_likelier(&ascending, &descending) {
            self.warnings.push(advice::ascending_mask(self.reading));
        }
        Ok(ascending)
    }

    fn directed_mask(&self, is_descending: bool) -> Ranks {
        let values = self.directed_values(is_descending);
        let frozen_value = match self.reading.holds {
            Some(holds) => f64::from(holds == Holds::Frozen),
            None if values.iter().all(|&value| value == values[0]) => 1.0 - values[0],
            None => values[0],
        };
        ranks_of_set(values.iter().map(|&value| value == frozen_value))
    }

    fn set(&mut self) -> Result<Ranks, String> {
        let length = self.length;
        let positions = self.positions(length)?;
        let is_information = match self.reading.holds {
            Some(holds) => holds == Holds::Information,
            None => positions.contains(&(length - 1)) && !positions.contains(&0),
        };
        if is_information && self.reading.holds.is_none() {
            self.warnings.push(advice::information_set(self.reading));
        }
        let mut is_listed = vec![false; length];
        for position in positions {
            let outside = || polar_code::Error::PositionOutside { position, length }.to_string();
            *is_listed.get_mut(position).ok_or_else(outside)? = true;
        }
        Ok(ranks_of_set(is_listed.into_iter().map(|is_listed| is_listed != is_information)))
    }

    fn order(&mut self) -> Result<Ranks, String> {
        let listed = self.permutation().map_err(|cause| cause + &self.advice_if_not_an_order())?;
        let place = |wanted: usize| listed.iter().position(|&position| position == wanted);
        let is_best_first = match self.reading.holds {
            Some(holds) => holds == Holds::BestFirst,
            None => {
                self.listing.is_aff3ct_order || place(0) > place(listed.len().saturating_sub(1))
            }
        };
        let [as_order, as_ranks] = as_order_and_as_ranks(&listed, is_best_first);
        if self.reading.holds.is_none() && !listed.is_empty() && is_likelier(&as_ranks, &as_order) {
            self.warnings.push(advice::ranks_in_place_of_order(self.reading, is_best_first));
        }
        Ok(as_order)
    }

    /// The numbers as positions, if they are a permutation.
    fn permutation(&self) -> Result<Vec<usize>, String> {
        let size = self.listing.numbers.len();
        let positions = self.positions(size)?;
        match positions.iter().find(|&&position| position >= size) {
            Some(position) => Err(format!(
                "an order of {size} positions lists each of them once, and not {position}"
            )),
            None => Ok(positions),
        }
    }

    /// Advice for numbers that are not a permutation. It is empty if they look like an order with a few mistakes.
    fn advice_if_not_an_order(&self) -> String {
        let (count, length) = (self.listing.numbers.len(), self.length);
        let is_position =
            |value: &f64| value.fract() == 0.0 && (0.0..=count as f64).contains(value);
        let positions: HashSet<usize> =
            self.values().filter(is_position).map(|value| value as usize).collect();
        if count < length || 4 * positions.len() > 3 * count {
            String::new()
        } else if count > length {
            format!(". In all, {}", advice::too_many_numbers(count, length))
        } else {
            format!(
                ". For a value at each position, give {} or {}",
                self.reading.holding(Holds::Reliabilities),
                self.reading.holding(Holds::ErrorRates)
            )
        }
    }

    /// Ranks the positions by their values. In a tie, the later position counts as the more reliable.
    fn by_value(&mut self) -> Result<Ranks, String> {
        let (numbers, length) = (&self.listing.numbers, self.length);
        if let Some((line, _)) = numbers.iter().find(|(_, value)| value.is_nan()) {
            return Err(format!("line {line}: a position's value is NaN: give each one a number"));
        }
        let (count, lines) = (numbers.len(), numbers.chunk_by(|a, b| a.0 == b.0).count());
        let is_lower_better = self.reading.holds == Some(Holds::ErrorRates);
        if count < length {
            return Err(format!(
                "the file has {count} values, and the code has {length} positions: give a value for each"
            ));
        } else if let Ok(listed) = self.permutation() {
            let [as_order, as_ranks] = as_order_and_as_ranks(&listed, is_lower_better);
            if self.reading.is_descending != Some(true) && is_likelier(&as_order, &as_ranks) {
                self.warnings.push(advice::order_in_place_of_ranks(self.reading));
            }
        } else if count > length {
            // The extra columns of a table must not be mistaken for the values of a longer code.
            if !count.is_power_of_two() || ![1, count].contains(&lines) {
                return Err(advice::too_many_numbers(count, length));
            }
            self.warnings.push(format!(
                "the file has {count} values, so only those of positions 0 to {} are used: check the code's length",
                length - 1
            ));
        }
        let mut values = self.directed_values(self.reading.is_descending == Some(true));
        // Adding zero turns -0 into 0.
        for value in &mut values {
            *value = if is_lower_better { -*value } else { *value } + 0.0;
        }
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
        Ok(ranks_of_order(&order))
    }

    /// The numbers as positions from 0. Unless the user says otherwise, they count from 1 if they include `size` and
    /// not 0. `size` must then be a power of two, or else they may be an order that has only lost its 0.
    fn positions(&self, size: usize) -> Result<Vec<usize>, String> {
        let has = |wanted: usize| self.values().any(|value| value == wanted as f64);
        let counts_from_one = size.is_power_of_two() && !has(0) && has(size);
        let base = self.reading.base.unwrap_or(usize::from(counts_from_one));
        if base == 1 && has(0) {
            let key = self.reading.table.name("frozen_base");
            return Err(format!("the file has position 0: remove {key}"));
        }
        self.listing.positions(base).map_err(|cause| cause.to_string())
    }
}
