//! Exchanges the roles of vectors and lanes in a square of messages.

use fearless_simd::prelude::*;

use crate::vector::lanes::Lanes;

/// Writes lane `j` of `rows[i]` to lane `i` of `columns[j]`.
///
/// A square of 2^k lanes is transposed by k rounds of perfect shuffles. Two rounds at a time involve only four vectors,
/// which stay in registers.
#[inline(always)]
pub(super) fn transpose<L: Lanes>(rows: &[L::Vector], columns: &mut [L::Vector]) {
    let shuffles = L::LEN.ilog2();
    if shuffles % 2 == 1 {
        shuffle::<L>(rows, columns, L::LEN / 2);
    } else {
        shuffle_twice::<L>(Some(rows), columns, L::LEN / 4);
    }
    for done in (0..(shuffles - 1) / 2).rev() {
        shuffle_twice::<L>(None, columns, 1 << (2 * done));
    }
}

/// Interleaves the vectors that lie `distance` apart, which is half of their number.
#[inline(always)]
fn shuffle<L: Lanes>(rows: &[L::Vector], columns: &mut [L::Vector], distance: usize) {
    for i in 0..distance {
        (columns[i], columns[i + distance]) = rows[i].interleave(rows[i + distance]);
    }
}

/// Interleaves the vectors that lie twice `distance` apart, and then those `distance` apart. Without `rows`, it works
/// in place.
#[inline(always)]
fn shuffle_twice<L: Lanes>(rows: Option<&[L::Vector]>, columns: &mut [L::Vector], distance: usize) {
    for quad in 0..L::LEN / 4 {
        let first = quad + 3 * (quad & !(distance - 1));
        let [i, j, k, l] = [first, first + distance, first + 2 * distance, first + 3 * distance];
        let source = rows.unwrap_or(columns);
        let ((a, c), (b, d)) = (source[i].interleave(source[k]), source[j].interleave(source[l]));
        ((columns[i], columns[j]), (columns[k], columns[l])) = (a.interleave(b), c.interleave(d));
    }
}
