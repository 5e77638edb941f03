//! From an experiment's tables to a checked experiment.

use polar_codec::keys::{Entry, Key, Syntax, Table, check_label, unknown};

use super::codes::read_codes;
use super::document::Document;
use super::points::{POINT_KEYS, read_points};
use super::sweep::expand_sweeps;
use crate::experiment::{Curve, LabelledCode, check_relative_error, limits_mut};
use crate::limits::{MAX_COUNT, MAX_DECODERS};
use crate::{
    Channel, DecoderSpec, Demapper, Experiment, InputError, Method, Modulation, Scheme, Stop, Study,
};

impl Document {
    pub fn read(&self) -> Result<Experiment, InputError> {
        self.check_places()?;
        let experiment = self.read_with(read_codes(&self.codes)?)?;
        if self.decoders.is_empty() {
            return Err(self.top.error(match self.top.syntax {
                Syntax::File(_) => {
                    "there is no decoder: add [[decoder]], and kind = \"cabp\" below it"
                }
                _ => "there is no decoder: add one, as in --decoder cabp",
            }));
        }
        Ok(experiment)
    }

    /// Reads the rest of the experiment, given its codes.
    pub fn read_with(&self, codes: Vec<LabelledCode>) -> Result<Experiment, InputError> {
        let Self { top, channel, .. } = self;
        let mut experiment = Experiment::of_codes(codes);
        top.allow(&Key::names(&[Experiment::TOP_KEYS, Experiment::RUN_KEYS].concat()))?;
        experiment.study = top.read("study", |entry| entry.choice(Study::ALL))?.unwrap_or_default();
        experiment.seed = top.read("seed", Entry::integer)?.unwrap_or(experiment.seed);
        experiment.title = top.read("title", read_title)?.unwrap_or(experiment.title);
        let scheme = read_scheme(channel)?;
        experiment.channel = scheme.channel();
        (experiment.modulation, experiment.demapper) = (scheme.modulation(), scheme.demapper());
        for (points, LabelledCode { code, .. }) in
            experiment.points.iter_mut().zip(&experiment.codes)
        {
            *points = read_points(channel, scheme, code)?.unwrap_or_default();
        }
        experiment.stop = self.stop(experiment.study)?;
        self.read_method(&mut experiment)?;
        experiment.min_fer = top.read("min_fer", |entry| read_min_fer(entry, experiment.study))?;
        if self.decoders.is_empty() && !matches!(top.syntax, Syntax::File(_)) {
            self.check_has_points(&experiment, experiment.points())?;
        }
        self.add_curves(&mut experiment)?;
        Ok(experiment)
    }

    fn stop(&self, study: Study) -> Result<Stop, InputError> {
        let table = &self.stop;
        table.allow(&Key::names(Experiment::STOP_KEYS))?;
        let mut stop = Stop::default();
        if study == Study::Reward {
            table.forbid(&["frame_errors"], "a reward study stops by --steps and --runs")?;
            stop.max_frames = MAX_COUNT;
        } else {
            table.forbid(&["steps", "runs"], "only a reward study has steps and runs")?;
        }
        for (key, limit) in limits_mut(&mut stop) {
            *limit = table.read(key, |entry| entry.count(1))?.unwrap_or(*limit);
        }
        Ok(stop)
    }

    /// Reads the method, and the precision at which it stops.
    fn read_method(&self, experiment: &mut Experiment) -> Result<(), InputError> {
        let Self { top, stop, .. } = self;
        experiment.method =
            top.read("method", |name| name.choice(Method::ALL))?.unwrap_or_default();
        let relative_error = top.read("relative_error", |entry| {
            check_relative_error(entry.number()?).map_err(|message| entry.error(message))
        })?;
        experiment.relative_error = relative_error.unwrap_or(experiment.relative_error);
        match (experiment.method, relative_error) {
            (Method::Splitting, _) => {
                if let Some(entry) = stop.get("frame_errors") {
                    entry.warn("splitting ignores this, and stops by relative_error");
                }
            }
            (Method::Count, Some(_)) if experiment.study == Study::Reward => {
                top.forbid(&["relative_error"], "a reward study stops by steps and runs")?;
            }
            (Method::Count, Some(relative_error)) => {
                stop.forbid(&["frame_errors"], "relative_error sets the errors to count")?;
                experiment.stop.frame_errors = errors_for(relative_error);
            }
            _ => {}
        }
        Ok(())
    }

    /// Curves go by code, and then by decoder.
    fn add_curves(&self, experiment: &mut Experiment) -> Result<(), InputError> {
        for code in 0..experiment.codes.len() {
            let LabelledCode { label, .. } = experiment.codes[code].clone();
            let curves_before = experiment.curves.len();
            for table in &self.decoders {
                self.add_decoders(table, code, experiment).map_err(|error| {
                    match label.is_empty() {
                        true => error,
                        false => error.at(format!("on the code {label:?}")),
                    }
                })?;
            }
            if experiment.curves.len() == curves_before && !self.decoders.is_empty() {
                return Err(self
                    .top
                    .error(format!("no decoder names the code {label:?}: add one, or remove it")));
            }
        }
        Ok(())
    }

    fn add_decoders(
        &self,
        table: &Table,
        code: usize,
        experiment: &mut Experiment,
    ) -> Result<(), InputError> {
        let mut table = table.clone();
        let mut points = experiment.points[code].clone();
        if let Syntax::File(_) = table.syntax {
            points = read_points(&table, experiment.scheme(), &experiment.codes[code].code)?
                .unwrap_or(points);
            table.entries.retain(|entry| !POINT_KEYS.contains(&entry.key.as_str()));
            table
                .forbid(&["modulation", "demapper"], "all decoders get the frames of [channel]")?;
            if let Some(entry) = table.remove("code")
                && !names_code(&entry, &experiment.codes, code)?
            {
                return Ok(());
            }
        }
        self.check_has_points(experiment, &points)?;
        for variant in expand_sweeps(&table, MAX_DECODERS, "decoders")? {
            let spec = DecoderSpec::from_table(&variant, &experiment.codes[code].code)?;
            let curve = Curve { code, spec, points: points.clone() };
            experiment.add_curve(curve).map_err(|error| error.at(&table.place))?;
        }
        Ok(())
    }

    fn check_has_points(&self, experiment: &Experiment, points: &[f64]) -> Result<(), InputError> {
        if points.is_empty() {
            let example = if experiment.channel.has_ebn0() { "4.5" } else { "0.05" };
            self.channel.require(experiment.channel.point_column(), example)?;
        }
        Ok(())
    }
}

fn read_scheme(table: &Table) -> Result<Scheme, InputError> {
    table.allow(&Key::names(Experiment::CHANNEL_KEYS))?;
    let channel = table.read("kind", |kind| kind.choice(Channel::ALL))?.unwrap_or_default();
    let demapper = table.read("demapper", |kind| kind.choice(Demapper::ALL))?.unwrap_or_default();
    let scheme = table.read("modulation", |entry| {
        let modulation = entry.choice(Modulation::ALL)?;
        Scheme::new(channel, modulation, demapper).map_err(|cause| entry.error(cause))
    })?;
    Ok(scheme.unwrap_or(channel.into()))
}

fn read_title(entry: &Entry) -> Result<String, InputError> {
    check_label(entry.text()?).map_err(|message| entry.error(message))?;
    Ok(entry.text()?.to_owned())
}

fn read_min_fer(entry: &Entry, study: Study) -> Result<f64, InputError> {
    match entry.number()? {
        _ if study != Study::Fer => {
            Err(entry.error(format!("a {study} study has no FER: remove min_fer")))
        }
        rate if rate > 0.0 && rate < 1.0 => Ok(rate),
        _ => Err(entry.error("min_fer must lie between 0 and 1, as 1e-6 does")),
    }
}

/// Whether a decoder's key `code` lists the label of the code with this index.
fn names_code(entry: &Entry, codes: &[LabelledCode], index: usize) -> Result<bool, InputError> {
    let labels: Vec<&String> = codes.iter().map(|code| &code.label).collect();
    match entry.values.iter().find(|value| !labels.contains(value)) {
        Some(_) if labels[0].is_empty() => {
            Err(entry.error("the only code has no label: remove code"))
        }
        Some(label) => Err(entry.error(unknown("code", label, &labels))),
        None => Ok(entry.values.contains(labels[index])),
    }
}

/// How many errors must be counted for the interval's upper end to be at most 1 + `relative_error` times a low rate.
fn errors_for(relative_error: f64) -> u64 {
    // The interval of e errors ends below e + 1.96 sqrt(e) + 2.3, at least from 6 errors on.
    let root = (1.96 + (1.96 * 1.96 + 4.0 * 2.3 * relative_error).sqrt()) / (2.0 * relative_error);
    (root * root).ceil() as u64
}
