//! Affine checks: the one form in which decoders see an outer code.

use crate::systematic::solve;
use crate::{BitMatrix, BitVec, Error};

/// The conditions `matrix · word = target`. A CRC, a parity-check bit and a masked CRC all have this form.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct AffineChecks {
    pub(crate) matrix: BitMatrix,
    pub(crate) target: BitVec,
}

/// The words `offset + any sum of rows of basis`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AffineSpace {
    /// One of the words.
    pub offset: BitVec,
    /// Independent rows that span the differences between words.
    pub basis: BitMatrix,
}

impl AffineChecks {
    /// One check for each row of `matrix`, whose sum must be that row's bit of `target`.
    pub fn new(matrix: BitMatrix, target: BitVec) -> Result<Self, Error> {
        target.expect_len(matrix.rows().len())?;
        Ok(Self { matrix, target })
    }

    /// One check for each row of `matrix`, whose sum must be zero.
    pub fn linear(matrix: BitMatrix) -> Self {
        Self { target: matrix.rows().iter().map(|_| false).collect(), matrix }
    }

    /// No checks at all, on words of `word_len` bits.
    pub fn none(word_len: usize) -> Self {
        Self::linear(BitMatrix { rows: Vec::new(), columns: word_len })
    }

    /// The number of checks.
    #[inline]
    pub fn len(&self) -> usize {
        self.target.len()
    }

    /// Whether there are no checks.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.target.is_empty()
    }

    /// The length of the words that are checked.
    #[inline]
    pub fn word_len(&self) -> usize {
        self.matrix.columns()
    }

    /// Which bits each check sums.
    #[inline]
    pub fn matrix(&self) -> &BitMatrix {
        &self.matrix
    }

    /// What each check's sum must be.
    #[inline]
    pub fn target(&self) -> &BitVec {
        &self.target
    }

    /// Whether `word` passes every check.
    #[inline]
    pub fn hold_for(&self, word: &BitVec) -> Result<bool, Error> {
        word.expect_len(self.word_len())?;
        Ok(self.matrix.rows().iter().zip(self.target.iter()).all(|(row, sum)| row.dot(word) == sum))
    }

    /// All the words that pass, unless their basis would have more than [`MAX_BITS`](crate::MAX_BITS).
    pub fn solutions(&self) -> Result<AffineSpace, Error> {
        let len = self.word_len();
        let parity_bits = solve(self, 0..len)?;
        BitMatrix::check_size(len - parity_bits.len(), len)?;
        let mut offset = BitVec::zeros(len)?;
        for bit in &parity_bits {
            offset.set(bit.place, bit.constant);
        }
        // A row of the basis has a one at a free place, and at each parity bit that sums this place.
        let row = |free: usize| {
            let mut row = BitVec::zeros(len)?;
            row.set(free, true);
            for bit in &parity_bits {
                row.set(bit.place, bit.summed.get(free));
            }
            Ok(row)
        };
        let is_free = |at: &usize| parity_bits.binary_search_by_key(at, |bit| bit.place).is_err();
        let rows = (0..len).filter(is_free).map(row).collect::<Result<_, Error>>()?;
        Ok(AffineSpace { offset, basis: BitMatrix { rows, columns: len } })
    }
}
