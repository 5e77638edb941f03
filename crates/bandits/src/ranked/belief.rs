//! Bayesian logistic regression, one result at a time: an extended Kalman filter on the weights.

use crate::Error;

/// A saved belief is refused if any of its numbers is larger than this. Learning never comes near it.
const MAX_MAGNITUDE: f64 = 1e9;

/// A Gaussian distribution over the weights. At first, the weights are independent standard normals.
#[derive(Clone, Debug)]
pub(super) struct Belief {
    means: Vec<f64>,
    /// The symmetric covariance matrix, stored by rows.
    covariance: Vec<f64>,
    /// During an update, the covariance of each weight with the log odds.
    gains: Vec<f64>,
}

impl Belief {
    pub fn new(size: usize) -> Self {
        let covariance = (0..size * size).map(|entry| f64::from(entry % (size + 1) == 0)).collect();
        Self { means: vec![0.0; size], covariance, gains: vec![0.0; size] }
    }

    #[inline]
    pub fn mean(&self, weight: usize) -> f64 {
        self.means[weight]
    }

    /// Makes a weight less certain, to allow for its having drifted.
    pub fn add_variance(&mut self, weight: usize, variance: f64) {
        self.covariance[weight * (self.means.len() + 1)] += variance;
    }

    /// Learns from one result, whose log odds were `offset` plus each listed weight times its input.
    pub fn learn(&mut self, offset: f64, inputs: &[(usize, f64)], success: bool) {
        let size = self.means.len();
        let dot = |vector: &[f64]| {
            inputs.iter().map(|&(weight, input)| vector[weight] * input).sum::<f64>()
        };
        self.gains.fill(0.0);
        for &(weight, input) in inputs {
            let row = &self.covariance[weight * size..][..size];
            self.gains.iter_mut().zip(row).for_each(|(gain, entry)| *gain += entry * input);
        }
        let probability = 1.0 / (1.0 + (-offset - dot(&self.means)).exp());
        let information = probability * (1.0 - probability);
        let damping = 1.0 / (1.0 + information * dot(&self.gains).max(0.0));
        let (step, shrink) =
            ((f64::from(success) - probability) * damping, (information * damping).sqrt());
        for (mean, gain) in self.means.iter_mut().zip(&mut self.gains) {
            *mean += *gain * step;
            // Scaling both factors alike keeps the covariance symmetric to the last bit.
            *gain *= shrink;
        }
        for (row, factor) in self.covariance.chunks_exact_mut(size).zip(&self.gains) {
            row.iter_mut().zip(&self.gains).for_each(|(entry, gain)| *entry -= factor * gain);
        }
    }

    /// The means, and then the covariance's lower triangle by rows.
    pub fn save(&self) -> Vec<f64> {
        let rows = self.covariance.chunks_exact(self.means.len()).enumerate();
        self.means.iter().chain(rows.flat_map(|(index, row)| &row[..=index])).copied().collect()
    }

    pub fn load(&mut self, numbers: &[f64]) -> Result<(), Error> {
        let size = self.means.len();
        let expected = size + triangle(size);
        if numbers.len() != expected
            || !numbers.iter().all(|number| number.abs() <= MAX_MAGNITUDE)
            || !is_covariance(size, &numbers[size..])
        {
            return Err(Error::Weights(expected));
        }
        self.means.copy_from_slice(&numbers[..size]);
        for (index, entry) in self.covariance.iter_mut().enumerate() {
            let (row, column) = (index / size, index % size);
            *entry = numbers[size + triangle(row.max(column)) + row.min(column)];
        }
        Ok(())
    }
}

/// The number of entries in the first `rows` rows of a lower triangle.
fn triangle(rows: usize) -> usize {
    rows * (rows + 1) / 2
}

/// Whether this lower triangle is positive semidefinite, up to rounding. Learning would diverge from any other matrix.
/// The test is that its Cholesky factor exists.
fn is_covariance(size: usize, lower: &[f64]) -> bool {
    const ROUNDING: f64 = 1e-9;
    let mut factor = lower.to_vec();
    (0..size).all(|index| {
        let (above, row) = factor.split_at_mut(triangle(index));
        for column in 0..index {
            let other = &above[triangle(column)..triangle(column + 1)];
            let known: f64 = row[..column].iter().zip(other).map(|(a, b)| a * b).sum();
            row[column] = (row[column] - known) / other[column];
        }
        row[index] =
            (row[index] + ROUNDING - row[..index].iter().map(|a| a * a).sum::<f64>()).sqrt();
        row[index] > 0.0
    })
}
