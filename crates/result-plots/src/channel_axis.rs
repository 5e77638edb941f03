//! The horizontal axis that shows the channel's quality.

use result_tables::{Channel, InputError};

use crate::Snr;
use crate::chart::Scale;
use crate::dataset::Dataset;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ChannelAxis {
    EbN0,
    EsN0,
    Crossover,
    Erasure,
}

impl ChannelAxis {
    pub const ALL: [Self; 4] = [Self::EbN0, Self::EsN0, Self::Crossover, Self::Erasure];

    pub fn new(datasets: &[Dataset], snr: Option<Snr>) -> Result<Self, InputError> {
        let refuse = |cause| Err(InputError::new(format!("{cause}: leave out --axis")));
        let has_rates = datasets.iter().all(|dataset| dataset.results.payload_len > 0);
        match (datasets[0].results.channel, snr) {
            (Channel::Bsc, None) => Ok(Self::Crossover),
            (Channel::Bec, None) => Ok(Self::Erasure),
            (Channel::Bsc | Channel::Bec, _) => refuse("this channel has no signal-to-noise ratio"),
            (_, None | Some(Snr::Ebn0)) => Ok(Self::EbN0),
            (_, Some(Snr::Esn0)) if has_rates => Ok(Self::EsN0),
            _ => refuse("Es/N0 needs the code's rate, which is in a run's run.json"),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::EbN0 => "Eb/N0 (dB)",
            Self::EsN0 => "Es/N0 (dB)",
            Self::Crossover => "Crossover probability",
            Self::Erasure => "Erasure probability",
        }
    }

    /// The names that a published table may give this column. The first is the name in result files.
    pub fn column_names(self) -> &'static [&'static str] {
        match self {
            Self::EbN0 => &["ebn0_db", "ebn0", "ebno_db", "ebno"],
            Self::EsN0 => &["esn0_db", "esn0", "esno_db", "esno"],
            Self::Crossover => &["probability", "p", "crossover probability", "crossover", "ep"],
            Self::Erasure => {
                &["probability", "p", "erasure probability", "erasure", "epsilon", "ep"]
            }
        }
    }

    pub fn name_and_scale(self) -> (String, Scale) {
        (self.name().to_owned(), Scale::Linear)
    }

    /// The position on this axis of a point that the dataset gives as Eb/N0 or as a probability.
    pub fn x_of(self, dataset: &Dataset, point: f64) -> f64 {
        let results = &dataset.results;
        match self {
            Self::EsN0 => point + results.modulation.esn0_offset_db(results.codes[0].rate()),
            Self::EbN0 | Self::Crossover | Self::Erasure => point,
        }
    }
}
