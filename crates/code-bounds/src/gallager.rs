//! Gallager's function of BPSK on AWGN, and the moments that saddlepoint approximations need.
//!
//! Source: R. G. Gallager, Information Theory and Reliable Communication, 1968, chapter 5.

use std::f64::consts::{LN_2, PI};

/// The range of ρ that is searched. At its two ends, the bounds are practically 1 and 0.
const RHO_RANGE: (f64, f64) = (-1.0 + 1e-8, 1e4);
/// The mean LLR is capped here. Less noise would change no bound, and the integrals would need finer steps.
const NOISELESS_LLR: f64 = 2000.0;

/// `k` bits in `n` uses of the channel.
pub(crate) struct Block {
    pub n: f64,
    pub k: f64,
    pub mean_llr: f64,
}

/// Gallager's E0(ρ), and the moments of the information density under the distribution that ρ tilts, in nats.
pub(crate) struct Tilted {
    pub rho: f64,
    pub e0: f64,
    /// The derivative of E0.
    pub mean: f64,
    /// The mean over outputs of the variance given the output.
    pub variance_given_output: f64,
    pub variance: f64,
}

impl Block {
    pub fn new(coded_len: usize, payload_len: usize, ebn0_db: f64) -> Option<Self> {
        let (n, k) = (coded_len as f64, payload_len as f64);
        let mean_llr = 4.0 * k / n * 10f64.powf(ebn0_db / 10.0);
        (mean_llr > 0.0 && mean_llr.is_finite()).then_some(Self { n, k, mean_llr })
    }

    /// Bisects for the least ρ that `is_enough`.
    pub fn least_rho(&self, is_enough: impl Fn(&Tilted) -> bool) -> Tilted {
        let (mut low, mut high) = (1.0 + RHO_RANGE.0, 1.0 + RHO_RANGE.1);
        for _ in 0..28 {
            let middle = (low * high).sqrt();
            *(if is_enough(&self.tilted(middle - 1.0)) { &mut high } else { &mut low }) = middle;
        }
        self.tilted(high - 1.0)
    }

    /// Computes E0 and the moments at `rho`. It integrates over the LLR's magnitude by the midpoint rule.
    pub fn tilted(&self, rho: f64) -> Tilted {
        const STEPS: usize = 400;
        let mean_llr = self.mean_llr.min(NOISELESS_LLR);
        let variance = 2.0 * mean_llr;
        let step = (mean_llr + 10.0 * variance.sqrt()) / STEPS as f64;
        // For each |LLR|: the logarithm of its density, and the mean and variance of the information density.
        let outputs: [_; STEPS] = std::array::from_fn(|index| {
            let llr = (index as f64 + 0.5) * step;
            let tilted = llr / (1.0 + rho);
            let (wrong, loss) = (1.0 / (1.0 + tilted.exp()), (-tilted).exp().ln_1p());
            let ln_density = (1.0 + rho) * loss - (llr - mean_llr).powi(2) / (2.0 * variance);
            (ln_density, LN_2 - loss - wrong * tilted, wrong * (1.0 - wrong) * tilted * tilted)
        });
        let peak = outputs.iter().map(|output| output.0).fold(f64::MIN, f64::max);
        let [mut total, mut mean, mut square, mut within_outputs] = [0.0; 4];
        for (ln_density, mean_given_output, variance_given_output) in outputs {
            let weight = (ln_density - peak).exp();
            total += weight;
            mean += weight * mean_given_output;
            square += weight * mean_given_output * mean_given_output;
            within_outputs += weight * variance_given_output;
        }
        let mean = mean / total;
        Tilted {
            rho,
            e0: rho * LN_2 - peak - (total * step / (2.0 * PI * variance).sqrt()).ln(),
            mean,
            variance_given_output: within_outputs / total,
            variance: within_outputs / total + (square / total - mean * mean).max(0.0),
        }
    }
}
