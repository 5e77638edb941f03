//! `polarlab run`.

use std::path::{Path, PathBuf};

use clap::Args;
use sim_runner::Experiment;

use crate::Error;
use crate::key_flags::{KeyFlags, StopKeys};
use crate::simulate::RunArgs;

const EXAMPLES: &str = "\
Examples:
  polarlab run study.toml                        # results go to results/study
  polarlab run study.toml --frame-errors 1000    # resumes, to more errors
  mpirun -n 8 polarlab run study.toml --out big  # with the cargo feature mpi

An experiment file:
  [code]
  length = 128
  payload = 64
  crc = \"crc16\"
  [channel]
  ebn0_db = [4.0, 4.5]
  [[decoder]]
  kind = \"ca-scl\"
  list = [2, 8]    # a list sweeps the key";

/// Run the experiment in a TOML file, or resume it. A flag overrides the file's key
#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Run {
    /// The experiment file. Without --out, results go to a folder with the file's name under results/
    file: PathBuf,
    #[command(flatten)]
    stop: KeyFlags<StopKeys>,
    #[command(flatten)]
    run: RunArgs,
}

impl Run {
    pub(crate) fn execute(self) -> Result<(), Error> {
        let experiment = Experiment::from_file_and_flags(&self.file, &self.stop.flags())?;
        self.run.execute(experiment, Some(default_folder(&self.file)))
    }
}

fn default_folder(file: &Path) -> PathBuf {
    // The stem of "...toml" is "..", which would lead out of results/.
    let stem = file.file_stem().filter(|&stem| stem != "." && stem != "..");
    Path::new("results").join(stem.unwrap_or("experiment".as_ref()))
}
