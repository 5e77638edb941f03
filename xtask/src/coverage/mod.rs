//! `cargo xtask coverage`: how often the 95% intervals of splitting hold a known error rate.

mod density_evolution;

use std::io::Write;

use clap::Args;
use code_bounds::{Search, spectrum};
use sim_runner::{Experiment, FerRow, Method, Options, run};

use crate::Result;

/// A case fails if fewer of its intervals hold the truth. Of 40 true 95% intervals, 3 sets in 1000 would.
const LEAST_SHARE: f64 = 0.85;

/// Where a case's true error rate comes from.
#[derive(Clone, Copy)]
enum Truth {
    DensityEvolution,
    /// For a decoder that is as good as maximum likelihood, far down its floor.
    UnionBound,
    /// Errors and frames of `polarlab sim` with the case's flags, `--seed 0` and so many `--frame-errors`.
    Counted(u64, u64),
}

/// Flags for the (128, 64) code.
const CASES: [(&str, Truth); 4] = [
    ("--crc crc16 --decoder sc --ebn0 9", Truth::DensityEvolution),
    ("--crc crc6 --decoder ca-scl:list=8 --ebn0 7.5", Truth::UnionBound),
    ("--crc crc16 --decoder ca-scl:list=2 --ebn0 5.5", Truth::Counted(2000, 41_888_390)),
    (
        "--crc crc16 --decoder sc --channel bsc --probability 0.005",
        Truth::Counted(2000, 14_271_711),
    ),
];

/// Check how often the intervals of --method splitting hold known error rates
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
        writeln!(
            out,
            "| Flags | Truth | From | Held | Mean estimate over truth |\n|---|---|---|---|---|"
        )?;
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
            all_pass &= held as f64 >= LEAST_SHARE * seeds as f64;
        }
        if all_pass { Ok(()) } else { Err("too few intervals hold the truth".into()) }
    }
}

fn experiment(flags: &str) -> Result<Experiment> {
    let own = flags.split("--").filter_map(|flag| flag.trim().split_once(' '));
    let flags: Vec<_> = [("length", "128"), ("payload", "64")].into_iter().chain(own).collect();
    let mut experiment = Experiment::from_flags(&flags)?;
    experiment.set_method(Method::Splitting)?;
    Ok(experiment)
}

impl Truth {
    /// The error rate, and its source in words.
    fn of(self, experiment: &Experiment) -> Result<(f64, String)> {
        let (chain, point) = (experiment.code().chain(), experiment.points()[0]);
        Ok(match self {
            Self::DensityEvolution => {
                let polar = chain.code().polar();
                let rates = density_evolution::bit_error_rates(polar.length(), chain.rate(), point);
                // The CRC comes last, and an error in it alone is no frame error.
                let information_set = (0..polar.length()).filter(|&bit| !polar.is_frozen(bit));
                let payload = information_set.take(chain.payload_len());
                (payload.map(|bit| rates[bit]).sum(), "density evolution".to_owned())
            }
            Self::UnionBound => {
                let words = spectrum(chain.code(), &Search::default())?;
                let bound = words.union_bound(experiment.channel(), point, chain.rate());
                (bound, "the truncated union bound".to_owned())
            }
            Self::Counted(errors, frames) => {
                (errors as f64 / frames as f64, format!("{errors} counted errors"))
            }
        })
    }
}
