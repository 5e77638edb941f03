//! Systematic encoding, for any information set A.
//!
//! On A, the codeword is `u_A · G_AA`. So the bits `w` stand there if `u_A = w · G_AA⁻¹`. If A is domination contiguous,
//! as the usual constructions make it, `G_AA` is its own inverse. Otherwise a higher power of it is.
//!
//! Sources: E. Arıkan, "Systematic polar coding", IEEE Commun. Lett., 2011. G. Sarkis, I. Tal, P. Giard, A. Vardy,
//! C. Thibeault and W. J. Gross, "Flexible and low-complexity encoding and decoding of systematic polar codes", IEEE
//! Trans. Commun., 2016.

use bit_algebra::BitVec;

use crate::transform::transform_words;
use crate::{Error, PolarCode};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Systematic {
    code: PolarCode,
    /// The power of `G_AA` that is its inverse.
    inverse_power: usize,
}

impl Systematic {
    pub(crate) fn new(code: &PolarCode) -> Self {
        // G_AA = I + M, where each factor M lowers the weight of an index, and (I + M)^p = I + M^p for p = 2, 4, 8, ...
        let weights = || code.non_frozen().iter().map(|position| position.count_ones() as usize);
        let levels = weights().max().unwrap_or(0) - weights().min().unwrap_or(0) + 1;
        let period = if is_domination_contiguous(code) { 2 } else { levels.next_power_of_two() };
        Self { code: code.clone(), inverse_power: period - 1 }
    }

    #[inline]
    pub(crate) fn apply(&self, bits: &mut BitVec) -> Result<(), Error> {
        (0..self.inverse_power).try_for_each(|_| multiply(&self.code, bits))
    }

    #[inline]
    pub(crate) fn undo(&self, bits: &mut BitVec) -> Result<(), Error> {
        multiply(&self.code, bits)
    }

    /// `G_AA · check`. Reversing the order of the positions transposes G.
    pub(crate) fn check_on_input(&self, check: &BitVec) -> Result<BitVec, Error> {
        let length = self.code.length();
        let mirrored = self.code.non_frozen().iter().map(|position| length - 1 - position);
        let mut reversed = check.iter().rev().collect();
        multiply(&PolarCode::from_non_frozen(length, mirrored)?, &mut reversed)?;
        Ok(reversed.iter().rev().collect())
    }
}

/// Multiplies the K `bits` by `G_AA`: it encodes them, and keeps the coded bits on A. The codeword is built at the end
/// of the buffer of `bits`, so only the first call allocates.
#[inline]
fn multiply(code: &PolarCode, bits: &mut BitVec) -> Result<(), Error> {
    let data_words = bits.words().len();
    bits.resize(64 * data_words + code.length())?;
    bits.edit_words(|words| {
        let (data, codeword) = words.split_at_mut(data_words);
        code.scatter.spread(data, codeword);
        transform_words(codeword);
        data.fill(0);
        code.scatter.pack(codeword, data);
    });
    bits.truncate(code.dimension());
    Ok(())
}

/// Whether no frozen position lies between two information positions, where `i` is below `j` if `i & j == i`.
fn is_domination_contiguous(code: &PolarCode) -> bool {
    let mut is_above: Vec<bool> = (0..code.length()).map(|index| !code.is_frozen(index)).collect();
    let mut is_below = is_above.clone();
    for bit in (0..code.stages()).map(|stage| 1 << stage) {
        for low in (0..code.length()).filter(|low| low & bit == 0) {
            is_above[low | bit] |= is_above[low];
            is_below[low] |= is_below[low | bit];
        }
    }
    !code.frozen().any(|position| is_above[position] && is_below[position])
}
