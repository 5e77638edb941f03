//! The groups of flags that several commands share.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, ValueEnum};
use sim_runner::limits::MAX_THREADS;
use sim_runner::{Backend, Code};

use crate::Error;
use crate::key_flags::{ChannelKeys, CodeKeys, KeyFlags, decoder_help, decoder_long_help};

/// The flags that describe a code. They are the keys of an experiment's `[code]` table.
pub(crate) type CodeArgs = KeyFlags<CodeKeys>;

impl CodeArgs {
    pub fn code(&self) -> Result<Code, Error> {
        Ok(Code::from_flags(&self.flags())?)
    }
}

/// The flags that stand for an experiment file: a code, decoders and channel points.
#[derive(Args, Debug)]
pub(crate) struct ExperimentArgs {
    #[command(flatten)]
    code: CodeArgs,
    #[arg(long, value_name = "SPEC", required = true, num_args = 1.., help_heading = "Decoders")]
    #[arg(help = decoder_help(), long_help = decoder_long_help())]
    decoder: Vec<String>,
    #[command(flatten)]
    channel: KeyFlags<ChannelKeys>,
}

impl ExperimentArgs {
    pub fn flags(&self) -> Vec<(&str, &str)> {
        let decoders = self.decoder.iter().map(|spec| ("decoder", spec.as_str())).collect();
        [self.code.flags(), decoders, self.channel.flags()].concat()
    }
}

/// How results are printed.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum Format {
    Table,
    Csv,
}

/// Parses `--threads`.
pub(crate) fn threads(text: &str) -> Result<usize, String> {
    let count = text.parse().ok().filter(|count| (1..=MAX_THREADS).contains(count));
    count.ok_or(format!("give a number from 1 to {MAX_THREADS}, or leave it out to use all cores"))
}

/// Parses `--seed`.
pub(crate) fn seed(text: &str) -> Result<u64, String> {
    text.parse().map_err(|_| format!("give a whole number from 0 to {}", u64::MAX))
}

/// Parses `--out`. A path need not be UTF-8.
pub(crate) fn folder() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| match path.ancestors().any(Path::is_file) {
        true => Err("a file is in the way: name a folder, which need not exist yet"),
        false => Ok(path),
    })
}

/// Parses a duration in seconds.
pub(crate) fn seconds(text: &str) -> Result<Duration, String> {
    const MAX_SECONDS: f64 = 3600.0;
    let seconds = text.parse().ok().filter(|&seconds| seconds > 0.0 && seconds <= MAX_SECONDS);
    seconds.map(Duration::from_secs_f64).ok_or(format!("give seconds above 0, up to {MAX_SECONDS}"))
}

/// Parses `--backend`.
pub(crate) fn backend(text: &str) -> Result<Backend, String> {
    text.parse().ok().filter(|backend: &Backend| backend.is_available()).ok_or_else(|| {
        let names: Vec<_> = Backend::available().map(|b| b.to_string()).collect();
        format!("choose one that this processor has: {}", names.join(", "))
    })
}
