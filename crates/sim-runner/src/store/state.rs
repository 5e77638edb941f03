//! The contents of a state file.

use std::collections::{HashMap, HashSet};

use polar_codec::SavedLearner;
use polar_codec::files::{Format, Header};
use polar_codec::keys::digest;
use result_tables::Record;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::changes::successors;
use super::corrections::FORMAT_VERSION;
use super::fingerprint::Fingerprint;
use crate::Experiment;
use crate::frames::StreamKey;
use crate::plan::{CurvePointId, Plan, PointState, Tally};

pub(super) const FORMAT: Format = Format { name: "polarlab-state", version: FORMAT_VERSION };

#[derive(Serialize, Deserialize)]
struct Sealed<'a> {
    #[serde(flatten, skip_deserializing)]
    header: Header,
    checksum: String,
    #[serde(borrow)]
    state: &'a RawValue,
}

#[derive(Serialize, Deserialize)]
pub(super) struct State {
    pub experiment: Record,
    /// One for each of the record's curves. Versions 1 and 2 have none.
    #[serde(default)]
    origins: Vec<Origin>,
    /// How version 2 said that the run began in version 1.
    #[serde(default, skip_serializing)]
    has_version_1_counts: bool,
    #[serde(rename = "cells")]
    curve_points: Vec<SavedPoint>,
}

/// Which program and decoder made a curve's counts.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Origin {
    /// The format version in which the oldest counts were made.
    pub version: u32,
    /// The fingerprint of a custom decoder, if it has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fingerprint: Option<Fingerprint>,
}

#[derive(Serialize, Deserialize)]
struct SavedPoint {
    /// An index into the record's codes.
    #[serde(default)]
    code: usize,
    decoder: String,
    stream: StreamKey,
    reached: SavedState,
}

#[derive(Serialize, Deserialize)]
struct SavedState {
    tally: Tally,
    learner: Option<SavedLearner>,
}

impl State {
    pub fn capture(plan: &Plan, states: &[PointState], origins: &[Origin]) -> Self {
        let started = states.iter().enumerate().filter(|(_, state)| state.tally.frames > 0);
        let curve_points = started.map(|(id, state)| SavedPoint {
            code: plan.experiment.curves[plan.curve_points[id].curve].code,
            decoder: plan.spec(id).label().to_owned(),
            stream: plan.key(id),
            reached: SavedState {
                tally: state.tally.clone(),
                learner: state.learner.as_ref().and_then(SavedLearner::of),
            },
        });
        Self {
            experiment: plan.experiment.record(),
            origins: origins.to_vec(),
            has_version_1_counts: false,
            curve_points: curve_points.collect(),
        }
    }

    /// For each curve of `experiment`, the origin of its saved counts, if it has any.
    pub fn origins_for(&self, experiment: &Experiment) -> Vec<Option<Origin>> {
        let counted: HashSet<_> =
            self.curve_points.iter().map(|point| (point.code, point.decoder.as_str())).collect();
        let mut origins = vec![None; experiment.curves.len()];
        let curves = self.experiment.curves.iter().zip(successors(&self.experiment, experiment));
        for ((curve, successor), origin) in curves.zip(&self.origins) {
            let (code, label) = (curve.code, curve.decoder.label.as_str());
            if counted.contains(&(code, label))
                && let Some(successor) = successor
            {
                origins[successor] = Some(origin.clone());
            }
        }
        origins
    }

    /// The state of each curve point of `plan`, which extends the experiment that was saved.
    pub fn restore(self, plan: &Plan) -> Result<Vec<PointState>, String> {
        let names = self.experiment.curves.iter().map(|curve| (curve.code, &*curve.decoder.label));
        let curves: HashMap<_, _> =
            names.zip(successors(&self.experiment, plan.experiment)).collect();
        let mut states = plan.fresh_states();
        for SavedPoint { code, decoder, stream, reached } in self.curve_points {
            let id = curves.get(&(code, &*decoder)).and_then(|&curve| plan.find(curve?, stream));
            let fits = |&id: &CurvePointId| {
                reached.tally.is_plausible()
                    && reached.learner.is_some() == plan.curve_points[id].in_order
            };
            let id = id.filter(fits).ok_or("its counts do not fit its experiment")?;
            let learner = reached.learner.map(|saved| plan.selector(id, Some(saved)));
            let learner = learner.transpose().map_err(|cause| cause.to_string())?;
            states[id] = PointState { tally: reached.tally, learner };
        }
        Ok(states)
    }

    pub fn into_text(self) -> serde_json::Result<String> {
        let state = serde_json::value::to_raw_value(&self)?;
        // Large learners should not be in memory more often than they must.
        drop(self);
        let checksum = digest(state.get().bytes());
        Ok(serde_json::to_string(&Sealed { header: FORMAT.header(), checksum, state: &state })?
            + "\n")
    }

    pub fn from_text(text: &str) -> Result<Self, String> {
        let Sealed { checksum, state, .. } = FORMAT.parse(text)?;
        if checksum != digest(state.get().bytes()) {
            return Err("it is damaged (its checksum is wrong)".to_owned());
        }
        let mut state: Self = serde_json::from_str(state.get())
            .map_err(|cause| format!("it is damaged ({cause})"))?;
        let version = Format::version_of(text).filter(|_| !state.has_version_1_counts).unwrap_or(1);
        state.origins.resize(state.experiment.curves.len(), Origin { version, fingerprint: None });
        state.origins.iter_mut().for_each(|origin| origin.version = origin.version.min(version));
        Ok(state)
    }
}
