//! What a run measured, in memory and in files.

mod collect;
mod files;
mod ml_bound;
mod old_estimates;
mod required_snr;
mod rows;
mod structure;
mod table;
mod unmeasured;

pub use files::write_atomically;
pub(crate) use files::{FILES, experiment_in};
pub use ml_bound::ml_lower_bound;
pub use required_snr::RequiredSnr;
pub use rows::{FalseAlarmRow, FerRow, LearningRow, RewardRow};
use structure::Structure;
pub(crate) use table::to_csv;
pub(crate) use unmeasured::is_outside;

use code_bounds::{MAX_SEARCH_LENGTH, Search, Spectrum};

use crate::{Channel, DecoderInfo, Demapper, InputError, Modulation, Scheme, Study};

/// The results of a run. Rows go by code and decoder, in the experiment's order, and then by point.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Results {
    /// The experiment's title.
    pub title: String,
    /// What was measured, and so which rows there are.
    pub study: Study,
    /// The channel, which gives the rows' points their meaning.
    pub channel: Channel,
    /// The modulation.
    pub modulation: Modulation,
    /// The demapper.
    pub demapper: Demapper,
    /// The experiment's seed.
    pub seed: u64,
    /// The code, in words. With several codes, this and the next two are the first one's.
    pub code: String,
    /// The payload bits of a frame, or 0 if unknown.
    pub payload_len: usize,
    /// The sent bits of a frame, or 0 if unknown.
    pub coded_len: usize,
    /// The codes.
    pub codes: Vec<CodeInfo>,
    /// Whether every stop rule was met. If not, points that have not started have no rows.
    pub complete: bool,
    /// The decoders, once for each label.
    pub decoders: Vec<DecoderInfo>,
    /// The rows of an error-rate study.
    pub fer: Vec<FerRow>,
    /// The rows of a reward study.
    pub reward: Vec<RewardRow>,
    /// The learning curves of a reward study.
    pub learning: Vec<LearningRow>,
    /// The rows of a false-alarm study.
    pub false_alarms: Vec<FalseAlarmRow>,
}

/// The code behind a label.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CodeInfo {
    /// Its name in the rows' column `code`. An only code may have none.
    pub label: String,
    /// The code, in words. Empty if unknown.
    pub name: String,
    /// The payload bits of a frame, or 0 if unknown.
    pub payload_len: usize,
    /// The sent bits of a frame, or 0 if unknown.
    pub coded_len: usize,
    structure: Option<Structure>,
}

impl CodeInfo {
    /// The blocks of a frame: 2 for long UCI, and otherwise or if unknown 1.
    pub fn blocks(&self) -> usize {
        if self.structure.as_ref().is_some_and(|structure| structure.is_segmented) { 2 } else { 1 }
    }

    /// Payload bits over sent bits, or NaN if those are unknown.
    pub fn rate(&self) -> f64 {
        self.payload_len as f64 / self.coded_len as f64
    }
}

impl Results {
    /// The channel with its modulation and demapper. The BSC and the BEC have none.
    pub fn scheme(&self) -> Scheme {
        Scheme::new(self.channel, self.modulation, self.demapper).unwrap_or(self.channel.into())
    }

    /// The study's main table, as its file holds it.
    pub fn to_csv(&self) -> String {
        match self.study {
            Study::Fer => to_csv(&self.fer, self.channel),
            Study::Reward => to_csv(&self.reward, self.channel),
            Study::FalseAlarm => to_csv(&self.false_alarms, self.channel),
        }
    }

    /// The learning curves of a reward study, as their file holds them.
    pub fn learning_to_csv(&self) -> String {
        to_csv(&self.learning, self.channel)
    }

    /// Counts the lightest words of one block of the code, or of the first of several: see [`by_code`](Self::by_code).
    ///
    /// Refuses a folder that does not describe its code, and what [`Code::spectrum`](crate::Code::spectrum) refuses.
    pub fn spectrum(&self, search: &Search) -> Result<Spectrum, InputError> {
        let structure = self.codes.first().and_then(|code| code.structure.as_ref());
        let (code, copies) = structure.and_then(Structure::read).ok_or_else(|| {
            InputError::new(format!(
                "run.json does not hold the code. Running the experiment again adds it, unless it is longer than \
                 {MAX_SEARCH_LENGTH} bits or designed at each point"
            ))
        })?;
        let mut search = search.clone();
        search.copies = copies;
        code_bounds::spectrum(&code, &search).map_err(InputError::new)
    }

    /// Each code's results, as if it had been run alone. Their rows keep the column `code`.
    pub fn by_code(&self) -> Vec<Self> {
        fn own<R: Clone>(rows: &[R], is_own: impl Fn(&R) -> bool) -> Vec<R> {
            rows.iter().filter(|row| is_own(row)).cloned().collect()
        }
        let alone = |code: &CodeInfo| Self {
            code: code.name.clone(),
            payload_len: code.payload_len,
            coded_len: code.coded_len,
            codes: vec![code.clone()],
            fer: own(&self.fer, |row| row.code == code.label),
            reward: own(&self.reward, |row| row.code == code.label),
            learning: own(&self.learning, |row| row.code == code.label),
            false_alarms: own(&self.false_alarms, |row| row.code == code.label),
            ..self.clone()
        };
        if self.codes.len() > 1 {
            self.codes.iter().map(alone).collect()
        } else {
            vec![self.clone()]
        }
    }
}
