//! The settings of the kinds that retry a failed frame on permuted graphs.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bp_ensemble::{Ensemble, LearnerState, Policy, Scheme, Selector};
use cabp::Backend;
use polar_code::CheckedCode;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::bp;
use super::key::Key;
use super::settings::{Built, Settings};
use crate::keys::Table;
use crate::learner::{self, LoadedLearner};
use crate::{Code, Error, InputError};

/// Keeps an ensemble's random numbers apart from those of a simulation's frames, which have the purposes 0 to 2.
const SEED_PURPOSE: u64 = 3;

/// The settings of `cp-cabp`, `rp-cabp` or `rl-cabp`.
///
/// [`DecoderSpec`](crate::DecoderSpec) and [`Retry`](crate::Retry) offer the same for every kind of decoder.
#[derive(Clone)]
pub struct EnsembleSettings {
    pub(super) core: bp_ensemble::Settings,
    pub(super) warm_up: WarmUp,
    /// The name of the file of `load`, and what it held.
    pub(super) loaded: Option<(String, Arc<LoadedLearner>)>,
    pub(super) save: Option<NamedFile>,
    learner_values: u64,
}

/// Training on simulated frames, before the frames that count.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct WarmUp {
    /// The failed first attempts to learn from.
    pub steps: u64,
    /// Where to train. By default, the learner trains at the point where it will decode.
    pub ebn0_db: Option<f64>,
}

#[derive(Clone)]
pub(super) struct NamedFile {
    pub written: String,
    pub path: PathBuf,
}

pub(super) fn keys() -> Vec<Key<EnsembleSettings>> {
    let attempt = bp::keys().into_iter();
    let attempt =
        attempt.map(|key| key.within(|ensemble: &mut EnsembleSettings| &mut ensemble.core.bp));
    let help = "The most attempts on a frame; 7 if the code has them";
    attempt
        .chain([Key::<EnsembleSettings>::field("graphs", help, |ensemble| {
            &mut ensemble.core.graphs
        })])
        .collect()
}

impl EnsembleSettings {
    pub(super) fn new(scheme: Scheme) -> Self {
        let core = bp_ensemble::Settings::new(scheme);
        Self { core, warm_up: WarmUp::default(), loaded: None, save: None, learner_values: 0 }
    }

    /// How it chooses its graphs.
    pub fn scheme(&self) -> Scheme {
        self.core.scheme
    }

    /// Whether it learns, and so must meet its failed frames in order.
    pub fn learns(&self) -> bool {
        self.core.scheme == Scheme::Learned
    }

    /// The warm-up that it asks for, if any.
    pub fn warm_up(&self) -> Option<WarmUp> {
        Some(self.warm_up).filter(|warm_up| warm_up.steps > 0)
    }

    /// The file of the key `save`.
    pub fn save_path(&self) -> Option<&Path> {
        Some(&self.save.as_ref()?.path)
    }

    /// How many graphs, counts and weights its learner holds.
    pub fn learner_values(&self) -> u64 {
        self.learner_values
    }

    /// The selector of one run with this seed, in `state` or else as it starts.
    pub fn selector(
        &self,
        code: &Code,
        (seed, run): (u64, u64),
        state: Option<&LearnerState>,
    ) -> Result<Selector, Error> {
        let mut core = self.core.clone();
        let words = [seed, SEED_PURPOSE, 0, run].map(u64::to_le_bytes);
        let key = words.as_flattened().try_into().expect("four words make a key");
        core.seed = ChaCha8Rng::from_seed(key).next_u64();
        self.start(code, &core, state).map_err(Error::Decoder)
    }

    /// The decoder for its attempts on any graph.
    pub fn attempts(&self, code: &Code, backend: Backend) -> Result<cabp::Decoder, Error> {
        cabp::Decoder::new(code.chain().code(), &self.on(backend).bp).map_err(Error::decoder)
    }

    /// A decoder that makes both the first attempts and the retries, with this selector.
    pub fn whole(
        &self,
        code: &Code,
        selector: Selector,
        backend: Backend,
    ) -> Result<Ensemble, Error> {
        Ensemble::with_selector(code.chain().code(), &self.on(backend), selector)
            .map_err(Error::decoder)
    }

    /// Writes the file of the key `save`, if there is one.
    pub fn save(&self, selector: &Selector, code: &Code, seed: u64) -> Result<(), Error> {
        let save = |path| learner::save(path, &self.core, selector, code, seed);
        self.save_path().map_or(Ok(()), save)
    }

    /// The digest of the loaded learner, by which a saved run recognises it. There is none if the run overwrites that file.
    pub(crate) fn loaded_digest(&self) -> Option<&str> {
        let (_, loaded) = self.loaded.as_ref()?;
        #[cfg(feature = "files")]
        if self.save_path().is_some_and(|path| crate::files::is_same_file(path, &loaded.path)) {
            return None;
        }
        Some(&loaded.digest)
    }

    fn on(&self, backend: Backend) -> bp_ensemble::Settings {
        let mut core = self.core.clone();
        core.bp.backend = backend;
        core
    }

    fn start(
        &self,
        code: &Code,
        core: &bp_ensemble::Settings,
        state: Option<&LearnerState>,
    ) -> Result<Selector, String> {
        let polar = code.chain().code().polar();
        let selector = match state.or(self.loaded.as_ref().map(|(_, loaded)| &loaded.state)) {
            Some(state) => Selector::resume(polar, core, state),
            None => Selector::new(polar, core),
        };
        selector.map_err(|cause| cause.to_string())
    }

    /// Replaces the defaults that depend on the code, or on a loaded learner, by their values.
    fn resolve_sizes(&mut self, code: &Code) -> Result<(), String> {
        // Drawing many actions is slow, and all have the same size, so only one is drawn.
        let is_drawn = self.loaded.is_none() && self.core.policy != Policy::Ranked;
        let asked = self.core.actions.filter(|_| is_drawn);
        let mut sample = self.core.clone();
        sample.actions = asked.map(|_| 1).or(sample.actions);
        let selector = self.start(code, &sample, None)?;
        self.core.graphs = Some(selector.graphs());
        if let Some(LearnerState { policy, arms, weights, .. }) = selector.state() {
            if policy != Policy::Ranked {
                self.core.actions = asked.or(Some(arms.len()));
            }
            let in_arms: usize = arms.iter().map(|arm| arm.graphs.len() + 2).sum();
            self.learner_values = (in_arms * asked.unwrap_or(1) + weights.len()) as u64;
        }
        Ok(())
    }

    /// Keys without effect are not refused, since a sweep of the policy or of the warm-up needs them.
    fn warn_of_idle_keys(&self, table: &Table) {
        let policy = self.core.policy;
        for (key, is_used, other, fix) in [
            ("epsilon", policy == Policy::EpsilonGreedy, "policy", "policy=epsilon-greedy"),
            ("c", policy == Policy::Ucb, "policy", "policy=ucb"),
            ("warmup_ebn0_db", self.warm_up.steps > 0, "warmup_steps", "warmup_steps"),
        ] {
            let is_swept = table.get(other).is_some_and(|entry| entry.is_list);
            if let Some(entry) = table.get(key).filter(|_| !is_used && !is_swept) {
                entry.warn(format!("{key} has no effect without {fix}"));
            }
        }
    }
}

impl Settings for EnsembleSettings {
    fn build(&self, code: &CheckedCode, backend: Backend) -> Built {
        self.core.bp.build(code, backend)
    }

    fn check(&self, code: &Code) -> Result<(), String> {
        match self.loaded {
            Some(_) => self.start(code, &self.core, None).map(drop)?,
            None => {
                self.core.check(code.chain().code().polar()).map_err(|cause| cause.to_string())?
            }
        }
        Settings::check(&self.core.bp, code)
    }

    fn resolve(&mut self, code: &Code, table: &Table) -> Result<(), InputError> {
        self.resolve_sizes(code).map_err(|cause| table.error(cause))?;
        self.warn_of_idle_keys(table);
        Settings::resolve(&mut self.core.bp, code, table)
    }

    fn first_attempt(&self) -> Option<&cabp::Settings> {
        Some(&self.core.bp)
    }

    fn retries(&self) -> Option<&EnsembleSettings> {
        Some(self)
    }

    fn stops_early(&self) -> bool {
        true
    }

    fn computes_dynamic_frozen_bits(&self) -> bool {
        self.core.bp.computes_dynamic_frozen_bits()
    }

    fn takes_any_scale(&self) -> bool {
        self.core.bp.takes_any_scale()
    }
}
