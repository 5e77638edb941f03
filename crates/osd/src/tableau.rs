//! A systematic generator, and the exchanges that move it to the most reliable basis.

use bit_algebra::BitMatrix;
use fearless_simd::prelude::*;

/// The most 64-bit lanes that a vector has.
pub(crate) const MAX_LANES: usize = 8;

/// A bit matrix stored as planes. Plane `w` holds the `w`th 64 bits of every row, so a vector spans several rows.
#[derive(Clone, Debug)]
pub(crate) struct Planes {
    words: Vec<u64>,
    height: usize,
}

impl Planes {
    /// Zeros, with spare rows up to a whole number of vectors.
    pub(crate) fn zeros(rows: usize, columns: usize) -> Self {
        let height = rows.max(1).next_multiple_of(MAX_LANES);
        Self { words: vec![0; height * columns.div_ceil(64)], height }
    }

    #[inline(always)]
    pub(crate) fn plane(&self, word: usize) -> &[u64] {
        &self.words[word * self.height..][..self.height]
    }

    #[inline(always)]
    pub(crate) fn plane_mut(&mut self, word: usize) -> &mut [u64] {
        &mut self.words[word * self.height..][..self.height]
    }
}

/// A generator without its identity part. Row `r` tells which `redundant` positions change with `basis[r]`.
#[derive(Clone, Debug)]
pub(crate) struct Tableau {
    pub(crate) basis: Vec<usize>,
    pub(crate) redundant: Vec<usize>,
    pub(crate) rows: Planes,
    /// For each row, its position's [`rank`] plus the row's index.
    keys: Vec<u64>,
}

/// The low bits of a key, which hold the row.
const ROW_BITS: u64 = 0xFFFF;

/// A key that sorts positions by reliability. Of two equally reliable positions, the earlier has the higher key.
#[inline(always)]
fn rank(soft: &[f32], position: usize) -> u64 {
    u64::from(soft[position].abs().to_bits()) << 32 | u64::from(!(position as u16)) << 16
}

impl Tableau {
    pub(crate) fn new(generator: &BitMatrix) -> Self {
        let mut systematic = generator.clone();
        let basis = systematic.reduce();
        let redundant: Vec<usize> = (0..generator.columns())
            .filter(|column| basis.binary_search(column).is_err())
            .collect();
        let mut rows = Planes::zeros(basis.len(), redundant.len());
        for (row, bits) in systematic.rows().iter().enumerate() {
            for (column, &position) in redundant.iter().enumerate() {
                rows.plane_mut(column / 64)[row] |= u64::from(bits.get(position)) << (column % 64);
            }
        }
        Self { keys: vec![0; rows.height], basis, redundant, rows }
    }

    /// The number of words in a row.
    #[inline(always)]
    pub(crate) fn row_words(&self) -> usize {
        self.redundant.len().div_ceil(64)
    }

    /// Copies `other`, a tableau of the same code, without allocating.
    pub(crate) fn reset_to(&mut self, other: &Self) {
        self.basis.copy_from_slice(&other.basis);
        self.redundant.copy_from_slice(&other.redundant);
        self.rows.words.copy_from_slice(&other.rows.words);
    }

    /// Moves to the most reliable basis, which is the one that sorting and Gaussian elimination would find.
    ///
    /// ```text
    /// for each redundant position:
    ///     weakest = the least reliable of the basis positions whose sum it is
    ///     if it is more reliable than weakest: exchange the two
    /// ```
    ///
    /// A redundant position and those basis positions form a circuit, and the least reliable member of a circuit is
    /// never in the best basis. So one look at each column is enough, in any order.
    #[inline(always)]
    pub(crate) fn choose_basis<S: Simd>(&mut self, simd: S, soft: &[f32]) {
        for (row, (key, &position)) in self.keys.iter_mut().zip(&self.basis).enumerate() {
            *key = rank(soft, position) | row as u64;
        }
        for column in 0..self.redundant.len() {
            let challenger = rank(soft, self.redundant[column]);
            let weakest = self.weakest_key(simd, column);
            if weakest < challenger {
                self.exchange(simd, weakest, challenger, column);
            }
        }
    }

    /// The least key among the rows that have a one in `column`.
    #[inline(always)]
    fn weakest_key<S: Simd>(&self, simd: S, column: usize) -> u64 {
        let (lanes, bit) = (S::u64s::LEN, 1 << (column % 64));
        let words = self.rows.plane(column / 64).chunks_exact(lanes);
        let mut weakest = S::u64s::splat(simd, u64::MAX);
        for (words, keys) in words.zip(self.keys.chunks_exact(lanes)) {
            let has_one = (S::u64s::from_slice(simd, words) & bit).simd_eq(bit);
            weakest = has_one.select(weakest.min(S::u64s::from_slice(simd, keys)), weakest);
        }
        weakest.reduce_min()
    }

    /// Swaps the positions of `column` and of the row that has `key`, where the tableau has a one.
    ///
    /// That row is added to the other rows that have a one in the column, except in the column itself.
    #[inline(always)]
    fn exchange<S: Simd>(&mut self, simd: S, key: u64, new_rank: u64, column: usize) {
        let (lanes, height, bit) = (S::u64s::LEN, self.rows.height, 1 << (column % 64));
        let row = (key & ROW_BITS) as usize;
        let (before, rest) = self.rows.words.split_at_mut(column / 64 * height);
        let (pivot_plane, after) = rest.split_at_mut(height);
        for plane in before.chunks_mut(height).chain(after.chunks_mut(height)) {
            let pivot = plane[row];
            for (slice, pivot_plane) in
                plane.chunks_exact_mut(lanes).zip(pivot_plane.chunks_exact(lanes))
            {
                let words = S::u64s::from_slice(simd, slice);
                let has_one = (S::u64s::from_slice(simd, pivot_plane) & bit).simd_eq(bit);
                has_one.select(words ^ pivot, words).store_slice(slice);
            }
            plane[row] = pivot;
        }
        // This plane and the keys are read next. They are written as whole vectors, since a write to one lane would
        // stall that read.
        let (pivot, new_key) =
            (pivot_plane[row] ^ bit, S::u64s::splat(simd, new_rank | row as u64));
        for (pivot_plane, slice) in
            pivot_plane.chunks_exact_mut(lanes).zip(self.keys.chunks_exact_mut(lanes))
        {
            let (words, keys) =
                (S::u64s::from_slice(simd, pivot_plane), S::u64s::from_slice(simd, slice));
            let (has_one, is_pivot) = ((words & bit).simd_eq(bit), keys.simd_eq(key));
            (has_one & !is_pivot).select(words ^ pivot, words).store_slice(pivot_plane);
            is_pivot.select(new_key, keys).store_slice(slice);
        }
        std::mem::swap(&mut self.basis[row], &mut self.redundant[column]);
    }
}
