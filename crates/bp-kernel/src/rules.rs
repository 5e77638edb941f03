//! Early termination, and the order of the steps in an iteration that tests for it.

/// When a frame ends, and when its outer checks start to pass messages. Iterations count from 1.
///
/// A frame ends early when its decisions pass: no information bit is undecided, the outer checks hold and, if asked,
/// the re-encoded codeword agrees with the channel side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rules {
    /// The first iteration at which a frame may end early.
    pub min_iterations: u16,
    /// The iteration after which a frame has failed. At least one is run.
    pub max_iterations: u16,
    /// Whether the re-encoded codeword must equal the hard decisions on the coded bits.
    pub needs_agreement: bool,
    /// The first iteration in which the outer checks send messages. `None` turns these messages off, and they never
    /// start before `min_iterations`.
    pub check_graph_from: Option<u16>,
}

/// A set of frames, with a bit for each.
pub(crate) type FrameSet = u64;

/// The steps of an iteration, on one frame or on several side by side.
pub(crate) trait Steps {
    /// Runs the leftward pass. `checks_follow` may be false only if no running frame has had a pass on its outer
    /// checks, or will have one in this iteration.
    fn pass_left(&mut self, checks_follow: bool);
    /// The subset of `frames` that have no undecided bit, and whose decisions pass the outer checks.
    fn satisfying_checks(&mut self, frames: FrameSet) -> FrameSet;
    fn pass_checks(&mut self, frames: FrameSet);
    fn pass_right(&mut self);
    /// The subset of `frames` whose re-encoded codeword agrees with the channel side.
    fn agreeing(&mut self, frames: FrameSet) -> FrameSet;
}

/// The frames that run in one iteration, and those of them that are tested or have a pass on the outer checks.
#[derive(Clone, Copy)]
pub(crate) struct IterationFrames {
    pub(crate) running: FrameSet,
    pub(crate) tested: FrameSet,
    pub(crate) with_check_graph: FrameSet,
}

impl Rules {
    /// Tests every iteration, with agreement, and lets the outer checks pass no messages.
    pub fn new(max_iterations: u16) -> Self {
        Self { min_iterations: 1, max_iterations, needs_agreement: true, check_graph_from: None }
    }

    /// The number of iterations before the first test.
    pub fn untested_iterations(&self) -> u16 {
        self.min_iterations.min(self.max_iterations).saturating_sub(1)
    }

    pub(crate) fn last_iteration(&self) -> u16 {
        self.max_iterations.max(1)
    }

    /// The first iteration with a pass on the outer checks, or one that no frame reaches.
    pub(crate) fn first_check_pass(&self) -> u32 {
        self.check_graph_from
            .map_or(u32::MAX, |from| from.max(self.untested_iterations() + 1).into())
    }

    /// Runs one iteration, and returns the frames that pass. If all of them pass and no agreement is needed, the
    /// rightward pass is left out.
    pub(crate) fn iterate(
        &self,
        steps: &mut (impl Steps + ?Sized),
        frames: IterationFrames,
    ) -> FrameSet {
        steps.pass_left(frames.with_check_graph != 0);
        // The test comes before the pass on the outer checks. That pass pulls the decisions towards bits that satisfy
        // the checks, right or wrong, so a test after it would accept far more wrong codewords.
        let passing = if frames.tested == 0 { 0 } else { steps.satisfying_checks(frames.tested) };
        if passing == frames.running && !self.needs_agreement {
            return passing;
        }
        if frames.with_check_graph != 0 {
            steps.pass_checks(frames.with_check_graph);
        }
        steps.pass_right();
        if passing != 0 && self.needs_agreement { steps.agreeing(passing) } else { passing }
    }
}

/// The frames of a set, in increasing order.
#[inline]
pub(crate) fn members(mut frames: FrameSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let frame = (frames != 0).then(|| frames.trailing_zeros() as usize)?;
        frames &= frames - 1;
        Some(frame)
    })
}
