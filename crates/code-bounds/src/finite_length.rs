//! Bounds on the frame error rate of the best code of a given size, for BPSK on AWGN.
//!
//! They hold for QPSK on AWGN too, which is two such channels. Arguments that describe no code or no channel give NaN.
//!
//! Sources: Y. Polyanskiy, H. V. Poor and S. Verdú, "Channel coding rate in the finite blocklength regime", 2010.
//! J. Font-Segura, G. Vazquez-Vilar, A. Martinez, A. Guillén i Fàbregas and A. Lancho, "Saddlepoint approximations of
//! lower and upper bounds to the error probability in channel coding", 2018. H. Yang's scripts for that paper's
//! formulas are at github.com/hengjie-yang/CRC_and_list_decoding_theory.

use std::f64::consts::{LN_2, PI};

use crate::gallager::{Block, Tilted};
use crate::gaussian::{scaled_tail, tail};

/// The normal approximation to the least frame error rate of any code of this size, for BPSK on AWGN.
///
/// It is Q((nC - k + log2(n) / 2) / sqrt(nV)), with the channel's capacity C and dispersion V. Arguments that describe
/// no code or no channel give NaN.
pub fn normal_approximation(coded_len: usize, payload_len: usize, ebn0_db: f64) -> f64 {
    const STEP: f64 = 0.01;
    let Some(Block { n, k, mean_llr }) = Block::new(coded_len, payload_len, ebn0_db) else {
        return f64::NAN;
    };
    // The moments of 1 minus the information density, by the trapezoid rule over the noise.
    let (mut mean, mut square) = (0.0, 0.0);
    for noise in (-1200..=1200).map(|index| f64::from(index) * STEP) {
        let llr = mean_llr + (2.0 * mean_llr).sqrt() * noise;
        let loss = (-llr).exp().ln_1p() / LN_2;
        let weight = STEP * (-noise * noise / 2.0).exp() / (2.0 * PI).sqrt();
        mean += weight * loss;
        square += weight * loss * loss;
    }
    let dispersion = (square - mean * mean).max(f64::MIN_POSITIVE);
    tail((n * (1.0 - mean) - k + n.log2() / 2.0) / (n * dispersion).sqrt())
}

/// The random-coding union (RCU) bound for BPSK on AWGN: some code of this size has a lower frame error rate.
///
/// This is its saddlepoint approximation. Arguments that describe no code or no channel give NaN.
///
/// ```
/// assert!((code_bounds::random_coding_union(128, 64, 2.5) / 1.1e-3 - 1.0).abs() < 0.02);
/// ```
pub fn random_coding_union(coded_len: usize, payload_len: usize, ebn0_db: f64) -> f64 {
    let Some(block) = Block::new(coded_len, payload_len, ebn0_db) else { return f64::NAN };
    let (n, ln_competitors) = (block.n, block.k * LN_2 + (-(-block.k).exp2()).ln_1p());
    // Gallager's bound, times its asymptotic prefactor. The prefactor is capped at 1, since it diverges at high SNR.
    let refined = |at: &Tilted| {
        let spread = (2.0 * PI * n * at.variance_given_output).sqrt();
        let factor = spread.powf(-at.rho) / (1.0 + at.rho).sqrt();
        let factor = if at.rho > 0.0 { factor.min(1.0) } else { factor };
        (at.rho * ln_competitors - n * at.e0).exp() * factor
    };
    let saddle = block.least_rho(|at| n * at.mean <= ln_competitors);
    let (rho, deviation) = (saddle.rho, (n * saddle.variance).sqrt());
    let tails = scaled_tail(rho * deviation) + scaled_tail((1.0 - rho) * deviation);
    let near_saddle = refined(&saddle) * tails;
    let bound = if rho < 0.0 {
        // Far above capacity the approximation fails, and the converse is tight.
        (1.0 + near_saddle).max(miss_rate(&block, |at| at.variance))
    } else if rho <= 1.0 {
        near_saddle
    } else {
        // Beyond the pole at ρ = 1, the saddle point's term is negative. It may cancel at most half of the pole's
        // residue.
        let residue = refined(&block.tilted(1.0));
        (residue + near_saddle.min(0.0)).max(residue / 2.0)
    };
    // Even without noise, a random code may contain the sent codeword twice.
    bound.max((ln_competitors - n * LN_2).exp()).min(1.0)
}

/// The meta-converse bound for BPSK on AWGN: no code of this size has a lower frame error rate.
///
/// This is the saddlepoint approximation as H. Yang's scripts evaluate it, so it matches the curves that
/// were published with them. They widen the variance by 1 + ρ, which lowers the bound by about that factor:
/// [`tight_meta_converse`] does not.
///
/// The approximation needs at least 2 payload bits, and more than log2(`coded_len`) redundant bits, as a Hamming code
/// has. Other sizes give NaN, since it can lie far above a real code there. So do arguments that describe no channel. At
/// any size, a value above 0.2 may lie a few percent above the error rate of the best code.
pub fn meta_converse(coded_len: usize, payload_len: usize, ebn0_db: f64) -> f64 {
    let block = converse_block(coded_len, payload_len, ebn0_db);
    block.map_or(f64::NAN, |block| miss_rate(&block, |at| (1.0 + at.rho.max(0.0)) * at.variance))
}

/// [`meta_converse`] with the true variance of its test. At (128, 64) it is within 5% of the exact bound.
pub fn tight_meta_converse(coded_len: usize, payload_len: usize, ebn0_db: f64) -> f64 {
    let block = converse_block(coded_len, payload_len, ebn0_db);
    block.map_or(f64::NAN, |block| miss_rate(&block, |at| at.variance))
}

/// The block, if it is large enough for the test statistic to be nearly Gaussian.
fn converse_block(coded_len: usize, payload_len: usize, ebn0_db: f64) -> Option<Block> {
    let block = Block::new(coded_len, payload_len, ebn0_db);
    block.filter(|&Block { n, k, .. }| k >= 2.0 && n - k > n.log2())
}

/// The miss probability of the meta-converse's hypothesis test, whose false-alarm probability is 2^−k.
///
/// The alternative hypothesis is the output distribution that achieves the sphere-packing exponent.
fn miss_rate(block: &Block, variance: impl Fn(&Tilted) -> f64) -> f64 {
    let n = block.n;
    let deviation = |at: &Tilted| (n * variance(at)).sqrt();
    let test =
        block.least_rho(|at| n * at.mean - scaled_tail(deviation(at)).ln() <= block.k * LN_2);
    let exponent = n * (test.e0 - test.rho * test.mean);
    let miss = (-exponent).exp() * scaled_tail(test.rho * deviation(&test));
    let guessing = 1.0 - (-block.k).exp2();
    (if test.rho < 0.0 { 1.0 + miss } else { miss }).clamp(0.0, guessing)
}
