//! What the public decoder asks of a decoder for one list size and one instruction set.

use std::fmt;

use polar_code::Decoded;

/// The metric of the path that a list decoder returned, and how close the dropped paths came.
///
/// With min-sum, a codeword's metric is its distance from the channel: the sum of |LLR| where the two disagree.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Metrics {
    /// The metric of the returned path.
    pub word: f32,
    /// The smallest metric of a dropped path, and so a lower bound for every codeword outside the final list. It is
    /// infinite if no path was dropped.
    pub least_dropped: f32,
    /// The smallest difference between the metric of a dropped path and the best metric at that fork.
    pub least_gap: f32,
}

/// An engine keeps nothing from one frame to the next, so a decoder is cloned by building its engines again. That spares
/// the build a `Clone` for every layout and instruction set.
pub(crate) trait ScEngine: Send + Sync {
    /// The most frames that [`decode`](Self::decode) takes at once. Fewer frames take just as long.
    fn frames(&self) -> usize;

    fn decode(&mut self, llrs: &[f32], out: &mut [Decoded]);

    /// Like [`decode`](Self::decode), and also writes each frame's metrics if this engine computes them.
    fn decode_with_metrics(&mut self, llrs: &[f32], out: &mut [Decoded], _metrics: &mut [Metrics]) {
        self.decode(llrs, out);
    }
}

impl fmt::Debug for dyn ScEngine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ScEngine").field("frames", &self.frames()).finish_non_exhaustive()
    }
}
