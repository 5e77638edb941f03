//! Each command has one module, with its flags, its examples and its code.

mod bench;
mod code;
mod completions;
mod decode;
mod encode;
mod plot;
mod required_snr;
mod run;
mod sim;
mod spectrum;

use std::ffi::OsString;

use clap::{Arg, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::Error;

const EXAMPLES: &str = "\
Examples:
  polarlab sim --length 128 --payload 64 --crc crc16 --decoder cabp --ebn0 3:0.5:4 --out cabp
  polarlab run study.toml
  polarlab decode --nr uci --payload 40 --coded 108 --decoder ca-scl llrs.npy

`polarlab COMMAND --help` has more. Exit status: 0 done, 2 bad input or usage, 1 any other failure.";

/// Simulate, benchmark and decode polar codes
#[derive(Debug, Parser)]
#[command(name = "polarlab", version, after_help = EXAMPLES)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    Run(run::Run),
    Sim(sim::Sim),
    Bench(bench::Bench),
    Encode(encode::Encode),
    Decode(decode::Decode),
    Code(code::Code),
    Spectrum(spectrum::CountCodewords),
    Plot(plot::Plot),
    RequiredSnr(required_snr::FindSnr),
    Completions(completions::Completions),
}

impl Cli {
    pub(crate) fn read(arguments: impl Iterator<Item = OsString>) -> Result<Self, clap::Error> {
        // The error for `--length -8` should say which lengths are valid, and not that -8 is an unknown flag.
        let take_negatives = |flag: Arg| {
            let is_switch = flag.get_num_args().is_some_and(|count| !count.takes_values());
            let takes_values = flag.get_action().takes_values() && !is_switch;
            flag.allow_negative_numbers(takes_values)
        };
        let command = Self::command().mut_subcommands(|command| command.mut_args(take_negatives));
        Self::from_arg_matches(&command.try_get_matches_from(arguments)?)
    }

    pub(crate) fn execute(self) -> Result<(), Error> {
        match self.command {
            Command::Run(command) => command.execute(),
            Command::Sim(command) => command.execute(),
            Command::Bench(command) => command.execute(),
            Command::Encode(command) => command.execute(),
            Command::Decode(command) => command.execute(),
            Command::Code(command) => command.execute(),
            Command::Spectrum(command) => command.execute(),
            Command::Plot(command) => command.execute(),
            Command::RequiredSnr(command) => command.execute(),
            Command::Completions(command) => command.execute(),
        }
    }
}
