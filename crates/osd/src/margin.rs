//! Tells whether a codeword is closer to the received LLRs than a random codeword is likely to be.
//!
//! One in 2^r error patterns leads to a codeword, where r is the code's redundancy. Suppose that only 2^(r − m)
//! patterns have a distance as small as the decoded codeword's. A wrong codeword then comes that close about once in
//! 2^m frames, and the decoded codeword has a *margin* of m bits.
//!
//! Chernoff's bound counts the patterns: for any s > 0, at most exp(s·d) · Π (1 + exp(−s·|LLR|)) have a distance of d
//! or less.

use bit_algebra::BitMatrix;
use llr_rules::{is_erased, typical_size};

/// The values of s that are tried, multiplied by the frame's typical |LLR|. Each is twice the last, so each exponential
/// is the square of the last.
const SLOPES: [f64; 5] = [1.5, 3.0, 6.0, 12.0, 24.0];

/// Bits are handled in arrays of this size, which the compiler turns into vectors.
const LANES: usize = 8;

/// A close upper bound on exp(−x) for x ≥ 0, from arithmetic alone.
#[inline]
fn exp_bound(x: f32) -> f32 {
    let root = 1.0 / (1.0 + x * (0.25 + x / 32.0));
    (root * root) * (root * root)
}

/// Compares a codeword's distance from a frame with that of a random codeword, whatever the scale of the LLRs.
///
/// A codeword has a *margin* of m bits if a wrong codeword comes that close about once in 2^m frames, or less often.
///
/// ```
/// let repetition = osd::BitMatrix::from_fn(1, 32, |_, _| true)?;
/// let mut margins = osd::Margins::new(&repetition);
/// margins.start(&[1.0; 32]);
/// // Two wrong signs of 32 are far fewer than chance would leave, and twelve are not.
/// assert!((2.0..12.0).contains(&margins.distance_with_margin(10.0)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Margins {
    /// The positions that differ between codewords. The others, such as shortened bits, favour no codeword.
    positions: Vec<usize>,
    dimension: usize,
    /// The |LLR| at those positions, padded with infinities to a multiple of [`LANES`].
    weights: Vec<f32>,
    typical_size: f64,
    /// The code's redundancy, minus the number of erased bits.
    redundancy: f64,
    /// For each slope, the logarithm of the product in Chernoff's bound.
    log_products: [f64; SLOPES.len()],
}

impl Margins {
    /// For the code that the rows of `generator` span. They must be independent.
    pub fn new(generator: &BitMatrix) -> Self {
        let varies = |&at: &usize| generator.rows().iter().any(|row| row.get(at));
        let positions: Vec<usize> = (0..generator.columns()).filter(varies).collect();
        Self {
            weights: vec![f32::INFINITY; positions.len().next_multiple_of(LANES)],
            positions,
            dimension: generator.rows().len(),
            typical_size: 0.0,
            redundancy: 0.0,
            log_products: [0.0; SLOPES.len()],
        }
    }

    /// Begins a frame. It panics if `llrs` is shorter than the code.
    pub fn start(&mut self, llrs: &[f32]) {
        let mut erased = 0_u32;
        for (weight, &at) in self.weights.iter_mut().zip(&self.positions) {
            erased += u32::from(is_erased(llrs[at]));
            // An erased bit is already subtracted from the redundancy, so its factor must be 1.
            *weight = if is_erased(llrs[at]) { f32::INFINITY } else { llrs[at].abs() };
        }
        self.typical_size = typical_size(&self.weights).unwrap_or(1.0).into();
        self.redundancy = self.positions.len() as f64 - self.dimension as f64 - f64::from(erased);

        let slope = ((SLOPES[0] / self.typical_size) as f32).clamp(f32::MIN_POSITIVE, f32::MAX);
        self.log_products.fill(0.0);
        // No factor is above 2, so the product of 64 fits an `f32`, and that of all the lanes an `f64`.
        for block in self.weights.as_chunks::<LANES>().0.chunks(64) {
            let mut products = [[1.0_f32; LANES]; SLOPES.len()];
            for weights in block {
                let mut terms = weights.map(|weight| exp_bound(slope * weight));
                for products in &mut products {
                    for (product, term) in products.iter_mut().zip(&mut terms) {
                        *product *= 1.0 + *term;
                        // The floor changes no product, and keeps out subnormal numbers, which are slow.
                        *term = (*term * *term).max(1e-12);
                    }
                }
            }
            for (sum, lanes) in self.log_products.iter_mut().zip(products) {
                *sum += lanes.map(f64::from).iter().product::<f64>().ln();
            }
        }
    }

    /// The frame's redundancy in bits.
    pub fn redundancy(&self) -> f64 {
        self.redundancy
    }

    /// The distance beyond which `reject_above = share` rejects a codeword. It is the distance that has a margin of r
    /// (1 − share), where r is the [redundancy](Self::redundancy).
    ///
    /// A codeword that contradicts no LLR is never rejected, however little redundancy the code has.
    pub fn rejection_distance(&self, share: f64) -> f32 {
        self.distance_with_margin((1.0 - share) * self.redundancy).max(0.0)
    }

    /// A distance within which every codeword has at least this margin. It is negative if the bound cannot show such a
    /// margin for any codeword.
    pub fn distance_with_margin(&self, margin: f64) -> f32 {
        let log_patterns = (self.redundancy - margin) * std::f64::consts::LN_2;
        let bounds = SLOPES
            .iter()
            .zip(self.log_products)
            .map(|(slope, log_product)| (log_patterns - log_product) / slope);
        (bounds.fold(f64::NEG_INFINITY, f64::max) * self.typical_size) as f32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_margin_is_safe_and_near_the_exact_count() {
        let llrs: Vec<f32> = (0..18)
            .map(|at| (0.3 + 0.41 * at as f32) * if at % 3 == 0 { -1.0 } else { 1.0 })
            .collect();
        let mut margins =
            Margins::new(&BitMatrix::from_fn(2, 18, |row, at| at % 2 == row).unwrap());
        margins.start(&llrs);
        let weigh = |pattern: u32| {
            (0..18).filter(|at| pattern >> at & 1 == 1).map(|at| llrs[at].abs()).sum::<f32>()
        };
        for margin in [2.0, 5.0, 8.0] {
            let distance = margins.distance_with_margin(margin);
            let patterns = (0..1 << 18).filter(|&pattern| weigh(pattern) <= distance).count();
            let exact = 16.0 - (patterns as f64).log2();
            assert!((margin..margin + 4.0).contains(&exact), "{exact} for {margin}");
        }
    }
}
