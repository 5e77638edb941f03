//! The result of decoding one frame.

use polar_code::{BitVec, Decoded, Status};
use polar_nr::Chain;

use crate::{Error, bits};

/// One frame's result.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DecodedPayload {
    /// The payload bits.
    pub payload: BitVec,
    /// How far the payload can be trusted: the worst status of the frame's blocks.
    pub status: Status,
    /// BP iterations over all blocks and attempts.
    pub iterations: u32,
    /// The receiver of a blind DCI, unless the frame failed.
    pub rnti: Option<u16>,
}

impl DecodedPayload {
    /// Writes the payload over `bytes`, a byte for each bit.
    #[inline]
    pub fn write_payload(&self, bytes: &mut [u8]) {
        bits::unpack(&self.payload, bytes);
    }

    /// Copies `source` into the existing buffer.
    #[inline]
    pub fn copy_from(&mut self, source: &Self) {
        self.payload.clone_from(&source.payload);
        (self.status, self.iterations) = (source.status, source.iterations);
        self.rnti = source.rnti;
    }

    /// Becomes the result of the frame with these blocks.
    #[inline]
    pub(crate) fn join(&mut self, chain: &Chain, blocks: &[Decoded]) -> Result<(), Error> {
        self.status = chain.payload_into(blocks, &mut self.payload).map_err(Error::decoder)?;
        self.iterations = blocks.iter().map(|block| block.iterations).fold(0, u32::saturating_add);
        self.rnti = chain.rnti_of(&blocks[0]);
        Ok(())
    }
}
