//! The results that go into one plot.

use std::path::Path;

use result_tables::limits::{MAX_CELLS, MAX_DECODERS, MAX_FILE_BYTES};
use result_tables::{Channel, Error, InputError, Results, parse_rows, text};
use serde::Deserialize;

use crate::cannot_read;

/// The file of a result folder that holds the decoders' speeds. If it exists, error rates are also drawn against time.
pub const TIMES_FILE: &str = "bench.csv";
const MAX_FOLDERS: usize = 64;

/// The results of one code in one folder.
pub(crate) struct Dataset {
    /// The names of its folder, code and channel, where they are needed to tell its curves from those of other datasets.
    label_prefixes: Vec<String>,
    pub results: Results,
    speeds: Vec<Speed>,
}

/// A row of the [`TIMES_FILE`].
#[derive(Clone, Deserialize)]
struct Speed {
    #[serde(default)]
    code: String,
    decoder: String,
    point: f64,
    frames_per_s: f64,
}

impl Dataset {
    /// Reads one or more folders whose results fit on the same axes.
    pub fn read_all(paths: &[&Path]) -> Result<Vec<Self>, Error> {
        if !(1..=MAX_FOLDERS).contains(&paths.len()) {
            return Err(InputError::new(format!("a plot takes 1 to {MAX_FOLDERS} folders")).into());
        }
        let mut datasets: Vec<Self> = Vec::new();
        for path in paths {
            let in_folder = Self::read(path)?;
            if datasets.first().is_some_and(|first| !first.shares_axes(&in_folder[0])) {
                let [first, other] = [&datasets[0], &in_folder[0]].map(|dataset| {
                    format!("a {} study on {}", dataset.results.study, dataset.channel_name())
                });
                let (first_path, other_path) = (paths[0].display(), path.display());
                let message = format!(
                    "{first_path} and {other_path} have no axes in common, as they hold {first} and {other}: plot them apart"
                );
                return Err(InputError::new(message).into());
            }
            // Folders that have the same name are told apart by their full paths.
            let same_name = paths.iter().filter(|other| other.file_name() == path.file_name());
            let name =
                path.file_name().filter(|_| same_name.count() == 1).unwrap_or(path.as_os_str());
            for mut dataset in in_folder {
                if paths.len() > 1 {
                    dataset.label_prefixes.insert(0, name.display().to_string());
                }
                datasets.push(dataset);
            }
        }
        if datasets.iter().any(|dataset| dataset.channel_name() != datasets[0].channel_name()) {
            for dataset in &mut datasets {
                dataset.label_prefixes.push(dataset.channel_name());
            }
        }
        Ok(datasets)
    }

    /// AWGN and fading share the Eb/N0 axis, while a crossover and an erasure probability each need their own.
    fn shares_axes(&self, other: &Self) -> bool {
        let (a, b) = (&self.results, &other.results);
        a.study == b.study
            && (a.channel == b.channel || (a.channel.has_ebn0() && b.channel.has_ebn0()))
    }

    /// Reads a folder into one dataset for each of its codes. There is always at least one.
    fn read(path: &Path) -> Result<Vec<Self>, Error> {
        let results = Results::read(path)?;
        let rows = results.fer.len() + results.reward.len() + results.false_alarms.len();
        if results.decoders.len() > MAX_DECODERS || rows as u64 > MAX_CELLS {
            let limit =
                format!("a plot takes {MAX_DECODERS} decoders and {MAX_CELLS} rows: split it");
            return Err(cannot_read(path, limit).into());
        }
        let times = path.join(TIMES_FILE);
        let mut speeds: Vec<Speed> = Vec::new();
        if times.exists() {
            let text = text::read_file(&times, MAX_FILE_BYTES).map_err(InputError::new);
            speeds = text
                .and_then(|text| parse_rows(&text))
                .map_err(|cause| cannot_read(&times, cause))?;
        }
        let has_several_codes = results.codes.len() > 1;
        let dataset = |results: Results| {
            let code =
                results.codes.first().filter(|_| has_several_codes).map(|code| code.label.clone());
            let is_of_code = |speed: &&Speed| code.as_ref().is_none_or(|code| speed.code == *code);
            let speeds = speeds.iter().filter(is_of_code).cloned().collect();
            Self { label_prefixes: code.into_iter().collect(), results, speeds }
        };
        Ok(results.by_code().into_iter().map(dataset).collect())
    }

    /// This is false for a bare table of Eb/N0 that names no channel, which is only presumed to be of AWGN.
    pub fn knows_channel(&self) -> bool {
        self.results.channel != Channel::Awgn || self.results.payload_len > 0
    }

    /// The channel's name, followed by the modulation and the demapper unless they are the defaults.
    pub fn channel_name(&self) -> String {
        let results = &self.results;
        let mut name = match results.channel {
            Channel::Rayleigh => "Rayleigh fading".to_owned(),
            channel => channel.to_string().to_uppercase(),
        };
        if results.modulation != Default::default() {
            name += &format!(", {}", results.modulation.title());
        }
        if results.demapper != Default::default() {
            name += &format!(", {}", results.demapper);
        }
        name
    }

    /// The legend's label for one of this dataset's curves.
    pub fn label(&self, curve: &str) -> String {
        if self.label_prefixes.is_empty() {
            curve.to_owned()
        } else {
            format!("{}: {curve}", self.label_prefixes.join(", "))
        }
    }

    pub fn frames_per_s(&self, decoder: &str, point: f64) -> Option<f64> {
        let is_wanted = |speed: &&Speed| speed.point == point && speed.decoder == decoder;
        self.speeds.iter().find(is_wanted).map(|speed| speed.frames_per_s)
    }
}
