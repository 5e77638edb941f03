//! The probability of mistaking one codeword for another.
//!
//! Source: J. G. Proakis and M. Salehi, Digital Communications, 5th edition, chapters 7 and 14.

use modem::Channel;

use crate::gaussian;

/// The probability that a codeword which differs in `weight` sent bits is likelier than the sent one. A tie counts half.
///
/// At the minimum distance, it is a lower bound on any decoder's frame error rate. `point` is an Eb/N0 in dB or a
/// probability, and `rate` is payload bits over sent bits. It holds for BPSK, and on AWGN also for QPSK. A point that
/// the channel cannot have gives NaN.
///
/// ```
/// use code_bounds::{Channel, pairwise_error};
///
/// assert_eq!(pairwise_error(Channel::Bec, 3, 0.5, 1.0), 0.0625);
/// ```
pub fn pairwise_error(channel: Channel, weight: usize, point: f64, rate: f64) -> f64 {
    if channel.check_point(point).is_err() {
        return f64::NAN;
    }
    let esn0 = rate * libm::exp10(point / 10.0);
    match channel {
        _ if weight == 0 => 0.5,
        Channel::Awgn => gaussian::tail((2.0 * weight as f64 * esn0).sqrt()),
        Channel::Rayleigh => {
            // (1 - mu) / 2, written so that it keeps its digits as mu nears 1.
            let mu = (esn0 / (1.0 + esn0)).sqrt();
            majority(2 * weight - 1, 0.5 / ((1.0 + esn0) * (1.0 + mu)))
        }
        // With ties counted half, an even weight is no better than the odd one below it.
        Channel::Bsc => majority(2 * weight.div_ceil(2) - 1, point),
        Channel::Bec => libm::pow(point, weight as f64) / 2.0,
        _ => f64::NAN,
    }
}

/// The probability that most of an odd number of `trials` fail.
fn majority(trials: usize, failure: f64) -> f64 {
    let term = |failures: usize| {
        let successes = (trials - failures) as f64;
        let ways = ln_binomial(trials, failures);
        libm::exp(ways + failures as f64 * libm::log(failure) + successes * libm::log1p(-failure))
    };
    (trials / 2 + 1..=trials).map(term).sum()
}

/// The logarithm of `n` choose `k`.
pub(crate) fn ln_binomial(n: usize, k: usize) -> f64 {
    let ln_factorial = |n: usize| libm::lgamma(n as f64 + 1.0);
    match n.checked_sub(k) {
        Some(rest) => ln_factorial(n) - ln_factorial(k) - ln_factorial(rest),
        None => f64::NEG_INFINITY,
    }
}
