//! A decoder's checked settings and its name in results.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use bp_ensemble::Selector;
use cabp::Backend;
use polar_code::{CheckedCode, Decoder};

use crate::keys::{Table, check_label, shortened};
use crate::kinds::{EnsembleSettings, Kind, Resolved, Settings, boxed};
use crate::labels::CUSTOM_KIND;
use crate::outside::Outside;
use crate::{Code, DecoderInfo, Error, InputError, SavedLearner, WarmUp};

/// A decoder's kind, settings and label, checked against a code.
///
/// ```
/// use polar_codec::{Code, DecoderSpec};
///
/// let code = Code::parse("length=128,payload=64,crc=crc16")?;
/// assert_eq!(DecoderSpec::parse("ca-scl:list=32", &code)?.info().keys["adaptive"], "false");
/// assert!(DecoderSpec::parse("scl", &code).unwrap_err().to_string().contains("did you mean ca-scl?"));
/// # Ok::<(), polar_codec::InputError>(())
/// ```
#[derive(Clone)]
pub struct DecoderSpec {
    info: DecoderInfo,
    settings: Arc<dyn Settings>,
    /// A custom decoder has none.
    origin: Option<Arc<ParsedFrom>>,
}

/// What a spec was read from.
struct ParsedFrom {
    kind: &'static Kind,
    table: Table,
    code: Code,
}

impl DecoderSpec {
    /// Reads `KIND[:key=value,...]`, such as `rl-cabp:policy=ucb,c=0.125`. [`Kind::all`] lists the kinds and keys.
    pub fn parse(spec: &str, code: &Code) -> Result<Self, InputError> {
        Self::from_table(&Table::from_decoder_spec(spec)?, code)
    }

    /// Reads a table with the key `kind`, and one value for each key.
    pub fn from_table(table: &Table, code: &Code) -> Result<Self, InputError> {
        let names: Vec<&str> = Kind::all().iter().map(Kind::name).collect();
        let name = table.require("kind", "\"cabp\"")?.choice(&names)?;
        let kind = Kind::all().iter().find(|kind| kind.name() == name).expect("it was chosen");
        let Resolved { settings, values } = kind.read(table, code)?;
        let info = DecoderInfo::of(table, name, values)?;
        let origin = ParsedFrom { kind, table: table.clone(), code: code.clone() };
        let mut spec = Self { info, settings, origin: Some(Arc::new(origin)) };
        if let Some(digest) = spec.ensemble().and_then(EnsembleSettings::loaded_digest) {
            spec.info.keys.insert("loaded_state".to_owned(), digest.to_owned());
        }
        Ok(spec)
    }

    /// A decoder from outside this crate, which each thread builds with `build`. It is handed cleared results.
    ///
    /// A saved run knows it by its label and by its answers to a block of noisy frames, and does not resume if those
    /// differ. That can miss a change which affects only rare frames, so change the label along with the decoder.
    pub fn custom<D: Decoder + 'static, E: fmt::Display>(
        label: impl Into<String>,
        build: impl Fn(&CheckedCode) -> Result<D, E> + Send + Sync + 'static,
    ) -> Self {
        let info = DecoderInfo::new(label.into(), CUSTOM_KIND);
        let settings =
            Outside::new(info.label.clone(), move |code: &CheckedCode| boxed(build(code)));
        Self { info, settings: Arc::new(settings), origin: None }
    }

    /// Its name in results.
    pub fn label(&self) -> &str {
        &self.info.label
    }

    /// Its names, and the value that each key came to.
    pub fn info(&self) -> &DecoderInfo {
        &self.info
    }

    /// Whether `key` has the value that it takes when it is not set.
    pub fn is_at_default(&self, key: &str) -> bool {
        let Some(ParsedFrom { kind, table, .. }) = self.origin.as_deref() else { return false };
        kind.keys().iter().find(|known| known.name == key).is_some_and(|known| {
            table.get(key).is_none() || known.default.as_ref() == self.info.keys.get(key)
        })
    }

    /// The same keys, read for another code.
    pub fn for_code(&self, code: &Code) -> Result<Self, InputError> {
        match &self.origin {
            Some(origin) if origin.code != *code => Self::from_table(&origin.table, code),
            _ => Ok(self.clone()),
        }
    }

    /// Refuses a spec that was read for another code, or an outside decoder that cannot be built for `code`.
    pub fn check_code(&self, code: &Code) -> Result<(), InputError> {
        let suits = match &self.origin {
            Some(origin) if origin.code.keys() == code.keys() => Ok(()),
            Some(_) => Err("it was read for another code: parse it again for this one".to_owned()),
            None => check_label(self.label()).and_then(|()| self.settings.check(code)),
        };
        let place = || format!("the decoder {:?}", shortened(self.label()));
        suits.map_err(|cause| InputError::new(cause).at(place()))
    }

    /// Builds the decoder of single blocks. For a decoder that [retries](Self::retries), this is only the first attempt.
    pub fn build(&self, code: &Code, backend: Backend) -> Result<Box<dyn Decoder>, Error> {
        self.settings.build(code.chain().code(), backend).map_err(Error::Decoder)
    }

    /// Whether [`build`](Self::build) gives the same decoder for both specs, so that they can share their first attempts.
    pub fn starts_like(&self, other: &Self) -> bool {
        let first = self.settings.first_attempt();
        first.is_some() && first == other.settings.first_attempt()
    }

    /// Builds the decoder, and refuses unless it is BP on one graph.
    pub(crate) fn build_bp(&self, code: &Code, backend: Backend) -> Result<cabp::Decoder, Error> {
        let Some(&(mut settings)) = self.settings.first_attempt().filter(|_| !self.retries())
        else {
            let refusal = InputError::new("it takes no graph: use bp or cabp");
            return Err(refusal.at(self.label()).into());
        };
        settings.backend = backend;
        cabp::Decoder::new(code.chain().code(), &settings).map_err(Error::decoder)
    }

    /// Whether it retries a frame after its first attempt has failed. [`Retry`](crate::Retry) says how to run the parts.
    pub fn retries(&self) -> bool {
        self.ensemble().is_some()
    }

    /// Whether it learns from its retries, and so must meet its failed frames in order.
    pub fn learns(&self) -> bool {
        self.ensemble().is_some_and(EnsembleSettings::learns)
    }

    /// The training that its learner needs before the frames that count.
    pub fn warm_up(&self) -> Option<WarmUp> {
        self.ensemble()?.warm_up()
    }

    /// The file of the key `save`.
    pub fn save_path(&self) -> Option<&Path> {
        self.ensemble()?.save_path()
    }

    /// How many graphs, counts and weights its learner holds.
    pub fn learner_values(&self) -> u64 {
        self.ensemble().map_or(0, EnsembleSettings::learner_values)
    }

    /// The selector of its retries, for this seed and the run with this number. It resumes from `saved`, if that is given.
    ///
    /// Refuses a decoder that makes no retries, and a saved learner that does not fit.
    pub fn selector(
        &self,
        code: &Code,
        (seed, run): (u64, u64),
        saved: Option<SavedLearner>,
    ) -> Result<Selector, Error> {
        let state = saved.map(SavedLearner::into_state).transpose().map_err(InputError::new)?;
        self.retry_settings()?.selector(code, (seed, run), state.as_ref())
    }

    /// Writes what `selector` has learned to the file of the key `save`, if there is one.
    pub fn save(&self, selector: &Selector, code: &Code, seed: u64) -> Result<(), Error> {
        self.ensemble().map_or(Ok(()), |ensemble| ensemble.save(selector, code, seed))
    }

    /// Its settings, if it retries on permuted graphs. The methods above serve every kind, so prefer them.
    pub fn ensemble(&self) -> Option<&EnsembleSettings> {
        self.settings.retries()
    }

    pub(crate) fn retry_settings(&self) -> Result<&EnsembleSettings, InputError> {
        self.ensemble().ok_or_else(|| InputError::new("it makes no retries").at(self.label()))
    }

    /// Whether it ends its search as soon as a codeword passes the CRC of `code`. A code without a CRC gives `false`.
    ///
    /// A wrong codeword that passes by chance is then returned, although a longer search might have found the sent one. Such
    /// errors can form a floor. A [custom](Self::custom) decoder gives `false`, since nothing is known of it.
    pub fn stops_early(&self, code: &Code) -> bool {
        let checked = code.chain().code();
        self.settings.stops_early() && checked.checks().len() > checked.dynamic_frozen_bits()
    }

    /// Whether its LLRs may have any scale. Exact check nodes and `i16` need about their true size.
    ///
    /// A [custom](Self::custom) decoder gives `true`.
    pub fn takes_any_scale(&self) -> bool {
        self.settings.takes_any_scale()
    }

    /// Roughly how many LLRs the decoder holds for each bit of the code.
    pub fn llrs_per_bit(&self) -> usize {
        self.settings.llrs_per_bit()
    }
}

impl fmt::Debug for DecoderSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.info.fmt(f)
    }
}
