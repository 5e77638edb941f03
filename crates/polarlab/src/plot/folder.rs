//! The result folders that go into one plot.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use sim_runner::limits::{MAX_CELLS, MAX_DECODERS, MAX_FILE_BYTES};
use sim_runner::{Channel, Results};

use crate::Error;

/// Where `--time` leaves its measurements in a result folder.
pub(crate) const TIMES_FILE: &str = "bench.csv";
const MAX_FOLDERS: usize = 64;

/// A folder's results for one code.
pub(super) struct Folder {
    /// What sets its curves apart from the others': its folder, its code and its channel, where those differ.
    names: Vec<String>,
    pub results: Results,
    speeds: Vec<Speed>,
}

#[derive(Clone, Deserialize)]
struct Speed {
    #[serde(default)]
    code: String,
    decoder: String,
    #[serde(rename = "ebn0_db", alias = "probability")]
    point: f64,
    frames_per_s: f64,
}

impl Folder {
    /// Reads one or more folders whose results fit on the same axes.
    pub fn read_all(paths: &[PathBuf]) -> Result<Vec<Self>, Error> {
        if !(1..=MAX_FOLDERS).contains(&paths.len()) {
            return Err(Error::bad_input(format!("a plot takes 1 to {MAX_FOLDERS} folders")));
        }
        let mut folders: Vec<Self> = Vec::new();
        for path in paths {
            let own = Self::read(path)?;
            if folders.first().is_some_and(|first| !first.shares_axes(&own[0])) {
                let [first, odd] = [&folders[0], &own[0]].map(|folder| {
                    format!("a {} study on {}", folder.results.study, folder.channel_name())
                });
                let (first_path, odd_path) = (paths[0].display(), path.display());
                return Err(Error::bad_input(format_args!(
                    "{first_path} and {odd_path} have no axes in common, as they hold {first} and {odd}: plot them apart"
                )));
            }
            let namesakes = paths.iter().filter(|other| other.file_name() == path.file_name());
            let name =
                path.file_name().filter(|_| namesakes.count() == 1).unwrap_or(path.as_os_str());
            for mut folder in own {
                if paths.len() > 1 {
                    folder.names.insert(0, name.display().to_string());
                }
                folders.push(folder);
            }
        }
        if folders.iter().any(|folder| folder.channel_name() != folders[0].channel_name()) {
            folders.iter_mut().for_each(|folder| folder.names.push(folder.channel_name()));
        }
        Ok(folders)
    }

    /// AWGN and fading share Eb/N0, while a crossover and an erasure probability have nothing in common.
    fn shares_axes(&self, other: &Self) -> bool {
        let (own, other) = (&self.results, &other.results);
        own.study == other.study
            && (own.channel == other.channel
                || (own.channel.has_ebn0() && other.channel.has_ebn0()))
    }

    /// One for each code, and at least one.
    fn read(path: &Path) -> Result<Vec<Self>, Error> {
        let results = Results::read(path).map_err(Error::bad_input)?;
        let rows = results.fer.len() + results.reward.len() + results.false_alarms.len();
        if results.decoders.len() > MAX_DECODERS || rows as u64 > MAX_CELLS {
            let limit =
                format!("a plot takes {MAX_DECODERS} decoders and {MAX_CELLS} rows: split it");
            return Err(Error::reading(path, limit));
        }
        let times = path.join(TIMES_FILE);
        let mut speeds: Vec<Speed> = Vec::new();
        if times.exists() {
            let text = sim_runner::text::read_file(&times, MAX_FILE_BYTES)
                .map_err(|cause| Error::reading(&times, cause))?;
            let rows = csv::Reader::from_reader(text.as_bytes()).into_deserialize();
            speeds =
                rows.collect::<Result<_, _>>().map_err(|cause| Error::reading(&times, cause))?;
        }
        let of_code = |own: Results| {
            let code = own
                .codes
                .first()
                .map(|code| code.label.clone())
                .filter(|_| results.codes.len() > 1);
            let is_own =
                |speed: &&Speed| code.as_ref().is_none_or(|code| is_cell_of(&speed.code, code));
            let speeds = speeds.iter().filter(is_own).cloned().collect();
            Self { names: code.into_iter().collect(), results: own, speeds }
        };
        Ok(results.by_code().into_iter().map(of_code).collect())
    }

    /// A bare table of Eb/N0 that names no channel is only presumed to be of AWGN.
    pub fn knows_channel(&self) -> bool {
        self.results.channel != Channel::Awgn || self.results.payload_len > 0
    }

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

    /// The name in the legend of one of this folder's curves.
    pub fn label(&self, curve: &str) -> String {
        if self.names.is_empty() {
            curve.to_owned()
        } else {
            format!("{}: {curve}", self.names.join(", "))
        }
    }

    pub fn frames_per_s(&self, decoder: &str, point: f64) -> Option<f64> {
        let speed = self
            .speeds
            .iter()
            .find(|speed| speed.point == point && is_cell_of(&speed.decoder, decoder));
        speed.map(|speed| speed.frames_per_s)
    }
}

/// An apostrophe guards labels that a spreadsheet would take for formulas.
fn is_cell_of(cell: &str, label: &str) -> bool {
    cell == label || cell.strip_prefix('\'') == Some(label)
}
