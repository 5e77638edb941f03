//! A checked code as a linear code, with a weight for each position.

use bit_algebra::{BitMatrix, BitVec};
use polar_code::{CheckedCode, transform};

use crate::{Error, MAX_SEARCH_LENGTH};

/// The linear code of the differences between codewords. It does not depend on the targets of affine checks.
pub(super) struct LinearCode {
    /// A basis before the polar transform, in reduced row echelon form.
    pub inputs: BitMatrix,
    /// The pivot position of each row of `inputs`. Every other position is frozen, to zero or to a sum of earlier bits.
    pub free_positions: Vec<usize>,
    /// The codeword of each input.
    pub generator: Vec<BitVec>,
    /// How often each position is sent. `None` where every codeword has a zero, as after shortening.
    pub copies: Vec<Option<usize>>,
}

impl LinearCode {
    pub fn new(code: &CheckedCode, copies: Option<&[usize]>) -> Result<Self, Error> {
        let length = code.polar().length();
        if length > MAX_SEARCH_LENGTH {
            return Err(Error::TooLong(length));
        }
        if let Some(found) = copies.map(<[_]>::len).filter(|&found| found != length) {
            return Err(Error::Copies { expected: length, found });
        }
        let inputs = code.generator()?.0.rows().iter().cloned().map(transformed).collect();
        let mut inputs = BitMatrix::from_rows(length, inputs).expect("the rows are codewords");
        let free_positions = inputs.reduce();
        let generator: Vec<BitVec> = inputs.rows().iter().cloned().map(transformed).collect();
        let copies = (0..length).map(|position| {
            let is_used = generator.iter().any(|row| row.get(position));
            is_used.then(|| copies.map_or(1, |copies| copies[position]))
        });
        let code = Self { copies: copies.collect(), inputs, free_positions, generator };
        if code.sent_rank() < code.dimension() { Err(Error::Ambiguous) } else { Ok(code) }
    }

    pub fn length(&self) -> usize {
        self.copies.len()
    }

    pub fn dimension(&self) -> usize {
        self.generator.len()
    }

    /// The positions that tell codewords apart at the receiver, each with its number of copies.
    pub fn sent(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let positions = self.copies.iter().enumerate();
        positions.filter_map(|(position, copies)| Some((position, copies.filter(|&n| n > 0)?)))
    }

    fn sent_rank(&self) -> usize {
        if !self.copies.contains(&Some(0)) {
            return self.dimension();
        }
        let sent_bits = |row: &BitVec| self.sent().map(|(position, _)| row.get(position)).collect();
        let rows = self.generator.iter().map(sent_bits).collect();
        BitMatrix::from_rows(self.sent().count(), rows).expect("the rows are alike").reduce().len()
    }
}

/// The polar transform of `word`, which must have the length of a code.
pub(super) fn transformed(mut word: BitVec) -> BitVec {
    transform(&mut word).expect("the word has a code's length");
    word
}
