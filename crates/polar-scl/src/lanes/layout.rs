//! What the walk needs to know of how paths and frames lie in the lanes.

use fearless_simd::prelude::*;

use super::vector::Vector;

/// A vector with 32 bits for each lane.
pub(crate) type Bits<L> = <<L as LaneLayout>::Floats as SimdFloat<<L as LaneLayout>::Simd>>::Bits;

/// The metric of a lane that has no path yet. It is the worst metric, so the lane is the first to be taken.
pub(crate) const VACANT: f32 = f32::INFINITY;
/// The metric of a lane beyond the list's size. It is never the worst metric, so the lane is never taken.
pub(crate) const UNUSED: f32 = f32::NEG_INFINITY;

/// The paths in one vector while a node is decided, and the child that each path offers at the next fork.
#[derive(Clone, Copy)]
pub(crate) struct PathGroup<Floats, Bits> {
    pub(crate) metric: Floats,
    pub(crate) child_metric: Floats,
    /// The positions at which the path's codeword differs from the node's hard decisions.
    pub(crate) flips: Bits,
    pub(crate) child_flips: Bits,
}

pub(crate) type PathGroupOf<L> = PathGroup<<L as LaneLayout>::Floats, Bits<L>>;

/// The numbers of groups in use when the paths enter a node, and when they leave it.
#[derive(Clone, Copy)]
pub(crate) struct GroupCounts {
    pub(crate) entering: usize,
    pub(crate) leaving: usize,
}

/// An arrangement of paths in vectors. Each lane holds a path, and the lanes of one vector are a *group*.
pub(crate) trait LaneLayout: Copy + Send + Sync + 'static {
    type Simd: Simd;
    type Floats: Vector<Self::Simd>;
    /// The buffers of [`gather`](Self::gather) and [`fork`](Self::fork).
    type Scratch: Send + Sync;

    /// The number of lanes in one vector.
    const LANES: usize = Self::Floats::LEN;
    /// Whether a frame has more than one lane. If not, metrics are computed only when the caller asks for them.
    const IS_LIST: bool;

    fn simd(self) -> Self::Simd;

    fn scratch(self) -> Self::Scratch;

    /// The number of groups.
    fn width(self) -> usize;

    /// The number of groups in use while a frame has this many paths.
    #[inline(always)]
    fn groups_for(self, _paths: usize) -> usize {
        self.width()
    }

    /// The number of lanes that one frame has. They are adjacent.
    fn frame_lanes(self) -> usize;

    /// The value that stands for `lane` in the origins that [`gather`](Self::gather) takes.
    fn address(self, lane: usize) -> u32;

    /// Lets each lane read `ROWS` values from the lane that is its origin:
    ///
    /// ```text
    /// for each lane: sink(lane, source(origins[lane]))
    /// ```
    ///
    /// Both closures take a whole group at a time. `source` is called for the first `sources` groups, and `sink` for
    /// each group of `origins`.
    fn gather<const ROWS: usize>(
        self,
        scratch: &mut Self::Scratch,
        sources: usize,
        source: impl Fn(usize) -> [Bits<Self>; ROWS],
        origins: &[Bits<Self>],
        sink: impl FnMut(usize, [Bits<Self>; ROWS]),
    );

    /// Keeps the best of each frame's paths and children, and tells whether any child survived.
    ///
    /// A surviving child takes the lane of a worse path, and inherits the origin of its parent. Afterwards,
    /// `child_metric` holds the metrics of the dropped paths and children, in any order.
    fn fork(
        self,
        scratch: &mut Self::Scratch,
        groups: &mut [PathGroupOf<Self>],
        origins: &mut [Bits<Self>],
    ) -> bool;

    /// After a fork in which a child survived, an upper bound on the paths' metrics, if this layout computes one.
    #[inline(always)]
    fn threshold(self, _scratch: &Self::Scratch) -> Option<f32> {
        None
    }

    /// Gives each lane the minimum over those lanes of `values` that belong to the same frame.
    #[inline(always)]
    fn least_of_frames(self, values: Self::Floats) -> Self::Floats {
        self.floats(values.reduce_min())
    }

    #[inline(always)]
    fn frames(self) -> usize {
        self.width() * Self::LANES / self.frame_lanes()
    }

    #[inline(always)]
    fn floats(self, value: f32) -> Self::Floats {
        Self::Floats::splat(self.simd(), value)
    }

    #[inline(always)]
    fn bits(self, value: u32) -> Bits<Self> {
        Bits::<Self>::splat(self.simd(), value)
    }
}
