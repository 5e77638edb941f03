//! `cargo xtask`: the tasks of this repository.

mod bench;
mod ci;
mod coverage;
mod curves;
mod machine;
mod markdown;
mod paper;
mod selection;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The tasks of the polarlab repository
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Paper(paper::Paper),
    /// Run an experiment file, as `polarlab run` does
    #[command(disable_help_flag = true)]
    Run {
        #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
        arguments: Vec<OsString>,
    },
    Bench(bench::Bench),
    Coverage(coverage::Coverage),
    /// Act as the polarlab command, so that `bench` can time this build in the same way as any other
    #[command(hide = true, disable_help_flag = true)]
    Polarlab {
        #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
        arguments: Vec<OsString>,
    },
    Curves(curves::Curves),
    /// Run rustfmt, clippy, rustdoc and the tests
    Ci,
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Paper(task) => task.execute(),
        Task::Bench(task) => task.execute(),
        Task::Curves(task) => task.execute(),
        Task::Coverage(task) => task.execute(),
        Task::Ci => ci::execute(),
        Task::Polarlab { arguments } => polarlab::execute(arguments).map_err(Into::into),
        Task::Run { arguments } => {
            polarlab::execute(std::iter::once("run".into()).chain(arguments)).map_err(Into::into)
        }
    };
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    if let Some(error) = error.downcast_ref::<polarlab::Error>() {
        return error.report();
    }
    eprintln!("error: {error}");
    ExitCode::from(if error.is::<sim_runner::InputError>() { 2 } else { 1 })
}

/// The root of the checkout.
fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}
