//! Decoding a batch with a frame in each lane.
//!
//! Decoding a batch equals this loop:
//!
//! ```text
//! for each frame: load it, and iterate until the rules end it
//! ```
//!
//! When a frame ends, its lane takes the next frame. A frame that would keep a whole vector busy for itself leaves its
//! lane, and continues alone with the messages that it has.

use polar_code::{Decoded, StagePermutation, Status};

use crate::Frame;
use crate::engine::FrameGroup;
use crate::rules::{FrameSet, IterationFrames, Rules, members};

/// With at least this many iterations before the first test, frames start together, which makes those iterations much
/// cheaper.
const MIN_SHARED_ITERATIONS: u16 = 8;
/// A pass on the outer checks takes time in every lane. While at most one frame in this many needs the pass, such
/// frames leave their lanes and make it alone.
const RARE_CHECK_PASSES: usize = 4;
/// The longest code whose lanes are refilled. A longer frame fills the vectors well by itself, so it gains nothing from
/// running its tested iterations beside other frames.
const MAX_REFILLED_LENGTH: usize = 128;
const MAX_LANES: usize = FrameSet::BITS as usize;

pub(crate) struct BatchDecoder<'a> {
    single: &'a mut Frame,
    rules: &'a Rules,
    llrs: &'a [f32],
    out: &'a mut [Decoded],
    /// The index of the next frame to start.
    next: usize,
    /// The number of started frames that have reached their first pass on the outer checks.
    with_check_graph: usize,
    /// The lanes that hold a frame. The next two fields give each lane's frame and its number of iterations so far.
    busy: FrameSet,
    frames: [usize; MAX_LANES],
    iterations: [u16; MAX_LANES],
}

fn group(single: &mut Frame) -> &mut dyn FrameGroup {
    single.engine.group().expect("only an engine that has a group runs frames side by side")
}

impl<'a> BatchDecoder<'a> {
    pub(crate) fn new(
        single: &'a mut Frame,
        rules: &'a Rules,
        llrs: &'a [f32],
        out: &'a mut [Decoded],
    ) -> Self {
        let (frames, iterations) = ([0; MAX_LANES], [0; MAX_LANES]);
        Self { single, rules, llrs, out, next: 0, with_check_graph: 0, busy: 0, frames, iterations }
    }

    pub(crate) fn decode(mut self, original: &StagePermutation) {
        if let Some(group) = self.single.engine.group() {
            // Fewer frames run faster one at a time.
            let least_busy = group.lanes() / 2;
            if self.rules.untested_iterations() >= MIN_SHARED_ITERATIONS {
                self.run_together(least_busy);
            } else if self.single.length <= MAX_REFILLED_LENGTH {
                self.run_refilling(least_busy);
            }
        }
        for (llrs, decoded) in self.llrs.chunks(self.single.length).zip(self.out).skip(self.next) {
            self.single.engine.load(llrs, original);
            self.single.finish(self.rules, 0, decoded);
        }
    }

    /// Fills all lanes at once, runs them until too few are busy, and repeats.
    fn run_together(&mut self, least_busy: usize) {
        while self.waiting() >= least_busy {
            let untested = self.rules.untested_iterations();
            self.fill_idle_lanes();
            group(self.single).start_together(untested);
            self.iterations.fill(untested);
            while self.busy.count_ones() as usize >= least_busy {
                self.iterate();
            }
            self.finish_alone(self.busy);
        }
    }

    /// Fills each lane as soon as it is idle.
    fn run_refilling(&mut self, least_busy: usize) {
        let (turns, mut step) = (group(self.single).check_turns(), 0);
        while self.busy.count_ones() as usize + self.waiting() >= least_busy {
            let checks_are_rare = self.with_check_graph * RARE_CHECK_PASSES <= self.next;
            // Frames that start a whole number of turns apart always need the same outer checks.
            if checks_are_rare || step % turns == 0 {
                self.fill_idle_lanes();
            }
            let need_checks = self.iterate();
            if checks_are_rare {
                self.finish_alone(need_checks);
            }
            step += 1;
        }
        self.finish_alone(self.busy);
    }

    fn waiting(&self) -> usize {
        self.out.len() - self.next
    }

    fn fill_idle_lanes(&mut self) {
        let (length, waiting, group) = (self.single.length, self.waiting(), group(self.single));
        let idle = FrameSet::MAX >> (MAX_LANES - group.lanes()) & !self.busy;
        for lane in members(idle).take(waiting) {
            group.load(lane, &self.llrs[self.next * length..][..length]);
            (self.frames[lane], self.iterations[lane]) = (self.next, 0);
            self.busy |= 1 << lane;
            self.next += 1;
        }
    }

    /// Runs an iteration on all lanes, and writes out the frames that end. Returns the remaining lanes whose next
    /// iteration has a pass on the outer checks.
    fn iterate(&mut self) -> FrameSet {
        let (group, rules) = (group(self.single), self.rules);
        let (from, last) = (rules.first_check_pass(), rules.last_iteration());
        let done = &self.iterations[..group.lanes()];
        let roles = IterationFrames {
            running: self.busy,
            tested: self.busy & at_least(done, rules.untested_iterations().into()),
            with_check_graph: self.busy & at_least(done, from - 1),
        };
        let (at_limit, need_checks) =
            (at_least(done, u32::from(last) - 1), at_least(done, from.saturating_sub(2)));
        let passed = rules.iterate(group, roles);
        self.iterations.iter_mut().for_each(|count| *count = count.wrapping_add(1));
        let ended = passed | self.busy & at_limit;
        for lane in members(ended) {
            let decoded = &mut self.out[self.frames[lane]];
            group.word(lane, &mut decoded.bits);
            decoded.status = if passed >> lane & 1 == 1 { Status::Ok } else { Status::Failed };
            decoded.iterations = self.iterations[lane].into();
        }
        self.busy &= !ended;
        self.with_check_graph +=
            (self.busy & need_checks & !roles.with_check_graph).count_ones() as usize;
        self.busy & need_checks
    }

    /// Takes the frames in `lanes` out of the group, and decodes each to its end alone.
    fn finish_alone(&mut self, lanes: FrameSet) {
        for lane in members(lanes) {
            self.single.engine.load_from_group(lane);
            self.single.finish(self.rules, self.iterations[lane], &mut self.out[self.frames[lane]]);
        }
        self.busy &= !lanes;
    }
}

/// The lanes whose count is `least` or more.
fn at_least(counts: &[u16], least: u32) -> FrameSet {
    counts
        .iter()
        .rev()
        .fold(0, |lanes, &count| lanes << 1 | FrameSet::from(u32::from(count) >= least))
}

/// See [`Kernel::load_each`](crate::Kernel::load_each).
pub(crate) fn load_each<T>(
    single: &mut Frame,
    original: &StagePermutation,
    llrs: &[f32],
    iterations: u16,
    mut outputs: &mut [T],
    mut finish: impl FnMut(&mut Frame, &mut T),
) {
    let mut frames = llrs.chunks(single.length);
    while let Some(group) = single.engine.group().filter(|_| iterations >= MIN_SHARED_ITERATIONS)
        && let Some(together) = outputs.split_off_mut(..group.lanes())
    {
        for (lane, llrs) in frames.by_ref().take(together.len()).enumerate() {
            group.load(lane, llrs);
        }
        group.start_together(iterations);
        for (lane, output) in together.iter_mut().enumerate() {
            single.engine.load_from_group(lane);
            finish(single, output);
        }
    }
    for (llrs, output) in frames.zip(outputs) {
        single.engine.load(llrs, original);
        single.iterate(iterations);
        finish(single, output);
    }
}
