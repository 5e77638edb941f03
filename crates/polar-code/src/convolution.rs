//! The convolution of a polarization-adjusted convolutional (PAC) code.
//!
//! The bits `v` hold the data on the information set and are zero elsewhere. The transform's input is
//! `u_i = Σ_j c_j v_(i−j)`. As `c_0 = 1`, the information bits of `u` and of `v` determine each other, and every other
//! bit of `u` is a dynamic frozen bit.
//!
//! Source: E. Arıkan, "From sequential decoding to channel polarization and back again", arXiv:1908.09594, 2019.

use std::fmt;
use std::str::FromStr;

use bit_algebra::BitVec;

use crate::{Error, PolarCode};

/// The greatest length of a PAC code. Its checks grow with the square of the length.
pub const MAX_PAC_LENGTH: usize = 1024;

/// The generator polynomial of a PAC code. As text it is in octal, first tap first. It is also read in binary,
/// after `0b` or with commas between the taps.
///
/// ```
/// use polar_code::Convolution;
///
/// // The taps 1, 0, 1, 1, 0, 1, 1.
/// for text in ["133", "0o133", "0b1011011", "1,0,1,1,0,1,1"] {
///     assert_eq!(text.parse(), Convolution::new(0b1011011));
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Convolution(u64);

impl Convolution {
    /// The highest one of `polynomial` is the first tap. Zero is refused.
    pub fn new(polynomial: u64) -> Result<Self, Error> {
        if polynomial == 0 { Err(Error::Convolution) } else { Ok(Self(polynomial)) }
    }

    /// Each frozen position of `profile` that the convolution reaches, with the information positions whose sum it is.
    ///
    /// This is what [`CheckedCode::from_dynamic_frozen_bits`](crate::CheckedCode::from_dynamic_frozen_bits) takes. A
    /// code longer than [`MAX_PAC_LENGTH`] is refused.
    pub fn dynamic_frozen_bits(
        self,
        profile: &PolarCode,
    ) -> Result<Vec<(usize, Vec<usize>)>, Error> {
        if profile.length() > MAX_PAC_LENGTH {
            return Err(Error::PacLength(profile.length()));
        }
        let (information, register) = (profile.non_frozen(), ShiftRegister::new(self, profile));
        let mut bits = Vec::new();
        for position in profile.frozen() {
            let is_tapped = |index: usize| {
                let delay = position.checked_sub(information[index]);
                delay.is_some_and(|delay| shifted(self.taps(), delay) & 1 == 1)
            };
            let summed = register.check_on_input(&BitVec::from_fn(information.len(), is_tapped)?);
            if summed.weight() > 0 {
                bits.push((position, summed.ones().map(|index| information[index]).collect()));
            }
        }
        Ok(bits)
    }

    /// Bit `j` is `c_j`.
    fn taps(self) -> u64 {
        self.0.reverse_bits() >> self.0.leading_zeros()
    }
}

impl fmt::Display for Convolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Octal::fmt(&self.0, f)
    }
}

impl FromStr for Convolution {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let taps: Vec<&str> = text.split(',').map(str::trim).collect();
        let is_list = taps.len() > 1 && taps.iter().all(|tap| tap.len() == 1);
        let binary =
            if is_list { Some(taps.concat()) } else { text.strip_prefix("0b").map(Into::into) };
        let polynomial = match binary {
            // Dropping a leading zero would move every tap.
            Some(digits) if !digits.starts_with('1') => return Err(Error::Convolution),
            Some(digits) => u64::from_str_radix(&digits, 2),
            None => u64::from_str_radix(text.strip_prefix("0o").unwrap_or(text), 8),
        };
        Self::new(polynomial.map_err(|_| Error::Convolution)?)
    }
}

/// The convolution between the information bits of `v` and of `u`. It steps over the frozen positions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ShiftRegister {
    taps: u64,
    /// The distance from each information position to the next.
    gaps: Vec<usize>,
}

impl ShiftRegister {
    pub(crate) fn new(convolution: Convolution, profile: &PolarCode) -> Self {
        let gaps = profile.non_frozen().windows(2).map(|pair| pair[1] - pair[0]).chain([0]);
        Self { taps: convolution.taps(), gaps: gaps.collect() }
    }

    #[inline]
    pub(crate) fn apply(&self, bits: &mut BitVec) {
        self.run(bits, |v, _u| v);
    }

    #[inline]
    pub(crate) fn undo(&self, bits: &mut BitVec) {
        self.run(bits, |_u, v| v);
    }

    /// Convolves or deconvolves `bits` in place. `v_of` picks the bit of `v` from the old and the new bit. This equals:
    ///
    /// ```text
    /// for i in information set: bits[i] ^= sum of c[j] * v[i - j] over j >= 1
    /// ```
    #[inline]
    fn run(&self, bits: &mut BitVec, v_of: impl Fn(u64, u64) -> u64) {
        // Bit j of `pending` is what the earlier bits add to the position j ahead. One shift skips the frozen
        // positions.
        let mut pending = 0;
        bits.edit_words(|words| {
            for (word, gaps) in words.iter_mut().zip(self.gaps.chunks(64)) {
                let given = *word;
                for (offset, &gap) in gaps.iter().enumerate() {
                    let (old, added) = (given >> offset & 1, pending & 1);
                    *word ^= added << offset;
                    let contribution = self.taps & v_of(old, old ^ added).wrapping_neg();
                    pending = shifted(pending ^ contribution, gap);
                }
            }
        });
    }

    /// The transpose of [`undo`](Self::undo): the same recursion, from the last position to the first.
    pub(crate) fn check_on_input(&self, check: &BitVec) -> BitVec {
        let gaps = self.gaps.iter().rev().skip(1).copied().chain([0]).collect();
        let mut reversed = check.iter().rev().collect();
        Self { taps: self.taps, gaps }.undo(&mut reversed);
        reversed.iter().rev().collect()
    }
}

#[inline]
fn shifted(bits: u64, by: usize) -> u64 {
    if by < 64 { bits >> by } else { 0 }
}
