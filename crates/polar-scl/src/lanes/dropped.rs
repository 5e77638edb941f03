//! The best metrics among the paths that a list dropped, for [`Metrics`](crate::Metrics).

use fearless_simd::prelude::*;

use super::layout::{LaneLayout, PathGroupOf, VACANT};
use super::vector::filled;

pub(super) struct DroppedPaths<L: LaneLayout> {
    layout: L,
    /// For each group, the least metric that was dropped, and the least gap between a dropped metric and the best
    /// metric at that fork. Only the minimum over a frame's lanes has a meaning.
    least: Vec<[L::Floats; 2]>,
}

impl<L: LaneLayout> DroppedPaths<L> {
    pub(super) fn new(layout: L) -> Self {
        Self { layout, least: filled([layout.floats(VACANT); 2], layout.width()) }
    }

    pub(super) fn clear(&mut self) {
        self.least.fill([self.layout.floats(VACANT); 2]);
    }

    /// Records the metrics that the last [fork](LaneLayout::fork) dropped.
    #[inline(never)]
    pub(super) fn note(&mut self, groups: &[PathGroupOf<L>]) {
        let layout = self.layout;
        layout.simd().vectorize(
            #[inline(always)]
            || {
                let mut overall = layout.floats(VACANT);
                for group in groups {
                    overall = overall.min(group.metric.abs());
                }
                for (group, [metric, gap]) in groups.iter().zip(&mut self.least) {
                    let best = layout.least_of_frames(if layout.frames() == 1 {
                        overall
                    } else {
                        group.metric.abs()
                    });
                    let lost = group.child_metric;
                    (*metric, *gap) = (metric.min(lost), gap.min(lost - best));
                }
            },
        );
    }

    /// A frame's least dropped metric, and its least gap.
    pub(super) fn of_frame(&self, frame: usize) -> (f32, f32) {
        let (mut metric, mut gap) = (VACANT, VACANT);
        for lane in frame * self.layout.frame_lanes()..(frame + 1) * self.layout.frame_lanes() {
            let [metrics, gaps] = &self.least[lane / L::LANES];
            (metric, gap) = (metric.min(metrics[lane % L::LANES]), gap.min(gaps[lane % L::LANES]));
        }
        (metric, gap)
    }
}
