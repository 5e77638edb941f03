//! What a user chooses.

use crate::tableau::Tableau;
use crate::{Error, MAX_CANDIDATES, MAX_ORDER};

/// How to decode. The default is order 2.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The most basis positions that are flipped at once, from 0 to [`MAX_ORDER`].
    pub order: usize,
    /// The widest vectors to use, in bits, which changes no result. The default is no limit. Below 256, only the
    /// instructions that the program was compiled for are used.
    pub max_vector_bits: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self::with_order(2)
    }
}

impl Settings {
    /// The settings for this order.
    pub fn with_order(order: usize) -> Self {
        Self { order, max_vector_bits: usize::MAX }
    }

    /// Refuses settings that suit no code.
    pub fn check(&self) -> Result<(), Error> {
        if self.order <= MAX_ORDER { Ok(()) } else { Err(Error::Order(self.order)) }
    }

    pub(crate) fn check_for(&self, tableau: &Tableau) -> Result<(), Error> {
        self.check()?;
        let dimension = tableau.basis.len();
        let patterns = (0..self.order).fold(1, |count, flips| {
            count * dimension.saturating_sub(flips) as u64 / (flips as u64 + 1)
        });
        if patterns * tableau.row_words().max(1) as u64 > MAX_CANDIDATES {
            return Err(Error::Candidates { order: self.order, dimension });
        }
        Ok(())
    }
}
