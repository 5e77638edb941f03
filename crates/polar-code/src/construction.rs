//! Which positions to freeze.
//!
//! Sources: 3GPP TS 38.212, table 5.3.1.2-1. G. He and others, "β-expansion: a theoretical framework for fast and
//! recursive construction of polar codes", IEEE GLOBECOM, 2017.

use crate::code::check_length;
use crate::nr_sequence::NR_SEQUENCE;
use crate::{Error, PolarCode, evolution};

/// The greatest magnitude of a design Eb/N0, in dB.
pub const MAX_DESIGN_DB: f64 = 100.0;

/// A way to choose a code's frozen positions.
///
/// ```
/// let code = polar_code::Construction::ReedMuller.code(16, 5)?;
/// assert_eq!(code.non_frozen(), [7, 11, 13, 14, 15]);
/// # Ok::<(), polar_code::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Construction {
    /// The reliability sequence of 5G NR, for lengths up to 1024.
    #[default]
    Nr,
    /// Density evolution for BPSK on AWGN, with every LLR taken as Gaussian.
    GaussianApproximation {
        /// Eb/N0 in dB, within [`MAX_DESIGN_DB`] of zero.
        design_ebn0_db: f64,
    },
    /// The Bhattacharyya parameters of an erasure channel.
    Bhattacharyya {
        /// Above 0 and below 1.
        erasure_probability: f64,
    },
    /// Every position, least reliable first.
    ReliabilityOrder(Vec<usize>),
    /// The frozen positions, in any order.
    FrozenSet(Vec<usize>),
    /// The heaviest rows of the transform, as in a Reed-Muller code.
    ///
    /// Ties go to the more reliable: by the 5G sequence up to length 1024, and by polarization weight beyond.
    ReedMuller,
}

impl Construction {
    /// The code with `dimension` non-frozen bits. A design Eb/N0 holds at the rate `dimension / length`.
    pub fn code(&self, length: usize, dimension: usize) -> Result<PolarCode, Error> {
        check_length(length)?;
        if !(1..=length).contains(&dimension) {
            return Err(Error::Dimension { dimension, length });
        }
        let rate = dimension as f64 / length as f64;
        let best = self.best_positions(&vec![1.0; length], rate, dimension, |_| true)?;
        PolarCode::from_non_frozen(length, best)
    }

    /// The `count` most reliable positions among the `allowed` ones, least reliable first.
    ///
    /// This is [`code`](Self::code) with rate matching. `copies` says how often each of the N coded bits is sent: 0 if
    /// it is punctured, and infinity if the receiver knows it. `rate` is payload bits for each bit sent. Only the
    /// Gaussian and Bhattacharyya constructions use these two. A frozen set must leave exactly `count` positions, all
    /// of them allowed, and they are returned in rising order.
    pub fn best_positions(
        &self,
        copies: &[f64],
        rate: f64,
        count: usize,
        allowed: impl Fn(usize) -> bool,
    ) -> Result<Vec<usize>, Error> {
        let length = copies.len();
        check_length(length)?;
        if !(rate > 0.0 && rate <= 1.0 && copies.iter().all(|&copies| copies >= 0.0)) {
            return Err(Error::Transmission);
        }
        let mut order = match *self {
            Self::Nr => nr_reliability_order(length)?,
            Self::GaussianApproximation { design_ebn0_db } => {
                if !(-MAX_DESIGN_DB..=MAX_DESIGN_DB).contains(&design_ebn0_db) {
                    return Err(Error::DesignEbN0(design_ebn0_db));
                }
                let mean_llr = 4.0 * rate * 10f64.powf(design_ebn0_db / 10.0);
                ranked(&evolution::gaussian(mean_llr, copies))
            }
            Self::Bhattacharyya { erasure_probability } => {
                if !(erasure_probability > 0.0 && erasure_probability < 1.0) {
                    return Err(Error::DesignErasure(erasure_probability));
                }
                ranked(&evolution::erasure(erasure_probability, copies))
            }
            Self::ReliabilityOrder(ref order) => {
                if order.len() != length {
                    return Err(Error::OrderLength { found: order.len(), length });
                }
                PolarCode::from_non_frozen(length, order.iter().copied())?;
                order.clone()
            }
            Self::FrozenSet(ref frozen) => {
                return complement(frozen, length, count, allowed);
            }
            Self::ReedMuller => reed_muller_order(length),
        };
        order.retain(|&position| allowed(position));
        let too_few = Error::TooFewPositions { needed: count, usable: order.len() };
        Ok(order.split_off(order.len().checked_sub(count).ok_or(too_few)?))
    }
}

fn complement(
    frozen: &[usize],
    length: usize,
    dimension: usize,
    allowed: impl Fn(usize) -> bool,
) -> Result<Vec<usize>, Error> {
    if length.checked_sub(frozen.len()) != Some(dimension) {
        return Err(Error::FrozenCount { found: frozen.len(), length, dimension });
    }
    let code = PolarCode::from_frozen(length, frozen.iter().copied())?;
    match code.non_frozen().iter().find(|&&position| !allowed(position)) {
        Some(&position) => Err(Error::MustBeFrozen(position)),
        None => Ok(code.non_frozen().to_vec()),
    }
}

fn reed_muller_order(length: usize) -> Vec<usize> {
    let polarization_weight = |position: usize| {
        let ones = (0..length.ilog2()).filter(|stage| position >> stage & 1 == 1);
        ones.map(|stage| (f64::from(stage) / 4.0).exp2()).sum()
    };
    let mut order = nr_reliability_order(length)
        .unwrap_or_else(|_| ranked(&(0..length).map(polarization_weight).collect::<Vec<f64>>()));
    // Row i has the weight 2^(ones of i).
    order.sort_by_key(|position| position.count_ones());
    order
}

/// The positions by rising reliability. In a tie, the later position counts as the more reliable.
fn ranked(reliability: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..reliability.len()).collect();
    order.sort_by(|&a, &b| reliability[a].total_cmp(&reliability[b]));
    order
}

/// The positions of a code of this length in the order of the 5G sequence, least reliable first.
pub fn nr_reliability_order(length: usize) -> Result<Vec<usize>, Error> {
    check_length(length)?;
    if length > NR_SEQUENCE.len() {
        return Err(Error::BeyondNrSequence(length));
    }
    let positions = NR_SEQUENCE.iter().map(|&position| usize::from(position));
    Ok(positions.filter(|&position| position < length).collect())
}

impl PolarCode {
    /// The code on the `dimension` most reliable positions of the 5G sequence, for lengths up to 1024.
    pub fn nr(length: usize, dimension: usize) -> Result<Self, Error> {
        Construction::Nr.code(length, dimension)
    }
}
