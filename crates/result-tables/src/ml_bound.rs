//! What the decoders' counts prove about maximum-likelihood decoding.

use intervals::lower_limit;

use crate::FerRow;

/// The chance that a point's bound is wrong.
const RISK: f64 = 0.05;
/// With fewer errors, a limit lies so far below the count that it would only bend the curve.
const LEAST_ML_ERRORS: u64 = 10;

/// For each point in rising order, a frame error rate that maximum-likelihood decoding exceeds with 95% confidence.
///
/// The rows must be of one code and channel. Each decoder's `ml_errors` give a lower confidence limit, and the highest
/// is taken. The counts cannot be added, because the decoders share their frames. The 5% risk is divided among the
/// decoders, so that trying many of them does not inflate the bound. A point is left out if no decoder has 10 such
/// errors there.
pub fn ml_lower_bound<'a>(rows: impl IntoIterator<Item = &'a FerRow>) -> Vec<(f64, f64)> {
    let mut rows: Vec<&FerRow> =
        rows.into_iter().filter(|row| row.is_measured("ml_errors")).collect();
    rows.sort_by(|a, b| a.point.total_cmp(&b.point));
    let bound = |rows: &[&FerRow]| {
        let usable =
            rows.iter().filter(|row| (LEAST_ML_ERRORS..=row.frames).contains(&row.ml_errors));
        let limits =
            usable.map(|row| lower_limit(row.ml_errors, row.frames, RISK / rows.len() as f64));
        Some((rows[0].point, limits.max_by(f64::total_cmp)?))
    };
    rows.chunk_by(|a, b| a.point == b.point).filter_map(bound).collect()
}
