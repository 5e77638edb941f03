//! An experiment as streams of frames, and the curve points that count them.

mod collect;
mod designs;
mod goal;
mod min_fer;
mod notes;
mod outcomes;
mod tally;

use std::collections::HashMap;

use bp_ensemble::Selector;
use polar_codec::SavedLearner;
use splitting::MIN_RUNS;

pub(crate) use designs::Designs;
pub(crate) use goal::{Count, Goal};
pub(crate) use outcomes::{Bits, Event, Failure, FrameOutcomes};
pub(crate) use tally::{Tally, curve_steps};

use crate::frames::{Purpose, StreamKey};
use crate::limits::MAX_COUNT;
use crate::{Backend, Code, DecoderSpec, Error, Experiment, FrameSource, Method, Study};

/// An index into a plan's curve points.
pub(crate) type CurvePointId = usize;

/// The frames of one code, point and run, which all its decoders share.
pub(crate) struct Stream {
    pub key: StreamKey,
    pub source: FrameSource,
    pub curve_points: Vec<CurvePointId>,
}

/// One curve on one stream.
pub(crate) struct CurvePoint {
    pub curve: usize,
    pub stream: usize,
    pub goal: Goal,
    /// Whether its retries must be made in the order of the frames, as a learner needs.
    pub in_order: bool,
    /// The curve point whose learner this one starts from.
    pub warm_up: Option<CurvePointId>,
    /// Under `min_fer`, its curve's next noisier point, which decides whether this one is left out.
    pub noisier: Option<CurvePointId>,
}

/// How far a curve point has come. A learner that has not started yet is `None`.
#[derive(Clone, Default)]
pub(crate) struct PointState {
    pub tally: Tally,
    pub learner: Option<Selector>,
}

pub(crate) struct Plan<'a> {
    pub experiment: &'a Experiment,
    pub backend: Backend,
    /// A warm-up comes before the streams that wait for it.
    pub streams: Vec<Stream>,
    pub curve_points: Vec<CurvePoint>,
    /// For each curve, the first one whose code and first attempt are the same.
    pub leaders: Vec<usize>,
    designs: Designs,
    /// By code and key.
    stream_index: HashMap<(usize, [u64; 3]), usize>,
    /// By curve and key.
    curve_point_index: HashMap<(usize, [u64; 3]), usize>,
}

impl<'a> Plan<'a> {
    pub fn new(
        experiment: &'a Experiment,
        designs: Designs,
        backend: Backend,
    ) -> Result<Self, Error> {
        let mut plan = Self::warm_ups(experiment, designs, backend)?;
        let stop = experiment.stop;
        let (count, target) = match (experiment.method, experiment.study) {
            (Method::Splitting, _) => {
                (Count::Runs { relative_error: experiment.relative_error }, MIN_RUNS)
            }
            (_, Study::Reward) => (Count::RewardedSteps, stop.steps),
            _ => (Count::Errors, stop.frame_errors),
        };
        let goal = Goal { count, target, max_frames: stop.max_frames };
        for (curve, key) in counted_streams(experiment) {
            let warm_up = plan.warm_up_key(curve, key).and_then(|key| plan.find(curve, key));
            plan.add(curve, key, goal, warm_up)?;
        }
        if experiment.min_fer.is_some() {
            plan.order_points();
        }
        Ok(plan)
    }

    /// A plan without any streams.
    pub fn empty(experiment: &'a Experiment) -> Self {
        let curves = &experiment.curves;
        let leader = |index: usize| {
            let curve = &curves[index];
            curves
                .iter()
                .position(|other| other.code == curve.code && other.spec.starts_like(&curve.spec))
        };
        let leaders = (0..curves.len()).map(|index| leader(index).unwrap_or(index)).collect();
        let (streams, curve_points, designs, stream_index, curve_point_index) = Default::default();
        Self {
            experiment,
            backend: Backend::best(),
            streams,
            curve_points,
            leaders,
            designs,
            stream_index,
            curve_point_index,
        }
    }

    /// The plan of the experiment's warm-ups alone.
    pub fn warm_ups(
        experiment: &'a Experiment,
        designs: Designs,
        backend: Backend,
    ) -> Result<Self, Error> {
        let mut plan = Self { designs, backend, ..Self::empty(experiment) };
        for (curve, key) in counted_streams(experiment) {
            if let Some((key, warm_up)) =
                plan.warm_up_key(curve, key).zip(experiment.curves[curve].spec.warm_up())
                && plan.find(curve, key).is_none()
            {
                let goal =
                    Goal { count: Count::Steps, target: warm_up.steps, max_frames: MAX_COUNT };
                plan.add(curve, key, goal, None)?;
            }
        }
        Ok(plan)
    }

    pub fn fresh_states(&self) -> Vec<PointState> {
        vec![PointState::default(); self.curve_points.len()]
    }

    /// The curve point of a curve on a stream.
    pub fn find(&self, curve: usize, key: StreamKey) -> Option<CurvePointId> {
        self.curve_point_index.get(&(curve, key.words())).copied()
    }

    pub fn spec(&self, id: CurvePointId) -> &'a DecoderSpec {
        &self.experiment.curves[self.curve_points[id].curve].spec
    }

    pub fn key(&self, id: CurvePointId) -> StreamKey {
        self.streams[self.curve_points[id].stream].key
    }

    /// The code that is sent to a curve point.
    pub fn code(&self, id: CurvePointId) -> &Code {
        self.streams[self.curve_points[id].stream].source.code()
    }

    /// The selector of a curve point whose decoder retries, as it was saved or else as it starts.
    pub fn selector(
        &self,
        id: CurvePointId,
        saved: Option<SavedLearner>,
    ) -> Result<Selector, Error> {
        let run = (self.experiment.seed, self.key(id).run);
        Ok(self.spec(id).selector(self.code(id), run, saved)?)
    }

    /// The stream on which a curve's decoder warms up for the stream `key`.
    pub fn warm_up_key(&self, curve: usize, key: StreamKey) -> Option<StreamKey> {
        let point = self.experiment.curves[curve].spec.warm_up()?.ebn0_db.unwrap_or(key.point);
        Some(StreamKey { purpose: Purpose::WarmUp, point, run: key.run })
    }

    fn add(
        &mut self,
        curve: usize,
        key: StreamKey,
        goal: Goal,
        warm_up: Option<CurvePointId>,
    ) -> Result<(), Error> {
        let Experiment { seed, curves, .. } = self.experiment;
        let code = curves[curve].code;
        let stream = *self.stream_index.entry((code, key.words())).or_insert(self.streams.len());
        if stream == self.streams.len() {
            let sent = self.designs.code(self.experiment, code, key.point)?;
            let source =
                FrameSource::keyed(&sent, self.experiment.scheme(), *seed, key, self.backend)?;
            self.streams.push(Stream { key, source, curve_points: Vec::new() });
        }
        self.streams[stream].curve_points.push(self.curve_points.len());
        self.curve_point_index.insert((curve, key.words()), self.curve_points.len());
        let is_frozen = matches!(goal.count, Count::Runs { .. });
        let in_order = !is_frozen && curves[curve].spec.learns();
        self.curve_points.push(CurvePoint {
            curve,
            stream,
            goal,
            in_order,
            warm_up,
            noisier: None,
        });
        Ok(())
    }
}

/// The stream of the frames that count at one point, in one run.
pub(crate) fn counted_key(study: Study, point: f64, run: u64) -> StreamKey {
    let purpose = if study == Study::FalseAlarm { Purpose::NoiseOnly } else { Purpose::Signal };
    StreamKey { purpose, point, run }
}

/// Each curve with each of its streams.
fn counted_streams(experiment: &Experiment) -> impl Iterator<Item = (usize, StreamKey)> {
    experiment.curves.iter().enumerate().flat_map(move |(index, curve)| {
        curve.points.iter().flat_map(move |&point| {
            (0..experiment.runs())
                .map(move |run| (index, counted_key(experiment.study, point, run)))
        })
    })
}
