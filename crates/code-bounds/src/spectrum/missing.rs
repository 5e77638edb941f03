//! An estimate of the codewords that a search did not find, and of what they would add to the union bound.
//!
//! At high weights, a code has about as many codewords as a random code. At low weights it often has far more. In
//! between, the estimate assumes that the logarithm of the cumulative count is concave, as it is for a random code. It
//! takes the lowest concave curve that starts at the known count, and lies above the search's counts and a random
//! code's.

use std::f64::consts::LN_2;

use libm::{exp, expm1, log, log1p};
use modem::Channel;

use super::Term;
use crate::pairwise::{ln_binomial, pairwise_error};

/// A count is taken as known if the search finds this fraction of the codewords of its weight.
const KNOWN_COVERAGE: f64 = 0.9;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct MissingCodewords {
    /// The counts up to this weight are known.
    known_up_to: usize,
    /// The logarithm of the number of missing codewords of each greater weight.
    ln_counts: Vec<f64>,
}

impl MissingCodewords {
    /// `terms` were searched for up to `max_weight`, in a code of this `dimension` that sends `length` bits.
    pub fn estimate(
        terms: &[Term],
        max_weight: usize,
        coverage: impl Fn(usize) -> f64,
        length: usize,
        dimension: usize,
    ) -> Self {
        let is_known = |&weight: &usize| coverage(weight) >= KNOWN_COVERAGE;
        let known_up_to = (1..=max_weight).take_while(is_known).last().unwrap_or(0);
        let found = |weight: usize| {
            let index = terms.binary_search_by_key(&weight, |term| term.weight);
            index.map_or(0.0, |index| terms[index].count as f64)
        };

        // These counts are cumulative, and include the all-zero codeword.
        let ln_all = dimension as f64 * LN_2;
        let (mut searched, mut ln_random, mut ln_totals) = (1.0, f64::NEG_INFINITY, Vec::new());
        for weight in 0..=length {
            if found(weight) > 0.0 {
                let share = Some(coverage(weight)).filter(|&share| share > 0.0);
                searched += found(weight) / share.unwrap_or(1.0);
            }
            ln_random =
                ln_sum(ln_random, ln_binomial(length, weight) + ln_all - length as f64 * LN_2);
            if weight >= known_up_to {
                let least = if weight > known_up_to { ln_random } else { 0.0 };
                ln_totals.push(log(searched).max(least).min(ln_all));
            }
        }
        raise_to_concave(&mut ln_totals);

        let ln_missing = |(totals, weight): (&[f64], usize)| {
            let share = -expm1(totals[0] - totals[1]) - found(weight) * exp(-totals[1]);
            totals[1] + log(share.max(0.0))
        };
        let ln_counts = ln_totals.windows(2).zip(known_up_to + 1..).map(ln_missing).collect();
        Self { known_up_to, ln_counts }
    }

    /// What the missing codewords add to the union bound. The arguments are those of [`pairwise_error`].
    pub fn union_bound(&self, channel: Channel, point: f64, rate: f64) -> f64 {
        // From an even weight on, each further bit multiplies the pairwise error by at most the Bhattacharyya parameter.
        let start = self.known_up_to / 2 * 2;
        let ln_start = log(pairwise_error(channel, start, point, rate));
        let ln_step = log(channel.bhattacharyya(point, rate));
        let term =
            |(ln_count, steps): (&f64, usize)| exp(ln_count + ln_start + steps as f64 * ln_step);
        self.ln_counts.iter().zip(self.known_up_to + 1 - start..).map(term).sum()
    }
}

/// ln(e^a + e^b).
fn ln_sum(a: f64, b: f64) -> f64 {
    a.max(b) + log1p(exp(-(a - b).abs()))
}

/// Raises `values` to the lowest concave curve that lies above them all.
fn raise_to_concave(values: &mut [f64]) {
    let slope =
        |values: &[f64], from: usize, to: usize| (values[to] - values[from]) / (to - from) as f64;
    let mut corners: Vec<usize> = Vec::new();
    for next in 0..values.len() {
        while let [.., before, last] = corners[..]
            && slope(values, before, last) <= slope(values, last, next)
        {
            corners.pop();
        }
        corners.push(next);
    }
    for ends in corners.windows(2) {
        let rise = slope(values, ends[0], ends[1]);
        for index in ends[0] + 1..ends[1] {
            values[index] = values[index - 1] + rise;
        }
    }
}
