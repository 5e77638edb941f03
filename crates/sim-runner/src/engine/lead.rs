//! A run from its start to its results, on the thread that supervises the workers.

use std::time::{Duration, Instant};

use polar_codec::files::check_writable;

use super::pool::{Board, LONGEST_TICK, SHORTEST_TICK};
use super::progress::Progress;
use super::scheduler::Scheduler;
use crate::plan::{Designs, Plan, PointState, counted_key};
use crate::store::{Folder, align_points, keep_points};
use crate::{DecoderSpec, Error, Experiment, Options, Results};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// Workers outside this process.
pub(super) trait Remote {
    /// Agrees with them on the experiment, and returns their number.
    fn begin(&mut self, experiment: &Experiment) -> Result<usize, Error>;

    /// Hands over the outcomes that have arrived, and takes jobs. Returns false if one of them was told to stop.
    fn exchange(&mut self, board: &Board) -> Result<bool, Error>;

    /// The time spent on their messages and tallies, over the time that they worked.
    fn serial_share(&self) -> f64;
}

/// Runs an experiment, or resumes it, and calls `progress` on this thread about ten times a second.
pub fn run(
    experiment: &Experiment,
    options: &Options,
    progress: impl FnMut(&Progress),
) -> Result<Results, Error> {
    lead(experiment, options, None, progress)
}

pub(super) fn lead(
    experiment: &Experiment,
    options: &Options,
    mut remote: Option<&mut dyn Remote>,
    mut progress: impl FnMut(&Progress),
) -> Result<Results, Error> {
    let pool = options.thread_pool()?;
    let mut folder = options.out.as_deref().map(|path| Folder::open(path, options)).transpose()?;
    let mut experiment = experiment.clone();
    if let Some(folder) = &folder
        && let Some(saved) = folder.experiment()
    {
        align_points(saved, &mut experiment);
        if options.keep_points {
            keep_points(saved, &mut experiment);
        }
        folder.check(&experiment)?;
    }
    let mut learner_files = experiment.decoders().filter_map(DecoderSpec::save_path);
    learner_files.try_for_each(check_writable)?;
    let Some(designs) = design_codes(&experiment, options, &mut progress)? else {
        let mut empty = Plan::empty(&experiment).results(&[]);
        empty.complete = false;
        return match folder {
            Some(folder) => folder.results_so_far(&experiment, empty),
            None => Ok(empty),
        };
    };
    let plan = Plan::new(&experiment, designs, options.backend)?;
    let states = match &mut folder {
        Some(folder) => folder.resume(&plan)?,
        None => plan.fresh_states(),
    };
    let remote_workers = remote.as_mut().map_or(Ok(0), |remote| remote.begin(&experiment))?;
    let workers = pool.current_num_threads() + remote_workers;
    let board = Board::new(Scheduler::new(&plan, states, workers));
    let states =
        || board.scheduler().slots.iter().map(|slot| slot.state.clone()).collect::<Vec<_>>();

    let start = Instant::now();
    let mut next_report = start;
    let mut report = || {
        let now = board.scheduler().progress(start.elapsed());
        progress(&now);
    };
    let tick = if remote.is_some() {
        SHORTEST_TICK
    } else {
        options.save_interval.unwrap_or(LONGEST_TICK)
    };
    let tick = tick.clamp(SHORTEST_TICK, LONGEST_TICK);
    let worked = board.work(&pool, tick, || {
        if let Some(folder) = folder.as_mut().filter(|folder| folder.is_due()) {
            folder.save(&plan, &states())?;
        }
        if Instant::now() >= next_report {
            report();
            next_report = Instant::now() + PROGRESS_INTERVAL;
        }
        let others_continue = remote.as_mut().map_or(Ok(true), |remote| remote.exchange(&board))?;
        Ok(others_continue && !options.is_stopped())
    });

    // Whatever ended the work, what was counted is sound and worth keeping.
    let states = states();
    let saved = folder.as_mut().map_or(Ok(()), |folder| folder.save(&plan, &states));
    worked.and(saved)?;
    report();
    if let Some(remote) = remote {
        board.scheduler().log_serial_shares(remote.serial_share());
    }
    let results = plan.results(&states);
    if results.complete {
        save_learners(&plan, &states)?;
    }
    Ok(results)
}

/// Gives `None` if the run is stopped meanwhile.
fn design_codes(
    experiment: &Experiment,
    options: &Options,
    mut progress: impl FnMut(&Progress),
) -> Result<Option<Designs>, Error> {
    let points: usize = experiment.curves.iter().map(|curve| curve.points.len()).sum();
    let cells = points * experiment.runs() as usize;
    let mut next_report = Instant::now();
    Designs::of(experiment, |done, all| {
        if Instant::now() >= next_report {
            let activity = format!("{done}/{all} codes designed");
            progress(&Progress { cells, activity, ..Progress::default() });
            next_report = Instant::now() + PROGRESS_INTERVAL;
        }
        !options.is_stopped()
    })
}

fn save_learners(plan: &Plan, states: &[PointState]) -> Result<(), Error> {
    let Experiment { seed, study, curves, .. } = plan.experiment;
    for (index, curve) in curves.iter().enumerate() {
        if let Some(id) = plan.find(index, counted_key(*study, curve.points[0], 0))
            && let Some(learner) = &states[id].learner
        {
            curve.spec.save(learner, plan.code(id), *seed)?;
        }
    }
    Ok(())
}
