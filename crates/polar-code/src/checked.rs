//! A polar code together with its outer code.

use bit_algebra::{AffineChecks, BitMatrix, BitVec, SystematicEncoder};

use crate::{Error, PolarCode};

/// The number of checks that fit in a machine word. A code may have more.
pub const MAX_CHECKS: usize = 64;

/// All that a decoder knows of a code: the polar code, and affine checks on its non-frozen bits.
///
/// A CRC, parity-check bits and the convolution of a PAC code are all such checks. There may be any number of them.
///
/// ```
/// use polar_code::{CheckedCode, PolarCode};
///
/// // u9 = u7 and u12 = u7 + u11.
/// let profile = PolarCode::from_non_frozen(16, [7, 11, 13, 14, 15])?;
/// let code = CheckedCode::from_dynamic_frozen_bits(&profile, &[(9, vec![7]), (12, vec![7, 11])])?;
/// assert_eq!(code.polar().non_frozen(), [7, 9, 11, 12, 13, 14, 15]);
/// assert!(code.checks().hold_for(&"1110000".parse()?)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CheckedCode {
    polar: PolarCode,
    checks: AffineChecks,
    dynamic_frozen_bits: usize,
}

impl CheckedCode {
    /// Joins a polar code to checks on its K non-frozen bits, such as a CRC's. Checks on another length are refused.
    pub fn new(polar: PolarCode, checks: AffineChecks) -> Result<Self, Error> {
        let (expected, found) = (polar.dimension(), checks.word_len());
        if found != expected {
            return Err(bit_algebra::Error::Length { expected, found }.into());
        }
        Ok(Self { polar, checks, dynamic_frozen_bits: 0 })
    }

    /// The code on the information set of `profile`, in which some frozen bits are sums of earlier bits.
    ///
    /// Each entry of `bits` is a frozen position, with the earlier positions whose sum it is. Those may be dynamic
    /// frozen bits too. The position becomes a non-frozen bit of [`polar`](Self::polar) with a check, unless it sums
    /// only frozen zeros. A position is refused if it is not frozen, is listed twice, or sums a later position.
    pub fn from_dynamic_frozen_bits(
        profile: &PolarCode,
        bits: &[(usize, Vec<usize>)],
    ) -> Result<Self, Error> {
        let mut bits: Vec<_> = bits.iter().collect();
        bits.sort_by_key(|(position, _)| position);
        if let Some(pair) = bits.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(Error::RepeatedPosition(pair[0].0));
        }
        let length = profile.length();
        let mut is_used: Vec<bool> = (0..length).map(|index| !profile.is_frozen(index)).collect();
        for &&(position, ref summed) in &bits {
            if position >= length {
                return Err(Error::PositionOutside { position, length });
            }
            if !profile.is_frozen(position) {
                return Err(Error::DynamicBitNotFrozen(position));
            }
            if let Some(&summed) = summed.iter().find(|&&summed| summed >= position) {
                return Err(Error::DynamicBitOrder { position, summed });
            }
            is_used[position] = summed.iter().any(|&summed| is_used[summed]);
        }
        bits.retain(|(position, _)| is_used[*position]);

        let polar = PolarCode::from_non_frozen(length, (0..length).filter(|&at| is_used[at]))?;
        let rows =
            bits.iter().map(|(bit, summed)| polar.check_on(summed.iter().copied().chain([*bit])));
        let checks = AffineChecks::linear(BitMatrix::from_rows(polar.dimension(), rows.collect())?);
        Ok(Self { polar, checks, dynamic_frozen_bits: bits.len() })
    }

    /// Lets each of the first `count` checks define a dynamic frozen bit, as in the 5G uplink or a PAC code.
    ///
    /// Successive cancellation does not decide the last bit of such a check, but computes it from
    /// the earlier ones. Other decoders treat it as any check.
    pub fn with_dynamic_frozen_bits(self, count: usize) -> Result<Self, Error> {
        if count > self.checks.len() {
            return Err(Error::SteeringChecks { count, checks: self.checks.len() });
        }
        Ok(Self { dynamic_frozen_bits: count, ..self })
    }

    /// The inner code.
    #[inline]
    pub fn polar(&self) -> &PolarCode {
        &self.polar
    }

    /// The outer code. It has no checks when there is none.
    #[inline]
    pub fn checks(&self) -> &AffineChecks {
        &self.checks
    }

    /// How many of the checks, from the first on, define dynamic frozen bits.
    #[inline]
    pub fn dynamic_frozen_bits(&self) -> usize {
        self.dynamic_frozen_bits
    }

    /// The inner code with its dynamic frozen bits counted as frozen. It is refused if they leave no other bit.
    pub fn rate_profile(&self) -> Result<PolarCode, Error> {
        let rows = self.checks.matrix().rows()[..self.dynamic_frozen_bits].to_vec();
        let dynamic = AffineChecks::linear(BitMatrix::from_rows(self.polar.dimension(), rows)?);
        let encoder = SystematicEncoder::new(&dynamic)?;
        let free = encoder.message_places().iter().map(|&index| self.polar.non_frozen()[index]);
        PolarCode::from_non_frozen(self.polar.length(), free)
    }

    /// Independent rows and an offset: the codewords that pass the checks are the offset plus any sum of the rows.
    ///
    /// It is refused if no codeword passes, or if the matrix would be too large.
    pub fn generator(&self) -> Result<(BitMatrix, BitVec), Error> {
        let (polar, words) = (&self.polar, self.checks.solutions()?);
        let rows =
            words.basis.rows().iter().map(|row| polar.encode(row)).collect::<Result<_, _>>()?;
        Ok((BitMatrix::from_rows(polar.length(), rows)?, polar.encode(&words.offset)?))
    }

    /// Another name for [`with_dynamic_frozen_bits`](Self::with_dynamic_frozen_bits).
    pub fn with_steering_checks(self, count: usize) -> Result<Self, Error> {
        self.with_dynamic_frozen_bits(count)
    }

    /// Another name for [`dynamic_frozen_bits`](Self::dynamic_frozen_bits).
    #[inline]
    pub fn steering_checks(&self) -> usize {
        self.dynamic_frozen_bits
    }
}

/// A polar code with no outer code.
impl From<PolarCode> for CheckedCode {
    fn from(polar: PolarCode) -> Self {
        Self { checks: AffineChecks::none(polar.dimension()), polar, dynamic_frozen_bits: 0 }
    }
}
