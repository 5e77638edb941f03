//! The axis that shows the channel's quality.

use clap::ValueEnum;
use sim_runner::Channel;

use super::chart::Scale;
use super::folder::Folder;
use crate::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Snr {
    Ebn0,
    Esn0,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ChannelAxis {
    EbN0,
    EsN0,
    Crossover,
    Erasure,
}

impl ChannelAxis {
    pub const ALL: [Self; 4] = [Self::EbN0, Self::EsN0, Self::Crossover, Self::Erasure];

    pub fn new(folders: &[Folder], snr: Option<Snr>) -> Result<Self, Error> {
        let refusal = match (folders[0].results.channel, snr) {
            (Channel::Bsc, None) => return Ok(Self::Crossover),
            (Channel::Bec, None) => return Ok(Self::Erasure),
            (Channel::Bsc | Channel::Bec, Some(_)) => "this channel has no signal-to-noise ratio",
            (_, None | Some(Snr::Ebn0)) => return Ok(Self::EbN0),
            (_, Some(Snr::Esn0)) if folders.iter().all(|folder| folder.results.payload_len > 0) => {
                return Ok(Self::EsN0);
            }
            (_, Some(Snr::Esn0)) => "Es/N0 needs the code's rate, which is in a run's run.json",
        };
        Err(Error::bad_input(format_args!("{refusal}: leave out --axis")))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::EbN0 => "Eb/N0 (dB)",
            Self::EsN0 => "Es/N0 (dB)",
            Self::Crossover => "Crossover probability",
            Self::Erasure => "Erasure probability",
        }
    }

    /// What a table may call it, ours first.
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

    pub fn of_chart(self) -> (String, Scale) {
        (self.name().to_owned(), Scale::Linear)
    }

    /// Where one of the folder's points lies on it.
    pub fn place(self, folder: &Folder, point: f64) -> f64 {
        let results = &folder.results;
        match self {
            Self::EsN0 => {
                point
                    + results
                        .modulation
                        .esn0_offset_db(results.payload_len as f64 / results.coded_len as f64)
            }
            Self::EbN0 | Self::Crossover | Self::Erasure => point,
        }
    }
}
