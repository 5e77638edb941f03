//! The map from the data to the transform's input, in a systematic or a PAC code.

use bit_algebra::BitVec;

use crate::convolution::ShiftRegister;
use crate::systematic::Systematic;
use crate::{Convolution, Error, PolarCode};

/// A one-to-one linear map from K data bits to the K information bits of the transform's input.
///
/// Decoders estimate the transform's input, so they need not know the precoder. Each method refuses any length but K.
///
/// ```
/// use polar_code::{PolarCode, Precoder};
///
/// let code = PolarCode::nr(8, 4)?;
/// let mut bits = "1011".parse()?;
/// Precoder::systematic(&code).apply(&mut bits)?;
/// assert_eq!(code.non_frozen(), [3, 5, 6, 7]);
/// assert_eq!(code.encode(&bits)?.to_string(), "00110011");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Precoder {
    dimension: usize,
    map: Map,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Map {
    Systematic(Systematic),
    Convolution(ShiftRegister),
}

impl Precoder {
    /// Makes the data appear in the codeword, on the information set of `code`. Any set will do.
    pub fn systematic(code: &PolarCode) -> Self {
        Self { dimension: code.dimension(), map: Map::Systematic(Systematic::new(code)) }
    }

    /// Gives the information bits of a PAC code with this rate profile. Its other bits are the convolution's
    /// [dynamic frozen bits](Convolution::dynamic_frozen_bits).
    pub fn convolution(profile: &PolarCode, convolution: Convolution) -> Self {
        let map = Map::Convolution(ShiftRegister::new(convolution, profile));
        Self { dimension: profile.dimension(), map }
    }

    /// Whether the data appear in the codeword.
    pub fn is_systematic(&self) -> bool {
        matches!(self.map, Map::Systematic(_))
    }

    /// Turns data into information bits.
    #[inline]
    pub fn apply(&self, bits: &mut BitVec) -> Result<(), Error> {
        bits.expect_len(self.dimension)?;
        match &self.map {
            Map::Systematic(systematic) => systematic.apply(bits)?,
            Map::Convolution(register) => register.apply(bits),
        }
        Ok(())
    }

    /// Turns information bits back into data.
    #[inline]
    pub fn undo(&self, bits: &mut BitVec) -> Result<(), Error> {
        bits.expect_len(self.dimension)?;
        match &self.map {
            Map::Systematic(systematic) => systematic.undo(bits)?,
            Map::Convolution(register) => register.undo(bits),
        }
        Ok(())
    }

    /// Turns a check on the data bits, such as a row of a CRC, into the equivalent check on the information bits.
    pub fn check_on_input(&self, check: &BitVec) -> Result<BitVec, Error> {
        check.expect_len(self.dimension)?;
        match &self.map {
            Map::Systematic(systematic) => systematic.check_on_input(check),
            Map::Convolution(register) => Ok(register.check_on_input(check)),
        }
    }
}
