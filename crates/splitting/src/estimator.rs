//! One codec on one link, ready to perform runs.

use bit_algebra::BitVec;
use modem::{Channel, Link};
use rand::Rng;

use crate::Codec;
use crate::frame::Sent;
use crate::low_weight::LowWeightCodewords;
use crate::run::{Run, perform_run};
use crate::trial::Trial;

/// Why splitting cannot be used on a link.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The channel fades.
    #[error(
        "splitting varies the noise, but on the rayleigh channel rare errors come from deep fades"
    )]
    Fading,
    /// The channel has no noise.
    #[error("splitting cannot reach the probability 0")]
    Noiseless,
    /// A payload has no bits, or a low-weight one has another length than the codec's.
    #[error("a payload must have at least one bit, and all payloads must have the codec's length")]
    PayloadLength,
    /// The encoder gave no bits.
    #[error("a codeword must have at least one bit")]
    EmptyCodeword,
    /// The link cannot carry the codec's codewords.
    #[error(transparent)]
    Link(#[from] modem::Error),
}

/// Performs independent runs, which an [`Estimate`](crate::Estimate) then averages.
pub struct Estimator<'a, C> {
    codec: C,
    link: &'a Link,
    low_weight: LowWeightCodewords,
}

impl<'a, C: Codec> Estimator<'a, C> {
    /// Prepares runs at the point of `link`.
    ///
    /// `low_weight_payloads` are the payloads of the code's lowest-weight codewords, by rising weight. Without
    /// them, a run can miss an error floor that those codewords cause. Pass none for a nonlinear code.
    pub fn new(
        mut codec: C,
        link: &'a Link,
        low_weight_payloads: &[BitVec],
    ) -> Result<Self, Error> {
        let (channel, payload_len) = (link.scheme().channel(), codec.payload_len());
        if channel == Channel::Rayleigh {
            return Err(Error::Fading);
        } else if !channel.has_ebn0() && link.point() == 0.0 {
            return Err(Error::Noiseless);
        } else if payload_len == 0
            || low_weight_payloads.iter().any(|payload| payload.len() != payload_len)
        {
            return Err(Error::PayloadLength);
        }
        let mut zero = Sent::default();
        zero.send(&mut codec, link, |words| words.fill(0))?;
        if zero.codeword.is_empty() {
            return Err(Error::EmptyCodeword);
        }
        let low_weight = LowWeightCodewords::new(&mut codec, link, &zero, low_weight_payloads)?;
        Ok(Self { codec, link, low_weight })
    }

    /// Performs the run with this number. Runs count from 0, and each needs random numbers of its own.
    ///
    /// # Panics
    ///
    /// If the codec gives a payload or a codeword of the wrong length.
    pub fn run(&mut self, number: u64, rng: impl Rng) -> Result<Run, C::Error> {
        perform_run(Trial::new(&mut self.codec, self.link, &self.low_weight), number, rng)
    }
}
