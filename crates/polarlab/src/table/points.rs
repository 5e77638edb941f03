//! The column that gives a row's channel point.

use sim_runner::Experiment;

#[derive(Clone, Copy)]
pub(super) enum PointColumn {
    Probability,
    EbN0,
    /// Both Eb/N0 and Es/N0 are shown if a symbol has several bits, or if the points were given as Es/N0.
    BothRatios,
}

impl PointColumn {
    pub fn of(experiment: &Experiment) -> Self {
        let was_given_as_esn0 =
            experiment.points().iter().any(|&point| rounded_if_long(point) != point.to_string());
        if !experiment.channel().has_ebn0() {
            Self::Probability
        } else if was_given_as_esn0 || experiment.scheme().modulation().bits_per_symbol() > 1 {
            Self::BothRatios
        } else {
            Self::EbN0
        }
    }

    pub fn heading(self) -> &'static str {
        match self {
            Self::Probability => "prob.",
            Self::EbN0 => "Eb/N0",
            Self::BothRatios => "Eb/N0  Es/N0",
        }
    }

    pub fn cell(self, point: f64, esn0_db: Option<f64>) -> String {
        match self {
            Self::Probability | Self::EbN0 => point.to_string(),
            Self::BothRatios => {
                format!(
                    "{} {:>6}",
                    rounded_if_long(point),
                    esn0_db.map_or(String::new(), rounded_if_long)
                )
            }
        }
    }
}

/// Formats a value in full if it is short enough for a user to have typed it, and otherwise with two decimals.
pub(super) fn rounded_if_long(value: f64) -> String {
    let full = value.to_string();
    if full.trim_start_matches(['-', '0', '.']).len() > 5 { format!("{value:.2}") } else { full }
}
