//! OSD by the book: sort, eliminate, and weigh every pattern.

use bit_algebra::{BitMatrix, BitVec};

pub(super) fn distance(codeword: &BitVec, llrs: &[f32]) -> f64 {
    let wrong = codeword.iter().zip(llrs).filter(|(one, llr)| *one != (**llr < 0.0));
    wrong.map(|(_, llr)| f64::from(llr.abs())).sum()
}

/// `word` plus every sum of at most `order` of the rows.
pub(super) fn flipped(word: &BitVec, rows: &[BitVec], order: usize) -> Vec<BitVec> {
    let mut words = vec![word.clone()];
    for (index, row) in rows.iter().enumerate().filter(|_| order > 0) {
        let mut word = word.clone();
        word.xor(row).unwrap();
        words.extend(flipped(&word, &rows[index + 1..], order - 1));
    }
    words
}

/// Every codeword that a pass of this order on `soft` tries.
pub(super) fn candidates(
    generator: &BitMatrix,
    offset: &BitVec,
    soft: &[f32],
    order: usize,
) -> Vec<BitVec> {
    let length = soft.len();
    let mut positions: Vec<usize> = (0..length).collect();
    positions.sort_by(|&a, &b| soft[b].abs().total_cmp(&soft[a].abs()));
    let mut sorted = BitMatrix::from_fn(generator.rows().len(), length, |row, column| {
        generator.rows()[row].get(positions[column])
    })
    .unwrap();
    let pivots = sorted.reduce();
    let unsort = |sorted: &BitVec| {
        let mut row = BitVec::zeros(length).unwrap();
        for column in sorted.ones() {
            row.set(positions[column], true);
        }
        row
    };
    let rows: Vec<BitVec> = sorted.rows().iter().map(unsort).collect();
    let mut word = offset.clone();
    for (row, pivot) in rows.iter().zip(pivots) {
        if word.get(positions[pivot]) != (soft[positions[pivot]] < 0.0) {
            word.xor(row).unwrap();
        }
    }
    flipped(&word, &rows, order)
}

pub(super) fn nearest<'a>(words: &'a [BitVec], llrs: &[f32]) -> &'a BitVec {
    let distances = words.iter().map(|word| (distance(word, llrs), word));
    distances.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1
}
