//! What `run` and `sim` share: a run with its progress, signals, table and plots.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use result_plots::{TIMES_FILE, Target};
use sim_runner::{Backend, BenchOptions, BenchRow, Cluster, Experiment, Options, Results};

use crate::args::{self, Format};
use crate::interrupt::Interrupts;
use crate::progress::{Meter, start_logging};
use crate::{Error, output, table};

/// Runs an experiment in this process as `polarlab run` does, but prints no table and draws no plot.
///
/// Progress goes to standard error. Ctrl-C or SIGTERM saves the run, which then returns an error.
pub fn simulate(experiment: &Experiment, options: &Options) -> Result<Results, Error> {
    start_logging(false);
    let _interrupts = Interrupts::set(&options.stop);
    let results = sim_runner::run(experiment, options, show_progress())?;
    check_complete(&results, options).map(|()| results)
}

/// Draws a run's plots into its folder, as `polarlab run` does.
///
/// If the run `started_over`, the old plots and times are removed first. A plot that cannot be drawn causes only a
/// warning, since the counts are saved.
pub fn draw_plots(folder: &Path, started_over: bool) -> Result<(), Error> {
    if started_over {
        result_plots::remove_plots_and_times(folder)?;
    }
    let (target, options) = (Target::Folder(folder.to_owned()), result_plots::Options::default());
    if let Err(cause) = result_plots::draw(&[folder], &target, &options) {
        tracing::warn!("no plot was drawn: {cause}");
    }
    Ok(())
}

fn show_progress() -> impl FnMut(&sim_runner::Progress) {
    let mut meter = Meter::start();
    move |progress| meter.show(progress)
}

fn check_complete(results: &Results, options: &Options) -> Result<(), Error> {
    let advice = match &options.out {
        _ if results.complete => return Ok(()),
        None => "with --out DIR, a run can resume from where it stopped".to_owned(),
        Some(out) if options.force => {
            format!("the same command without --force resumes from {}", out.display())
        }
        Some(out) => format!("the same command resumes from {}", out.display()),
    };
    Err(Error::failure(format_args!("interrupted, so the results are partial: {advice}")))
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Run")]
pub(crate) struct RunArgs {
    /// The folder for CSV files, plots and the state from which an interrupted run resumes
    #[arg(long, value_name = "DIR", value_parser = args::folder())]
    out: Option<PathBuf>,
    /// The seed of all randomness [default: the experiment's, or 1]
    #[arg(long, value_name = "S", value_parser = args::seed)]
    seed: Option<u64>,
    /// Threads to use; the counts do not depend on it [default: all cores]
    #[arg(long, value_name = "T", value_parser = args::threads)]
    threads: Option<usize>,
    /// scalar, avx2, avx512 or neon; the counts do not depend on it [default: the fastest]
    #[arg(long, value_name = "B", value_parser = args::backend)]
    backend: Option<Backend>,
    /// How to print the results
    #[arg(long, value_name = "F", default_value = "table", ignore_case = true)]
    format: Format,
    /// Discard the work saved in the folder and start over
    #[arg(long)]
    force: bool,
    /// Seconds between saves of the state [default: 2, or more for a large state]
    #[arg(long, value_name = "S", value_parser = args::seconds)]
    save_every: Option<Duration>,
    /// After the run, time each decoder at each point, for bench.csv and plots of error rate against time
    #[arg(long)]
    time: bool,
    /// Show no progress
    #[arg(long, short)]
    quiet: bool,
}

impl RunArgs {
    /// Runs the experiment into `--out`, or without it into `default_out`.
    pub fn execute(
        self,
        mut experiment: Experiment,
        default_out: Option<PathBuf>,
    ) -> Result<(), Error> {
        if let Some(seed) = self.seed {
            experiment.set_seed(seed);
        }
        let mut options = Options::default();
        options.out = self.out.or(default_out);
        options.force = self.force;
        options.threads = self.threads;
        options.backend = self.backend.unwrap_or(options.backend);
        options.save_interval = self.save_every;
        if self.time && options.out.is_none() {
            return Err(Error::bad_input("--time writes into the result folder: add --out DIR"));
        }

        let cluster = Cluster::join()?;
        start_logging(self.quiet || !cluster.is_leader());
        let interrupts = Interrupts::set(&options.stop);
        let Some(results) = cluster.run(&experiment, &options, show_progress())? else {
            return Ok(());
        };
        let printed = output::print(match self.format {
            Format::Table => table::of_results(&experiment, &results),
            Format::Csv => results.to_csv(),
        });
        if let Some(out) = &options.out {
            // The plots are drawn before timing starts, so that they exist even if timing is interrupted.
            draw_plots(out, self.force)?;
            if self.time && results.complete {
                drop(interrupts);
                time_decoders(&experiment, options.backend, out)?;
                draw_plots(out, false)?;
            }
            tracing::info!("results and plots are in {}", out.display());
        }
        check_complete(&results, &options).and(printed)
    }
}

fn time_decoders(experiment: &Experiment, backend: Backend, out: &Path) -> Result<(), Error> {
    tracing::info!("timing each decoder at each point");
    let mut options = BenchOptions::default();
    options.backend = backend;
    let csv = BenchRow::to_csv(&sim_runner::bench(experiment, &options)?);
    Ok(sim_runner::write_atomically(out.join(TIMES_FILE), csv)?)
}
