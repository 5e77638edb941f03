//! `polarlab required-snr`.

use std::path::PathBuf;

use clap::Args;
use sim_runner::{RequiredSnr, Results};

use crate::args::Format;
use crate::{Error, output, table};

const EXAMPLES: &str = "\
Examples:
  polarlab sim --length 128 --payload 64 --crc crc16 --decoder ca-scl --ebn0 2:0.5:5 --min-fer 1e-4 --out sweep
  polarlab required-snr sweep --fer 1e-3
  polarlab required-snr sweep --fer 1e-2,1e-3 --format csv";

/// Find the Eb/N0 at which each decoder of a run reaches a frame error rate
#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub(crate) struct FindSnr {
    /// The folder of a run, whose points lie on both sides of the target
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The frame error rate to reach, or a list of them
    #[arg(long, value_name = "F", required = true, value_delimiter = ',', value_parser = rate)]
    fer: Vec<f64>,
    /// How to print the results
    #[arg(long, value_name = "F", default_value = "table", ignore_case = true)]
    format: Format,
}

impl FindSnr {
    pub(crate) fn execute(self) -> Result<(), Error> {
        let results = Results::read(&self.folder)?;
        let mut rows = Vec::new();
        for &fer in &self.fer {
            rows.extend(
                results.required_snr(fer).map_err(|cause| cause.at(self.folder.display()))?,
            );
        }
        output::print(match self.format {
            Format::Table => table::of_required_snrs(&rows),
            Format::Csv => RequiredSnr::to_csv(&rows),
        })?;
        for row in rows.iter().filter(|row| !row.note.is_empty()) {
            let curve = output::one_line(&table::with_code(&row.code, &row.decoder));
            output::note(format_args!("warning: {curve} at a FER of {:e}: {}", row.fer, row.note));
        }
        Ok(())
    }
}

fn rate(text: &str) -> Result<f64, &'static str> {
    let rate = text.parse().ok().filter(|&rate| rate > 0.0 && rate < 1.0);
    rate.ok_or("give a rate between 0 and 1, such as 1e-4")
}
