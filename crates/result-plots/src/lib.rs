#![doc = include_str!("../README.md")]

mod bounds;
mod channel_axis;
mod chart;
mod common;
mod dataset;
mod error_rates;
pub mod labels;
mod options;
mod published;
mod rewards;
mod target;

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

pub use result_tables::Error;
use result_tables::{InputError, Study};

use channel_axis::ChannelAxis;
use dataset::Dataset;
pub use dataset::TIMES_FILE;
pub use options::{Metric, Options, Snr};
pub use target::Target;

/// Draws the results in `folders` on shared axes, and returns the paths of the files that it wrote.
///
/// It refuses folders that hold different kinds of study or have no axis in common, and options that do not apply to
/// the results.
pub fn draw(
    folders: &[impl AsRef<Path>],
    target: &Target,
    options: &Options,
) -> Result<Vec<PathBuf>, Error> {
    let datasets = Dataset::read_all(&folders.iter().map(AsRef::as_ref).collect::<Vec<_>>())?;
    target.write(&charts(&datasets, options)?)
}

/// The charts of a study, each with the stem of its file name. The main chart comes first.
fn charts(
    datasets: &[Dataset],
    options: &Options,
) -> Result<Vec<(String, chart::Chart)>, InputError> {
    let (study, axis) = (datasets[0].results.study, ChannelAxis::new(datasets, options.axis)?);
    if let Some(flag) = options.error_rate_flag().filter(|_| study != Study::Fer) {
        return Err(InputError::new(format!(
            "{flag} is for error rates: leave it out for a reward or false-alarm study"
        )));
    }
    let (mut charts, y_names) = match study {
        Study::Fer => {
            (error_rates::charts(datasets, axis, options)?, options.metric.column_names())
        }
        Study::Reward => (rewards::charts(datasets, axis), &["average_reward"][..]),
        Study::FalseAlarm => (error_rates::false_alarms(datasets, axis), &["rate", "fer"][..]),
        other => return Err(InputError::new(format!("a {other} study has no plot"))),
    };
    if let (Some(path), Some((_, main_chart))) = (&options.published, charts.first_mut()) {
        published::add_to(main_chart, path, y_names)?;
    }
    if let Some(title) = &options.title {
        charts.iter_mut().for_each(|(_, chart)| chart.title.clone_from(title));
    }
    Ok(charts)
}

/// Removes the files that a [`Target::Folder`] can put into `folder`, and its [`TIMES_FILE`].
///
/// Call it when another experiment takes over a folder, so that no plot of the earlier experiment stays behind.
pub fn remove_plots_and_times(folder: &Path) -> Result<(), Error> {
    const FIXED_NAMES: [&str; 6] =
        [TIMES_FILE, "fer.svg", "ber.svg", "reward.svg", "learning.svg", "false-alarm.svg"];
    let is_time_plot = |name: &str| {
        let rest = name.strip_prefix("fer-time-").or(name.strip_prefix("ber-time-"));
        let point = rest.and_then(|rest| rest.strip_suffix(".svg"));
        point.is_some_and(|point| point.parse::<f64>().is_ok())
    };
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let name = entry.file_name();
        if name.to_str().is_some_and(|name| FIXED_NAMES.contains(&name) || is_time_plot(name)) {
            std::fs::remove_file(entry.path()).map_err(|cause| cannot_write(folder, cause))?;
        }
    }
    Ok(())
}

fn cannot_read(path: &Path, cause: impl Display) -> InputError {
    InputError::new(format!("cannot read {}: {cause}", path.display()))
}

fn cannot_write(path: &Path, cause: io::Error) -> Error {
    Error::Io { action: "write", path: path.to_owned(), cause }
}
