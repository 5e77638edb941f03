//! The outer code of one block: how a message becomes the polar code's non-frozen bits, and the checks that they pass.

use bit_algebra::{AffineChecks, BitMatrix, SystematicEncoder};
use crc5g::Polynomial;
use polar_code::{BitVec, CheckedCode, PolarCode, Precoder};

use crate::Error;
use crate::payload_order::PayloadOrder;

/// Encoding takes up to four steps: append the CRC, reorder, precode, and complete the word from the checks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct OuterCode {
    pub(crate) code: CheckedCode,
    /// The information set, without dynamic frozen bits.
    pub(crate) profile: PolarCode,
    pub(crate) crc: Option<Polynomial>,
    pub(crate) parity_check_positions: Vec<usize>,
    message_len: usize,
    /// False if the CRC's bits come from the checks, as when they are masked or interleaved.
    appends_crc: bool,
    order: PayloadOrder,
    pub(crate) precoder: Option<Precoder>,
    completion: Option<SystematicEncoder>,
}

impl OuterCode {
    /// An outer code that appends the CRC, applies `order` and the `precoder`, and puts the result on the information
    /// set of `profile`. `inner` supplies the dynamic frozen bits.
    pub(crate) fn precoded(
        profile: PolarCode,
        inner: &CheckedCode,
        crc: Option<Polynomial>,
        order: PayloadOrder,
        precoder: Option<Precoder>,
    ) -> Result<Self, Error> {
        let polar = inner.polar();
        let message_len = profile.dimension() - crc.as_ref().map_or(0, Polynomial::width);
        let places: Vec<usize> =
            profile.non_frozen().iter().filter_map(|&position| polar.index_of(position)).collect();

        let mut rows = inner.checks().matrix().rows().to_vec();
        if let Some(crc) = &crc {
            for check in crc.checks(message_len)?.matrix().rows() {
                let mut check = check.clone();
                order.apply(&mut check);
                if let Some(precoder) = &precoder {
                    check = precoder.check_on_input(&check)?;
                }
                rows.push(polar.check_on(check.ones().map(|bit| profile.non_frozen()[bit])));
            }
        }
        let checks = AffineChecks::linear(BitMatrix::from_rows(polar.dimension(), rows)?);
        let dynamic_frozen_bits = inner.dynamic_frozen_bits();
        let completion = (dynamic_frozen_bits > 0)
            .then(|| SystematicEncoder::with_message_at(inner.checks(), places));
        Ok(Self {
            code: CheckedCode::new(polar.clone(), checks)?
                .with_dynamic_frozen_bits(dynamic_frozen_bits)?,
            profile,
            crc,
            parity_check_positions: Vec::new(),
            message_len,
            appends_crc: true,
            order,
            precoder,
            completion: completion.transpose()?,
        })
    }

    /// An outer code in which `encoder` places the message, and the checks of `code` determine every other bit.
    pub(crate) fn systematic(code: CheckedCode, encoder: SystematicEncoder) -> Result<Self, Error> {
        Ok(Self {
            profile: code.rate_profile()?,
            code,
            crc: None,
            parity_check_positions: Vec::new(),
            message_len: encoder.message_places().len(),
            appends_crc: false,
            order: PayloadOrder::default(),
            precoder: None,
            completion: Some(encoder),
        })
    }

    /// Encodes `message` into the non-frozen `bits`.
    #[inline]
    pub(crate) fn encode(
        &self,
        message: &BitVec,
        bits: &mut BitVec,
        scratch: &mut BitVec,
    ) -> Result<(), Error> {
        let word = if self.completion.is_some() { &mut *scratch } else { &mut *bits };
        word.clone_from(message);
        if let Some(crc) = self.crc.as_ref().filter(|_| self.appends_crc) {
            crc.append(word);
        }
        self.order.apply(word);
        if let Some(precoder) = &self.precoder {
            precoder.apply(word)?;
        }
        if let Some(completion) = &self.completion {
            completion.encode_into(scratch, bits)?;
        }
        Ok(())
    }

    /// Extracts the message from the non-frozen `bits`.
    #[inline]
    pub(crate) fn message_into(&self, bits: &BitVec, message: &mut BitVec) -> Result<(), Error> {
        match &self.completion {
            Some(completion) => completion.message_into(bits, message)?,
            None => message.clone_from(bits),
        }
        if let Some(precoder) = &self.precoder {
            precoder.undo(message)?;
        }
        self.order.undo(message);
        message.truncate(self.message_len);
        Ok(())
    }
}
