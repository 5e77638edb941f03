//! Decides a systematic code's bits from the posteriors of its coded bits.

use bit_algebra::BitVec;
use polar_code::{CheckedCode, Decoded, Precoder, Status};

#[derive(Clone, Debug)]
pub(super) struct SystematicDecision {
    precoder: Precoder,
    bits: BitVec,
}

impl SystematicDecision {
    pub(super) fn new(code: &CheckedCode) -> Self {
        // The precoder builds a codeword after the bits in the same buffer, starting at a multiple of 64.
        let room = 2 * code.polar().length().next_multiple_of(64);
        let bits = std::iter::repeat_n(false, room).collect();
        Self { precoder: Precoder::systematic(code.polar()), bits }
    }

    /// Writes the information bits whose codeword has the signs of `posteriors` on the information set.
    ///
    /// It tells whether any of those posteriors is zero, in which case its bit is a guess.
    pub(super) fn write(
        &mut self,
        code: &CheckedCode,
        posteriors: impl Iterator<Item = f32>,
        out: &mut Decoded,
    ) -> bool {
        self.bits.truncate(0);
        let mut has_guess = false;
        for (_, llr) in posteriors.enumerate().filter(|&(at, _)| !code.polar().is_frozen(at)) {
            self.bits.push(llr < 0.0);
            has_guess |= llr == 0.0;
        }
        self.precoder.apply(&mut self.bits).expect("there is a bit for each information position");
        out.bits.clone_from(&self.bits);
        let passes = code.checks().hold_for(&out.bits) == Ok(true);
        out.status = if passes { Status::Ok } else { Status::Failed };
        has_guess
    }
}
