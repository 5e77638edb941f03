//! What a run measured, in memory.

use std::collections::HashSet;

use code_bounds::{MAX_SEARCH_LENGTH, Search, Spectrum};
use polar_codec::Code;

use crate::structure::Structure;
use crate::table::to_csv;
use crate::{
    Channel, CodeRecord, DecoderInfo, Demapper, FalseAlarmRow, FerRow, InputError, LearningRow,
    Modulation, Record, RewardRow, Scheme, SnrAxes, Study,
};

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
    /// The code, in words. With several codes, this field and the next two describe the first code.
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
    /// Its name in the rows' column `code`. It may be empty if there is only one code.
    pub label: String,
    /// The code, in words. Empty if unknown.
    pub name: String,
    /// The payload bits of a frame, or 0 if unknown.
    pub payload_len: usize,
    /// The sent bits of a frame, or 0 if unknown.
    pub coded_len: usize,
    pub(crate) structure: Option<Structure>,
}

impl CodeInfo {
    /// All that a folder keeps of `code`, which includes enough to count its low-weight codewords.
    pub fn new(label: &str, code: &Code) -> Self {
        Self {
            label: label.to_owned(),
            name: code.to_string(),
            payload_len: code.chain().payload_len(),
            coded_len: code.chain().coded_len(),
            structure: Structure::of(code),
        }
    }

    /// The number of blocks in a frame. It is 2 for long UCI, and 1 for any other or unknown code.
    pub fn blocks(&self) -> usize {
        if self.structure.as_ref().is_some_and(|structure| structure.is_segmented) { 2 } else { 1 }
    }

    /// Payload bits over sent bits, or NaN if those are unknown.
    pub fn rate(&self) -> f64 {
        self.payload_len as f64 / self.coded_len as f64
    }
}

impl Results {
    /// Incomplete results of this experiment, with no rows yet.
    pub fn new(experiment: &Record) -> Self {
        let info = |CodeRecord { label, name, keys }| {
            let size = |key: &str| keys.get(key).and_then(|size| size.parse().ok()).unwrap_or(0);
            CodeInfo {
                label,
                name,
                payload_len: size("payload"),
                coded_len: size("coded"),
                structure: None,
            }
        };
        let codes: Vec<CodeInfo> = experiment.codes().into_iter().map(info).collect();
        let mut labels = HashSet::new();
        let decoders = experiment.curves.iter().map(|curve| &curve.decoder);
        Self {
            title: experiment.title.clone(),
            study: experiment.study,
            channel: experiment.channel,
            modulation: experiment.modulation,
            demapper: experiment.demapper,
            seed: experiment.seed,
            code: codes[0].name.clone(),
            payload_len: codes[0].payload_len,
            coded_len: codes[0].coded_len,
            codes,
            decoders: decoders.filter(|decoder| labels.insert(&decoder.label)).cloned().collect(),
            ..Self::default()
        }
    }

    /// Fills in the columns `esn0_db` and `unmeasured`, which follow from the others. Call it after adding rows.
    pub fn derive_columns(&mut self) {
        self.derive_columns_without(|_| false);
    }

    /// `is_absent` tells which columns the rows' file lacked.
    pub(crate) fn derive_columns_without(&mut self, is_absent: impl Fn(&str) -> bool) {
        let scheme = self.scheme();
        let rows = (self.fer.iter_mut().map(|row| (&row.code, row.point, &mut row.esn0_db)))
            .chain(self.reward.iter_mut().map(|row| (&row.code, row.point, &mut row.esn0_db)))
            .chain(self.learning.iter_mut().map(|row| (&row.code, row.point, &mut row.esn0_db)))
            .chain(
                self.false_alarms.iter_mut().map(|row| (&row.code, row.point, &mut row.esn0_db)),
            );
        for (label, point, esn0_db) in rows {
            let code = self.codes.iter().find(|code| code.label == *label);
            let axes = code.and_then(|code| SnrAxes::new(scheme, code.rate()));
            *esn0_db = axes.map(|axes| axes.esn0_db(point)).or(*esn0_db);
        }
        // A custom decoder need not report its iterations, and a Python function cannot.
        let hides_iterations = |label: &str, mean_iterations: f64| {
            let is_custom = |info: &DecoderInfo| info.label == label && info.is_custom();
            mean_iterations == 0.0 && self.decoders.iter().any(is_custom)
        };
        for row in &mut self.fer {
            row.list_unmeasured(
                scheme,
                hides_iterations(&row.decoder, row.mean_iterations),
                &is_absent,
            );
        }
        for row in &mut self.false_alarms {
            if hides_iterations(&row.decoder, row.mean_iterations) {
                row.unmeasured = "mean_iterations".to_owned();
            }
        }
    }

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

    /// Counts the low-weight codewords of one block of the first code. For the others, use [`by_code`](Self::by_code).
    ///
    /// Refuses a folder that does not describe its code, and what [`Code::spectrum`] refuses.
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
        fn only<R: Clone>(rows: &[R], is_kept: impl Fn(&R) -> bool) -> Vec<R> {
            rows.iter().filter(|row| is_kept(row)).cloned().collect()
        }
        let alone = |code: &CodeInfo| Self {
            code: code.name.clone(),
            payload_len: code.payload_len,
            coded_len: code.coded_len,
            codes: vec![code.clone()],
            fer: only(&self.fer, |row| row.code == code.label),
            reward: only(&self.reward, |row| row.code == code.label),
            learning: only(&self.learning, |row| row.code == code.label),
            false_alarms: only(&self.false_alarms, |row| row.code == code.label),
            ..self.clone()
        };
        if self.codes.len() > 1 {
            self.codes.iter().map(alone).collect()
        } else {
            vec![self.clone()]
        }
    }
}
