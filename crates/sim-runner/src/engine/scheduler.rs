//! Decides what to do next, and tallies outcomes in frame order.
//!
//! Timing shapes the jobs but never the counts: a curve point takes its frames in order and stops at an exact one.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::sync::Arc;

use super::job::{Job, JobResult, Task, TaskOutput};
use super::log::log_finished;
use super::slot::{LEARN_EVENTS, Slot};
use crate::frames::block_frames;
use crate::plan::{Count, CurvePointId, Event, FrameOutcomes, Plan, PointState};

/// The longest first pass, which bounds the memory of its frame outcomes.
const MAX_FIRST_PASS_BLOCKS: u64 = 1024;

/// How far the first pass over a stream has come, and what it costs.
#[derive(Clone, Default)]
pub(super) struct StreamProgress {
    next_frame: u64,
    passes_out: usize,
    pub seconds_per_frame: f64,
    pub seconds_spent: f64,
}

pub(super) struct Scheduler<'a> {
    pub plan: &'a Plan<'a>,
    pub slots: Vec<Slot>,
    pub streams: Vec<StreamProgress>,
    /// The streams under way. They take turns, so that they end together and the cost of each is soon known.
    pub active: VecDeque<usize>,
    pub waiting: VecDeque<usize>,
    workers: usize,
    pass_seconds: f64,
    pub frames_decoded: u64,
}

impl<'a> Scheduler<'a> {
    pub fn new(plan: &'a Plan<'a>, states: Vec<PointState>, workers: usize) -> Self {
        let mut scheduler = Self {
            plan,
            slots: states.into_iter().map(Slot::new).collect(),
            streams: vec![StreamProgress::default(); plan.streams.len()],
            active: VecDeque::new(),
            waiting: (0..plan.streams.len()).collect(),
            workers,
            // More workers take longer jobs, so that outcomes arrive at a rate that one thread can tally.
            pass_seconds: (workers as f64 * 0.002).clamp(0.02, 1.0),
            frames_decoded: 0,
        };
        scheduler.admit();
        scheduler
    }

    pub fn is_finished(&self) -> bool {
        self.active.is_empty()
    }

    /// Whether a curve point needs no more frames.
    pub fn is_met(&self, id: CurvePointId) -> bool {
        self.slots[id].is_left_out
            || self.plan.curve_points[id].goal.is_met(&self.slots[id].state.tally)
    }

    pub fn frames_left(&self, id: CurvePointId) -> u64 {
        self.plan.curve_points[id].goal.frames_left(&self.slots[id].state.tally)
    }

    /// The curve points of a stream that have not met their goal.
    pub fn open_curve_points(&self, stream: usize) -> impl Iterator<Item = CurvePointId> + Clone {
        self.plan.streams[stream].curve_points.iter().copied().filter(|&id| !self.is_met(id))
    }

    /// The next job, if any can start now. `may_learn` tells whether the caller may run the learners of a stream.
    pub fn next_job(&mut self, may_learn: impl Fn(usize) -> bool) -> Option<Job> {
        for _ in 0..self.active.len() {
            let stream = self.active[0];
            self.active.rotate_left(1);
            let learn = |scheduler: &mut Self, least| {
                may_learn(stream).then(|| scheduler.learn_job(stream, least)).flatten()
            };
            let job = if self.is_split(stream) {
                self.split_job(stream)
            } else {
                learn(self, LEARN_EVENTS.start)
                    .or_else(|| self.first_pass_job(stream))
                    .or_else(|| learn(self, 0))
            };
            if job.is_some() {
                return job;
            }
        }
        None
    }

    pub fn complete(&mut self, JobResult { id, learner, contents: (output, seconds) }: JobResult) {
        let stream = self.plan.curve_points[id].stream;
        match output {
            TaskOutput::Decoded(stretches) => {
                let frames =
                    stretches.first().map_or(1, |(outcomes, _)| outcomes.iterations.len() as u64);
                self.frames_decoded += frames;
                self.streams[stream].passes_out -= 1;
                self.streams[stream].seconds_per_frame = seconds / frames as f64;
                for (outcomes, curve_points) in stretches {
                    curve_points.into_iter().for_each(|id| self.deliver(id, &outcomes));
                }
            }
            TaskOutput::Learned(tally) => {
                let slot = &mut self.slots[id];
                let frames = tally.frames - slot.state.tally.frames;
                slot.seconds_per_frame = seconds / frames.max(1) as f64;
                slot.seconds_spent += seconds;
                (slot.state, slot.learning) = (PointState { tally, learner }, false);
                self.close_if_met(id);
            }
            TaskOutput::Split { number, run } => {
                self.frames_decoded += run.decodings();
                self.slots[id].seconds_per_frame = seconds / run.decodings() as f64;
                if !self.is_met(id) {
                    self.slots[id].add_run(number, run, &self.plan.curve_points[id].goal);
                    self.close_if_met(id);
                }
            }
        }
        self.streams[stream].seconds_spent += seconds;
        if self.open_curve_points(stream).next().is_none() {
            self.active.retain(|&other| other != stream);
            self.admit();
        }
    }

    /// Starts the first waiting streams that are ready, while there is room.
    fn admit(&mut self) {
        while self.active.len() < 32.max(2 * self.workers)
            && let Some(place) = self.waiting.iter().position(|&stream| self.is_ready(stream))
            && let Some(stream) = self.waiting.remove(place)
        {
            self.plan.streams[stream].curve_points.iter().for_each(|&id| self.start(id));
            if self.open_curve_points(stream).next().is_some() {
                self.active.push_back(stream);
            }
        }
    }

    /// Whether the warm-ups and the noisier points that a stream's curve points wait for are over.
    fn is_ready(&self, stream: usize) -> bool {
        let is_over = |id: CurvePointId| self.slots[id].has_started && self.is_met(id);
        let mut curve_points =
            self.plan.streams[stream].curve_points.iter().map(|&id| &self.plan.curve_points[id]);
        curve_points
            .all(|point| point.warm_up.is_none_or(is_over) && point.noisier.is_none_or(is_over))
    }

    fn start(&mut self, id: CurvePointId) {
        let ends_curve = |noisier: CurvePointId| {
            let slot = &self.slots[noisier];
            slot.is_left_out || self.plan.ends_curve(noisier, &slot.state.tally)
        };
        self.slots[id].is_left_out = self.plan.curve_points[id].noisier.is_some_and(ends_curve);
        self.slots[id].has_started = true;
        if let Some(warm_up) = self.plan.curve_points[id].warm_up
            && self.plan.curve_points[id].in_order
            && self.slots[id].state.tally.frames == 0
        {
            self.slots[id].state.learner = self.slots[warm_up].state.learner.clone();
        }
    }

    fn first_pass_job(&mut self, stream: usize) -> Option<Job> {
        let progress = &self.streams[stream];
        let open = self.open_curve_points(stream);
        let counted = |id: CurvePointId| self.slots[id].state.tally.frames;
        let backlog = open.clone().map(|id| self.slots[id].inbox.len()).max()?;
        let start = progress.next_frame.max(open.clone().map(counted).min()?);
        // Going past the frame where the last curve point is expected to stop would mostly be wasted.
        let horizon = open.clone().map(|id| counted(id) + self.frames_left(id)).max()?;
        if start >= horizon || backlog + progress.passes_out >= 4 * self.workers + 4 {
            return None;
        }
        let block_len = block_frames(self.plan.streams[stream].source.code().chain()) as u64;
        let affordable = match progress.seconds_per_frame {
            0.0 => 1,
            cost => (self.pass_seconds / cost) as u64,
        };
        let share = (horizon - start) / self.workers as u64;
        let blocks = (affordable.min(share) / block_len).clamp(1, MAX_FIRST_PASS_BLOCKS);
        let max_frames = open.clone().map(|id| self.plan.curve_points[id].goal.max_frames).max()?;
        let end = max_frames.min((start / block_len + blocks) * block_len);
        let curve_points = open.filter(|&id| counted(id) < end).collect();
        let id = self.plan.streams[stream].curve_points[0];
        self.streams[stream].next_frame = end;
        self.streams[stream].passes_out += 1;
        Some(Job {
            id,
            learner: None,
            contents: Task::FirstPass { frames: start..end, curve_points },
        })
    }

    /// A job for the stream's idle learner that is furthest behind, among those with `least` events waiting.
    fn learn_job(&mut self, stream: usize, least: usize) -> Option<Job> {
        let has_enough = |&id: &CurvePointId| {
            let (stretches, events) = self.slots[id].next_stretches();
            self.plan.curve_points[id].in_order
                && !self.slots[id].learning
                && stretches > 0
                && events >= least
        };
        let ready = self.open_curve_points(stream).filter(has_enough);
        let id = ready.min_by_key(|&id| self.slots[id].state.tally.frames)?;
        let slot = &mut self.slots[id];
        let stretches =
            (0..slot.next_stretches().0).filter_map(|_| Some(slot.inbox.pop_first()?.1)).collect();
        slot.learning = true;
        let PointState { tally, learner } = slot.state.clone();
        Some(Job { id, learner, contents: Task::Learn { tally, stretches } })
    }

    fn is_split(&self, stream: usize) -> bool {
        let first = self.plan.streams[stream].curve_points[0];
        matches!(self.plan.curve_points[first].goal.count, Count::Runs { .. })
    }

    fn split_job(&mut self, stream: usize) -> Option<Job> {
        let open: Vec<usize> = self.open_curve_points(stream).collect();
        open.into_iter().find_map(|id| {
            let planned = &self.plan.curve_points[id];
            let number = self.slots[id].next_run(&planned.goal)?;
            let learner =
                planned.warm_up.and_then(|warm_up| self.slots[warm_up].state.learner.clone());
            Some(Job { id, learner, contents: Task::Split { number } })
        })
    }

    fn deliver(&mut self, id: CurvePointId, outcomes: &Arc<FrameOutcomes>) {
        if self.is_met(id) {
            return;
        }
        let Slot { state: PointState { tally, .. }, inbox, .. } = &mut self.slots[id];
        inbox.insert(outcomes.first, outcomes.clone());
        let planned = &self.plan.curve_points[id];
        if !planned.in_order {
            while let Some(next) = inbox.first_entry().filter(|next| *next.key() <= tally.frames) {
                let as_first_decoded = |event: &Event| Ok::<_, Infallible>(event.verdict);
                let Ok(()) = tally.absorb(&next.remove(), &planned.goal, as_first_decoded);
            }
            self.close_if_met(id);
        }
    }

    fn close_if_met(&mut self, id: CurvePointId) {
        if self.is_met(id) {
            self.slots[id].inbox.clear();
            log_finished(self.plan, id, &self.slots[id].state.tally);
        }
    }
}
