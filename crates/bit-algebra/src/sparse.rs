//! Finds equivalent checks with fewer ones. Their graph has fewer short cycles, which helps message passing.

use crate::{AffineChecks, BitMatrix, BitVec};

/// About how many word operations the search for one row may take.
const EFFORT: usize = 1 << 16;
const MAX_ROUNDS: usize = 8;

/// A row, and what its sum must be.
type Check = (BitVec, bool);

impl AffineChecks {
    /// Equivalent checks with fewer ones.
    ///
    /// Each check is replaced by the lightest sum of itself and others, until nothing improves. That is the least
    /// possible weight for up to 16 independent checks on up to 128 bits, and a good guess beyond.
    pub fn sparsified(&self) -> Self {
        let mut checks = self.to_list();
        for _ in 0..MAX_ROUNDS {
            let mut improved = false;
            for index in 0..checks.len() {
                let lighter = lightest_sum(&checks, index, checks[index].0.weight(), &[]);
                improved |= lighter.map(|lighter| checks[index] = lighter).is_some();
            }
            if !improved {
                break;
            }
        }
        self.with_list(checks)
    }

    /// These checks, followed by one redundant check for each: a low-weight sum of that check and others.
    pub fn with_redundancy(&self) -> Self {
        let (given, mut checks) = (self.to_list(), self.to_list());
        for (index, check) in given.iter().enumerate() {
            let sum = lightest_sum(&given, index, usize::MAX, &checks);
            checks.push(sum.unwrap_or_else(|| check.clone()));
        }
        self.with_list(checks)
    }

    fn to_list(&self) -> Vec<Check> {
        self.matrix.rows.iter().cloned().zip(self.target.iter()).collect()
    }

    fn with_list(&self, checks: Vec<Check>) -> Self {
        let (rows, target) = checks.into_iter().unzip();
        Self { matrix: BitMatrix { rows, columns: self.word_len() }, target }
    }
}

/// The lightest sum of one check and some that follow it, if it weighs less than `bound` and is not `taken`.
fn lightest_sum(
    checks: &[Check],
    index: usize,
    mut bound: usize,
    taken: &[Check],
) -> Option<Check> {
    let (mut sum, mut best) = (checks[index].clone(), None);
    let affordable = (EFFORT / sum.0.words().len().clamp(1, EFFORT)).ilog2() as usize;
    let partners: Vec<&Check> =
        checks[index + 1..].iter().chain(&checks[..index]).take(affordable).collect();
    // In Gray-code order, each sum is one addition away from the last.
    for step in 1..1usize << partners.len() {
        let (row, target) = partners[step.trailing_zeros() as usize];
        sum.0.xor_equal_length(row);
        sum.1 ^= target;
        if sum.0.weight() < bound && !taken.contains(&sum) {
            (bound, best) = (sum.0.weight(), Some(sum.clone()));
        }
    }
    best
}
