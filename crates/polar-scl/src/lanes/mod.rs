//! The list decoder, with a path in each vector lane. One vector holds the paths of one frame, or of several frames.
//!
//! [`frames`] loads the LLRs into the lanes, [`walk`] goes through the tree, and [`information`] reads the result. All
//! three are generic over a [`layout`], which says how a lane reads from another and how the list forks. The list's
//! size chooses the layout: [`packed`], [`medium`] or [`wide`].

mod dropped;
mod exact;
mod flip_order;
mod frames;
mod information;
mod layout;
mod llrs;
mod medium;
mod offsets;
mod packed;
mod paths;
mod results;
mod schedule;
mod threshold;
mod vector;
mod walk;
mod wide;

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use crate::engine::ScEngine;
use crate::tree::DecodingTree;
use frames::LaneDecoder;
use medium::{MAX_MEDIUM, MediumList};
use packed::{MAX_PACKED, PackedLists};
use vector::{Vector, has_byte_shuffles};
use walk::ListWalk;
use wide::WideList;

/// The number of vectors in a batch of short lists. A fork is latency-bound, so two vectors are interleaved.
const BATCH_WIDTH: usize = 2;

/// A list decoder for one frame at a time.
pub(crate) fn list_decoder<S: Simd>(
    simd: S,
    tree: &DecodingTree,
    list: usize,
) -> Box<dyn ScEngine> {
    if list <= MAX_PACKED {
        LaneDecoder::boxed(PackedLists::<S, f32x8<S>, MAX_PACKED, 1>::new(simd), tree, list)
    } else if list > MAX_MEDIUM {
        LaneDecoder::boxed(WideList::<S, S::f32s>::new(simd, list), tree, list)
    } else if const { S::f32s::LEN == 16 } {
        medium_decoder::<S, S::f32s, 1, 2>(simd, tree, list)
    } else if const { has_byte_shuffles::<S>() } {
        medium_decoder::<S, f32x8<S>, 2, 4>(simd, tree, list)
    } else {
        // SSE2 gets only the larger width, because a second one would lengthen the build for little gain.
        LaneDecoder::boxed(MediumList::<S, f32x8<S>, 4>::new(simd), tree, list)
    }
}

fn medium_decoder<S: Simd, V: Vector<S>, const HALF: usize, const FULL: usize>(
    simd: S,
    tree: &DecodingTree,
    list: usize,
) -> Box<dyn ScEngine> {
    if list <= HALF * V::LEN {
        LaneDecoder::boxed(MediumList::<S, V, HALF>::new(simd), tree, list)
    } else {
        LaneDecoder::boxed(MediumList::<S, V, FULL>::new(simd), tree, list)
    }
}

/// A decoder for several frames at a time. It returns `None` if the list or the instruction set does not suit one.
pub(crate) fn batch_decoder<S: Simd>(
    simd: S,
    tree: &DecodingTree,
    list: usize,
) -> Option<Box<dyn ScEngine>> {
    if list == 1 {
        Some(LaneDecoder::boxed(ScLayout::new(simd), tree, list))
    } else if const { !has_byte_shuffles::<S>() } {
        None
    } else if list == 2 {
        Some(LaneDecoder::boxed(PackedLists::<S, S::f32s, 2, BATCH_WIDTH>::new(simd), tree, list))
    } else if list <= 4 {
        Some(LaneDecoder::boxed(PackedLists::<S, S::f32s, 4, BATCH_WIDTH>::new(simd), tree, list))
    } else if const { S::f32s::LEN >= MAX_PACKED } && list <= MAX_PACKED {
        Some(LaneDecoder::boxed(
            PackedLists::<S, S::f32s, MAX_PACKED, BATCH_WIDTH>::new(simd),
            tree,
            list,
        ))
    } else {
        None
    }
}

type ScLayout<S> = PackedLists<S, <S as Simd>::f32s, 1, 1>;

/// SC with a different set of LLRs in each lane.
pub(crate) struct ScLanes<S: Simd>(ListWalk<ScLayout<S>>);

impl<S: Simd> ScLanes<S> {
    pub(crate) fn new(simd: S, tree: &DecodingTree) -> Self {
        Self(ListWalk::new(ScLayout::new(simd), tree, 1))
    }

    /// A vector for each position, to be filled with [clamped](crate::llr::clamp) LLRs before each walk.
    #[inline(always)]
    pub(crate) fn llrs_mut(&mut self) -> &mut [S::f32s] {
        self.0.channel_llrs()
    }

    #[inline(always)]
    pub(crate) fn walk(&mut self) {
        self.0.run(false);
    }

    /// Each lane's codeword after a walk. Position `p` is bit `p % 32` of vector `p / 32`.
    #[inline(always)]
    pub(crate) fn codeword(&self) -> &[S::u32s] {
        self.0.codewords()
    }
}
