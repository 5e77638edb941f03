//! The two scales of signal-to-noise ratio. Results always name a point by its Eb/N0.

use modem::Scheme;

/// Converts between Eb/N0 and Es/N0, for one code and modulation.
#[derive(Clone, Copy, Debug)]
pub struct SnrAxes {
    offset_db: f64,
}

impl SnrAxes {
    /// Gives `None` on a channel whose points are probabilities, and if the `rate` is NaN.
    pub fn new(scheme: Scheme, rate: f64) -> Option<Self> {
        let offset_db = scheme.modulation().esn0_offset_db(rate);
        (scheme.channel().has_ebn0() && offset_db.is_finite()).then_some(Self { offset_db })
    }

    /// The Eb/N0 of this Es/N0, rounded to nine decimals.
    pub fn ebn0_db(self, esn0_db: f64) -> f64 {
        rounded(esn0_db - self.offset_db, 1e9)
    }

    /// The Es/N0 of this Eb/N0. It is rounded to eight decimals, so that an Es/N0 comes back as it was typed.
    pub fn esn0_db(self, ebn0_db: f64) -> f64 {
        rounded(ebn0_db + self.offset_db, 1e8)
    }
}

fn rounded(value: f64, steps_per_unit: f64) -> f64 {
    (value * steps_per_unit).round() / steps_per_unit + 0.0
}
