//! Lists of 9 to 32 paths. One frame fills at most four vectors, so shuffles can still reach every lane.
//!
//! A fork replaces few paths, so the fastest way is to find them one at a time. Among ties, the first lane is taken.
//!
//! ```text
//! while the best child is better than the worst path:
//!     the child takes that path's lane
//! ```

use std::marker::PhantomData;

use fearless_simd::prelude::*;

use super::layout::{LaneLayout, PathGroupOf};
use super::vector::{Vector, bytes_of};

/// The longest list that this layout takes.
pub(crate) const MAX_MEDIUM: usize = 32;

/// `WIDTH` vectors of type `V`: 1, 2 or 4.
#[derive(Clone, Copy)]
pub(crate) struct MediumList<S, V, const WIDTH: usize>(S, PhantomData<V>);

impl<S: Simd, V: Vector<S>, const WIDTH: usize> LaneLayout for MediumList<S, V, WIDTH> {
    type Simd = S;
    type Floats = V;
    type Scratch = ();

    const IS_LIST: bool = true;

    #[inline(always)]
    fn simd(self) -> S {
        self.0
    }

    fn scratch(self) {}

    #[inline(always)]
    fn width(self) -> usize {
        WIDTH
    }

    #[inline(always)]
    fn frame_lanes(self) -> usize {
        WIDTH * V::LEN
    }

    fn address(self, lane: usize) -> u32 {
        bytes_of(lane)
    }

    #[inline(always)]
    fn gather<const ROWS: usize>(
        self,
        (): &mut (),
        _sources: usize,
        source: impl Fn(usize) -> [V::Bits; ROWS],
        origins: &[V::Bits],
        mut sink: impl FnMut(usize, [V::Bits; ROWS]),
    ) {
        let mut table = [[self.bits(0); WIDTH]; ROWS];
        for group in 0..WIDTH {
            for (row, &vector) in table.iter_mut().zip(&source(group)) {
                row[group] = vector;
            }
        }
        for (group, &origin) in origins[..WIDTH].iter().enumerate() {
            let mut rows = [self.bits(0); ROWS];
            for (gathered, row) in rows.iter_mut().zip(&table) {
                *gathered = V::shuffle(row, origin);
            }
            sink(group, rows);
        }
    }

    #[inline(always)]
    fn fork(self, (): &mut (), groups: &mut [PathGroupOf<Self>], origins: &mut [V::Bits]) -> bool {
        let (groups, origins) = (&mut groups[..WIDTH], &mut origins[..WIDTH]);
        let (mut metrics, mut children) = ([self.floats(0.0); WIDTH], [self.floats(0.0); WIDTH]);
        let mut parents = [self.bits(0); WIDTH];
        for (index, group) in groups.iter().enumerate() {
            (metrics[index], children[index]) = (group.metric, group.child_metric);
        }
        let mut has_forked = false;
        loop {
            let (mut worst, mut best) = (metrics[0], children[0]);
            for index in 1..WIDTH {
                (worst, best) = (worst.max(metrics[index]), best.min(children[index]));
            }
            let (worst, best) = (worst.reduce_max(), best.reduce_min());
            if best >= worst {
                break;
            }
            has_forked = true;
            let (winner, loser) = (find(&children, best), find(&metrics, worst));
            for index in 0..WIDTH {
                let lanes = V::Bits::from_fn(self.0, |lane| (index * V::LEN + lane) as u32);
                let (wins, loses) = (lanes.simd_eq(winner), lanes.simd_eq(loser));
                children[index] = wins.select(self.floats(worst), children[index]);
                metrics[index] = loses.select(self.floats(best), metrics[index]);
                parents[index] = loses.select(self.bits(bytes_of(winner as usize)), parents[index]);
            }
        }
        if has_forked {
            let (mut flips, mut earlier) = ([self.bits(0); WIDTH], [self.bits(0); WIDTH]);
            for (index, group) in groups.iter().enumerate() {
                (flips[index], earlier[index]) = (group.child_flips, origins[index]);
            }
            for (index, (group, &parent)) in groups.iter_mut().zip(&parents).enumerate() {
                // No address is zero, so zero marks the lanes whose path stays.
                let stays = parent.simd_eq(0);
                (group.metric, group.child_metric) = (metrics[index], children[index]);
                group.flips = stays.select(group.flips, V::shuffle(&flips, parent));
                origins[index] = stays.select(earlier[index], V::shuffle(&earlier, parent));
            }
        }
        has_forked
    }
}

impl<S, V, const WIDTH: usize> MediumList<S, V, WIDTH> {
    pub(crate) fn new(simd: S) -> Self {
        Self(simd, PhantomData)
    }
}

/// The first lane that holds `value`.
#[inline(always)]
fn find<S: Simd, V: Vector<S>>(vectors: &[V], value: f32) -> u32 {
    let mut matches = 0;
    for (index, vector) in vectors.iter().enumerate() {
        matches |= vector.simd_eq(value).to_bitmask() << (index * V::LEN);
    }
    matches.trailing_zeros()
}
