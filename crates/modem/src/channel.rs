//! The kinds of channel, and their points.

use std::fmt;

use crate::Error;

/// The largest magnitude of Eb/N0 in dB.
pub const MAX_EBN0_DB: f64 = 100.0;

/// A kind of channel. A *point* on it is an Eb/N0 in dB or a probability.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Channel {
    /// Additive white Gaussian noise.
    #[default]
    Awgn,
    /// AWGN with an independent Rayleigh gain on each symbol, which the receiver knows.
    Rayleigh,
    /// The binary symmetric channel.
    Bsc,
    /// The binary erasure channel.
    Bec,
}

impl Channel {
    /// Every channel.
    pub const ALL: &[Self] = &[Self::Awgn, Self::Rayleigh, Self::Bsc, Self::Bec];

    /// The key and the result column that hold this channel's points.
    pub fn point_column(self) -> &'static str {
        if self.has_ebn0() { "ebn0_db" } else { "probability" }
    }

    /// Whether its points are Eb/N0 in dB, and not probabilities.
    pub fn has_ebn0(self) -> bool {
        matches!(self, Self::Awgn | Self::Rayleigh)
    }

    /// Refuses a point that this channel cannot have.
    pub fn check_point(self, point: f64) -> Result<(), Error> {
        let (what, least, most) = match self {
            Self::Awgn | Self::Rayleigh => ("Eb/N0 in dB", -MAX_EBN0_DB, MAX_EBN0_DB),
            Self::Bsc => ("a crossover probability", 0.0, 0.5),
            Self::Bec => ("an erasure probability", 0.0, 1.0),
        };
        if (least..=most).contains(&point) {
            return Ok(());
        }
        Err(Error::Point { what, least, most, point })
    }

    /// The Bhattacharyya parameter of one bit at `point`, for BPSK and a code of this rate.
    pub fn bhattacharyya(self, point: f64, rate: f64) -> f64 {
        let esn0 = || rate * libm::exp10(point / 10.0);
        match self {
            Self::Awgn => libm::exp(-esn0()),
            Self::Rayleigh => 1.0 / (1.0 + esn0()),
            Self::Bsc => 2.0 * (point * (1.0 - point)).sqrt(),
            Self::Bec => point,
        }
    }

    /// A point in words, such as `4.5 dB` or `p = 0.3`.
    pub fn describe(self, point: f64) -> String {
        // An Eb/N0 that comes from an Es/N0 has many decimals.
        let decibels = (point * 1e4).round() / 1e4;
        if self.has_ebn0() { format!("{decibels} dB") } else { format!("p = {point}") }
    }

    /// Its name in flags and files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Awgn => "awgn",
            Self::Rayleigh => "rayleigh",
            Self::Bsc => "bsc",
            Self::Bec => "bec",
        }
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
