//! Permutations of the factor graph's stages.
//!
//! Source: N. Doan, S. A. Hashemi, M. Mondelli and W. J. Gross, "On the decoding of polar codes on permuted factor
//! graphs", IEEE GLOBECOM, 2018.

use std::fmt;
use std::ops::Range;

use num_bigint::BigUint;
use rand::Rng;
use rand::seq::SliceRandom;

use crate::{Error, MAX_LENGTH, PolarCode};

const MAX_STAGES: usize = MAX_LENGTH.ilog2() as usize;

/// An order of the factor graph's stages, from the input side to the channel side.
///
/// Stage `s` joins the positions that differ in bit `s`. Every order gives the same code, but BP fails on different
/// frames.
///
/// ```
/// use polar_code::StagePermutation;
///
/// assert!(StagePermutation::new(&[2, 0, 1]).is_ok());
/// assert!(StagePermutation::new(&[2, 0, 0]).is_err());
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StagePermutation {
    order: [u8; MAX_STAGES],
    stages: u8,
}

impl StagePermutation {
    /// The permutation that has stage `order[p]` in place `p`.
    pub fn new(order: &[u8]) -> Result<Self, Error> {
        let stages = order.len();
        if !(1..=MAX_STAGES).contains(&stages)
            || !(0..stages as u8).all(|stage| order.contains(&stage))
        {
            return Err(Error::NotAPermutation);
        }
        Ok(Self::from_fn(stages, |place| order[place]))
    }

    /// The code's original graph.
    #[inline]
    pub fn identity(code: &PolarCode) -> Self {
        Self::from_fn(code.stages(), |place| place as u8)
    }

    /// A uniformly random permutation of the code's stages, which may be the identity.
    pub fn random(code: &PolarCode, rng: &mut (impl Rng + ?Sized)) -> Self {
        let mut permutation = Self::identity(code);
        permutation.order[..code.stages()].shuffle(rng);
        permutation
    }

    /// n!, the number of permutations of the code's stages.
    pub fn count(code: &PolarCode) -> u64 {
        (1..=code.stages() as u64).product()
    }

    /// This order, shifted cyclically by `places` towards the input side.
    pub fn rotated(mut self, places: usize) -> Self {
        let stages = usize::from(self.stages);
        self.order[..stages].rotate_left(places % stages);
        self
    }

    /// The stage in each place.
    #[inline]
    pub fn order(&self) -> &[u8] {
        &self.order[..usize::from(self.stages)]
    }

    /// Whether this is the original graph.
    #[inline]
    pub fn is_identity(&self) -> bool {
        self.order().iter().zip(0..).all(|(&stage, place)| stage == place)
    }

    /// Fills `map` so that the original graph on the positions `map[0], map[1], ...` is this permuted graph. `map[i]`
    /// is `i` with each bit `p` moved to bit `order[p]`.
    #[inline]
    pub fn index_map_into(&self, map: &mut Vec<u16>) {
        map.resize(1 << self.stages, 0);
        map[0] = 0;
        for (place, stage) in self.order().iter().enumerate() {
            let (known, rest) = map.split_at_mut(1 << place);
            rest.iter_mut().zip(known).for_each(|(new, known)| *new = *known | 1 << stage);
        }
    }

    #[inline]
    fn from_fn(stages: usize, stage: impl Fn(usize) -> u8) -> Self {
        let order = std::array::from_fn(|place| if place < stages { stage(place) } else { 0 });
        Self { order, stages: stages as u8 }
    }
}

impl fmt::Display for StagePermutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let stages: Vec<String> = self.order().iter().map(u8::to_string).collect();
        f.pad(&stages.join(" "))
    }
}

impl fmt::Debug for StagePermutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "StagePermutation({self})")
    }
}

/// k_max = C(n! − 1, graphs − 1): the ways to choose the graphs that follow the original one.
pub fn action_count(code: &PolarCode, graphs: u16) -> BigUint {
    let others = StagePermutation::count(code) - 1;
    match u64::from(graphs).checked_sub(1) {
        Some(chosen) if chosen <= others => {
            product(others - chosen + 1..others + 1) / product(1..chosen + 1)
        }
        _ => BigUint::ZERO,
    }
}

/// The product of a range. It multiplies the two halves recursively, since one factor at a time takes quadratic time.
fn product(Range { start, end }: Range<u64>) -> BigUint {
    match end - start {
        0 => 1u8.into(),
        1 => start.into(),
        len => product(start..start + len / 2) * product(start + len / 2..end),
    }
}
