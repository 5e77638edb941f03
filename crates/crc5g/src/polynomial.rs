//! A CRC with any generator polynomial, computed a byte at a time.
//!
//! Source: D. V. Sarwate, "Computation of cyclic redundancy checks via table look-up", Commun. ACM, 1988.

use std::cell::LazyCell;
use std::fmt;

use bit_algebra::{AffineChecks, BitMatrix, BitVec};

/// The generator polynomial of a CRC of 1 to 32 bits.
///
/// The register starts at zero, with no reflection and no final inversion. As text it is `WIDTH:0xPOLY`, or the name of
/// a [`Crc`](crate::Crc).
///
/// ```
/// use crc5g::Polynomial;
///
/// // x^8 + x^7 + x^6 + x^4 + x^2 + 1
/// let crc: Polynomial = "8:0xD5".parse()?;
/// assert_eq!(crc, Polynomial::new(8, 0xD5)?);
/// assert_eq!(crc.parity(&"1".parse()?).to_string(), "11010101");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Polynomial {
    width: usize,
    /// The highest power sits in bit 0, which is where `BitVec` keeps a string's first bit.
    taps: u32,
    /// For each value of the register's low byte, the register after eight shifts with zero input.
    byte_steps: [u32; 256],
}

/// Why a generator polynomial was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PolynomialError {
    /// The text is neither a name nor `WIDTH:0xPOLY`.
    #[error(
        "a CRC is crc6, crc11, crc16, crc24a, crc24b, crc24c, \
         or any polynomial as WIDTH:0xPOLY without its leading 1, such as 8:0xD5"
    )]
    Syntax,
    /// The width is out of range.
    #[error("a CRC has 1 to 32 bits, not {0}")]
    Width(usize),
    /// The coefficients are zero, or do not fit the width.
    #[error(
        "the polynomial of a {0}-bit CRC is from 0x1 to {largest:#X}: \
         write it without its leading 1, as 8:0xD5 for x^8 + x^7 + x^6 + x^4 + x^2 + 1",
        largest = (1u64 << (*.0).min(32)) - 1
    )]
    Coefficients(usize),
}

impl Polynomial {
    /// x^`width` plus the `coefficients`, whose bit `i` is that of x^i.
    ///
    /// It refuses a width outside 1 to 32, and coefficients that are zero or do not fit in that width.
    pub fn new(width: usize, coefficients: u32) -> Result<Self, PolynomialError> {
        if !(1..=32).contains(&width) {
            return Err(PolynomialError::Width(width));
        }
        if !(1..1 << width).contains(&u64::from(coefficients)) {
            return Err(PolynomialError::Coefficients(width));
        }
        Ok(Self::tabulated(width, coefficients))
    }

    pub(crate) const fn tabulated(width: usize, coefficients: u32) -> Self {
        let taps = coefficients.reverse_bits() >> (32 - width);
        let mut polynomial = Self { width, taps, byte_steps: [0; 256] };
        let mut byte = 0;
        while byte < 256 {
            let (mut state, mut shifts) = (byte as u32, 0);
            while shifts < 8 {
                state = polynomial.shift(state, false);
                shifts += 1;
            }
            polynomial.byte_steps[byte] = state;
            byte += 1;
        }
        polynomial
    }

    /// The number of parity bits, which is the degree.
    #[inline]
    pub fn width(&self) -> usize {
        self.width
    }

    /// Bit `i` is the coefficient of x^i. The leading 1 is left out.
    pub fn coefficients(&self) -> u32 {
        self.taps.reverse_bits() >> (32 - self.width)
    }

    /// The parity bits of `message`, in the order in which they follow it.
    pub fn parity(&self, message: &BitVec) -> BitVec {
        let remainder = self.remainder(message, message.len());
        (0..self.width).map(|index| remainder >> index & 1 == 1).collect()
    }

    /// Appends to `message` its parity bits.
    pub fn append(&self, message: &mut BitVec) {
        message.push_word(self.remainder(message, message.len()).into(), self.width);
    }

    /// Whether `word` is a message followed by its parity bits.
    pub fn passes(&self, word: &BitVec) -> bool {
        let Some(message_len) = word.len().checked_sub(self.width) else { return false };
        u64::from(self.remainder(word, message_len)) == word.word_from(message_len)
    }

    /// The systematic checks on a message of `message_len` bits followed by its parity: check `i` gives parity bit `i`.
    ///
    /// A matrix of more than [`bit_algebra::MAX_BITS`] is refused. Eight million message bits are within that.
    pub fn checks(&self, message_len: usize) -> Result<AffineChecks, bit_algebra::Error> {
        // `impulses[z]` is the parity of a single one followed by z zeros. It is lazy so that a huge size is refused
        // first.
        let impulses = LazyCell::new(|| {
            let next = |&state: &u32| Some(self.shift(state, false));
            let impulses = std::iter::successors(Some(self.shift(0, true)), next);
            impulses.take(message_len).collect::<Vec<u32>>()
        });
        let entry = |row: usize, column: usize| match column.checked_sub(message_len) {
            Some(parity_bit) => parity_bit == row,
            None => impulses[message_len - 1 - column] >> row & 1 == 1,
        };
        let word_len = message_len.saturating_add(self.width);
        BitMatrix::from_fn(self.width, word_len, entry).map(AffineChecks::linear)
    }

    const fn shift(&self, state: u32, bit: bool) -> u32 {
        if (state & 1 == 1) != bit { state >> 1 ^ self.taps } else { state >> 1 }
    }

    /// The parity of the first `len` of the `bits`. The table takes eight steps of this loop at a time:
    ///
    /// ```text
    /// for i in 0..len: state = shift(state, bits[i])
    /// ```
    fn remainder(&self, bits: &BitVec, len: usize) -> u32 {
        let bytes = (0..len / 8).map(|index| (bits.words()[index / 8] >> (8 * (index % 8))) as u8);
        let state = bytes.fold(0, |state: u32, byte| {
            state >> 8 ^ self.byte_steps[usize::from(state as u8 ^ byte)]
        });
        (len - len % 8..len).fold(state, |state, index| self.shift(state, bits.get(index)))
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Polynomial({}, {:#X})", self.width, self.coefficients())
    }
}
