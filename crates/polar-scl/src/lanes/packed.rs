//! Short lists: each vector holds the whole lists of one or more frames.
//!
//! A fork compares all pairs of lanes, so that it needs no loop over the replacements. For each frame, it computes:
//!
//! ```text
//! rank the paths from worst to best, and the children from best to worst, with ties in the order of the lanes
//! for each path: if the child of the same rank is better, that child takes the path's lane
//! ```

use std::marker::PhantomData;

use fearless_simd::prelude::*;

use super::layout::{LaneLayout, PathGroupOf};
use super::vector::{BLOCK, BYTE_STEP, Vector, bytes_of};

/// The longest list that this layout takes. The numbers of its lanes fill 32 bits, at four bits each.
pub(crate) const MAX_PACKED: usize = 8;

/// `WIDTH` vectors of type `V`, in which each frame has `PATHS` lanes.
#[derive(Clone, Copy)]
pub(crate) struct PackedLists<S, V, const PATHS: usize, const WIDTH: usize>(S, PhantomData<V>);

impl<S: Simd, V: Vector<S>, const PATHS: usize, const WIDTH: usize> LaneLayout
    for PackedLists<S, V, PATHS, WIDTH>
{
    type Simd = S;
    type Floats = V;

    type Scratch = ();

    const IS_LIST: bool = PATHS > 1;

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
        PATHS
    }

    /// The indices of the lane's bytes within the block or vector that one shuffle spans.
    #[inline(always)]
    fn address(self, lane: usize) -> u32 {
        bytes_of(lane % if PATHS <= BLOCK { BLOCK } else { V::LEN })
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
        for (group, &origin) in origins[..WIDTH].iter().enumerate() {
            let mut rows = source(group);
            for row in &mut rows {
                *row = Self::read(*row, origin);
            }
            sink(group, rows);
        }
    }

    #[inline(always)]
    fn least_of_frames(self, values: V) -> V {
        if const { PATHS == 1 } {
            return values;
        }
        V::from_bits(Self::fold(
            values.to_bits(),
            #[inline(always)]
            |a, b| V::from_bits(a).min(V::from_bits(b)).to_bits(),
        ))
    }

    #[inline(always)]
    fn fork(self, (): &mut (), groups: &mut [PathGroupOf<Self>], origins: &mut [V::Bits]) -> bool {
        if const { PATHS == 1 } {
            return false;
        }
        let mut any_wins = V::Mask::splat(self.0, false);
        for group in &groups[..WIDTH] {
            let worst = Self::fold(
                group.metric.to_bits(),
                #[inline(always)]
                |a, b| V::from_bits(a).max(V::from_bits(b)).to_bits(),
            );
            any_wins |= group.child_metric.simd_lt(V::from_bits(worst));
        }
        if !any_wins.any_true() {
            return false;
        }
        for (group, origin) in groups[..WIDTH].iter_mut().zip(origins) {
            let rival = self.rivals(group);
            let child = V::from_bits(Self::read(group.child_metric.to_bits(), rival));
            let wins = child.simd_lt(group.metric);
            (group.metric, group.child_metric) = (group.metric.min(child), group.metric.max(child));
            group.flips = wins.select(Self::read(group.child_flips, rival), group.flips);
            *origin = wins.select(Self::read(*origin, rival), *origin);
        }
        true
    }
}

impl<S: Simd, V: Vector<S>, const PATHS: usize, const WIDTH: usize>
    PackedLists<S, V, PATHS, WIDTH>
{
    pub(crate) fn new(simd: S) -> Self {
        Self(simd, PhantomData)
    }

    #[inline(always)]
    fn read(row: V::Bits, addresses: V::Bits) -> V::Bits {
        if const { PATHS == 1 } {
            row
        } else if const { PATHS <= BLOCK } {
            V::shuffle_blocks(row, addresses)
        } else {
            V::shuffle(&[row], addresses)
        }
    }

    /// For each path, the address of the child of the same rank.
    ///
    /// Each child writes its lane's number into four bits of a shared table, at the place of its rank. Each path then
    /// reads the table at the place of its own rank.
    #[inline(always)]
    fn rivals(self, group: &PathGroupOf<Self>) -> V::Bits {
        let child_ranks = self.ranks(group.child_metric.to_bits());
        let path_ranks = self.ranks(!group.metric.to_bits());
        let paths = V::Bits::from_fn(self.0, |lane| (lane % PATHS) as u32);
        let by_rank = Self::fold(
            paths << (child_ranks << 2 & 31),
            #[inline(always)]
            |a, b| a | b,
        );
        let firsts = V::Bits::from_fn(self.0, |lane| self.address(lane - lane % PATHS));
        firsts + (by_rank >> (path_ranks << 2 & 31) & 7) * BYTE_STEP
    }

    /// For each lane, the number of its frame's keys that come before its key.
    ///
    /// The keys are compared as signed integers, since metrics sort like their bit patterns.
    #[inline(always)]
    fn ranks(self, keys: V::Bits) -> V::Bits {
        let mut ranks = self.bits(0) - self.before::<1>(V::partners::<1>(keys), keys);
        if const { PATHS > 2 } {
            ranks -= self.before::<2>(V::partners::<2>(keys), keys)
                + self.before::<2>(V::partners::<3>(keys), keys);
        }
        if const { PATHS > 4 } {
            let far = V::partners::<4>(keys);
            ranks -= self.before::<4>(far, keys) + self.before::<4>(V::partners::<1>(far), keys);
            ranks -= self.before::<4>(V::partners::<2>(far), keys)
                + self.before::<4>(V::partners::<3>(far), keys);
        }
        ranks
    }

    /// All ones where the key in `others` comes before the key in `keys`. A tie goes to the earlier lane, which is
    /// known from `TOP`, the highest bit in which the numbers of the two lanes differ.
    #[inline(always)]
    fn before<const TOP: usize>(self, others: V::Bits, keys: V::Bits) -> V::Bits {
        let is_other_earlier = V::Bits::from_fn(self.0, |lane| u32::from(lane & TOP != 0));
        V::ones_where(others.cast_signed().simd_lt((keys + is_other_earlier).cast_signed()))
    }

    /// Reduces each frame's lanes with `combine`, and leaves the result in all of those lanes.
    #[inline(always)]
    fn fold(mut values: V::Bits, combine: impl Fn(V::Bits, V::Bits) -> V::Bits) -> V::Bits {
        values = combine(values, V::partners::<1>(values));
        if const { PATHS > 2 } {
            values = combine(values, V::partners::<2>(values));
        }
        if const { PATHS > 4 } {
            values = combine(values, V::partners::<4>(values));
        }
        values
    }
}
