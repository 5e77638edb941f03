//! The reliability of each position under successive cancellation.
//!
//! Probabilities at N = 32768 come nearer to 0 and to 1 than a float can, so all values here are logarithms.
//!
//! Sources: E. Arıkan, "Channel polarization", IEEE Trans. Inf. Theory, 2009, for the erasure channel. P. Trifonov,
//! "Efficient design and decoding of polar codes", IEEE Trans. Commun., 2012, for the Gaussian approximation.

use std::f64::consts::PI;

/// ln((1 − z) / z) for each position's Bhattacharyya parameter z.
pub(crate) fn erasure(probability: f64, copies: &[f64]) -> Vec<f64> {
    let channel = copies.iter().map(|copies| log_odds((-probability.ln() * copies).ln()));
    evolve(channel.collect(), |a, b| (log_odds_of_both(a, b), -log_odds_of_both(-a, -b)))
}

/// The logarithm of each position's mean LLR.
pub(crate) fn gaussian(mean_llr: f64, copies: &[f64]) -> Vec<f64> {
    let phi = Phi::new();
    let channel = copies.iter().map(|copies| copies.ln() + mean_llr.ln());
    evolve(channel.collect(), |a, b| {
        (phi.log_mean(log_odds_of_both(phi.log_odds(a), phi.log_odds(b))), log_sum(&[a, b]))
    })
}

/// Carries values from the channel to the input. `polarise` gives a pair's worse and better channel.
fn evolve(mut values: Vec<f64>, polarise: impl Fn(f64, f64) -> (f64, f64)) -> Vec<f64> {
    for stage in (0..values.len().ilog2()).rev() {
        for block in values.chunks_mut(2 << stage) {
            let (upper, lower) = block.split_at_mut(1 << stage);
            upper.iter_mut().zip(lower).for_each(|(a, b)| (*a, *b) = polarise(*a, *b));
        }
    }
    values
}

/// The log-odds that two independent events both happen, from the log-odds of each.
fn log_odds_of_both(a: f64, b: f64) -> f64 {
    -log_sum(&[-a, -b, -a - b])
}

/// The logarithm of the sum of the exponentials. An infinite term decides the sum, even if another is NaN from ∞ − ∞.
fn log_sum(terms: &[f64]) -> f64 {
    let top = terms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    if top.is_infinite() {
        return top;
    }
    top + terms.iter().map(|term| (term - top).exp()).sum::<f64>().ln()
}

/// For x above this, 1 + exp(−x) rounds to 1.
const SATURATED: f64 = 40.0;

/// ln((1 − z) / z) from ln(−ln z).
fn log_odds(log_log: f64) -> f64 {
    match log_log.exp() {
        _ if log_log < -SATURATED => log_log,
        exponent if exponent > SATURATED => exponent,
        exponent => exponent.exp_m1().ln(),
    }
}

/// The inverse of [`log_odds`].
fn log_log(log_odds: f64) -> f64 {
    match log_odds {
        _ if log_odds < -SATURATED => log_odds,
        _ if log_odds > SATURATED => log_odds.ln(),
        _ => log_odds.exp().ln_1p().ln(),
    }
}

/// φ(m) = 1 − E[tanh(L / 2)] for an LLR L of mean m and variance 2m.
///
/// The usual curve fits exceed 1 near m = 0 and misrank poor positions. This is a table of the integral itself:
/// ln(−ln φ) against ln m, which has slope 1 beyond both ends.
struct Phi {
    log_means: Vec<f64>,
    log_logs: Vec<f64>,
}

impl Phi {
    fn new() -> Self {
        let log_means: Vec<f64> = (-512..=640).map(|step| f64::from(step) / 32.0).collect();
        let log_logs = log_means.iter().map(|log_mean| minus_log_phi(log_mean.exp()).ln());
        Self { log_logs: log_logs.collect(), log_means }
    }

    /// ln((1 − φ) / φ) from ln m.
    fn log_odds(&self, log_mean: f64) -> f64 {
        log_odds(interpolate(&self.log_means, &self.log_logs, log_mean))
    }

    /// The inverse of [`Self::log_odds`].
    fn log_mean(&self, log_odds: f64) -> f64 {
        interpolate(&self.log_logs, &self.log_means, log_log(log_odds))
    }
}

/// By the symmetry of LLRs, φ(m) = exp(−m / 4) E[sech(U / 2)] for U of mean 0 and variance 2m.
fn minus_log_phi(mean: f64) -> f64 {
    // The trapezoid rule converges exponentially once its step resolves both factors.
    let step = (2.0 * mean).sqrt().min(1.0) / 2.0;
    let integrand = |u: f64| (-u * u / (4.0 * mean)).exp() / (u / 2.0).cosh();
    let tail: f64 = (1..=128).map(|index| integrand(f64::from(index) * step)).sum();
    mean / 4.0 - ((1.0 + 2.0 * tail) * step / (4.0 * PI * mean).sqrt()).ln()
}

/// Joins the points of a rising table by lines, and extends it past its ends with slope 1.
fn interpolate(xs: &[f64], ys: &[f64], x: f64) -> f64 {
    let right = xs.partition_point(|&known| known < x);
    let left = right.saturating_sub(1);
    let inside = (1..xs.len()).contains(&right);
    let slope = if inside { (ys[right] - ys[left]) / (xs[right] - xs[left]) } else { 1.0 };
    ys[left] + slope * (x - xs[left])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn phi_matches_its_definition() {
        for mean in [0.01_f64, 0.5, 2.0, 10.0, 40.0] {
            let term = |step: i32| {
                let deviations = f64::from(step) / 1000.0;
                let llr = mean + deviations * (2.0 * mean).sqrt();
                (1.0 - (llr / 2.0).tanh()) * (-deviations * deviations / 2.0).exp()
            };
            let phi = (-12_000..12_000).map(term).sum::<f64>() / 1000.0 / (2.0 * PI).sqrt();
            assert!((minus_log_phi(mean) / -phi.ln() - 1.0).abs() < 1e-6, "mean {mean}");
        }
    }

    #[test]
    fn erasure_matches_the_plain_recursion() {
        let plain = evolve(vec![0.4; 16], |a, b| (a + b - a * b, a * b));
        for (z, log_odds) in plain.iter().zip(erasure(0.4, &[1.0; 16])) {
            assert!((((1.0 - z) / z).ln() - log_odds).abs() < 1e-9);
        }
    }

    #[test]
    fn punctured_and_known_bits_give_no_nan() {
        let copies = [0.0, 0.0, f64::INFINITY, 1.0, f64::INFINITY, 0.0, f64::INFINITY, 2.0];
        assert!(!erasure(0.5, &copies).into_iter().chain(gaussian(2.0, &copies)).any(f64::is_nan));
    }
}
