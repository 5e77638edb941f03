//! Chains outside the standard: any length, construction and CRC, systematic and PAC codes, or a code of your own.

use bit_algebra::SystematicEncoder;
use crc5g::{Crc, Polynomial};
use polar_code::{CheckedCode, Construction, Convolution, PolarCode, Precoder};

use crate::outer::OuterCode;
use crate::payload_order::PayloadOrder;
use crate::rate_matching::RateMatcher;
use crate::{Chain, Error, MAX_CODED_LEN, RateMatching};

/// What [`Chain::new`] builds.
///
/// ```
/// use polar_nr::{Chain, ChainSettings, Construction, Convolution};
///
/// let mut settings = ChainSettings::new(32, 16);
/// settings.construction = Construction::ReedMuller;
/// settings.pac = Some(Convolution::new(0o133)?);
/// let sent = Chain::new(&settings)?.encode(&"1011001110001111".parse()?)?;
/// assert_eq!(sent.to_string(), "10111011110010101111100101110111");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ChainSettings {
    /// N, the length of the mother code.
    pub length: usize,
    /// A, the number of payload bits.
    pub payload_len: usize,
    /// How the information set is chosen. A design Eb/N0 holds at the chain's [`rate`](Chain::rate).
    pub construction: Construction,
    /// The CRC that follows the payload.
    pub crc: Option<Polynomial>,
    /// E. If it is set, the 5G rate matcher follows, with its sub-block interleaver and its extra frozen bits.
    ///
    /// An explicit frozen set is never changed. If it suits only puncturing or only shortening, that mode is used. With
    /// [`shortened`](Self::shortened) or [`punctured`](Self::punctured), E must be the number of bits that remain.
    pub coded_len: Option<usize>,
    /// Whether the payload and its CRC appear in the mother codeword, on the information set.
    pub systematic: bool,
    /// Whether the codeword is sent in bit-reversed order. Positions keep their meaning.
    pub bit_reversed: bool,
    /// The convolution of a PAC code, whose rate profile is the information set.
    pub pac: Option<Convolution>,
    /// Frozen positions of the transform's input, each with the earlier positions whose sum it is.
    pub dynamic_frozen_bits: Vec<(usize, Vec<usize>)>,
    /// The places in the codeword, after any bit reversal, that are made zero and not sent. The other bits are sent in
    /// their order, and the 5G rate matcher is not used.
    pub shortened: Vec<usize>,
    /// Likewise, the places that are not sent and of which the receiver knows nothing.
    pub punctured: Vec<usize>,
    /// Whether the payload and its CRC fill the information set in the rising order of its bit-reversed positions.
    pub bit_reversed_payload: bool,
}

impl ChainSettings {
    /// A plain polar code with the 5G construction.
    pub fn new(length: usize, payload_len: usize) -> Self {
        Self {
            length,
            payload_len,
            construction: Construction::Nr,
            crc: None,
            coded_len: None,
            systematic: false,
            bit_reversed: false,
            pac: None,
            dynamic_frozen_bits: Vec::new(),
            shortened: Vec::new(),
            punctured: Vec::new(),
            bit_reversed_payload: false,
        }
    }

    /// K, without dynamic frozen bits.
    fn dimension(&self) -> Result<usize, Error> {
        let (length, payload) = (self.length, self.payload_len);
        // Refuses a bad length before anything of that size is allocated.
        PolarCode::from_non_frozen(length, [0])?;
        let crc = self.crc.as_ref().map_or(0, Polynomial::width);
        if payload == 0 || payload.saturating_add(crc) > length {
            return Err(Error::Payload { payload, crc, length });
        }
        Ok(payload + crc)
    }

    fn matcher(&self, dimension: usize) -> Result<Option<RateMatcher>, Error> {
        let (mode, unsent) = match (&self.shortened[..], &self.punctured[..]) {
            ([], []) if self.bit_reversed && self.coded_len.is_none() => {
                (RateMatching::BitReversal, &[][..])
            }
            ([], []) => return self.standard_matcher(dimension),
            (shortened, []) => (RateMatching::Shortening, shortened),
            ([], punctured) => (RateMatching::Puncturing, punctured),
            _ => {
                let cause = "a code has either shortened or punctured bits: keep one of the two";
                return Err(Error::UnsentBits(cause.to_owned()));
            }
        };
        let coded = self.length.saturating_sub(unsent.len());
        if coded < dimension {
            return Err(Error::TooFewCodedBits { coded, least: dimension });
        }
        let matcher =
            RateMatcher::without_interleaver(mode, self.length, self.bit_reversed, unsent)?;
        match self.coded_len {
            Some(given) if given != coded => Err(Error::UnsentBits(format!(
                "this leaves {coded} bits to send, and the coded length is {given}: \
                 list the position of each bit that is not sent, or leave out the coded length"
            ))),
            _ => Ok(Some(matcher)),
        }
    }

    fn standard_matcher(&self, dimension: usize) -> Result<Option<RateMatcher>, Error> {
        match self.coded_len {
            None => Ok(None),
            Some(_) if self.bit_reversed => Err(Error::BitReversedRateMatching),
            Some(coded) if coded < dimension => {
                Err(Error::TooFewCodedBits { coded, least: dimension })
            }
            Some(coded) if coded > MAX_CODED_LEN => Err(Error::TooManyCodedBits(coded)),
            Some(coded) => Ok(Some(
                RateMatcher::new(self.length, dimension, coded).suited_to(&self.construction),
            )),
        }
    }

    /// The polar code with its dynamic frozen bits. The `shortened` positions, which are sorted, must stay zero.
    fn inner_code(&self, profile: &PolarCode, shortened: &[usize]) -> Result<CheckedCode, Error> {
        let is_shortened = |position: &usize| shortened.binary_search(position).is_ok();
        let code = match self.pac {
            None => CheckedCode::from_dynamic_frozen_bits(profile, &self.dynamic_frozen_bits)?,
            Some(_) if !self.dynamic_frozen_bits.is_empty() => {
                return Err(Error::PacWithDynamicFrozenBits);
            }
            Some(convolution) => {
                let mut bits = convolution.dynamic_frozen_bits(profile)?;
                bits.retain(|(position, _)| !is_shortened(position));
                CheckedCode::from_dynamic_frozen_bits(profile, &bits)?
            }
        };
        let non_frozen = code.polar().non_frozen().iter().copied();
        for dynamic in non_frozen.filter(|&position| profile.is_frozen(position)) {
            if is_shortened(&dynamic) {
                return Err(Error::ShortenedDynamicFrozenBit(dynamic));
            }
            // Input bit i adds to coded bit j if i has all the ones of j.
            let is_reached = |&&coded: &&usize| dynamic & coded == coded;
            if self.systematic
                && let Some(&information) = profile.non_frozen().iter().find(is_reached)
            {
                return Err(Error::NotSystematic { dynamic, information });
            }
        }
        Ok(code)
    }

    /// A systematic PAC code needs no convolution here: its dynamic frozen bits already give it the PAC code's
    /// codewords.
    fn precoder(&self, profile: &PolarCode) -> Option<Precoder> {
        if self.systematic {
            return Some(Precoder::systematic(profile));
        }
        self.pac.map(|convolution| Precoder::convolution(profile, convolution))
    }
}

impl Chain {
    /// A payload and its CRC, if any, on a mother code of your choice.
    ///
    /// Besides sizes that do not fit, it refuses:
    /// - bit reversal with 5G rate matching, which has an order of its own;
    /// - both shortened and punctured bits, and a shortened bit that forces a sent bit to zero;
    /// - a PAC code with further dynamic frozen bits;
    /// - a dynamic frozen bit that would change a shortened or a systematic bit. A PAC code leaves its shortened
    ///   positions zero.
    pub fn new(settings: &ChainSettings) -> Result<Self, Error> {
        let &ChainSettings { length, payload_len, ref construction, .. } = settings;
        let dimension = settings.dimension()?;
        let matcher = settings.matcher(dimension)?;
        let coded_len = matcher.as_ref().map_or(length, RateMatcher::coded_len);
        let rate = payload_len as f64 / coded_len as f64;
        let positions = match &matcher {
            Some(matcher) => matcher.best_positions(construction, rate, dimension)?,
            None => construction.best_positions(&vec![1.0; length], rate, dimension, |_| true)?,
        };
        let profile = PolarCode::from_non_frozen(length, positions)?;
        let shortened = matcher.as_ref().map(RateMatcher::shortened).unwrap_or_default();
        let inner = settings.inner_code(&profile, &shortened)?;
        let precoder = settings.precoder(&profile);
        let order = match settings.bit_reversed_payload {
            true => PayloadOrder::bit_reversed(&profile),
            false => PayloadOrder::default(),
        };
        let outer = OuterCode::precoded(profile, &inner, settings.crc.clone(), order, precoder)?;
        Ok(Self { payload_len, coded_len, blocks: 1, outer, matcher, blind: None })
    }

    /// [`Chain::new`] for a plain polar code, with a CRC of the standard and rate matching if they are given.
    pub fn custom(
        construction: &Construction,
        length: usize,
        payload_len: usize,
        crc: Option<Crc>,
        coded_len: Option<usize>,
    ) -> Result<Self, Error> {
        let (construction, crc) = (construction.clone(), crc.map(Polynomial::from));
        let plain = ChainSettings::new(length, payload_len);
        Self::new(&ChainSettings { construction, crc, coded_len, ..plain })
    }

    /// Sends the N bits of any code, so that it can be simulated.
    ///
    /// The payload's length is K minus the rank of the checks. It takes the earliest non-frozen positions that it can, and
    /// the checks give the other bits. Checks that leave no payload, or that no codeword passes, are refused.
    ///
    /// ```
    /// use polar_nr::Chain;
    /// use polar_nr::polar_code::{CheckedCode, PolarCode};
    ///
    /// // u9 = u7 and u12 = u7 + u11.
    /// let profile = PolarCode::from_non_frozen(16, [7, 11, 13, 14, 15])?;
    /// let code = CheckedCode::from_dynamic_frozen_bits(&profile, &[(9, vec![7]), (12, vec![7, 11])])?;
    /// let chain = Chain::from_code(code)?;
    /// assert_eq!((chain.payload_len(), chain.code().polar().dimension()), (5, 7));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_code(code: CheckedCode) -> Result<Self, Error> {
        let encoder = SystematicEncoder::new(code.checks())?;
        let (payload_len, coded_len) = (encoder.message_places().len(), code.polar().length());
        if payload_len == 0 {
            return Err(Error::NoPayload);
        }
        let outer = OuterCode::systematic(code, encoder)?;
        Ok(Self { payload_len, coded_len, blocks: 1, outer, matcher: None, blind: None })
    }
}
