//! Which graphs to try when the original one has failed.

use std::fmt::Display;

use polar_code::{Decoded, FrameError, PolarCode, StagePermutation, Status};

use crate::action_learner::ActionLearner;
use crate::list_learner::ListLearner;
use crate::randomness::RandomStream;
use crate::{Error, LearnerState, Policy, Scheme, Settings, graphs};

/// Chooses the graphs for each frame whose first attempt failed, and learns from the results.
///
/// It holds no decoder. An attempt depends on its frame and graph alone, so a caller may make attempts on other
/// threads, and answer [`rescue`](Self::rescue) from a cache.
#[derive(Clone, Debug)]
pub struct Selector {
    source: GraphSource,
    /// The latest selection.
    list: Vec<StagePermutation>,
}

#[derive(Clone, Debug)]
enum GraphSource {
    Fixed,
    Random { code: PolarCode, seed: u64 },
    Actions { learner: ActionLearner, chosen: usize },
    List(Box<ListLearner>),
}

impl Selector {
    /// A selector that has learned nothing yet.
    pub fn new(code: &PolarCode, settings: &Settings) -> Result<Self, Error> {
        settings.check(code)?;
        let source = match (settings.scheme, settings.policy) {
            (Scheme::Cyclic, _) => GraphSource::Fixed,
            (Scheme::Random, _) => GraphSource::Random { code: code.clone(), seed: settings.seed },
            (Scheme::Learned, Policy::Ranked) => {
                GraphSource::List(Box::new(ListLearner::new(code, settings)?))
            }
            (Scheme::Learned, _) => {
                GraphSource::Actions { learner: ActionLearner::new(code, settings)?, chosen: 0 }
            }
        };
        Ok(Self::with_source(code, source, settings.graph_count(code)?))
    }

    /// A learner that resumes from `state`. Under the same settings, it does just what the saved one would have.
    ///
    /// The policy must be the state's. So must `graphs` and `actions`, unless they are `None`.
    pub fn resume(
        code: &PolarCode,
        settings: &Settings,
        state: &LearnerState,
    ) -> Result<Self, Error> {
        if settings.scheme != Scheme::Learned {
            return Err(Error::State("cyclic and random graphs are not learned"));
        }
        check_matches("policy", state.policy, Some(settings.policy))?;
        let (extra_graphs, actions) = match state.policy {
            Policy::Ranked => (state.arms.len(), settings.actions),
            _ => {
                check_matches("actions", state.arms.len(), settings.actions)?;
                (state.arms.first().map_or(0, |arm| arm.graphs.len()), Some(state.arms.len()))
            }
        };
        check_matches("graphs", extra_graphs + 1, settings.graphs)?;
        Settings { graphs: Some(extra_graphs + 1), actions, ..settings.clone() }.check(code)?;
        let source = match state.policy {
            Policy::Ranked => {
                GraphSource::List(Box::new(ListLearner::resume(code, settings, state)?))
            }
            _ => GraphSource::Actions {
                learner: ActionLearner::resume(code, settings, state, extra_graphs)?,
                chosen: 0,
            },
        };
        Ok(Self::with_source(code, source, extra_graphs + 1))
    }

    /// Starts from the cyclic shifts, which every source but `Fixed` overwrites.
    fn with_source(code: &PolarCode, source: GraphSource, graphs: usize) -> Self {
        let original = StagePermutation::identity(code);
        Self { source, list: (1..graphs).map(|places| original.rotated(places)).collect() }
    }

    /// One step: selects graphs for this frame, calls `attempt` on each until it reports a pass, and learns.
    ///
    /// Returns the place of the graph that passed. If `attempt` returns an error, nothing is learned, and the same
    /// step can be taken again. Only [`Scheme::Random`] reads `frame`, the frame's number.
    pub fn rescue<E>(
        &mut self,
        frame: u64,
        mut attempt: impl FnMut(&StagePermutation) -> Result<bool, E>,
    ) -> Result<Option<usize>, E> {
        let mut passed = None;
        for (place, graph) in self.select(frame).iter().enumerate() {
            if attempt(graph)? {
                passed = Some(place);
                break;
            }
        }
        match &mut self.source {
            GraphSource::Fixed | GraphSource::Random { .. } => {}
            GraphSource::Actions { learner, chosen } => learner.update(*chosen, passed.is_some()),
            GraphSource::List(learner) => learner.update(passed),
        }
        Ok(passed)
    }

    /// Retries a frame on permuted graphs with `bp`, if its first attempt in `decoded` failed.
    ///
    /// Returns the step's reward, or `None` where no step was needed. `decoded` keeps the last attempt's bits, and the
    /// iterations of all attempts.
    pub fn retry(
        &mut self,
        bp: &mut cabp::Decoder,
        frame: u64,
        llrs: &[f32],
        decoded: &mut Decoded,
    ) -> Result<Option<bool>, FrameError> {
        self.retry_soft(bp, frame, llrs, decoded, &mut [])
    }

    /// Like [`retry`](Self::retry), but each attempt also writes its N posterior LLRs, unless `posteriors` is empty.
    pub fn retry_soft(
        &mut self,
        bp: &mut cabp::Decoder,
        frame: u64,
        llrs: &[f32],
        decoded: &mut Decoded,
        posteriors: &mut [f32],
    ) -> Result<Option<bool>, FrameError> {
        if decoded.status != Status::Failed {
            return Ok(None);
        }
        let passed = self.rescue::<FrameError>(frame, |graph| {
            let earlier = decoded.iterations;
            decoded.clone_from(match posteriors {
                [] => bp.decode_on(llrs, graph)?,
                _ => bp.decode_soft_on(llrs, graph, posteriors)?,
            });
            decoded.iterations = decoded.iterations.saturating_add(earlier);
            Ok(decoded.status == Status::Ok)
        })?;
        Ok(Some(passed.is_some()))
    }

    /// The graphs to try on `frame` in this step. Asking again gives the same.
    fn select(&mut self, frame: u64) -> &[StagePermutation] {
        match &mut self.source {
            GraphSource::Fixed => {}
            GraphSource::Random { code, seed } => {
                let rng = &mut RandomStream::FrameGraphs.rng(*seed, frame);
                graphs::draw(code, rng, &mut self.list);
            }
            GraphSource::Actions { learner, chosen } => {
                *chosen = learner.select();
                self.list.copy_from_slice(learner.graphs_of(*chosen));
            }
            GraphSource::List(learner) => {
                self.list.clear();
                self.list.extend(learner.list());
            }
        }
        &self.list
    }

    /// The most attempts on a frame, including the one on the original graph.
    pub fn graphs(&self) -> usize {
        self.list.len() + 1
    }

    /// Whether the order of the frames matters, because it learns from them.
    pub fn learns(&self) -> bool {
        matches!(self.source, GraphSource::Actions { .. } | GraphSource::List(_))
    }

    /// Whether a frame's graphs depend on the frames before it, or on its number. The cyclic shifts do not.
    pub fn has_memory(&self) -> bool {
        !matches!(self.source, GraphSource::Fixed)
    }

    /// The number of frames that it has learned from.
    pub fn steps(&self) -> u64 {
        match &self.source {
            GraphSource::Fixed | GraphSource::Random { .. } => 0,
            GraphSource::Actions { learner, .. } => learner.steps(),
            GraphSource::List(learner) => learner.steps(),
        }
    }

    /// The learned list, the action that has passed most often, or the cyclic shifts. Random graphs have no best.
    pub fn best_graphs(&self) -> Vec<StagePermutation> {
        match &self.source {
            GraphSource::Fixed => self.list.clone(),
            GraphSource::Random { .. } => Vec::new(),
            GraphSource::Actions { learner, .. } => learner.best().to_vec(),
            GraphSource::List(learner) => learner.list().collect(),
        }
    }

    /// A selector that no longer learns, and always tries the [best graphs](Self::best_graphs) so far.
    ///
    /// Cyclic and random graphs stay as they are.
    pub fn frozen(&self) -> Self {
        if self.learns() {
            Self { source: GraphSource::Fixed, list: self.best_graphs() }
        } else {
            self.clone()
        }
    }

    /// What it has learned, if it [learns](Self::learns).
    pub fn state(&self) -> Option<LearnerState> {
        match &self.source {
            GraphSource::Fixed | GraphSource::Random { .. } => None,
            GraphSource::Actions { learner, .. } => Some(learner.state()),
            GraphSource::List(learner) => Some(learner.state()),
        }
    }
}

fn check_matches<T: PartialEq + Display>(
    key: &'static str,
    saved: T,
    wanted: Option<T>,
) -> Result<(), Error> {
    match wanted {
        Some(wanted) if wanted != saved => {
            Err(Error::OtherSettings { key, saved: saved.to_string(), wanted: wanted.to_string() })
        }
        _ => Ok(()),
    }
}
