//! What splitting needs to know of a code and its decoder.

use bit_algebra::BitVec;

/// An encoder and its decoder. A frame fails if the decoded payload is not the one that was sent.
///
/// A frame's decision must depend only on its LLRs and its seed, and not on earlier frames.
pub trait Codec {
    /// Why decoding can end a run early.
    type Error;

    /// The number of payload bits in a frame.
    fn payload_len(&self) -> usize;

    /// Replaces `codeword` by the bits that are sent for `payload`. All codewords must have the same length.
    fn encode(&mut self, payload: &BitVec, codeword: &mut BitVec);

    /// Decodes one frame for each of `decisions`. `llrs` has one LLR for each sent bit, and a positive one means 0.
    ///
    /// A decoder that makes random choices must derive them from the frame's entry in `seeds`.
    fn decode(
        &mut self,
        llrs: &[f32],
        seeds: &[u64],
        decisions: &mut [Decision],
    ) -> Result<(), Self::Error>;
}

/// The decoder's result for one frame.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Decision {
    /// The decoded payload. It starts as [`Codec::payload_len`] zeros.
    pub payload: BitVec,
    /// The iterations that decoding took, or 0. If failing frames take many more than others, a run decodes fewer of them.
    pub iterations: u64,
}
