//! Simulations.

use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::Duration;

use polar_codec::DecoderSpec;
use polar_codec::keys::Entry;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use sim_runner::{Options, Progress, Results};

use crate::code::Code;
use crate::errors::{exception, refusal};
use crate::function::{self, Raised};
use crate::keys::{Pairs, as_flags, read_backend, read_spec, spec_table};

/// The arguments of `polarlab.Study`. The tables are those of the result files, as CSV.
#[derive(IntoPyObject)]
pub(crate) struct StudyFields {
    title: String,
    kind: String,
    complete: bool,
    table: String,
    learning: String,
}

impl From<Results> for StudyFields {
    fn from(results: Results) -> Self {
        let (table, learning) = (results.to_csv(), results.learning_to_csv());
        let Results { title, study, complete, .. } = results;
        Self { title, kind: study.to_string(), complete, table, learning }
    }
}

/// How and where to run.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct RunOptions {
    out: Option<PathBuf>,
    force: bool,
    threads: Option<usize>,
    backend: Option<String>,
    save_every: Option<f64>,
}

#[pyclass(module = "polarlab._native")]
pub(crate) struct Experiment {
    experiment: sim_runner::Experiment,
    raised: Raised,
}

#[pymethods]
impl Experiment {
    #[new]
    fn new(codes: Vec<(String, PyRef<'_, Code>)>, keys: Pairs) -> PyResult<Self> {
        let codes: Vec<_> =
            codes.iter().map(|(label, code)| (label.as_str(), &code.code)).collect();
        let experiment = sim_runner::Experiment::with_codes(&codes, &as_flags(&keys));
        Ok(Self { experiment: experiment.map_err(refusal)?, raised: Raised::default() })
    }

    #[staticmethod]
    fn from_file(path: PathBuf, keys: Pairs) -> PyResult<Self> {
        let experiment = sim_runner::Experiment::from_file_and_flags(path, &as_flags(&keys));
        Ok(Self { experiment: experiment.map_err(refusal)?, raised: Raised::default() })
    }

    fn add_decoder(&mut self, spec: &str, keys: Pairs) -> PyResult<()> {
        let spec = read_spec(spec, &keys, self.experiment.code())?;
        self.experiment.add_decoder(spec).map_err(refusal)
    }

    /// Adds a decoder without its key `save`, but under the label that it has with that key.
    fn add_decoder_without_save(&mut self, spec: &str, keys: Pairs, label: &str) -> PyResult<()> {
        let mut table = spec_table(spec, &keys)?;
        table.remove("save");
        if table.get("label").is_none() {
            table.entries.push(Entry::new("label", label, table.place.clone()));
        }
        let spec = DecoderSpec::from_table(&table, self.experiment.code()).map_err(refusal)?;
        self.experiment.add_decoder(spec).map_err(refusal)
    }

    fn add_function(&mut self, label: String, call: Py<PyAny>) -> PyResult<()> {
        let code = self.experiment.code();
        if self.experiment.codes().len() > 1 || code.is_designed_at_each_point() {
            let fix = "simulate one code at a time, with a design value for its construction";
            return Err(refusal(format!("the function {label:?} is not told its code: {fix}")));
        }
        let spec = function::spec(label, call, code, &self.raised);
        self.experiment.add_decoder(spec).map_err(refusal)
    }

    /// If `progress` or a signal handler raises an exception, the run saves its state, stops, and raises it again.
    fn run(&self, py: Python<'_>, given: RunOptions, progress: Py<PyAny>) -> PyResult<StudyFields> {
        let mut options = Options::default();
        (options.out, options.force, options.threads) = (given.out, given.force, given.threads);
        options.backend = read_backend(given.backend.as_deref())?;
        let interval = given.save_every.map(Duration::try_from_secs_f64).transpose();
        options.save_interval =
            interval.map_err(|cause| refusal(format!("save_every: {cause}")))?;
        let report = |state: &Progress| {
            let left = state.time_left.map(|time| time.as_secs_f64());
            let Progress { fraction, frames, activity, suggests_splitting, .. } = state;
            let arguments = (fraction, left, frames, activity, suggests_splitting);
            Python::attach(|py| {
                if let Err(error) = py.check_signals().and_then(|()| progress.call1(py, arguments))
                {
                    _ = self.raised.set(error);
                    options.stop.store(true, Ordering::Relaxed);
                }
            });
        };
        let results = py.detach(|| sim_runner::run(&self.experiment, &options, report));
        if let Some(error) = self.raised.get() {
            return Err(error.clone_ref(py));
        }
        let results = results.map_err(exception)?;
        if let Some(out) = &options.out {
            let drawn = py.detach(|| polarlab::draw_plots(out, options.force));
            drawn.map_err(|cause| PyOSError::new_err(cause.to_string()))?;
        }
        Ok(results.into())
    }
}

#[pyfunction]
pub(crate) fn read_results(folder: PathBuf) -> PyResult<StudyFields> {
    Results::read(folder).map(StudyFields::from).map_err(exception)
}
