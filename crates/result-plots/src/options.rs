//! What a plot shows.

use std::path::PathBuf;

use crate::bounds::finite_length_bounds;

/// What a plot shows. The default is the frame error rate against Eb/N0, with no bounds.
///
/// The bounds apply to the frame error rate only.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The error rate on the vertical axis.
    pub metric: Metric,
    /// The signal-to-noise ratio on the horizontal axis. `None` gives Eb/N0, or the probability of a BSC or BEC.
    pub axis: Option<Snr>,
    /// Draws the lower bound on the error rate of maximum-likelihood decoding, from the column `ml_errors`.
    pub ml_bound: bool,
    /// Draws the union bound, truncated to the low-weight codewords, where those dominate it. It holds for BPSK.
    pub union_bound: bool,
    /// Draws the random-coding union bound, which some code of this size reaches. It holds for BPSK on AWGN.
    pub rcu: bool,
    /// Draws the meta-converse bound, which no code of this size beats, up to a FER of 0.2. It holds for BPSK on AWGN.
    pub meta_converse: bool,
    /// Draws the normal approximation of the best code of this size. It holds for BPSK on AWGN.
    pub normal_approximation: bool,
    /// A table of points to add to the main chart. Its header names the columns, as in `decoder,ebn0_db,fer`.
    pub published: Option<PathBuf>,
    /// A title in place of the experiment's. An empty title leaves out the whole heading.
    pub title: Option<String>,
}

impl Options {
    /// The flag of the first bound that is requested, for use in a message.
    pub(crate) fn bound_flag(&self) -> Option<&'static str> {
        (self.ml_bound.then_some("--ml-bound"))
            .or(self.union_bound.then_some("--union-bound"))
            .or(finite_length_bounds(self).map(|(flag, ..)| flag).next())
    }

    /// The flag of the first option that is set and applies only to a study of error rates.
    pub(crate) fn error_rate_flag(&self) -> Option<&'static str> {
        self.bound_flag().or((self.metric == Metric::Ber).then_some("--metric ber"))
    }
}

/// An error rate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Metric {
    /// The frame error rate.
    #[default]
    Fer,
    /// The payload's bit error rate.
    Ber,
}

impl Metric {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Fer => "Frame error rate",
            Self::Ber => "Bit error rate",
        }
    }

    /// The names that a published table may give this column. The first is the name in result files.
    pub(crate) fn column_names(self) -> &'static [&'static str] {
        match self {
            Self::Fer => &["fer", "bler", "wer", "frame error rate", "block error rate"],
            Self::Ber => &["ber", "bit error rate"],
        }
    }
}

/// A signal-to-noise ratio.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Snr {
    /// Eb/N0: the energy of a payload bit over the noise density.
    Ebn0,
    /// Es/N0: the energy of a symbol over the noise density.
    Esn0,
}
