//! Warm-ups for those who decode outside a run.

use bp_ensemble::Selector;
use polar_codec::DecoderOptions;

use super::pool::{Board, LONGEST_TICK};
use super::scheduler::Scheduler;
use crate::experiment::LabelledCode;
use crate::plan::{Designs, Plan, PointState, counted_key};
use crate::{Code, DecoderSpec, Error, Experiment, InputError, Options};

/// The options of a [`FrameDecoder`](polar_codec::FrameDecoder) that starts as it would in a simulation with this seed:
/// a learner has had its warm-up, on AWGN. It refuses a warm-up without `warmup_ebn0_db`.
pub fn warm_up(
    code: &Code,
    spec: &DecoderSpec,
    seed: u64,
    options: &Options,
) -> Result<DecoderOptions, Error> {
    let mut start = DecoderOptions::default();
    (start.seed, start.backend) = (seed, options.backend);
    if let Some(warm_up) = spec.warm_up() {
        let unknown =
            "a warm-up has no point to go by here: set warmup_ebn0_db beside warmup_steps";
        let point = warm_up.ebn0_db.ok_or_else(|| InputError::new(unknown).at(spec.label()))?;
        let only = LabelledCode { label: String::new(), code: code.clone() };
        let mut experiment =
            Experiment { seed, points: vec![vec![point]], ..Experiment::of_codes(vec![only]) };
        experiment.add_decoder(spec.clone())?;
        let starts = WarmStarts::train(&experiment, &options.thread_pool()?, options)?;
        start.selector = starts.selector(0, point)?;
    }
    Ok(start)
}

/// The selectors with which an experiment's ensembles start at each point, after any warm-up.
pub(crate) struct WarmStarts<'a> {
    plan: Plan<'a>,
    states: Vec<PointState>,
}

impl<'a> WarmStarts<'a> {
    pub fn train(
        experiment: &'a Experiment,
        pool: &rayon::ThreadPool,
        options: &Options,
    ) -> Result<Self, Error> {
        let plan = Plan::warm_ups(experiment, Designs::default(), options.backend)?;
        let board =
            Board::new(Scheduler::new(&plan, plan.fresh_states(), pool.current_num_threads()));
        board.work(pool, LONGEST_TICK, || Ok(!options.is_stopped()))?;
        if !board.scheduler().is_finished() {
            return Err(Error::Workers("the warm-up was interrupted".to_owned()));
        }
        let states = board.scheduler().slots.drain(..).map(|slot| slot.state).collect();
        Ok(Self { plan, states })
    }

    /// The selector of the curve with this index, if its decoder retries.
    pub fn selector(&self, curve: usize, point: f64) -> Result<Option<Selector>, Error> {
        let Experiment { codes, seed, study, curves, .. } = self.plan.experiment;
        let key = self.plan.warm_up_key(curve, counted_key(*study, point, 0));
        match key.and_then(|key| self.plan.find(curve, key)) {
            Some(id) => Ok(self.states[id].learner.clone()),
            None => {
                let (code, spec) = (&codes[curves[curve].code].code, &curves[curve].spec);
                Ok(spec.retries().then(|| spec.selector(code, (*seed, 0), None)).transpose()?)
            }
        }
    }
}
