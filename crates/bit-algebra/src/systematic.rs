//! Systematic encoding of the words that pass some checks.

use crate::{AffineChecks, BitMatrix, BitVec, Error, Scatter};

/// Copies a message to its places in a word, and computes the other bits so that the word passes some checks.
///
/// ```
/// use bit_algebra::{AffineChecks, BitMatrix, BitVec, SystematicEncoder};
///
/// // b0 + b1 = 1 and b1 + b2 + b3 = 0.
/// let matrix = BitMatrix::from_rows(4, vec!["1100".parse()?, "0111".parse()?])?;
/// let encoder = SystematicEncoder::new(&AffineChecks::new(matrix, "10".parse()?)?)?;
/// assert_eq!(encoder.message_places(), [0, 2]);
/// let mut word = BitVec::default();
/// encoder.encode_into(&"11".parse()?, &mut word)?;
/// assert_eq!(word.to_string(), "1011");
/// # Ok::<(), bit_algebra::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SystematicEncoder {
    message_places: Vec<usize>,
    scatter: Scatter,
    parity_bits: Vec<ParityBit>,
}

/// A bit that is `constant` plus a sum of message bits.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ParityBit {
    pub(crate) place: usize,
    pub(crate) summed: BitVec,
    pub(crate) constant: bool,
}

impl SystematicEncoder {
    /// The message takes the earliest places that it can, so each other bit depends on earlier bits alone.
    ///
    /// The message is shorter than the word by the rank of the checks. Checks that no word passes are refused.
    pub fn new(checks: &AffineChecks) -> Result<Self, Error> {
        let len = checks.word_len();
        let mut is_message = BitVec::from_fn(len, |_| true)?;
        let parity_bits = solve(checks, (0..len).rev())?;
        for bit in &parity_bits {
            is_message.set(bit.place, false);
        }
        let message_places: Vec<usize> = is_message.ones().collect();
        Ok(Self { scatter: Scatter::new(&message_places), message_places, parity_bits })
    }

    /// Bit `i` of the message goes to `places[i]`.
    ///
    /// The places are refused unless they are an information set: every message must fit exactly one word.
    pub fn with_message_at(checks: &AffineChecks, places: Vec<usize>) -> Result<Self, Error> {
        let mut is_parity = BitVec::from_fn(checks.word_len(), |_| true)?;
        if !places.iter().all(|&place| is_parity.set(place, false) == Some(true)) {
            return Err(Error::NotAnInformationSet);
        }
        let parity_bits = solve(checks, is_parity.ones().chain(places.iter().copied()))?;
        if !parity_bits.iter().map(|bit| bit.place).eq(is_parity.ones()) {
            return Err(Error::NotAnInformationSet);
        }
        Ok(Self { scatter: Scatter::new(&places), message_places: places, parity_bits })
    }

    /// Where in the word each bit of the message stands.
    #[inline]
    pub fn message_places(&self) -> &[usize] {
        &self.message_places
    }

    /// Writes the word that carries `message` into `word`, whose buffer is reused.
    #[inline]
    pub fn encode_into(&self, message: &BitVec, word: &mut BitVec) -> Result<(), Error> {
        message.expect_len(self.message_places.len())?;
        word.reset(self.word_len())?;
        word.edit_words(|words| self.scatter.spread(message.words(), words));
        for bit in &self.parity_bits {
            word.set(bit.place, bit.summed.dot(word) != bit.constant);
        }
        Ok(())
    }

    /// Extracts the message from `word`, whether or not the word passes the checks.
    #[inline]
    pub fn message_into(&self, word: &BitVec, message: &mut BitVec) -> Result<(), Error> {
        word.expect_len(self.word_len())?;
        message.reset(self.message_places.len())?;
        message.edit_words(|words| self.scatter.pack(word.words(), words));
        Ok(())
    }

    #[inline]
    fn word_len(&self) -> usize {
        self.message_places.len() + self.parity_bits.len()
    }
}

/// Solves the checks for as many bits as their rank, preferring those that come first in `order`.
pub(crate) fn solve(
    checks: &AffineChecks,
    order: impl Iterator<Item = usize>,
) -> Result<Vec<ParityBit>, Error> {
    let len = checks.word_len();
    let rows = checks.matrix.rows.iter().zip(checks.target.iter());
    let rows = rows.map(|(row, sum)| row.iter().chain([sum]).collect());
    let mut augmented = BitMatrix::from_rows(len.saturating_add(1), rows.collect())?;
    let pivots = augmented.reduce_in_order(order.chain([len]));
    if pivots.last() == Some(&len) {
        return Err(Error::Contradiction);
    }
    let parity_bit = |(mut summed, place): (BitVec, usize)| {
        let constant = summed.get(len);
        summed.truncate(len);
        summed.set(place, false);
        ParityBit { place, summed, constant }
    };
    Ok(augmented.rows.into_iter().zip(pivots).map(parity_bit).collect())
}
