//! Compares what was decoded with what was sent. No decoder sees what was sent.

use bit_algebra::BitVec;
use polar_code::{Decoded, Status};
use polar_nr::{Chain, Encoded};
use serde::{Deserialize, Serialize};

use crate::Error;

/// What one frame adds to a tally.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Verdict {
    pub is_error: bool,
    pub failed: bool,
    pub nearer_than_sent: bool,
    pub bit_errors: u32,
    pub retry_iterations: u64,
    /// For each of the frame's blocks that was retried, whether a retry passed.
    pub rewards: [Option<bool>; 2],
}

/// It holds only buffers, which serve any chain.
#[derive(Default)]
pub(crate) struct ErrorCounter {
    payload: BitVec,
    sent_word: Encoded,
    decoded_word: Encoded,
}

impl ErrorCounter {
    /// The verdict on one frame's blocks. If nothing was `sent`, accepting any codeword is an error.
    #[inline]
    pub fn verdict(
        &mut self,
        chain: &Chain,
        blocks: &[Decoded],
        sent: Option<&BitVec>,
        received: &[f32],
    ) -> Result<Verdict, Error> {
        let status = chain.payload_into(blocks, &mut self.payload).map_err(decoder_error)?;
        let mut verdict = Verdict { failed: status == Status::Failed, ..Verdict::default() };
        match sent {
            None => verdict.is_error = !verdict.failed,
            Some(sent) if *sent == self.payload => {}
            Some(sent) => {
                verdict.is_error = true;
                verdict.bit_errors = sent.distance(&self.payload) as u32;
                verdict.nearer_than_sent =
                    self.is_nearer(chain, sent, received).map_err(decoder_error)?;
            }
        }
        Ok(verdict)
    }

    /// Whether the decoded payload's codeword is strictly likelier than the sent one, so that ML decoding would fail too.
    fn is_nearer(
        &mut self,
        chain: &Chain,
        sent: &BitVec,
        received: &[f32],
    ) -> Result<bool, polar_nr::Error> {
        chain.encode_into(sent, &mut self.sent_word)?;
        chain.encode_into(&self.payload, &mut self.decoded_word)?;
        let sent = &self.sent_word.codeword;
        let differing = &mut self.decoded_word.codeword;
        differing.edit_words(|words| words.iter_mut().zip(sent.words()).for_each(|(a, b)| *a ^= b));
        let support =
            |bit: usize| f64::from(if sent.get(bit) { -received[bit] } else { received[bit] });
        Ok(differing.ones().map(support).sum::<f64>() < 0.0)
    }
}

pub(crate) fn decoder_error(cause: polar_nr::Error) -> Error {
    Error::Decoder(cause.to_string())
}
