//! Where an error-rate curve crosses its target, and the gain of one curve over another there.

use sim_runner::{Method, Results};

/// The targets of a counted curve, as in the paper, and of an estimated one.
const COUNTED_TARGET: f64 = 1e-4;
const ESTIMATED_TARGET: f64 = 1e-8;
const EXTENSION_DB: f64 = 0.5;

/// One decoder's error rates.
pub(super) struct Curve<'a> {
    results: &'a Results,
    decoder: &'a str,
    target: f64,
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

/// A value with its margin, if the curves cross their target. The sign ≥ or ≤ marks a limit, and ≈ marks a value that
/// may be wrong either way.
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

impl<'a> Curve<'a> {
    pub fn of(results: &'a Results, decoder: &'a str) -> Self {
        let is_counted = results.fer.iter().all(|row| row.method == Method::Count);
        Self {
            results,
            decoder,
            target: if is_counted { COUNTED_TARGET } else { ESTIMATED_TARGET },
        }
    }

    /// The point to simulate next, if the curve lies wholly on one side of the target.
    pub fn missing_point(&self) -> Option<f64> {
        let rows = self.results.fer.iter().filter(|row| row.decoder == self.decoder);
        let points = rows.clone().map(|row| row.point);
        match rows.clone().filter(|row| row.fer > self.target).count() {
            0 => Some(points.reduce(f64::min)? - EXTENSION_DB),
            above if above == rows.count() => Some(points.reduce(f64::max)? + EXTENSION_DB),
            _ => None,
        }
    }

    pub fn crossing(&self) -> Option<Decibels> {
        let rows = self.results.required_snr(self.target).ok()?;
        let row = rows.iter().find(|row| row.decoder == self.decoder)?;
        let (value, margin) = row.ebn0_db.zip(row.margin_db)?;
        Some(Decibels { value, margin, may_be_higher: row.lower_limit, may_be_lower: false })
    }

    /// The margin treats the curves as independent. They share frames, so the margin is on the wide side.
    pub fn gain_over(&self, other: &Self) -> Option<Decibels> {
        let (ours, other) = (self.crossing()?, other.crossing()?);
        Some(Decibels {
            value: other.value - ours.value,
            margin: ours.margin.hypot(other.margin),
            may_be_higher: other.may_be_higher,
            may_be_lower: ours.may_be_higher,
        })
    }
}

#[cfg(test)]
mod tests {
    use sim_runner::{CodeInfo, DecoderInfo, FerRow};

    use super::*;

    /// Results of one decoder without a label, with 200 errors at each point.
    fn results(points: &[(f64, f64)]) -> Results {
        let mut results = Results::default();
        (results.codes, results.decoders) =
            (vec![CodeInfo::default()], vec![DecoderInfo::default()]);
        for &(point, fer) in points {
            let mut row = FerRow::default();
            (row.point, row.fer, row.frames, row.frame_errors) = (point, fer, 1 << 30, 200);
            results.fer.push(row);
        }
        results
    }

    fn curve(results: &Results) -> Curve<'_> {
        Curve::of(results, "")
    }

    #[test]
    fn a_gain_is_the_distance_between_interpolated_crossings() {
        let better = results(&[(3.0, 1e-2), (4.0, 1e-3), (5.0, 1e-5)]);
        let gain = curve(&better).gain_over(&curve(&results(&[(5.0, 1e-3), (6.0, 1e-5)]))).unwrap();
        assert!((gain.value - 1.0).abs() < 1e-12);
        // Midway between two counts of 200, log FER deviates by 0.05, on a slope of ln 100 per dB.
        assert!((gain.margin - 1.96 * 0.05 / 100_f64.ln() * 2_f64.sqrt()).abs() < 1e-12);
    }

    #[test]
    fn a_gain_from_lower_limits_says_which_way_it_may_be_wrong() {
        let (exact, mut limit) =
            (results(&[(5.0, 1e-3), (6.0, 1e-5)]), results(&[(4.0, 1e-3), (5.0, 1e-5)]));
        limit.fer[1].lower_limit = true;
        let (exact, limit) = (curve(&exact), curve(&limit));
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
        let (high, low) = (results(&[(4.0, 1e-2), (5.0, 1e-3)]), results(&[(4.0, 1e-5)]));
        let errorless = results(&[(4.0, 1e-3), (5.0, 0.0)]);
        let curves = [&high, &low, &errorless].map(curve);
        assert!(curves.iter().all(|curve| curve.crossing().is_none()));
        assert_eq!(curves.map(|curve| curve.missing_point()), [Some(5.5), Some(3.5), None]);
    }
}
