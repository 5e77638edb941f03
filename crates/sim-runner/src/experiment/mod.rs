//! A checked description of what to simulate.

mod checks;
mod method;
mod point;

pub(crate) use method::check_relative_error;
pub(crate) use point::{is_same_point, leading_zeros, without_rounding_error};

use result_tables::{CurveRecord, Record};

use crate::limits::MAX_COUNT;
use crate::{
    Channel, Code, DecoderSpec, Demapper, InputError, Method, Modulation, Scheme, Stop, Study,
};

/// A code with its label, which may be empty if the experiment has only one code.
#[derive(Clone, Debug)]
pub(crate) struct LabelledCode {
    pub label: String,
    pub code: Code,
}

/// One decoder on one code, and the points at which it is simulated.
#[derive(Clone, Debug)]
pub(crate) struct Curve {
    /// An index into the experiment's codes.
    pub code: usize,
    pub spec: DecoderSpec,
    pub points: Vec<f64>,
}

/// Each limit of `stop`, with its key.
pub(crate) fn limits_mut(stop: &mut Stop) -> [(&'static str, &mut u64); 4] {
    let Stop { frame_errors, max_frames, steps, runs, .. } = stop;
    [("frame_errors", frame_errors), ("max_frames", max_frames), ("steps", steps), ("runs", runs)]
}

pub(crate) fn limits(mut stop: Stop) -> [(&'static str, u64); 4] {
    limits_mut(&mut stop).map(|(key, limit)| (key, *limit))
}

/// Codes, a channel, decoders and stop rules, all checked.
///
/// ```
/// let experiment = sim_runner::Experiment::from_toml(r#"
///     code = { length = [64, 128], payload = 32 }
///     channel = { ebn0_db = [3, 4] }
///     decoder = [{ kind = "sc" }]
/// "#)?;
/// assert!(experiment.codes().map(|(label, _)| label).eq(["length=64", "length=128"]));
/// # Ok::<(), sim_runner::InputError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Experiment {
    pub(crate) title: String,
    pub(crate) study: Study,
    pub(crate) seed: u64,
    /// Never empty.
    pub(crate) codes: Vec<LabelledCode>,
    pub(crate) channel: Channel,
    /// These two suit the channel.
    pub(crate) modulation: Modulation,
    pub(crate) demapper: Demapper,
    /// For each code, the points of a decoder that has none of its own. They differ if they were given in Es/N0.
    pub(crate) points: Vec<Vec<f64>>,
    pub(crate) stop: Stop,
    pub(crate) min_fer: Option<f64>,
    pub(crate) method: Method,
    pub(crate) relative_error: f64,
    pub(crate) curves: Vec<Curve>,
}

impl Experiment {
    /// An error-rate study on AWGN, with every default and as yet no points or decoders.
    pub(crate) fn of_codes(codes: Vec<LabelledCode>) -> Self {
        let title = match codes.as_slice() {
            [only] => only.code.to_string(),
            _ => "Polar codes compared".to_owned(),
        };
        let points = vec![Vec::new(); codes.len()];
        let (study, channel, modulation, demapper, stop, min_fer, method, curves) =
            Default::default();
        let (seed, relative_error) = (1, 0.25);
        Self {
            title,
            study,
            seed,
            codes,
            channel,
            modulation,
            demapper,
            points,
            stop,
            min_fer,
            method,
            relative_error,
            curves,
        }
    }

    /// The title, or else a description of the code.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// What is measured.
    pub fn study(&self) -> Study {
        self.study
    }

    /// The one source of all randomness.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The code, or the first of several.
    pub fn code(&self) -> &Code {
        &self.codes[0].code
    }

    /// Each code with its label, which is empty for an only code that was given none.
    pub fn codes(&self) -> impl ExactSizeIterator<Item = (&str, &Code)> {
        self.codes.iter().map(|LabelledCode { label, code }| (label.as_str(), code))
    }

    /// The channel.
    pub fn channel(&self) -> Channel {
        self.channel
    }

    /// The channel with its modulation and demapper.
    pub fn scheme(&self) -> Scheme {
        Scheme::new(self.channel, self.modulation, self.demapper).expect("it was checked when read")
    }

    /// The points of every decoder that has none of its own. An Es/N0 is turned into the first code's Eb/N0.
    pub fn points(&self) -> &[f64] {
        &self.points[0]
    }

    /// The decoders, with their sweeps expanded, and once for each code.
    pub fn decoders(&self) -> impl ExactSizeIterator<Item = &DecoderSpec> {
        self.curves.iter().map(|curve| &curve.spec)
    }

    /// The stop rules.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// How error rates are measured.
    pub fn method(&self) -> Method {
        self.method
    }

    /// Splitting leaves a point once its 95% interval reaches no further from the estimate than this share of it.
    pub fn relative_error(&self) -> f64 {
        self.relative_error
    }

    /// Replaces the method. Splitting refuses any study but `fer`, fading, the probability 0, and a learner's `save`.
    ///
    /// ```
    /// use sim_runner::{Experiment, Method, Options, run};
    ///
    /// let flags = [("length", "32"), ("payload", "16"), ("decoder", "sc"), ("ebn0", "11")];
    /// let mut experiment = Experiment::from_flags(&flags)?;
    /// experiment.set_method(Method::Splitting)?;
    /// let row = &run(&experiment, &Options::default(), |_| {})?.fer[0];
    /// assert!(0.0 < row.fer_low && row.fer_high < 1e-10);
    /// # Ok::<(), sim_runner::Error>(())
    /// ```
    pub fn set_method(&mut self, method: Method) -> Result<(), InputError> {
        self.change(|experiment| experiment.method = method)
    }

    /// Replaces the [`relative_error`](Self::relative_error), by one from 0.001 to 1. Counting stops by
    /// [`Stop::frame_errors`] instead.
    pub fn set_relative_error(&mut self, relative_error: f64) -> Result<(), InputError> {
        self.relative_error = check_relative_error(relative_error).map_err(InputError::new)?;
        Ok(())
    }

    /// Replaces the seed.
    pub fn set_seed(&mut self, seed: u64) {
        self.seed = seed;
    }

    /// Replaces the stop rules.
    pub fn set_stop(&mut self, stop: Stop) -> Result<(), InputError> {
        let is_legal = |limit: &u64| (1..=MAX_COUNT).contains(limit);
        if let Some((key, _)) = limits(stop).iter().find(|(_, limit)| !is_legal(limit)) {
            return Err(InputError::new(format!("{key} must be from 1 to {MAX_COUNT:e}")));
        }
        self.change(|experiment| experiment.stop = stop)
    }

    /// Adds a decoder at the experiment's [`points`](Self::points), on each code. It must have been read for one of them.
    pub fn add_decoder(&mut self, spec: DecoderSpec) -> Result<(), InputError> {
        if !self.codes().skip(1).any(|(_, code)| spec.check_code(code).is_ok()) {
            spec.check_code(self.code())?;
        }
        let curve = |(index, (_, code))| {
            Ok(Curve {
                code: index,
                spec: spec.for_code(code)?,
                points: self.points[index].clone(),
            })
        };
        let curves: Vec<Curve> =
            self.codes().enumerate().map(curve).collect::<Result<_, InputError>>()?;
        self.change(|experiment| experiment.curves.extend(curves))
    }

    /// Adds a point to the decoder with this label alone, on each code, unless it has that point.
    ///
    /// Like any point, one that differs from a short decimal by rounding error alone is taken as that decimal.
    pub fn add_point(&mut self, label: &str, point: f64) -> Result<(), InputError> {
        let (channel, point) = (self.channel, without_rounding_error(self.channel, point));
        channel.check_point(point).map_err(InputError::new)?;
        if !self.decoders().any(|spec| spec.label() == label) {
            return Err(InputError::new(format!("no decoder has the label {label:?}")));
        }
        self.change(|experiment| {
            for curve in &mut experiment.curves {
                let has_it = curve.points.iter().any(|&old| is_same_point(channel, old, point));
                if curve.spec.label() == label && !has_it {
                    curve.points.push(point);
                }
            }
        })
    }

    /// The experiment as its folder records it.
    pub(crate) fn record(&self) -> Record {
        let mut record = Record::new(self.codes());
        (record.title, record.study, record.seed) = (self.title.clone(), self.study, self.seed);
        (record.channel, record.modulation, record.demapper) =
            (self.channel, self.modulation, self.demapper);
        (record.stop, record.min_fer, record.method) = (self.stop, self.min_fer, self.method);
        record.relative_error = (self.method == Method::Splitting).then_some(self.relative_error);
        let curve = |curve: &Curve| {
            CurveRecord::new(curve.code, curve.spec.info().clone(), curve.points.clone())
        };
        record.curves = self.curves.iter().map(curve).collect();
        record
    }

    /// The runs at each point.
    pub(crate) fn runs(&self) -> u64 {
        if self.study == Study::Reward { self.stop.runs } else { 1 }
    }

    /// A curve's decoder as a message quotes it, with its code if there are several.
    pub(crate) fn name_of(&self, curve: &Curve) -> String {
        match self.codes.as_slice() {
            [_] => format!("{:?}", curve.spec.label()),
            codes => format!("{:?} on {:?}", curve.spec.label(), codes[curve.code].label),
        }
    }

    /// Adds a curve to an experiment that is being read, and is dropped on an error.
    pub(crate) fn add_curve(&mut self, curve: Curve) -> Result<(), InputError> {
        self.curves.push(curve);
        self.check_curve(self.curves.len() - 1).and(self.check_size())
    }

    /// Makes a change only if the result is a legal experiment.
    fn change(&mut self, change: impl FnOnce(&mut Self)) -> Result<(), InputError> {
        let mut changed = self.clone();
        change(&mut changed);
        changed.check_size()?;
        (0..changed.curves.len()).try_for_each(|index| changed.check_curve(index))?;
        *self = changed;
        Ok(())
    }
}
