//! An experiment with every default filled in, and which changes to it keep its work.

use polar_codec::keys::{Keys, key_difference};
use serde::{Deserialize, Serialize};

use crate::experiment::{Curve, LabelledCode, is_same_point};
use crate::{Channel, DecoderInfo, Demapper, Experiment, Method, Modulation, Stop, Study};

/// A field that version 1 lacks needs `#[serde(default)]`, with a default that means what version 1 did.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Record {
    pub title: String,
    pub study: Study,
    pub seed: u64,
    /// These two are the first code's.
    code_name: String,
    code: Keys,
    /// All codes, if they have labels.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    codes: Vec<CodeRecord>,
    pub channel: Channel,
    #[serde(default, skip_serializing_if = "is_default")]
    pub modulation: Modulation,
    #[serde(default, skip_serializing_if = "is_default")]
    pub demapper: Demapper,
    pub stop: Stop,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_fer: Option<f64>,
    #[serde(default)]
    pub method: Method,
    /// That of splitting.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    relative_error: Option<f64>,
    pub curves: Vec<CurveRecord>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct CodeRecord {
    pub label: String,
    pub name: String,
    pub keys: Keys,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct CurveRecord {
    /// An index into the codes.
    #[serde(default)]
    pub code: usize,
    pub decoder: DecoderInfo,
    pub points: Vec<f64>,
}

impl Record {
    pub fn of(experiment: &Experiment) -> Self {
        let Experiment {
            title, study, seed, codes, channel, stop, min_fer, method, curves, ..
        } = experiment.clone();
        let labelled = codes.iter().filter(|code| !code.label.is_empty());
        let curve = |Curve { code, spec, points }| CurveRecord {
            code,
            decoder: spec.info().clone(),
            points,
        };
        Self {
            title,
            study,
            seed,
            code_name: experiment.code().to_string(),
            code: experiment.code().keys().clone(),
            codes: labelled.map(CodeRecord::of).collect(),
            channel,
            modulation: experiment.modulation,
            demapper: experiment.demapper,
            stop,
            min_fer,
            method,
            relative_error: (method == Method::Splitting).then_some(experiment.relative_error),
            curves: curves.into_iter().map(curve).collect(),
        }
    }

    /// Never empty.
    pub fn codes(&self) -> Vec<CodeRecord> {
        if self.codes.is_empty() {
            let (name, keys) = (self.code_name.clone(), self.code.clone());
            return vec![CodeRecord { label: String::new(), name, keys }];
        }
        self.codes.clone()
    }

    /// The index of the curve of `experiment` that continues this record's decoder `label` on its code `code`.
    pub fn heir(&self, code: usize, label: &str, experiment: &Experiment) -> Option<usize> {
        let code = self.code_heir(code, experiment)?;
        experiment.curves.iter().position(|curve| curve.code == code && curve.spec.label() == label)
    }

    /// An only code without a label may have got one, along with further codes.
    fn code_heir(&self, code: usize, experiment: &Experiment) -> Option<usize> {
        let mut codes = experiment.codes();
        match self.codes.get(code) {
            Some(old) => {
                codes.position(|(label, new)| label == old.label && *new.keys() == old.keys)
            }
            None => codes.position(|(_, new)| code == 0 && *new.keys() == self.code),
        }
    }

    /// Gives each point of `experiment` the exact value that it has here, so that it continues on the same frames.
    ///
    /// Earlier releases kept a point's rounding error, so one curve may even have both 3.3 and 3.3000000000000003.
    pub fn align_points_of(&self, experiment: &mut Experiment) {
        let mut saved = vec![&[][..]; experiment.curves.len()];
        for old in &self.curves {
            if let Some(heir) = self.heir(old.code, &old.decoder.label, experiment) {
                saved[heir] = &old.points;
            }
        }
        let mut all = saved.concat();
        all.sort_by(f64::total_cmp);
        all.dedup();
        for (curve, own) in experiment.curves.iter_mut().zip(saved) {
            let aligned = |&point: &f64| {
                let is_same = |old: &f64| is_same_point(self.channel, *old, point);
                let mut values: Vec<f64> = own.iter().copied().filter(is_same).collect();
                if values.is_empty() {
                    // A new curve meets the same frames as the others.
                    values.push(all.iter().copied().find(is_same).unwrap_or(point));
                }
                values
            };
            curve.points = curve.points.iter().flat_map(aligned).collect();
        }
    }

    /// Gives each curve of `experiment` the further points that it has here.
    pub fn add_points_to(&self, experiment: &mut Experiment) {
        for old in &self.curves {
            let heir = self.heir(old.code, &old.decoder.label, experiment);
            let Some(heir) = heir.filter(|_| experiment.channel == self.channel) else { continue };
            let points = &mut experiment.curves[heir].points;
            for point in &old.points {
                if !points.contains(point) {
                    points.push(*point);
                }
            }
        }
    }

    /// The first change in `new` that is not a raised limit, another `min_fer`, or an added point, decoder or code.
    pub fn obstacle(&self, new: &Experiment) -> Option<String> {
        let lowered = || {
            let mut limits = self.stop.limits().into_iter().zip(new.stop.limits());
            let ((key, old), (_, new)) = limits.find(|((_, old), (_, new))| new < old)?;
            Some(format!("{key} was {old} and is now {new}, but limits can only be raised"))
        };
        let loosened = || {
            let old = self.relative_error.filter(|&old| old < new.relative_error)?;
            let change = change("relative_error", old, new.relative_error)?;
            Some(format!("{change}, but it can only be lowered"))
        };
        let mut codes = self.codes().into_iter().enumerate();
        // A title that was the only code's name gives way when codes are added.
        let keeps_title = self.title != self.code_name || new.codes.len() == 1;
        change("the study", self.study, new.study)
            .or_else(|| change("the seed", self.seed, new.seed))
            .or_else(|| {
                codes
                    .find(|(index, _)| self.code_heir(*index, new).is_none())
                    .map(|(_, old)| old.loss(new))
            })
            .or_else(|| change("the channel", self.channel, new.channel))
            .or_else(|| change("the modulation", self.modulation, new.modulation))
            .or_else(|| change("the demapper", self.demapper, new.demapper))
            .or_else(|| change("the method", self.method, new.method))
            .or_else(lowered)
            .or_else(loosened)
            .or_else(|| self.curves.iter().find_map(|curve| curve.obstacle(self, new)))
            .or_else(|| {
                change("the title", format!("{:?}", self.title), format!("{:?}", new.title))
                    .filter(|_| keeps_title)
            })
    }
}

impl CodeRecord {
    fn of(LabelledCode { label, code }: &LabelledCode) -> Self {
        Self { label: label.clone(), name: code.to_string(), keys: code.keys().clone() }
    }

    /// What became of a code that `new` lacks.
    fn loss(&self, new: &Experiment) -> String {
        let Self { label, keys, .. } = self;
        let same = new.codes().find(|(new, _)| label.is_empty() || new == label);
        match same.and_then(|(_, code)| key_difference(keys, code.keys())) {
            Some(difference) if label.is_empty() => format!("the code's {difference}"),
            Some(difference) => format!("for the code {label:?}, {difference}"),
            None => format!("the code {label:?} was removed"),
        }
    }
}

impl CurveRecord {
    fn obstacle(&self, old: &Record, new: &Experiment) -> Option<String> {
        let DecoderInfo { label, kind, .. } = &self.decoder;
        let Some(heir) = old.heir(self.code, label, new).map(|heir| &new.curves[heir]) else {
            // A default label changes with the keys, so look for the decoder that took its place.
            let is_added = |curve: &&Curve| {
                old.curves.iter().all(|old| old.decoder.label != curve.spec.label())
            };
            let mut added = new.curves.iter().filter(is_added);
            return Some(match added.find(|curve| curve.spec.info().kind == *kind) {
                Some(heir) => {
                    let cause = self.key_difference(heir).unwrap_or("a new label".to_owned());
                    format!("the decoder {label:?} has become {:?} ({cause})", heir.spec.label())
                }
                None => format!("the decoder {label:?} was removed"),
            });
        };
        let removed = || {
            let point = self.points.iter().find(|point| !heir.points.contains(point))?;
            Some(format!("the point {} = {point} was removed", old.channel.point_column()))
        };
        let difference = change("kind", kind, &heir.spec.info().kind)
            .or_else(|| self.key_difference(heir))
            .or_else(removed)?;
        Some(format!("for the decoder {label:?}, {difference}"))
    }

    /// A key that the record lacks came with a later release, whose default does what the record's release did.
    fn key_difference(&self, heir: &Curve) -> Option<String> {
        let (mut old, mut new) = (self.decoder.keys.clone(), heir.spec.info().keys.clone());
        new.retain(|key, _| old.contains_key(key) || !heir.spec.is_at_default(key));
        // Where a learner is written changes no count.
        for keys in [&mut old, &mut new] {
            keys.remove("save");
        }
        key_difference(&old, &new)
    }
}

fn change<T: PartialEq + std::fmt::Display>(what: &str, old: T, new: T) -> Option<String> {
    (old != new).then(|| format!("{what} was {old} and is now {new}"))
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
