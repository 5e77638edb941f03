//! Where an error-rate curve crosses its target, and the gain of one curve over another there.

use sim_runner::{FerRow, Method, Results};

/// The targets of a counted curve, as in the paper, and of an estimated one.
const COUNTED_TARGET: f64 = 1e-4;
const ESTIMATED_TARGET: f64 = 1e-8;
const EXTENSION_DB: f64 = 0.5;
/// Standard deviations to each side of a 95% interval.
pub(super) const Z_95: f64 = 1.96;

pub(super) struct Curve {
    /// One decoder's points, by rising Eb/N0.
    samples: Vec<Sample>,
    target: f64,
}

#[derive(Clone, Copy)]
struct Sample {
    ebn0_db: f64,
    fer: f64,
    /// That of log FER.
    variance: f64,
    is_lower_limit: bool,
}

/// A value in dB, and half the width of its 95% interval.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decibels {
    pub value: f64,
    pub margin: f64,
    /// Whether the truth may lie beyond the margin on that side, because the value rests on lower limits.
    may_be_higher: bool,
    may_be_lower: bool,
}

/// A value with its margin, if the curves cross their target. A sign before it says if it is only a limit, or not even that.
pub(super) fn show(decibels: Option<Decibels>) -> String {
    let Some(Decibels { value, margin, may_be_higher, may_be_lower }) = decibels else {
        return "no crossing".to_owned();
    };
    match (may_be_higher, may_be_lower) {
        (false, false) => format!("{value:.3} ± {margin:.3}"),
        (true, false) => format!("≥ {value:.3} ± {margin:.3}"),
        (false, true) => format!("≤ {value:.3} ± {margin:.3}"),
        (true, true) => format!("≈ {value:.2}"),
    }
}

impl Sample {
    fn of(row: &FerRow) -> Self {
        let variance = if row.method == Method::Count {
            1.0 / row.frame_errors as f64
        } else {
            ((row.fer / row.fer_low).ln() / Z_95).powi(2)
        };
        Self { ebn0_db: row.point, fer: row.fer, variance, is_lower_limit: row.lower_limit }
    }
}

impl Curve {
    pub fn of(results: &Results, decoder: &str) -> Self {
        let rows = results.fer.iter().filter(|row| row.decoder == decoder);
        let mut samples: Vec<Sample> = rows.map(Sample::of).collect();
        samples.sort_by(|a, b| a.ebn0_db.total_cmp(&b.ebn0_db));
        let is_counted = results.fer.iter().all(|row| row.method == Method::Count);
        Self { samples, target: if is_counted { COUNTED_TARGET } else { ESTIMATED_TARGET } }
    }

    /// The point to simulate next, if the curve lies wholly on one side of the target.
    pub fn missing_point(&self) -> Option<f64> {
        match self.samples.iter().filter(|sample| sample.fer > self.target).count() {
            0 => Some(self.samples.first()?.ebn0_db - EXTENSION_DB),
            above if above == self.samples.len() => {
                Some(self.samples.last()?.ebn0_db + EXTENSION_DB)
            }
            _ => None,
        }
    }

    /// Interpolates log FER between the points on either side.
    pub fn crossing(&self) -> Option<Decibels> {
        let (above, below) =
            self.samples.iter().zip(self.samples.iter().skip(1)).find(|(above, below)| {
                above.fer > self.target && below.fer <= self.target && below.fer > 0.0
            })?;
        let (span, fall) = (below.ebn0_db - above.ebn0_db, (above.fer / below.fer).ln());
        let share = (above.fer / self.target).ln() / fall;
        let variance = (1.0 - share).powi(2) * above.variance + share.powi(2) * below.variance;
        let margin = Z_95 * variance.sqrt() * span / fall;
        let may_be_higher = above.is_lower_limit || below.is_lower_limit;
        Some(Decibels {
            value: above.ebn0_db + share * span,
            margin,
            may_be_higher,
            may_be_lower: false,
        })
    }

    /// The margin treats the curves as independent. They share frames, which makes it err on the wide side.
    pub fn gain_over(&self, other: &Self) -> Option<Decibels> {
        let (own, other) = (self.crossing()?, other.crossing()?);
        Some(Decibels {
            value: other.value - own.value,
            margin: own.margin.hypot(other.margin),
            may_be_higher: other.may_be_higher,
            may_be_lower: own.may_be_higher,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn curve(points: &[(f64, f64)]) -> Curve {
        let sample =
            |&(ebn0_db, fer)| Sample { ebn0_db, fer, variance: 1.0 / 200.0, is_lower_limit: false };
        Curve { samples: points.iter().map(sample).collect(), target: COUNTED_TARGET }
    }

    #[test]
    fn a_gain_is_the_distance_between_interpolated_crossings() {
        let better = curve(&[(3.0, 1e-2), (4.0, 1e-3), (5.0, 1e-5)]);
        let gain = better.gain_over(&curve(&[(5.0, 1e-3), (6.0, 1e-5)])).unwrap();
        assert!((gain.value - 1.0).abs() < 1e-12);
        // Midway between two counts of 200, log FER deviates by 0.05, on a slope of ln 100 a dB.
        assert!((gain.margin - 1.96 * 0.05 / 100_f64.ln() * 2_f64.sqrt()).abs() < 1e-12);
    }

    #[test]
    fn a_gain_from_lower_limits_says_which_way_it_may_be_wrong() {
        let (exact, mut limit) =
            (curve(&[(5.0, 1e-3), (6.0, 1e-5)]), curve(&[(4.0, 1e-3), (5.0, 1e-5)]));
        limit.samples[1].is_lower_limit = true;
        let values = [
            limit.crossing(),
            limit.gain_over(&exact),
            exact.gain_over(&limit),
            limit.gain_over(&limit),
        ];
        assert_eq!(
            values.map(show),
            ["≥ 4.500 ± 0.021", "≤ 1.000 ± 0.030", "≥ -1.000 ± 0.030", "≈ 0.00"]
        );
    }

    #[test]
    fn a_curve_is_extended_towards_the_target_and_never_extrapolated() {
        let (high, low) = (curve(&[(4.0, 1e-2), (5.0, 1e-3)]), curve(&[(4.0, 1e-5)]));
        assert_eq!((high.missing_point(), low.missing_point()), (Some(5.5), Some(3.5)));
        assert!(high.crossing().is_none() && low.crossing().is_none());
        let errorless = curve(&[(4.0, 1e-3), (5.0, 0.0)]);
        assert!(errorless.missing_point().is_none() && errorless.crossing().is_none());
    }
}
