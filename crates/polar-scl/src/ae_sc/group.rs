//! The block-triangular affine group of a polar code, and one map from each class that SC can tell apart.
//!
//! A map multiplies the n binary digits of each position by an invertible matrix. The digits fall into *blocks* of
//! neighbouring digits, within which any such map keeps the code.
//!
//! Two kinds of map never change SC's result: shifts and additions of a lower digit to a higher one, and maps inside
//! the smaller *absorbed* blocks. So only block-diagonal matrices are drawn. Two matrices are in the same class if,
//! from the start of each absorbed block on, their columns span the same space.
//!
//! Sources: M. Geiselhart et al., "On the Automorphism Group of Polar Codes", 2021; Z. Ye et al., "The Complete
//! SC-Invariant Affine Automorphisms of Polar Codes", 2022.

use std::collections::HashSet;
use std::ops::Range;

use polar_code::PolarCode;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A permutation of the coded bits that maps codewords to codewords.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automorphism {
    columns: Vec<usize>,
}

impl Automorphism {
    /// The position whose bit moves to `position`, which must be below N.
    pub fn source(&self, position: usize) -> usize {
        // Row r of the transform is the product of the inverted digits that are 0 in r, so the matrix acts on the
        // inverted digits.
        let digits =
            self.columns.iter().enumerate().filter(|(digit, _)| position >> digit & 1 == 0);
        digits.fold((1 << self.columns.len()) - 1, |source, (_, column)| source ^ column)
    }
}

/// The block-triangular affine automorphisms of a polar code, found from its information set.
///
/// ```
/// use polar_scl::ae_sc::Group;
/// use polar_scl::polar_code::PolarCode;
///
/// let reed_muller = PolarCode::from_non_frozen(32, (0..32_usize).filter(|row| row.count_ones() >= 3))?;
/// let group = Group::of(&reed_muller);
/// assert_eq!((group.block_sizes(), group.classes()), (vec![5], 3255));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    stages: usize,
    blocks: Vec<Range<usize>>,
    absorbed: Vec<Range<usize>>,
}

impl Group {
    /// The group of `code`, whatever its information set.
    pub fn of(code: &PolarCode) -> Self {
        let mix = |low: usize| can_add(code, low, low + 1) && can_add(code, low + 1, low);
        Self {
            stages: code.stages(),
            blocks: runs(code.stages(), mix),
            absorbed: runs(code.stages(), |low| mix(low) && sc_ignores_mixing(code, low)),
        }
    }

    /// The sizes of the diagonal blocks, from the least significant digit up.
    pub fn block_sizes(&self) -> Vec<usize> {
        self.blocks.iter().map(Range::len).collect()
    }

    /// How many maps SC can tell apart, the identity included.
    pub fn classes(&self) -> u128 {
        // A block of s digits has (2 − 1)(4 − 1)...(2^s − 1) classes if none is absorbed.
        let flags =
            |block: &Range<usize>| (1..=block.len()).map(|s| (1 << s) - 1).product::<u128>();
        self.blocks.iter().map(flags).product::<u128>()
            / self.absorbed.iter().map(flags).product::<u128>()
    }

    /// Returns `count` maps of different classes, the identity first. If there are fewer classes, it returns one map of
    /// each.
    ///
    /// The maps are drawn at random from a fixed seed, so a larger count only adds maps.
    pub fn representatives(&self, count: usize) -> Vec<Automorphism> {
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        let identity: Vec<usize> = (0..self.stages).map(|digit| 1 << digit).collect();
        let drawn = std::iter::repeat_with(|| self.draw(&mut rng));
        let mut seen = HashSet::new();
        let matrices = [identity].into_iter().chain(drawn);
        matrices
            .filter(|columns| self.class_of(columns).is_some_and(|class| seen.insert(class)))
            .take(self.classes().min(count as u128) as usize)
            .map(|columns| Automorphism { columns })
            .collect()
    }

    /// The columns of a block-diagonal matrix, which may be singular.
    fn draw(&self, rng: &mut ChaCha8Rng) -> Vec<usize> {
        let blocks = self.blocks.iter().flat_map(|block| block.clone().map(move |_| block));
        blocks.map(|block| rng.random_range(1..1_usize << block.len()) << block.start).collect()
    }

    /// The reduced bases of the spaces that define a matrix's class, or `None` if it is singular.
    fn class_of(&self, columns: &[usize]) -> Option<Vec<usize>> {
        let (mut basis, mut class) = (Vec::new(), Vec::new());
        for block in self.absorbed.iter().rev() {
            for &column in &columns[block.clone()] {
                // XOR with a basis vector gives a smaller number exactly when it clears that vector's highest digit.
                let new = basis.iter().fold(column, |rest: usize, old| rest.min(rest ^ old));
                if new == 0 {
                    return None;
                }
                basis.iter_mut().for_each(|old| *old = (*old ^ new).min(*old));
                basis.push(new);
            }
            basis.sort_unstable();
            class.extend(&basis);
        }
        Some(class)
    }
}

/// Splits the digits into runs. `joins(low)` tells whether `low` and `low + 1` are in the same one.
fn runs(stages: usize, joins: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let mut start = 0;
    let ends = (1..=stages).filter(|&end| end == stages || !joins(end - 1));
    ends.map(|end| std::mem::replace(&mut start, end)..end).collect()
}

/// Whether adding digit `from` to digit `to` keeps the code. Each non-frozen row with a 0 in digit `to` then gains the
/// row that has a 1 there and a 0 in digit `from`, which must not be frozen.
fn can_add(code: &PolarCode, from: usize, to: usize) -> bool {
    let mut changed = code.non_frozen().iter().filter(|&row| row >> to & 1 == 0);
    changed.all(|row| !code.is_frozen((row | 1 << to) & !(1 << from)))
}

/// Whether SC's result stays the same when the digits `low` and `low + 1` are mixed.
///
/// These two digits number the quarters of a node. SC ignores the order of the quarters if every such node is a
/// repetition or a single parity check of its quarters.
fn sc_ignores_mixing(code: &PolarCode, low: usize) -> bool {
    let quarter = 1 << low;
    (0..code.length()).step_by(4 * quarter).all(|first| {
        (first..first + 3 * quarter).all(|row| code.is_frozen(row))
            || (first + quarter..first + 4 * quarter).all(|row| !code.is_frozen(row))
    })
}
