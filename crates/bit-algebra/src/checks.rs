//! Affine checks: the one form in which decoders see an outer code.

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
        let mut augmented = BitMatrix::from_rows(len.saturating_add(1), self.augmented_rows())?;
        let pivots = augmented.reduce();
        if pivots.last() == Some(&len) {
            return Err(Error::Contradiction);
        }
        BitMatrix::check_size(len - pivots.len(), len)?;
        // The word that has a one at `column`, and the pivot bits that cancel it. For the target's column, it is the
        // offset.
        let cancelling = |column: usize| {
            let mut word = BitVec::zeros(len)?;
            word.set(column, true);
            for (row, &pivot) in augmented.rows().iter().zip(&pivots) {
                word.set(pivot, row.get(column));
            }
            Ok(word)
        };
        let free = (0..len).filter(|column| pivots.binary_search(column).is_err());
        let basis = BitMatrix::from_rows(len, free.map(cancelling).collect::<Result<_, Error>>()?)?;
        Ok(AffineSpace { offset: cancelling(len)?, basis })
    }

    /// Each row, followed by its bit of the target.
    pub(crate) fn augmented_rows(&self) -> Vec<BitVec> {
        let rows = self.matrix.rows().iter().zip(self.target.iter());
        rows.map(|(row, sum)| row.iter().chain([sum]).collect()).collect()
    }
}
