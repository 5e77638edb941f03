//! The mean of independent runs, its interval, and the reasons to distrust it.

use intervals::student_quantile;
use libm::{exp, log1p};
use serde::{Deserialize, Serialize};

use crate::run::{Effort, LEAST_RATE, Run};

/// The fewest runs that an estimate should have, since fewer could agree by chance.
pub const MIN_RUNS: u64 = 8;
/// An estimate that rests on fewer independent failures gets a warning.
const FEW_FAILURES: f64 = 30.0;
/// The bound from the low-weight codewords is itself sampled, so an estimate may lie this far below it without a warning.
const ML_BOUND_SLACK: f64 = 0.8;

/// The weighted mean of independent runs, with its 95% interval. Its rates are NaN until it has a run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    // A run has the weight w and the error rate x.
    runs: u64,
    /// Σ w.
    weight: f64,
    /// Σ w x, and likewise for the runs' other rates.
    fer: f64,
    bit_errors: f64,
    ml_bound: f64,
    #[serde(rename = "to_light_words")]
    to_low_weight: f64,
    iterations: f64,
    /// Σ w², Σ w² x and Σ w² x².
    moments: [f64; 3],
    /// Σ w² times the run's squares.
    squares: f64,
}

impl Estimate {
    /// Adds the next run, whose number must be [`runs`](Self::runs).
    pub fn add(&mut self, run: &Run) {
        let weight = Effort::of_run(self.runs).weight();
        self.runs += 1;
        self.weight += weight;
        self.fer += weight * run.fer;
        self.bit_errors += weight * run.bit_errors;
        self.ml_bound += weight * run.ml_bound;
        self.to_low_weight += weight * run.to_low_weight;
        self.iterations += weight * run.iterations;
        for (sum, power) in self.moments.iter_mut().zip([1.0, run.fer, run.fer * run.fer]) {
            *sum += weight * weight * power;
        }
        self.squares += weight * weight * run.squares;
    }

    /// The number of runs so far.
    pub fn runs(&self) -> u64 {
        self.runs
    }

    /// The frame error rate.
    pub fn fer(&self) -> f64 {
        (self.fer / self.weight).clamp(0.0, 1.0)
    }

    /// The mean number of wrong payload bits in a frame.
    pub fn bit_errors(&self) -> f64 {
        self.bit_errors / self.weight
    }

    /// The mean of the decoder's iterations on a frame.
    pub fn mean_iterations(&self) -> f64 {
        self.iterations / self.weight
    }

    /// The 95% interval, which is symmetric in log FER.
    pub fn interval(&self) -> (f64, f64) {
        if self.fer == 0.0 {
            return (0.0, if self.runs == 0 { 1.0 } else { LEAST_RATE });
        }
        let factor = exp(self.log_margin());
        (self.fer() / factor, (self.fer() * factor).min(1.0))
    }

    /// How many more runs are probably needed for the interval to end within `relative_error` of the estimate.
    ///
    /// It is 0 once that holds and there are [`MIN_RUNS`].
    ///
    /// # Panics
    ///
    /// If `relative_error` is not positive.
    pub fn runs_left(&self, relative_error: f64) -> u64 {
        assert!(relative_error > 0.0, "relative_error must be positive, as 0.25 is for 25%");
        if self.runs < MIN_RUNS {
            return MIN_RUNS - self.runs;
        }
        let missing = self.weight * ((self.log_margin() / log1p(relative_error)).powi(2) - 1.0);
        (missing / Effort::of_run(self.runs).weight()).ceil() as u64
    }

    /// The number of equally weighted, independent failures that would give an estimate as precise.
    pub fn independent_failures(&self) -> f64 {
        if self.fer == 0.0 { 0.0 } else { self.fer * self.fer / self.squares }
    }

    /// Whether it lies below the rate that the low-weight codewords alone cause, and so has missed a kind of error.
    pub fn is_too_low(&self) -> bool {
        self.is_below(self.ml_bound) || self.is_below(self.to_low_weight)
    }

    /// Whether the whole interval lies clearly below the rate that has this weighted sum.
    fn is_below(&self, sum: f64) -> bool {
        self.interval().1 < ML_BOUND_SLACK * (sum / self.weight)
    }

    /// The reasons to distrust it, as phrases for the user.
    pub fn warnings(&self) -> Vec<String> {
        let (failures, ml_bound) = (self.independent_failures(), self.ml_bound / self.weight);
        let mut warnings = Vec::new();
        if self.runs == 0 {
            warnings.push("it has no runs yet".to_owned());
        } else if self.fer == 0.0 {
            warnings.push(format!(
                "the rate is below {LEAST_RATE:e}, the lowest that splitting can estimate"
            ));
        } else if failures < FEW_FAILURES {
            warnings.push(format!(
                "it rests on only {failures:.0} independent failures and may be far too low"
            ));
        }
        if self.is_below(self.ml_bound) {
            warnings.push(format!(
                "it is too low, as the code's low-weight codewords give every decoder a FER of at least {ml_bound:.1e}"
            ));
        }
        let to_low_weight = self.to_low_weight / self.weight;
        if self.is_below(self.to_low_weight) {
            warnings.push(format!(
                "it is probably too low, as the low-weight codewords alone give this decoder a FER of about {to_low_weight:.0e}"
            ));
        }
        warnings
    }

    /// Whether it can have come from runs. Use this to check an estimate that was read from a file.
    pub fn is_plausible(&self) -> bool {
        let sums = [
            self.weight,
            self.fer,
            self.bit_errors,
            self.ml_bound,
            self.to_low_weight,
            self.squares,
        ];
        sums.iter().chain(&self.moments).all(|sum| *sum >= 0.0)
            && (self.runs > 0) == (self.weight > 0.0)
    }

    /// The half-width of the interval in log FER. It is the wider of Student's margin over the runs, and the margin that a
    /// count of the independent failures would have.
    ///
    /// The first margin makes no assumption, but is too narrow if a few runs agree by chance. The second varies less.
    fn log_margin(&self) -> f64 {
        if self.fer == 0.0 {
            return 0.0;
        }
        let (mean, [squared_weights, first, second]) = (self.fer / self.weight, self.moments);
        if self.runs < 2 {
            // Nothing shows yet how runs differ, so allow as few degrees of freedom as two runs have.
            return student_quantile(1.0) / self.independent_failures().sqrt();
        }
        let of_failures = student_quantile(self.independent_failures().max(1.0))
            / self.independent_failures().sqrt();
        let runs = self.weight * self.weight / squared_weights;
        let scatter = (second - 2.0 * mean * first + mean * mean * squared_weights).max(0.0);
        let deviation = (scatter * runs / (runs - 1.0)).sqrt() / self.fer;
        of_failures.max(student_quantile(runs - 1.0) * deviation)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Runs that each rest on `failures` equal failures.
    fn estimate(rates: &[f64], failures: f64, ml_bound: f64) -> Estimate {
        let mut estimate = Estimate::default();
        for &fer in rates {
            let squares = fer * fer / failures;
            estimate.add(&Run { fer, squares, ml_bound, ..Run::default() });
        }
        estimate
    }

    #[test]
    fn the_interval_is_the_wider_of_students_and_that_of_the_failures() {
        // The mean 2 deviates by 1 / sqrt 7, and Student's quantile for 7 degrees of freedom is 2.3646.
        let scattered = estimate(&[1e-9, 3e-9].repeat(4), 1e6, 0.0);
        assert!((scattered.log_margin() - 2.3646 / 7f64.sqrt() / 2.0).abs() < 1e-4);
        let agreeing = estimate(&[1e-9; 8], 15.0, 0.0);
        assert!((agreeing.log_margin() - 1.9799 / 120f64.sqrt()).abs() < 1e-4);
        assert!((estimate(&[1e-9], 100.0, 0.0).log_margin() - 1.2706).abs() < 1e-4);
        assert_eq!([0.25, 0.15].map(|wanted| agreeing.runs_left(wanted)), [0, 6]);
    }

    #[test]
    fn few_failures_and_a_rate_below_the_low_weight_codewords_get_warnings() {
        assert!(estimate(&[1e-9; 8], 15.0, 1e-9).warnings().is_empty());
        assert!(estimate(&[1e-9; 8], 2.0, 0.0).warnings()[0].contains("only 16 independent"));
        assert!(estimate(&[1e-9; 8], 15.0, 2e-9).warnings()[0].contains("at least 2.0e-9"));
        let lost_a_floor =
            Estimate { to_low_weight: 3e-8 * 8.0 * 4096.0, ..estimate(&[1e-9; 8], 15.0, 0.0) };
        assert!(lost_a_floor.warnings()[0].contains("about 3e-8"));
        assert!(lost_a_floor.is_too_low() && estimate(&[1e-9; 8], 15.0, 2e-9).is_too_low());
        assert!(!estimate(&[1e-9; 8], 2.0, 1e-9).is_too_low());
    }
}
