//! Running the experiment behind each figure, and drawing it with the published points.

use std::ffi::OsString;
use std::path::Path;

use sim_runner::{Experiment, Method, Options, Results, Study};

use super::crossing::missing_point;
use super::published::Published;
use crate::{Result, workspace};

const QUICK_FRAME_ERRORS: u64 = 20;
const QUICK_RUNS: u64 = 3;
const QUICK_WARMUP_STEPS: i64 = 5_000;
/// About one run of splitting.
const QUICK_DECODINGS: u64 = 10_000;
const MAX_EXTENSIONS: usize = 4;

pub(super) struct Figures {
    pub exploration: Figure,
    pub action_count: Figure,
    pub learning: Figure,
    pub schemes: Figure,
    pub decoders: Figure,
    pub rare_errors: Figure,
}

pub(super) struct Figure {
    /// The folder of its results. The experiment is `experiments/paper-{name}.toml`.
    pub name: &'static str,
    pub experiment: Experiment,
    pub results: Results,
    /// The published points of the curves that this figure has.
    pub published: Vec<(String, f64, f64)>,
}

/// Each figure's name, and the file in experiments/published that has its published points.
const SOURCES: [(&str, Option<&str>); 6] = [
    ("fig2-exploration", Some("exploration.csv")),
    ("fig3-action-count", Some("action-count.csv")),
    ("fig4-learning", None),
    ("fig5-schemes", Some("fer.csv")),
    ("fig6-decoders", Some("fer.csv")),
    ("rare-errors", None),
];

impl Figures {
    pub fn measure(out: &Path, quick: bool, options: &Options) -> Result<Self> {
        // All files are checked first, so that a mistake in the last one is reported before the others run.
        for (name, _) in SOURCES {
            load(name, quick)?;
        }
        let measure = |index: usize| {
            let (name, published) = SOURCES[index];
            eprintln!("study {} of {}: {name}", index + 1, SOURCES.len());
            let mut experiment = load(name, quick)?;
            let folder = out.join(name);
            let results = simulate(&mut experiment, &folder, options.clone())?;
            let published = draw(&folder, &results, published)?;
            Result::Ok(Figure { name, experiment, results, published })
        };
        Ok(Self {
            exploration: measure(0)?,
            action_count: measure(1)?,
            learning: measure(2)?,
            schemes: measure(3)?,
            decoders: measure(4)?,
            rare_errors: measure(5)?,
        })
    }
}

fn load(name: &str, quick: bool) -> Result<Experiment> {
    let path = workspace().join(format!("experiments/paper-{name}.toml"));
    let full = Experiment::from_file(&path)?;
    if !quick {
        return Ok(full);
    }
    let mut file: toml::Table = sim_runner::text::read_file(&path, u32::MAX.into())?.parse()?;
    let decoders = file.get_mut("decoder").and_then(toml::Value::as_array_mut);
    for decoder in decoders.into_iter().flatten().filter_map(toml::Value::as_table_mut) {
        for (key, value) in decoder {
            match value {
                _ if key == "warmup_steps" => *value = QUICK_WARMUP_STEPS.into(),
                // Taking every second value of a sweep keeps both its ends and the paper's defaults.
                toml::Value::Array(sweep) if full.study() == Study::Reward => {
                    *sweep = sweep.iter().step_by(2).cloned().collect();
                }
                _ => {}
            }
        }
    }
    let mut experiment = Experiment::from_toml(&file.to_string())?;
    let mut stop = experiment.stop();
    match experiment.study() {
        Study::Reward => stop.runs = QUICK_RUNS,
        _ if experiment.method() == Method::Splitting => stop.max_frames = QUICK_DECODINGS,
        _ => stop.frame_errors = QUICK_FRAME_ERRORS,
    }
    experiment.set_stop(stop)?;
    Ok(experiment)
}

/// Runs the experiment, and adds points to each error-rate curve until it crosses the target.
fn simulate(experiment: &mut Experiment, folder: &Path, mut options: Options) -> Result<Results> {
    options.out = Some(folder.to_owned());
    // The folder may hold points that an earlier run added.
    options.keep_points = true;
    let mut results = polarlab::simulate(experiment, &options)?;
    options.force = false;
    for _ in 0..MAX_EXTENSIONS {
        let labels = results.decoders.iter().map(|decoder| &decoder.label);
        let missing: Vec<_> =
            labels.filter_map(|label| Some((label, missing_point(&results, label)?))).collect();
        if missing.is_empty() {
            break;
        }
        for (label, point) in missing {
            experiment.add_point(label, point)?;
        }
        results = polarlab::simulate(experiment, &options)?;
    }
    Ok(results)
}

/// Draws the figure, and returns its published points. They are also saved in `folder`, so that `polarlab plot` can
/// redraw the figure.
fn draw(
    folder: &Path,
    results: &Results,
    published: Option<&str>,
) -> Result<Vec<(String, f64, f64)>> {
    let mut command: Vec<OsString> = vec!["plot".into()];
    let mut points = Vec::new();
    if let Some(name) = published {
        let mut published = Published::read(name)?;
        let in_figure = |curve: &str| results.decoders.iter().any(|d| d.family == curve);
        published.points.retain(|(curve, ..)| in_figure(curve));
        let path = folder.join("published.csv");
        sim_runner::write_atomically(&path, &published.to_csv()?)?;
        command.extend(["--published".into(), path.into()]);
        points = published.points;
    }
    polarlab::execute(command.into_iter().chain(["--".into(), folder.into()]))?;
    Ok(points)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paper::crossing::crossing;

    #[test]
    fn full_studies_ask_for_enough_errors_and_runs_and_quick_ones_for_fewer() {
        for (name, _) in SOURCES {
            let (full, quick) = (load(name, false).unwrap(), load(name, true).unwrap().stop());
            match (full.study(), full.stop()) {
                (Study::Reward, stop) => assert!(stop.runs >= 10 && quick.runs < stop.runs),
                (_, stop) if full.method() == Method::Splitting => {
                    assert!(full.relative_error() <= 0.5 && quick.max_frames < stop.max_frames);
                }
                (_, stop) => assert!(stop.frame_errors >= 200 && quick.frame_errors < 200),
            }
        }
    }

    #[test]
    fn a_curve_is_extended_until_it_crosses_and_a_second_run_finds_that_work() {
        let flags = [("length", "16"), ("payload", "8"), ("decoder", "sc"), ("frame-errors", "20")];
        let short = || Experiment::from_flags(&[&flags[..], &[("ebn0", "6")]].concat()).unwrap();
        let folder = tempfile::tempdir().unwrap();
        let first = simulate(&mut short(), folder.path(), Options::default()).unwrap();
        assert!(first.fer.len() > 1 && crossing(&first, "sc").is_some());
        let second = simulate(&mut short(), folder.path(), Options::default()).unwrap();
        assert_eq!(second.to_csv(), first.to_csv());
    }

    #[test]
    fn every_published_error_rate_has_a_curve() {
        let experiments = ["fig5-schemes", "fig6-decoders"].map(|name| load(name, false).unwrap());
        let published = Published::read("fer.csv").unwrap().points;
        assert_eq!(published.len(), 29);
        for (label, ..) in published {
            let mut decoders = experiments.iter().flat_map(Experiment::decoders);
            assert!(decoders.any(|decoder| decoder.label() == label), "{label}");
        }
    }
}
