//! Matrices over GF(2), and Gaussian elimination.

use crate::{BitVec, Error, check_size};

/// A matrix over GF(2), stored by rows.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BitMatrix {
    pub(crate) rows: Vec<BitVec>,
    pub(crate) columns: usize,
}

impl BitMatrix {
    /// The matrix of these rows, each of which must have `columns` bits.
    pub fn from_rows(columns: usize, rows: Vec<BitVec>) -> Result<Self, Error> {
        rows.iter().try_for_each(|row| row.expect_len(columns))?;
        Ok(Self { rows, columns })
    }

    /// The matrix whose entries `entry(row, column)` gives, up to [`MAX_BITS`](crate::MAX_BITS) of them.
    pub fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> bool,
    ) -> Result<Self, Error> {
        Self::check_size(rows, columns)?;
        let rows = (0..rows).map(|row| BitVec::from_fn(columns, |column| entry(row, column)));
        Ok(Self { rows: rows.collect::<Result<_, _>>()?, columns })
    }

    /// The rows, top to bottom.
    #[inline]
    pub fn rows(&self) -> &[BitVec] {
        &self.rows
    }

    /// The number of columns.
    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The number of ones.
    pub fn weight(&self) -> usize {
        self.rows.iter().map(BitVec::weight).sum()
    }

    /// Brings the matrix to reduced row echelon form, drops its zero rows, and returns each row's pivot column.
    pub fn reduce(&mut self) -> Vec<usize> {
        self.reduce_in_order(0..self.columns)
    }

    /// [`reduce`](Self::reduce), which looks for pivots in this order of all the columns.
    pub(crate) fn reduce_in_order(&mut self, columns: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut pivots = Vec::new();
        for column in columns {
            let rank = pivots.len();
            if rank == self.rows.len() {
                break;
            }
            let Some(found) = (rank..self.rows.len()).find(|&row| self.rows[row].get(column))
            else {
                continue;
            };
            self.rows.swap(rank, found);
            let pivot_row = std::mem::take(&mut self.rows[rank]);
            for row in self.rows.iter_mut().filter(|row| row.get(column)) {
                row.xor_equal_length(&pivot_row);
            }
            self.rows[rank] = pivot_row;
            pivots.push(column);
        }
        self.rows.truncate(pivots.len());
        pivots
    }

    /// Refuses a matrix that is too large. Even a row without columns counts, since it takes memory.
    pub(crate) fn check_size(rows: usize, columns: usize) -> Result<(), Error> {
        check_size(rows.saturating_mul(columns.max(8 * size_of::<BitVec>())))
    }
}
