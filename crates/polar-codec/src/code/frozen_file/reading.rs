//! The keys that say how to read the file.

use std::fmt;

use crate::InputError;
use crate::code::keys::is_bit_reversed;
use crate::keys::{Entry, Table};

/// What the file's numbers are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Holds {
    /// The frozen positions, or a mask that is 1 on them.
    Frozen,
    /// The same for the information set.
    Information,
    WorstFirst,
    BestFirst,
    /// A value for each position, the higher the better.
    Reliabilities,
    /// A value for each position, the lower the better.
    ErrorRates,
}

impl Holds {
    const ALL: [Self; 6] = [
        Self::Frozen,
        Self::Information,
        Self::WorstFirst,
        Self::BestFirst,
        Self::Reliabilities,
        Self::ErrorRates,
    ];
}

impl fmt::Display for Holds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Frozen => "frozen",
            Self::Information => "information",
            Self::WorstFirst => "worst-first",
            Self::BestFirst => "best-first",
            Self::Reliabilities => "reliabilities",
            Self::ErrorRates => "error-rates",
        })
    }
}

/// The values of the keys. Where one is `None`, the contents of the file decide.
pub(super) struct Reading<'a> {
    pub table: &'a Table,
    pub holds: Option<Holds>,
    pub base: Option<usize>,
    pub is_bit_reversed: Option<bool>,
    /// Whether position 0 comes last.
    pub is_descending: Option<bool>,
    pub variable: Option<&'a str>,
}

impl<'a> Reading<'a> {
    pub fn of(table: &'a Table) -> Result<Self, InputError> {
        let direction =
            table.read("frozen_direction", |entry| entry.choice(&["ascending", "descending"]))?;
        Ok(Self {
            table,
            holds: table.read("frozen_holds", |entry| entry.choice(&Holds::ALL))?,
            base: table.read("frozen_base", |entry| entry.choice(&[0, 1]))?,
            is_bit_reversed: table.read("frozen_order", is_bit_reversed)?,
            is_descending: direction.map(|direction| direction == "descending"),
            variable: table.read("frozen_variable", Entry::text)?,
        })
    }

    pub fn holding(&self, holds: Holds) -> String {
        self.table.setting("frozen_holds", &holds.to_string())
    }
}
