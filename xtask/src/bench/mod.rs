//! `cargo xtask bench`: the speed table.

mod baseline;
mod measurement;
mod probe;
mod program;
mod rows;
mod table;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use clap::Args;

use crate::Result;
use program::Program;
use rows::Section;
use table::RoundTimes;

/// Time the decoders and the simulator, and print a table with each figure's spread
#[derive(Args)]
pub(crate) struct Bench {
    /// Another build of the polarlab command, to time in turn with this build
    #[arg(long, value_name = "POLARLAB")]
    against: Option<PathBuf>,
    /// Time only the rows whose name or heading contains this text, such as list=32 or avx2; may be repeated
    #[arg(long, value_name = "TEXT")]
    rows: Vec<String>,
    /// How often to measure everything
    #[arg(long, value_name = "R", default_value_t = 7, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// How long a decoder runs in each round
    #[arg(long, value_name = "MS", default_value_t = 60, value_parser = clap::value_parser!(u64).range(1..=60_000))]
    milliseconds: u64,
    /// Take the baseline from a program that is given a code length, and prints the nanoseconds of a BP iteration
    #[arg(long, value_name = "PROGRAM")]
    yardstick: Option<PathBuf>,
}

impl Bench {
    pub(crate) fn execute(self) -> Result<()> {
        let sections = self.select_rows(rows::sections())?;
        let duration = Duration::from_millis(self.milliseconds);
        let mut this = Program::new(None, duration);
        let mut other = self.against.clone().map(|path| Program::new(Some(path), duration));
        let mut times = RoundTimes::default();
        for round in 1..=self.rounds {
            eprintln!("round {round} of {}", self.rounds);
            this.start_round();
            other.iter_mut().for_each(Program::start_round);
            times.baseline.push(match &self.yardstick {
                Some(program) => outside_baseline(program)?,
                None => baseline::time_iteration(duration),
            });
            for row in sections.iter().flat_map(|section| &section.rows) {
                let other = other.as_mut().filter(|_| row.is_compared);
                let mut turns =
                    [(Some(&mut this), &mut times.this_build), (other, &mut times.other_build)];
                // The builds alternate in going first, so that the order favours neither.
                turns.rotate_left(round as usize % 2);
                for (program, times) in turns {
                    let Some(program) = program else { continue };
                    for &probe in &row.probes {
                        times.entry(probe).or_default().extend(program.measure(probe)?);
                    }
                }
            }
        }
        let page = times.page(&sections);
        Ok(std::io::Write::write_all(&mut std::io::stdout(), page.text().as_bytes())?)
    }

    /// Keeps the rows that were asked for.
    fn select_rows(&self, mut sections: Vec<Section>) -> Result<Vec<Section>> {
        let mut unmatched: Vec<&String> = self.rows.iter().collect();
        for Section { title, rows } in &mut sections {
            rows.retain(|row| {
                let matches = |text: &String| title.contains(text) || row.work.contains(text);
                unmatched.retain(|text| !matches(text));
                self.rows.is_empty() || self.rows.iter().any(matches)
            });
        }
        if let Some(text) = unmatched.first() {
            let fix = "docs/performance.md shows them all";
            return Err(format!("no row or heading contains `{text}`: {fix}").into());
        }
        sections.retain(|section| !section.rows.is_empty());
        Ok(sections)
    }
}

fn outside_baseline(program: &Path) -> Result<f64> {
    let failure = |cause| format!("{} gave no time: {cause}", program.display());
    let output = Command::new(program).arg(baseline::LENGTH.to_string()).output();
    let output = output.map_err(|cause| failure(cause.to_string()))?;
    match String::from_utf8_lossy(&output.stdout).trim().parse::<f64>() {
        Ok(time) if time.is_normal() && time > 0.0 => Ok(time),
        _ => Err(failure("it must print one positive number".to_owned()).into()),
    }
}
