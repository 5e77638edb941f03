//! Long lists: the paths of one frame, in as many vectors as they need.
//!
//! No shuffle spans so many lanes, so a gather goes through memory. Four rows at a time are transposed into a table
//! that has a *record* of 16 bytes for each lane. A lane then fetches its four values with one load.

use std::marker::PhantomData;

use fearless_simd::prelude::*;

use super::layout::{LaneLayout, PathGroupOf};
use super::threshold::Selection;
use super::vector::{BLOCK, Vector};

/// The number of values in a record.
const RECORD: usize = BLOCK;
/// The most rows that are gathered at once.
const MAX_ROWS: usize = 2 * RECORD;
const CACHE_LINE: usize = 64;

#[derive(Clone, Copy)]
pub(crate) struct WideList<S, V> {
    simd: S,
    width: usize,
    vector: PhantomData<V>,
}

pub(crate) struct Scratch {
    table: Vec<f32>,
    selection: Selection,
}

impl<S: Simd, V: Vector<S>> LaneLayout for WideList<S, V> {
    type Simd = S;
    type Floats = V;

    type Scratch = Scratch;

    const IS_LIST: bool = true;

    #[inline(always)]
    fn simd(self) -> S {
        self.simd
    }

    fn scratch(self) -> Scratch {
        let lanes = self.frame_lanes();
        Scratch {
            table: vec![0.0; MAX_ROWS * lanes + CACHE_LINE],
            selection: Selection::new(lanes),
        }
    }

    #[inline(always)]
    fn width(self) -> usize {
        self.width
    }

    #[inline(always)]
    fn groups_for(self, paths: usize) -> usize {
        paths.div_ceil(V::LEN)
    }

    #[inline(always)]
    fn frame_lanes(self) -> usize {
        self.width * V::LEN
    }

    #[inline(always)]
    fn frames(self) -> usize {
        1
    }

    /// The number of the lane's record.
    fn address(self, lane: usize) -> u32 {
        let (first, within) = (lane - lane % V::LEN, lane % V::LEN);
        (first + within % RECORD * (V::LEN / RECORD) + within / RECORD) as u32
    }

    #[inline(always)]
    fn gather<const ROWS: usize>(
        self,
        scratch: &mut Scratch,
        sources: usize,
        source: impl Fn(usize) -> [V::Bits; ROWS],
        origins: &[V::Bits],
        mut sink: impl FnMut(usize, [V::Bits; ROWS]),
    ) {
        // Stores that straddle two cache lines are slow.
        let aligned = scratch.table.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<f32>();
        let len = sources * V::LEN * RECORD;
        let (first, second) = scratch.table[aligned..][..2 * len].split_at_mut(len);
        let places =
            first.chunks_exact_mut(RECORD * V::LEN).zip(second.chunks_exact_mut(RECORD * V::LEN));
        for (group, (first, second)) in places.enumerate() {
            let mut rows = [self.bits(0); MAX_ROWS];
            rows[..ROWS].copy_from_slice(&source(group));
            store_records::<S, V>(&rows[..RECORD], first);
            if ROWS > RECORD {
                store_records::<S, V>(&rows[RECORD..], second);
            }
        }
        let (first, second) = (first.as_chunks().0, second.as_chunks().0);
        for (group, origin) in origins.iter().enumerate() {
            let mut rows = [self.bits(0); MAX_ROWS];
            rows[..RECORD].copy_from_slice(&self.load_records(first, origin));
            if ROWS > RECORD {
                rows[RECORD..].copy_from_slice(&self.load_records(second, origin));
            }
            sink(group, *rows.first_chunk().expect("no more rows are gathered at once"));
        }
    }

    #[inline(always)]
    fn fork(
        self,
        scratch: &mut Scratch,
        groups: &mut [PathGroupOf<Self>],
        origins: &mut [V::Bits],
    ) -> bool {
        scratch.selection.fork::<Self>(groups, origins)
    }

    #[inline(always)]
    fn threshold(self, scratch: &Scratch) -> Option<f32> {
        Some(scratch.selection.cut)
    }
}

impl<S: Simd, V: Vector<S>> WideList<S, V> {
    pub(crate) fn new(simd: S, list: usize) -> Self {
        Self { simd, width: list.div_ceil(V::LEN), vector: PhantomData }
    }

    #[inline(always)]
    fn load_records(self, table: &[[f32; RECORD]], addresses: &V::Bits) -> [V::Bits; RECORD] {
        let blocks = V::Bits::from_fn(self.simd, |lane| (lane / RECORD) as u32);
        let mut vectors = [self.bits(0); RECORD];
        for (index, vector) in vectors.iter_mut().enumerate() {
            for block in 0..V::LEN / RECORD {
                let record = &table[addresses[block * RECORD + index] as usize];
                let record = V::block_splat(V::Block::from_slice(self.simd, record)).to_bits();
                *vector = if block == 0 {
                    record
                } else {
                    blocks.simd_eq(block as u32).select(record, *vector)
                };
            }
        }
        V::transpose_blocks(&vectors)
    }
}

#[inline(always)]
fn store_records<S: Simd, V: Vector<S>>(rows: &[V::Bits], table: &mut [f32]) {
    for (&vector, place) in V::transpose_blocks(rows).iter().zip(table.chunks_exact_mut(V::LEN)) {
        V::from_bits(vector).store_slice(place);
    }
}
