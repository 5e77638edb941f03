//! A folder's result files.

use std::collections::HashSet;
use std::path::Path;

use polar_codec::files::{self, Format, Header, readable_json};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::limits::MAX_DATA_BYTES;
use crate::structure::Structure;
use crate::table::{TableInfo, from_csv};
use crate::{Channel, CodeInfo, DecoderInfo, Error, InputError, Record, Results, Study, text};

/// This version rises only when the layout of `run.json` changes, so that older programs can still plot a newer folder.
const FORMAT: Format = Format { name: "polarlab-run", version: 2 };

const RUN: &str = "run.json";
const LEARNING: &str = "learning.csv";

const fn main_file(study: Study) -> &'static str {
    match study {
        Study::Fer => "fer.csv",
        Study::Reward => "reward.csv",
        Study::FalseAlarm => "false-alarm.csv",
    }
}

/// The contents of `run.json`, which says what made the CSV files beside it.
#[derive(Serialize, Deserialize)]
struct RunFile {
    #[serde(flatten, skip_deserializing)]
    header: Header,
    complete: bool,
    experiment: Record,
    /// One for each code.
    #[serde(default)]
    structures: Vec<Option<Structure>>,
}

impl RunFile {
    /// A stand-in for a lost `run.json`, if the folder's saved state can be read.
    fn from_state(folder: &Path) -> Option<Self> {
        #[derive(Deserialize)]
        struct StateFile {
            state: State,
        }
        #[derive(Deserialize)]
        struct State {
            experiment: Record,
        }
        let parse = |text: &str| serde_json::from_str(text).map_err(|cause| cause.to_string());
        let StateFile { state: State { experiment } } =
            read(&folder.join("state.json"), parse).ok()?;
        Some(Self { header: FORMAT.header(), complete: true, experiment, structures: Vec::new() })
    }
}

impl Results {
    /// The names of all files that [`write`](Self::write) can make.
    pub const FILES: &[&str] = &[
        RUN,
        LEARNING,
        main_file(Study::Fer),
        main_file(Study::Reward),
        main_file(Study::FalseAlarm),
    ];

    /// Reads a run's folder. The main CSV file is enough. If both `run.json` and the saved state are missing, the title is
    /// the folder's name and the code is unknown.
    ///
    /// Refuses a table of probabilities if nothing in the folder tells whether they are the BSC's or the BEC's.
    pub fn read(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = folder.as_ref();
        let run = match folder.join(RUN).exists() {
            true => Some(read(&folder.join(RUN), |text| FORMAT.parse(text))?),
            false => RunFile::from_state(folder),
        };
        let codes = run.as_ref().map(|run: &RunFile| run.experiment.codes());
        let mut results = match run {
            Some(RunFile { complete, experiment, structures, .. }) => {
                let mut results = Self { complete, ..Self::new(&experiment) };
                results
                    .codes
                    .iter_mut()
                    .zip(structures)
                    .for_each(|(code, structure)| code.structure = structure);
                results
            }
            None => Self::undescribed(folder)?,
        };
        let main = folder.join(main_file(results.study));
        let header = match results.study {
            Study::Fer => read_rows(&main, &mut results.fer)?,
            Study::Reward => read_rows(&main, &mut results.reward)?,
            Study::FalseAlarm => read_rows(&main, &mut results.false_alarms)?,
        };
        if results.study == Study::Reward && folder.join(LEARNING).exists() {
            read_rows(&folder.join(LEARNING), &mut results.learning)?;
        }
        if codes.is_none() {
            let channel = results.channel_of_bare_table(&header);
            results.channel = channel.map_err(|cause| InputError::new(cause).at(main.display()))?;
        }
        results.list_unknown_labels();
        results.mark_old_estimates(&codes.unwrap_or_default());
        results.derive_columns_without(|column| !header.has(column));
        Ok(results)
    }

    /// Older tables do not name their channel, but their rows may give it away.
    fn channel_of_bare_table(&self, header: &TableInfo) -> Result<Channel, String> {
        let has_ebn0 = !header.has("probability");
        if let Some(named) = header.channel {
            let column = named.point_column();
            let misfit = || format!("its channel is {named}, so name its points' column {column}");
            return (named.has_ebn0() == has_ebn0).then_some(named).ok_or_else(misfit);
        }
        // Only the BEC has a probability above a half, and it has no `ml_errors`.
        let evident = self.fer.iter().find_map(|row| {
            (row.point > 0.5)
                .then_some(Channel::Bec)
                .or((row.ml_errors > 0).then_some(Channel::Bsc))
        });
        has_ebn0.then_some(Channel::Awgn).or(evident).ok_or_else(|| {
            format!(
                "without {RUN}, nothing tells whether its probabilities are those of the BSC or the BEC: \
                 restore that file, or add a column channel that says bsc or bec"
            )
        })
    }

    /// Writes the tables and `run.json` into `folder`, and makes the folder if need be.
    ///
    /// `run.json` describes the results through `experiment`, so it refuses results that disagree with that record.
    pub fn write(&self, folder: impl AsRef<Path>, experiment: &Record) -> Result<(), Error> {
        let (folder, experiment) = (folder.as_ref(), experiment.clone());
        let described = Self::new(&experiment);
        let outline =
            |results: &Self| (results.title.clone(), results.study, results.seed, results.scheme());
        if outline(self) != outline(&described) {
            let message = "the results and their record differ in title, study, seed or channel: set these in the \
                           record, and pass it to Results::new";
            return Err(InputError::new(message).into());
        }
        write_atomically(folder.join(main_file(self.study)), self.to_csv())?;
        if self.study == Study::Reward {
            write_atomically(folder.join(LEARNING), self.learning_to_csv())?;
        }
        // `run.json` comes last, so that it never calls older tables complete.
        let structures = self.codes.iter().map(|code| code.structure.clone()).collect();
        let run =
            RunFile { header: FORMAT.header(), complete: self.complete, experiment, structures };
        write_atomically(folder.join(RUN), readable_json(&run))
    }

    fn undescribed(folder: &Path) -> Result<Self, InputError> {
        let Some(&study) = Study::ALL.iter().find(|&&study| folder.join(main_file(study)).exists())
        else {
            let message =
                "there is no fer.csv, reward.csv or false-alarm.csv: name the folder of a run";
            return Err(InputError::new(message).at(folder.display()));
        };
        let title = folder.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { title, study, complete: true, ..Self::default() })
    }

    /// Adds the decoders and codes that only the rows name.
    pub(crate) fn list_unknown_labels(&mut self) {
        let mut known: HashSet<String> =
            self.decoders.iter().map(|info| info.label.clone()).collect();
        let labels = (self.fer.iter().map(|row| &row.decoder))
            .chain(self.reward.iter().map(|row| &row.decoder))
            .chain(self.false_alarms.iter().map(|row| &row.decoder));
        let unknown = labels.filter(|&label| known.insert(label.clone()));
        self.decoders.extend(unknown.map(|label| DecoderInfo::new(label.clone(), "")));

        let mut known: HashSet<String> = self.codes.iter().map(|info| info.label.clone()).collect();
        let labels = (self.fer.iter().map(|row| &row.code))
            .chain(self.reward.iter().map(|row| &row.code))
            .chain(self.false_alarms.iter().map(|row| &row.code));
        let unknown = labels.filter(|&label| known.insert(label.clone()));
        self.codes
            .extend(unknown.map(|label| CodeInfo { label: label.clone(), ..CodeInfo::default() }));
    }
}

/// Replaces the file at `path`, and makes its folder if need be. A crash or a full disk leaves the old file whole.
pub fn write_atomically(path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Result<(), Error> {
    Ok(files::write_atomically(path, contents)?)
}

impl Record {
    /// Reads the `run.json` of a result folder.
    pub fn read(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let run: RunFile = read(&folder.as_ref().join(RUN), |text| FORMAT.parse(text))?;
        Ok(run.experiment)
    }
}

fn read<T>(path: &Path, parse: impl FnOnce(&str) -> Result<T, String>) -> Result<T, InputError> {
    let text = text::read_file(path, MAX_DATA_BYTES).map_err(|cause| cause.to_string());
    text.and_then(|text| parse(&text)).map_err(|cause| InputError::new(cause).at(path.display()))
}

/// Fills `rows`, and returns their table's header.
fn read_rows<R: DeserializeOwned>(path: &Path, rows: &mut Vec<R>) -> Result<TableInfo, InputError> {
    let explain = |cause| {
        format!("{cause}. If polarlab wrote the file, running its experiment again rewrites it")
    };
    let (found, header) = read(path, |text| from_csv(text).map_err(explain))?;
    *rows = found;
    Ok(header)
}
