//! `cargo xtask coverage`: how often the 95% intervals of splitting contain a known error rate.

mod density_evolution;

use std::io::Write;

use clap::Args;
use code_bounds::Search;
use sim_runner::{Experiment, FerRow, Method, Options, run};

use crate::Result;

/// A case fails if a smaller share of its intervals contains the true rate. With 40 correct 95% intervals, that happens
/// by chance about 3 times in 1000.
const MIN_COVERAGE: f64 = 0.85;

/// The source of a case's true error rate.
#[derive(Clone, Copy)]
enum Reference {
    DensityEvolution,
    /// The union bound is tight for a decoder that is as good as maximum likelihood, deep in its error floor.
    UnionBound,
    /// The errors and frames that `polarlab sim` counts with the case's flags, `--seed 0` and this many `--frame-errors`.
    Counted(u64, u64),
}

/// Each case is a set of flags for the (128, 64) code, and the source of its true error rate.
const CASES: [(&str, Reference); 4] = [
    ("--crc crc16 --decoder sc --ebn0 9", Reference::DensityEvolution),
    ("--crc crc6 --decoder ca-scl:list=8 --ebn0 7.5", Reference::UnionBound),
    ("--crc crc16 --decoder ca-scl:list=2 --ebn0 5.5", Reference::Counted(2000, 41_888_390)),
    (
        "--crc crc16 --decoder sc --channel bsc --probability 0.005",
        Reference::Counted(2000, 14_271_711),
    ),
];

/// Check how often the intervals of --method splitting contain known error rates
#[derive(Args)]
pub(crate) struct Coverage {
    /// Seeds for each case
    #[arg(long, value_name = "S", default_value_t = 40, value_parser = clap::value_parser!(u64).range(1..))]
    seeds: u64,
    /// Threads to use; the results do not depend on it [default: all cores]
    #[arg(long, value_name = "T")]
    threads: Option<usize>,
}

impl Coverage {
    pub(crate) fn execute(self) -> Result<()> {
        let (mut options, mut out) = (Options::default(), std::io::stdout());
        options.threads = self.threads;
        writeln!(out, "| Flags | Truth | From | Held | Mean estimate over truth |")?;
        writeln!(out, "|---|---|---|---|---|")?;
        let mut all_pass = true;
        for (flags, source) in CASES {
            let mut experiment = experiment(flags)?;
            let (truth, origin) = source.of(&experiment)?;
            let estimate = |seed| {
                experiment.set_seed(seed);
                Ok(run(&experiment, &options, |_| {})?.fer.remove(0))
            };
            let rows: Vec<FerRow> = (1..=self.seeds).map(estimate).collect::<Result<_>>()?;
            let held =
                rows.iter().filter(|row| (row.fer_low..=row.fer_high).contains(&truth)).count();
            let (seeds, sum) = (rows.len(), rows.iter().map(|row| row.fer).sum::<f64>());
            let ratio = sum / seeds as f64 / truth;
            writeln!(
                out,
                "| `{flags}` | {truth:.2e} | {origin} | {held} of {seeds} | {ratio:.2} |"
            )?;
            all_pass &= held as f64 >= MIN_COVERAGE * seeds as f64;
        }
        if all_pass { Ok(()) } else { Err("too few intervals contain the true rate".into()) }
    }
}

fn experiment(flags: &str) -> Result<Experiment> {
    let given = flags.split("--").filter_map(|flag| flag.trim().split_once(' '));
    let flags: Vec<_> = [("length", "128"), ("payload", "64")].into_iter().chain(given).collect();
    let mut experiment = Experiment::from_flags(&flags)?;
    experiment.set_method(Method::Splitting)?;
    Ok(experiment)
}

impl Reference {
    /// The error rate, and a description of its source.
    fn of(self, experiment: &Experiment) -> Result<(f64, String)> {
        let (chain, point) = (experiment.code().chain(), experiment.points()[0]);
        Ok(match self {
            Self::DensityEvolution => {
                let polar = chain.code().polar();
                let rates = density_evolution::bit_error_rates(polar.length(), chain.rate(), point);
                // The CRC comes last, and an error in the CRC alone is not a frame error.
                let payload = &polar.non_frozen()[..chain.payload_len()];
                (payload.iter().map(|&bit| rates[bit]).sum(), "density evolution".to_owned())
            }
            Self::UnionBound => {
                let spectrum = code_bounds::spectrum(chain.code(), &Search::default())?;
                let bound = spectrum.union_bound(experiment.channel(), point, chain.rate());
                (bound, "the truncated union bound".to_owned())
            }
            Self::Counted(errors, frames) => {
                (errors as f64 / frames as f64, format!("{errors} counted errors"))
            }
        })
    }
}
