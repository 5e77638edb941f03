//! One thread's decoders and buffers, and how it does a job.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use bp_ensemble::Selector;
use polar_code::{Decoded, Status};
use polar_codec::Retry;

use super::abandoned::Abandoned;
use super::cache::Cache;
use super::job::{Job, JobResult, SharedOutcomes, Task, TaskOutput};
use super::pace::Pace;
use super::splitter::Splitter;
use crate::frames::{Purpose, block_frames};
use crate::plan::{Bits, CurvePointId, Event, Failure, FrameOutcomes, Plan};
use crate::verdict::{ErrorCounter, Verdict};
use crate::{Decoder, Frames};

pub(super) struct Worker<'a> {
    plan: &'a Plan<'a>,
    halt: &'a AtomicBool,
    decoders: Cache<Box<dyn Decoder>>,
    /// A decoder's speed depends on the point.
    paces: HashMap<CurvePointId, Pace>,
    retries: Cache<Retry>,
    splitters: Cache<Splitter>,
    counter: ErrorCounter,
    frames: Frames,
    decoded: Vec<Decoded>,
}

/// The curve points whose decoders make the same first attempt, and the outcomes of that attempt.
struct SharedAttempt {
    curve_points: Vec<CurvePointId>,
    keeps_failures: bool,
    outcomes: FrameOutcomes,
}

impl<'a> Worker<'a> {
    pub fn new(plan: &'a Plan<'a>, halt: &'a AtomicBool) -> Self {
        let (decoders, paces, retries, splitters, counter, frames, decoded) = Default::default();
        Self { plan, halt, decoders, paces, retries, splitters, counter, frames, decoded }
    }

    pub fn perform(
        &mut self,
        Job { id, mut learner, contents }: Job,
    ) -> Result<JobResult, Abandoned> {
        let (plan, start) = (self.plan, Instant::now());
        let output = match contents {
            Task::FirstPass { frames, curve_points } => TaskOutput::Decoded(self.first_pass(
                plan.curve_points[id].stream,
                frames,
                &curve_points,
            )?),
            Task::Learn { mut tally, stretches } => {
                let mut selector = learner.map_or_else(|| plan.selector(id, None), Ok)?;
                for outcomes in stretches {
                    let retry = |event: &Event| self.retry(id, &mut selector, event);
                    tally.absorb(&outcomes, &plan.curve_points[id].goal, retry)?;
                }
                learner = Some(selector);
                TaskOutput::Learned(tally)
            }
            Task::Split { number } => {
                let splitter = self.splitters.get(plan, id, || Splitter::new(plan, id))?;
                TaskOutput::Split {
                    number,
                    run: splitter.run(plan, id, number, learner.take(), self.halt)?,
                }
            }
        };
        Ok(JobResult { id, learner, contents: (output, start.elapsed().as_secs_f64()) })
    }

    fn first_pass(
        &mut self,
        stream: usize,
        frames: Range<u64>,
        curve_points: &[CurvePointId],
    ) -> Result<Vec<SharedOutcomes>, Abandoned> {
        let plan = self.plan;
        let block_len = block_frames(plan.streams[stream].source.code().chain()) as u64;
        let blocks = frames.start / block_len..frames.end.div_ceil(block_len);
        let mut groups = self.group(curve_points, blocks.start * block_len);
        for block in blocks {
            let count = block_len.min(frames.end - block * block_len);
            plan.streams[stream].source.fill_first(block, count as usize, &mut self.frames);
            for group in &mut groups {
                self.first_attempts(group, plan.streams[stream].key.purpose)?;
            }
        }
        let mut stretches = Vec::new();
        for SharedAttempt { curve_points, outcomes, .. } in groups {
            let (retry_now, share): (Vec<usize>, Vec<usize>) = curve_points
                .into_iter()
                .partition(|&id| plan.spec(id).retries() && !plan.curve_points[id].in_order);
            for id in retry_now {
                stretches.push((Arc::new(self.retry_all(id, &outcomes)?), vec![id]));
            }
            if !share.is_empty() {
                stretches.push((Arc::new(outcomes), share));
            }
        }
        Ok(stretches)
    }

    fn group(&self, curve_points: &[CurvePointId], first: u64) -> Vec<SharedAttempt> {
        let leader = |id: &CurvePointId| self.plan.leaders[self.plan.curve_points[*id].curve];
        let mut curve_points = curve_points.to_vec();
        curve_points.sort_by_key(leader);
        let group = |curve_points: &[CurvePointId]| SharedAttempt {
            curve_points: curve_points.to_vec(),
            keeps_failures: curve_points.iter().any(|&id| self.plan.spec(id).retries()),
            outcomes: FrameOutcomes { first, ..FrameOutcomes::default() },
        };
        curve_points.chunk_by(|a, b| leader(a) == leader(b)).map(group).collect()
    }

    /// Extends the group's outcomes by the block that was just made.
    fn first_attempts(
        &mut self,
        group: &mut SharedAttempt,
        purpose: Purpose,
    ) -> Result<(), Abandoned> {
        let (plan, id) = (self.plan, group.curve_points[0]);
        let chain = plan.code(id).chain();
        let build = || Ok(plan.spec(id).build(plan.code(id), plan.backend)?);
        let decoder = self.decoders.get(plan, id, build)?;
        self.decoded.resize_with(self.frames.payloads().len() * chain.blocks(), Decoded::default);
        let pace = self.paces.entry(id).or_insert_with(|| Pace::new(plan.spec(id)));
        pace.decode(
            &mut **decoder,
            plan.code(id),
            self.frames.llrs(),
            &mut self.decoded,
            self.halt,
        )?;

        let outcomes = &mut group.outcomes;
        let frames =
            self.frames.payloads().iter().zip(self.frames.received().chunks(chain.coded_len()));
        for (blocks, (sent, received)) in self.decoded.chunks(chain.blocks()).zip(frames) {
            let signal = (purpose != Purpose::NoiseOnly).then_some(sent);
            let verdict = self.counter.verdict(chain, blocks, signal, received)?;
            if verdict.is_error || verdict.failed {
                let kept = |block: &Decoded| (Bits(block.bits.clone()), block.status == Status::Ok);
                let failure = (verdict.failed && group.keeps_failures).then(|| {
                    let (sent, blocks) = (Bits(sent.clone()), blocks.iter().map(kept).collect());
                    Box::new(Failure { sent, received: received.to_vec(), blocks })
                });
                outcomes.events.push(Event { frame: outcomes.end(), verdict, failure });
            }
            outcomes
                .iterations
                .push(blocks.iter().map(|block| block.iterations).fold(0, u32::saturating_add));
        }
        Ok(())
    }

    /// Retries the failed frames of a decoder that does not learn, and returns the final outcomes.
    fn retry_all(
        &mut self,
        id: CurvePointId,
        first: &FrameOutcomes,
    ) -> Result<FrameOutcomes, Abandoned> {
        let mut selector = self.plan.selector(id, None)?;
        let mut events = Vec::with_capacity(first.events.len());
        for event in &first.events {
            let verdict = self.retry(id, &mut selector, event)?;
            events.push(Event { frame: event.frame, verdict, failure: None });
        }
        Ok(FrameOutcomes { first: first.first, iterations: first.iterations.clone(), events })
    }

    /// The verdict on an event's frame after the retries of the curve point's decoder.
    fn retry(
        &mut self,
        id: CurvePointId,
        selector: &mut Selector,
        event: &Event,
    ) -> Result<Verdict, Abandoned> {
        let Some(failure) = &event.failure else { return Ok(event.verdict) };
        Abandoned::check(self.halt)?;
        let plan = self.plan;
        let build = || Ok(Retry::new(plan.code(id), plan.spec(id), plan.backend)?);
        let retry = self.retries.get(plan, id, build)?;
        self.decoded.resize_with(self.decoded.len().max(failure.blocks.len()), Decoded::default);
        let blocks = &mut self.decoded[..failure.blocks.len()];
        for (block, (Bits(bits), passed)) in blocks.iter_mut().zip(&failure.blocks) {
            block.bits.clone_from(bits);
            block.status = if *passed { Status::Ok } else { Status::Failed };
            block.iterations = 0;
        }
        let rewards = retry.decode(selector, event.frame, &failure.received, blocks)?;
        let rewards = [0, 1].map(|step| rewards.get(step).copied());
        let retry_iterations = blocks.iter().map(|block| u64::from(block.iterations)).sum();
        let sent = (plan.key(id).purpose != Purpose::NoiseOnly).then_some(&failure.sent.0);
        let verdict =
            self.counter.verdict(plan.code(id).chain(), blocks, sent, &failure.received)?;
        Ok(Verdict { retry_iterations, rewards, ..verdict })
    }
}
