//! An experiment with every default filled in, as `run.json` and the saved state record it.
//!
//! A field that format version 1 lacks needs `#[serde(default)]`, with a default that means what version 1 did.

use polar_codec::Code;
use polar_codec::keys::Keys;
use serde::{Deserialize, Serialize};

use crate::{Channel, DecoderInfo, Demapper, Method, Modulation, Stop, Study};

/// The experiment that made a folder's results.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Record {
    /// The title of tables and plots.
    pub title: String,
    /// What is measured.
    pub study: Study,
    /// The seed of all randomness.
    pub seed: u64,
    /// The name and the keys of the first code.
    code_name: String,
    code: Keys,
    /// All codes, if they have labels.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    codes: Vec<CodeRecord>,
    /// The channel.
    pub channel: Channel,
    /// The modulation.
    #[serde(default, skip_serializing_if = "is_default")]
    pub modulation: Modulation,
    /// The demapper.
    #[serde(default, skip_serializing_if = "is_default")]
    pub demapper: Demapper,
    /// The stop rules.
    pub stop: Stop,
    /// The error rate below which a decoder's further points are left out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_fer: Option<f64>,
    /// How error rates are measured.
    #[serde(default)]
    pub method: Method,
    /// The precision at which splitting stops.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub relative_error: Option<f64>,
    /// Each decoder on each code.
    pub curves: Vec<CurveRecord>,
}

/// One code of a [`Record`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CodeRecord {
    /// Its name in rows. It may be empty if there is only one code.
    pub label: String,
    /// The code, in words.
    pub name: String,
    /// Its [saved keys](Code::keys).
    pub keys: Keys,
}

/// One decoder on one code.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CurveRecord {
    /// An index into the record's [codes](Record::codes).
    #[serde(default)]
    pub code: usize,
    /// The decoder.
    pub decoder: DecoderInfo,
    /// The points at which it is simulated.
    pub points: Vec<f64>,
}

impl Record {
    /// A record of these codes, each with its label. All other fields are blank.
    pub fn new<'a>(codes: impl IntoIterator<Item = (&'a str, &'a Code)>) -> Self {
        let record = |(label, code): (&str, &Code)| CodeRecord {
            label: label.to_owned(),
            name: code.to_string(),
            keys: code.keys().clone(),
        };
        let mut codes: Vec<CodeRecord> = codes.into_iter().map(record).collect();
        let first = codes.first().cloned().unwrap_or_default();
        if codes.len() == 1 && first.label.is_empty() {
            codes.clear();
        }
        Self { code_name: first.name, code: first.keys, codes, ..Self::default() }
    }

    /// Its codes, of which there is at least one.
    pub fn codes(&self) -> Vec<CodeRecord> {
        if self.codes.is_empty() {
            let (name, keys) = (self.code_name.clone(), self.code.clone());
            return vec![CodeRecord { label: String::new(), name, keys }];
        }
        self.codes.clone()
    }
}

impl CurveRecord {
    /// A curve with these fields.
    pub fn new(code: usize, decoder: DecoderInfo, points: Vec<f64>) -> Self {
        Self { code, decoder, points }
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
