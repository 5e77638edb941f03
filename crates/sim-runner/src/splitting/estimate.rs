//! The mean of independent runs, its interval, and the reasons to distrust it.

use libm::{exp, log1p};
use serde::{Deserialize, Serialize};

use super::run::{Effort, LEAST_RATE, Run};
use crate::stats::student_quantile;

/// Fewer runs could agree by chance.
pub(crate) const MIN_RUNS: u64 = 8;
/// An estimate that rests on fewer independent failures gets a warning.
const FEW_ANCESTORS: f64 = 30.0;
/// The bound from the light words is itself sampled, so an estimate may lie this far below it without a warning.
const ML_BOUND_SLACK: f64 = 0.8;

/// Sums over the first `runs` runs of one decoder at one point, where a run has the weight w and the error rate x.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Estimate {
    pub runs: u64,
    /// Σ w.
    weight: f64,
    /// Σ w x, and likewise for the runs' other rates.
    fer: f64,
    bit_errors: f64,
    ml_bound: f64,
    to_light_words: f64,
    iterations: f64,
    /// Σ w², Σ w² x and Σ w² x².
    moments: [f64; 3],
    /// Σ w² times the run's squares.
    squares: f64,
}

impl Estimate {
    /// Takes in the run whose number is `self.runs`.
    pub fn add(&mut self, run: &Run) {
        let weight = Effort::of_run(self.runs).weight();
        self.runs += 1;
        self.weight += weight;
        self.fer += weight * run.fer;
        self.bit_errors += weight * run.bit_errors;
        self.ml_bound += weight * run.ml_bound;
        self.to_light_words += weight * run.to_light_words;
        self.iterations += weight * run.iterations;
        for (sum, power) in self.moments.iter_mut().zip([1.0, run.fer, run.fer * run.fer]) {
            *sum += weight * weight * power;
        }
        self.squares += weight * weight * run.squares;
    }

    pub fn fer(&self) -> f64 {
        (self.fer / self.weight).min(1.0)
    }

    /// Wrong payload bits a frame.
    pub fn bit_errors(&self) -> f64 {
        self.bit_errors / self.weight
    }

    pub fn mean_iterations(&self) -> f64 {
        self.iterations / self.weight
    }

    /// The 95% interval, which is symmetric in log FER.
    pub fn interval(&self) -> (f64, f64) {
        if self.fer == 0.0 {
            return (0.0, LEAST_RATE);
        }
        let factor = exp(self.log_margin());
        (self.fer() / factor, (self.fer() * factor).min(1.0))
    }

    /// The further runs that would bring the interval's far end within `relative_error`, judging by those so far.
    pub fn runs_left(&self, relative_error: f64) -> u64 {
        let missing = self.weight * ((self.log_margin() / log1p(relative_error)).powi(2) - 1.0);
        (missing / Effort::of_run(self.runs).weight()).ceil() as u64
    }

    /// The number of equally weighted, independent failures that would give an estimate as precise.
    pub fn ancestors(&self) -> f64 {
        if self.fer == 0.0 { 0.0 } else { self.fer * self.fer / self.squares }
    }

    /// Whether it lies below what the light words alone give, so that it has lost a kind of error.
    pub fn is_too_low(&self) -> bool {
        self.is_below(self.ml_bound) || self.is_below(self.to_light_words)
    }

    /// Whether the whole interval lies clearly below the rate that has this weighted sum.
    fn is_below(&self, sum: f64) -> bool {
        self.interval().1 < ML_BOUND_SLACK * (sum / self.weight)
    }

    /// The reasons to distrust it.
    pub fn warnings(&self) -> Vec<String> {
        let (ancestors, ml_bound) = (self.ancestors(), self.ml_bound / self.weight);
        let mut warnings = Vec::new();
        if self.fer == 0.0 {
            warnings.push(format!(
                "the rate is below {LEAST_RATE:e}, the least that splitting follows"
            ));
        } else if ancestors < FEW_ANCESTORS {
            warnings.push(format!(
                "it rests on only {ancestors:.0} independent failures and may be far too low"
            ));
        }
        if self.is_below(self.ml_bound) {
            warnings.push(format!(
                "it is too low, as the code's lightest words allow no decoder less than {ml_bound:.1e}"
            ));
        }
        let to_light_words = self.to_light_words / self.weight;
        if self.is_below(self.to_light_words) {
            warnings.push(format!(
                "it is probably too low, as the decoder's errors to the lightest words alone come to about {to_light_words:.0e}"
            ));
        }
        warnings
    }

    /// Whether these sums can have come from runs.
    pub fn is_plausible(&self) -> bool {
        let sums = [
            self.weight,
            self.fer,
            self.bit_errors,
            self.ml_bound,
            self.to_light_words,
            self.squares,
        ];
        sums.iter().chain(&self.moments).all(|sum| *sum >= 0.0)
            && (self.runs > 0) == (self.weight > 0.0)
    }

    /// The wider of two margins: Student's over the runs, and that of a count of the independent failures.
    ///
    /// The first needs no assumption, but a few runs can agree by chance. The second is steady.
    fn log_margin(&self) -> f64 {
        if self.fer == 0.0 {
            return 0.0;
        }
        let (mean, [squared_weights, first, second]) = (self.fer / self.weight, self.moments);
        if self.runs < 2 {
            // Nothing shows yet how runs differ, so allow as few degrees of freedom as two runs have.
            return student_quantile(1.0) / self.ancestors().sqrt();
        }
        let of_ancestors = student_quantile(self.ancestors().max(1.0)) / self.ancestors().sqrt();
        let runs = self.weight * self.weight / squared_weights;
        let scatter = (second - 2.0 * mean * first + mean * mean * squared_weights).max(0.0);
        let deviation = (scatter * runs / (runs - 1.0)).sqrt() / self.fer;
        of_ancestors.max(student_quantile(runs - 1.0) * deviation)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Runs that each rest on `ancestors` equal failures.
    fn estimate(rates: &[f64], ancestors: f64, ml_bound: f64) -> Estimate {
        let mut estimate = Estimate::default();
        for &fer in rates {
            let squares = fer * fer / ancestors;
            estimate.add(&Run { fer, squares, ml_bound, ..Run::default() });
        }
        estimate
    }

    #[test]
    fn the_interval_is_the_wider_of_students_and_that_of_the_ancestors() {
        // The mean 2 deviates by 1 / sqrt 7, and Student's quantile for 7 degrees of freedom is 2.3646.
        let scattered = estimate(&[1e-9, 3e-9].repeat(4), 1e6, 0.0);
        assert!((scattered.log_margin() - 2.3646 / 7f64.sqrt() / 2.0).abs() < 1e-4);
        let agreeing = estimate(&[1e-9; 8], 15.0, 0.0);
        assert!((agreeing.log_margin() - 1.9799 / 120f64.sqrt()).abs() < 1e-4);
        assert!((estimate(&[1e-9], 100.0, 0.0).log_margin() - 1.2706).abs() < 1e-4);
        assert_eq!([0.25, 0.15].map(|wanted| agreeing.runs_left(wanted)), [0, 6]);
    }

    #[test]
    fn few_ancestors_and_a_rate_below_the_light_words_get_warnings() {
        assert!(estimate(&[1e-9; 8], 15.0, 1e-9).warnings().is_empty());
        assert!(estimate(&[1e-9; 8], 2.0, 0.0).warnings()[0].contains("only 16 independent"));
        assert!(estimate(&[1e-9; 8], 15.0, 2e-9).warnings()[0].contains("less than 2.0e-9"));
        let lost_a_floor =
            Estimate { to_light_words: 3e-8 * 8.0 * 4096.0, ..estimate(&[1e-9; 8], 15.0, 0.0) };
        assert!(lost_a_floor.warnings()[0].contains("about 3e-8"));
        assert!(lost_a_floor.is_too_low() && estimate(&[1e-9; 8], 15.0, 2e-9).is_too_low());
        assert!(!estimate(&[1e-9; 8], 2.0, 1e-9).is_too_low());
    }
}
