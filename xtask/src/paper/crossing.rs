//! Where an error-rate curve crosses its target, and the gain of one curve over another there.

use sim_runner::{Method, Results};

/// The target FER of a counted curve is that of the paper. A curve that splitting estimates has a lower target.
const COUNTED_TARGET: f64 = 1e-4;
const ESTIMATED_TARGET: f64 = 1e-8;
const EXTENSION_DB: f64 = 0.5;

/// A value in dB, and half the width of its 95% interval.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decibels {
    pub value: f64,
    pub margin: f64,
    /// Whether the truth may lie beyond the margin on that side, because the value rests on lower limits.
    may_be_higher: bool,
    may_be_lower: bool,
}

/// Formats a value with its margin. The sign ≥ or ≤ marks a limit, and ≈ marks a value that may be wrong either way.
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

fn target(results: &Results) -> f64 {
    let is_counted = results.fer.iter().all(|row| row.method == Method::Count);
    if is_counted { COUNTED_TARGET } else { ESTIMATED_TARGET }
}

/// The point to simulate next, if all points of the decoder's curve lie on one side of the target.
pub(super) fn missing_point(results: &Results, decoder: &str) -> Option<f64> {
    let target = target(results);
    let rows = results.fer.iter().filter(|row| row.decoder == decoder);
    let points = rows.clone().map(|row| row.point);
    match rows.clone().filter(|row| row.fer > target).count() {
        0 => Some(points.reduce(f64::min)? - EXTENSION_DB),
        above if above == rows.count() => Some(points.reduce(f64::max)? + EXTENSION_DB),
        _ => None,
    }
}

/// The Eb/N0 at which the decoder's curve crosses the target, if it does.
pub(super) fn crossing(results: &Results, decoder: &str) -> Option<Decibels> {
    let rows = results.required_snr(target(results)).ok()?;
    let row = rows.iter().find(|row| row.decoder == decoder)?;
    let (value, margin) = row.ebn0_db.zip(row.margin_db)?;
    Some(Decibels { value, margin, may_be_higher: row.lower_limit, may_be_lower: false })
}

/// The gain of a curve with the crossing `ours` over a curve with the crossing `baseline`.
///
/// The margin treats the curves as independent. They share frames, so the margin is on the wide side.
pub(super) fn gain(ours: Option<Decibels>, baseline: Option<Decibels>) -> Option<Decibels> {
    let (ours, baseline) = ours.zip(baseline)?;
    Some(Decibels {
        value: baseline.value - ours.value,
        margin: ours.margin.hypot(baseline.margin),
        may_be_higher: baseline.may_be_higher,
        may_be_lower: ours.may_be_higher,
    })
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

    #[test]
    fn a_gain_is_the_distance_between_interpolated_crossings() {
        let better = results(&[(3.0, 1e-2), (4.0, 1e-3), (5.0, 1e-5)]);
        let worse = results(&[(5.0, 1e-3), (6.0, 1e-5)]);
        let gain = gain(crossing(&better, ""), crossing(&worse, "")).unwrap();
        assert!((gain.value - 1.0).abs() < 1e-12);
        // Midway between two counts of 200, log FER deviates by 0.05, on a slope of ln 100 per dB.
        assert!((gain.margin - 1.96 * 0.05 / 100_f64.ln() * 2_f64.sqrt()).abs() < 1e-12);
    }

    #[test]
    fn a_gain_from_lower_limits_says_which_way_it_may_be_wrong() {
        let (exact, mut limit) =
            (results(&[(5.0, 1e-3), (6.0, 1e-5)]), results(&[(4.0, 1e-3), (5.0, 1e-5)]));
        limit.fer[1].lower_limit = true;
        let (exact, limit) = (crossing(&exact, ""), crossing(&limit, ""));
        let values = [limit, gain(limit, exact), gain(exact, limit), gain(limit, limit)];
        assert_eq!(
            values.map(show),
            ["≥ 4.500 ± 0.021", "≤ 1.000 ± 0.030", "≥ -1.000 ± 0.030", "≈ 0.00"]
        );
    }

    #[test]
    fn a_curve_is_extended_towards_the_target_and_never_extrapolated() {
        let (high, low) = (results(&[(4.0, 1e-2), (5.0, 1e-3)]), results(&[(4.0, 1e-5)]));
        let errorless = results(&[(4.0, 1e-3), (5.0, 0.0)]);
        let curves = [&high, &low, &errorless];
        assert!(curves.iter().all(|curve| crossing(curve, "").is_none()));
        assert_eq!(curves.map(|curve| missing_point(curve, "")), [Some(5.5), Some(3.5), None]);
    }
}
