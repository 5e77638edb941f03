//! `cargo xtask paper`: every study of the paper, and a report that compares our results with the paper's.

mod crossing;
mod error_rates;
mod figures;
mod outline;
mod published;
mod rare_errors;
mod report;
mod rewards;
mod table_one;

use std::path::PathBuf;
use std::time::Instant;

use clap::Args;
use sim_runner::{Cluster, Options};

use crate::Result;
use figures::Figures;

/// Run the paper's studies, and compare the results with the paper's in DIR/README.md
#[derive(Args)]
pub(crate) struct Paper {
    /// Take a few minutes: fewer errors, runs and swept values, and a shorter warm-up
    #[arg(long)]
    quick: bool,
    /// The folder for results, from which an interrupted run resumes [default: results/paper or results/paper-quick]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Threads to use; the counts do not depend on it [default: all cores]
    #[arg(long, value_name = "T")]
    threads: Option<usize>,
    /// Discard the work saved in the folder and start over
    #[arg(long)]
    force: bool,
}

impl Paper {
    pub(crate) fn execute(self) -> Result<()> {
        let cluster = Cluster::join().map_err(polarlab::Error::from)?;
        if cluster.ranks() > 1 {
            return Err("this task is one process: use `mpirun polarlab run` on each file".into());
        }
        let default_out = if self.quick { "results/paper-quick" } else { "results/paper" };
        let out = self.out.unwrap_or(default_out.into());
        let mut options = Options::default();
        options.threads = self.threads;
        options.force = self.force;

        let started = Instant::now();
        let figures = Figures::measure(&out, self.quick, &options)?;
        let times = table_one::SelectionTimes::measure(&figures.schemes.experiment)?;
        let (report, findings) = outline::write(&figures, &times, self.quick)?;
        let path = out.join("README.md");
        sim_runner::write_atomically(&path, report.text())?;
        eprintln!("done in {} s", started.elapsed().as_secs());
        let summary = format!("{findings}\nThe report is {}\n", path.display());
        // The report is safe on disk, so a closed standard output is not a failure.
        _ = std::io::Write::write_all(&mut std::io::stdout(), summary.as_bytes());
        Ok(())
    }
}
