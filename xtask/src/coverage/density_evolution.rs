//! The error rate of min-sum SC decoding on AWGN, by density evolution on a grid.
//!
//! Source: R. Mori and T. Tanaka, "Performance of polar codes with the construction using density evolution", 2009.

/// The number of grid points in one standard deviation of the noise.
const RESOLUTION: f64 = 12.0;
/// The number of grid points on each side of zero. A larger LLR is clipped to the last point, which is still too large
/// to cause an error.
const MAX_LLR: usize = 600;

/// The probability of each LLR from `-MAX_LLR` to `MAX_LLR`, given that the sent bit is 0.
struct Density(Vec<f64>);

/// For each input bit, the probability that SC gets it wrong when all earlier ones are right.
///
/// The sum of these is an upper bound on the frame error rate, and is tight where errors are rare.
pub(super) fn bit_error_rates(length: usize, rate: f64, ebn0_db: f64) -> Vec<f64> {
    let signal = (2.0 * rate * 10f64.powf(ebn0_db / 10.0)).sqrt();
    let normal = |x: f64| (-x * x / 2.0).exp() / std::f64::consts::TAU.sqrt() / RESOLUTION;
    let channel = (0..=2 * MAX_LLR).map(|index| normal(llr(index) as f64 / RESOLUTION - signal));
    let mut densities = vec![Density(channel.collect())];
    while densities.len() < length {
        let min_sum = |a: isize, b: isize| a.signum() * b.signum() * a.abs().min(b.abs());
        let children = |parent: &Density| [parent.combined(min_sum), parent.combined(|a, b| a + b)];
        densities = densities.iter().flat_map(children).collect();
    }
    densities.iter().map(|Density(p)| p[..MAX_LLR].iter().sum::<f64>() + p[MAX_LLR] / 2.0).collect()
}

fn llr(index: usize) -> isize {
    index as isize - MAX_LLR as isize
}

impl Density {
    /// The density of `node` applied to two independent LLRs.
    fn combined(&self, node: impl Fn(isize, isize) -> isize) -> Self {
        let mut result = vec![0.0; self.0.len()];
        // Leaving out the far tails keeps the products clear of slow subnormal numbers.
        let likely = || self.0.iter().enumerate().filter(|(_, p)| **p > 1e-100);
        for (a, p) in likely() {
            for (b, q) in likely() {
                let index = MAX_LLR.saturating_add_signed(node(llr(a), llr(b)));
                result[index.min(2 * MAX_LLR)] += p * q;
            }
        }
        Self(result)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_bits_have_their_closed_forms() {
        // The signal is 2 standard deviations: Q(2) = 0.02275, and Q(2 sqrt 2) = 0.002339.
        let rates = bit_error_rates(2, 2.0, 0.0);
        assert!((rates[0] / (2.0 * 0.02275 * (1.0 - 0.02275)) - 1.0).abs() < 0.01, "{rates:?}");
        assert!((rates[1] / 0.002339 - 1.0).abs() < 0.01, "{rates:?}");
    }
}
