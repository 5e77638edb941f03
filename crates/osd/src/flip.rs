//! Flips of basis positions, and patterns of them.

use crate::MAX_ORDER;

/// The flip of one basis position. It is packed into an integer that sorts flips by cost and then by row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Flip(i64);

impl Flip {
    pub(crate) const NEVER: Self = Self::new(f32::INFINITY, 0);

    #[inline(always)]
    pub(crate) const fn new(cost: f32, row: usize) -> Self {
        Self((Self::mirror_negatives(cost.to_bits() as i32) as i64) << 32 | row as i64)
    }

    /// What the flip adds to the distance at its position. That is negative if it undoes a disagreement with the
    /// channel.
    #[inline(always)]
    pub(crate) fn cost(self) -> f64 {
        f32::from_bits(Self::mirror_negatives((self.0 >> 32) as i32) as u32).into()
    }

    #[inline(always)]
    pub(crate) fn row(self) -> usize {
        self.0 as u32 as usize
    }

    /// Maps a float's bit pattern to an integer that sorts as the float does. The map is its own inverse.
    #[inline(always)]
    const fn mirror_negatives(bits: i32) -> i32 {
        bits ^ (bits >> 31 & i32::MAX)
    }
}

/// A set of flips, each given by its index in the sorted list.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pattern {
    pub(crate) flips: [u16; MAX_ORDER],
    pub(crate) len: usize,
}

impl Pattern {
    #[inline(always)]
    pub(crate) fn with(mut self, flip: usize) -> Self {
        self.flips[self.len] = flip as u16;
        self.len += 1;
        self
    }
}
