#![doc = include_str!("../README.md")]

use std::f64::consts::SQRT_2;

use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::function::beta::beta_reg;
use statrs::function::erf::{erfc, erfc_inv};
use statrs::function::gamma::gamma_lr;

/// The probability left on each side of an interval.
const TAIL: f64 = 0.025;

/// The two-sided 95% Clopper-Pearson interval of a probability. With no trials, it is 0 to 1.
pub fn clopper_pearson(errors: u64, trials: u64) -> (f64, f64) {
    let errors = errors.min(trials);
    if errors > trials - errors {
        let (low, high) = clopper_pearson(trials - errors, trials);
        return (1.0 - high, 1.0 - low);
    }
    let low = lower_limit(errors, trials, TAIL);
    let (errors, trials) = (errors as f64, trials as f64);
    let high =
        if trials == 0.0 { 1.0 } else { solve(|p| at_least(errors + 1.0, trials, p), 1.0 - TAIL) };
    (low, high)
}

/// A one-sided lower confidence limit: the probability at which so many `errors` or more have only the chance `risk`.
pub fn lower_limit(errors: u64, trials: u64, risk: f64) -> f64 {
    let errors = errors.min(trials);
    if errors == 0 { 0.0 } else { solve(|p| at_least(errors as f64, trials as f64, p), risk) }
}

/// The binomial probability of `errors` or more.
///
/// The beta function loses precision on huge arguments, so there the normal or the Poisson approximation takes over.
/// At those sizes they move a confidence limit by less than a millionth.
fn at_least(errors: f64, trials: f64, p: f64) -> f64 {
    if errors > 1e6 {
        gaussian_tail((errors - 0.5 - trials * p) / (trials * p * (1.0 - p)).sqrt())
    } else if trials > 1e6 * errors {
        gamma_lr(errors, trials * p)
    } else {
        beta_reg(errors, trials - errors + 1.0, p)
    }
}

/// The probability at which `rising` meets `target`, by bisection on a logarithmic scale.
fn solve(rising: impl Fn(f64) -> f64, target: f64) -> f64 {
    let (mut low, mut high) = (1e-30_f64, 1.0);
    for _ in 0..48 {
        let middle = (low * high).sqrt();
        *(if rising(middle) < target { &mut low } else { &mut high }) = middle;
    }
    high
}

fn gaussian_tail(x: f64) -> f64 {
    erfc(x / SQRT_2) / 2.0
}

/// The half-width of Student's 95% interval in standard errors. It is NaN unless `freedom` is positive.
pub fn student_quantile(freedom: f64) -> f64 {
    match StudentsT::new(0.0, 1.0, freedom) {
        Ok(student) if freedom < 1e4 => student.inverse_cdf(1.0 - TAIL),
        Ok(_) => SQRT_2 * erfc_inv(2.0 * TAIL),
        Err(_) => f64::NAN,
    }
}

/// The mean of the success rates of independent runs, and the two ends of its 95% interval.
///
/// Each run is given as its successes and its trials. The interval is Student's over the runs, or for a single run the
/// Clopper-Pearson interval of its trials. Runs that all have the same rate give an interval of no width, and
/// the mean of no runs is NaN.
pub fn mean_rate(runs: &[(u64, u64)]) -> (f64, f64, f64) {
    let means =
        runs.iter().map(|&(successes, trials)| successes.min(trials) as f64 / trials as f64);
    let count = runs.len() as f64;
    let mean = means.clone().sum::<f64>() / count;
    let (low, high) = match runs {
        [] => (0.0, 1.0),
        &[(successes, trials)] => clopper_pearson(successes, trials),
        _ => {
            let variance = means.map(|each| (each - mean).powi(2)).sum::<f64>() / (count - 1.0);
            let margin = student_quantile(count - 1.0) * (variance / count).sqrt();
            ((mean - margin).max(0.0), (mean + margin).min(1.0))
        }
    };
    (mean, low, high)
}
