//! `polarlab plot`.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, ValueEnum};
use result_plots::{Metric, Options, Snr, Target};

use crate::{Error, output};

const EXAMPLES: &str = "\
Examples:
  polarlab plot results/study --ml-bound --normal-approximation
  polarlab plot results/study --published their-points.csv
  polarlab plot results/study --metric ber --axis esn0 --out figure.pdf
  polarlab plot results/study uci --out compared --title \"Two studies\"";

/// Redraw a folder's plots, overlay several folders, or make a figure for a paper
#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Plot {
    /// Folders that `run` or `sim --out` wrote
    #[arg(value_name = "DIR", required = true)]
    folders: Vec<PathBuf>,
    /// One figure as FILE.svg, FILE.pdf or FILE.tex, or a folder for all plots
    /// [default: the one folder, or results/overlay for several]
    #[arg(long, value_name = "PATH", value_parser = PathBufValueParser::new().try_map(Target::from_path))]
    out: Option<Target>,
    #[command(flatten)]
    flags: PlotFlags,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Plots")]
struct PlotFlags {
    /// The error rate to show
    #[arg(long, default_value = "fer", ignore_case = true)]
    metric: MetricFlag,
    /// The signal-to-noise ratio on the horizontal axis [default: ebn0]
    #[arg(long, ignore_case = true)]
    axis: Option<AxisFlag>,
    /// Draw the lower bound on the error rate of maximum-likelihood decoding
    #[arg(long)]
    ml_bound: bool,
    /// Draw the union bound on maximum-likelihood decoding, truncated to the code's low-weight codewords, where
    /// those dominate it, for BPSK
    #[arg(long, alias = "union")]
    union_bound: bool,
    /// Draw the random-coding union bound, which some code of this size reaches, for BPSK on AWGN
    #[arg(long, alias = "rcu-bound")]
    rcu: bool,
    /// Draw the meta-converse bound, which no code of this size beats, up to a FER of 0.2, for BPSK on AWGN
    #[arg(long)]
    meta_converse: bool,
    /// Draw the normal approximation of the best code of this size, for BPSK on AWGN
    #[arg(long)]
    normal_approximation: bool,
    /// Add the points of a table to the plot. The table's header names the columns, as in decoder,ebn0_db,fer
    #[arg(long, value_name = "FILE")]
    published: Option<PathBuf>,
    /// A title in place of the experiment's, or "" for no heading
    #[arg(long)]
    title: Option<String>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum MetricFlag {
    #[value(alias = "bler")]
    Fer,
    Ber,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum AxisFlag {
    Ebn0,
    Esn0,
}

impl PlotFlags {
    fn into_options(self) -> Options {
        let mut options = Options::default();
        options.metric = match self.metric {
            MetricFlag::Fer => Metric::Fer,
            MetricFlag::Ber => Metric::Ber,
        };
        options.axis = self.axis.map(|axis| match axis {
            AxisFlag::Ebn0 => Snr::Ebn0,
            AxisFlag::Esn0 => Snr::Esn0,
        });
        options.ml_bound = self.ml_bound;
        options.union_bound = self.union_bound;
        options.rcu = self.rcu;
        options.meta_converse = self.meta_converse;
        options.normal_approximation = self.normal_approximation;
        options.published = self.published;
        options.title = self.title;
        options
    }
}

impl Plot {
    pub(crate) fn execute(self) -> Result<(), Error> {
        let out = self.out.unwrap_or_else(|| {
            Target::Folder(match self.folders.as_slice() {
                [only] => only.clone(),
                _ => PathBuf::from_iter(["results", "overlay"]),
            })
        });
        let files = result_plots::draw(&self.folders, &out, &self.flags.into_options())?;
        output::print(files.iter().map(|file| format!("{}\n", file.display())).collect::<String>())
    }
}
