//! From a payload to the bits sent, and from their LLRs back to the payload.

use crc5g::{Crc, Polynomial};
use polar_code::{BitVec, CheckedCode, Decoded, PolarCode, Status};

use crate::blind::BlindSearch;
use crate::outer::OuterCode;
use crate::rate_matching::RateMatcher;
use crate::{Error, RateMatching, Rntis};

/// Everything between a payload and the channel: segmentation, outer code, polar code and rate matching.
///
/// [`uci`](Self::uci), [`dci`](Self::dci) and [`bch`](Self::bch) build the chains of 5G, and [`new`](Self::new) and
/// [`from_code`](Self::from_code) any other. Its methods refuse bits and LLRs of the wrong length.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chain {
    pub(crate) payload_len: usize,
    pub(crate) coded_len: usize,
    pub(crate) blocks: usize,
    pub(crate) outer: OuterCode,
    pub(crate) matcher: Option<RateMatcher>,
    pub(crate) blind: Option<BlindSearch>,
}

/// One encoded frame. Its buffers are reused, so start from `Encoded::default()` and keep it.
#[derive(Clone, Debug, Default)]
pub struct Encoded {
    /// The E bits that are sent.
    pub codeword: BitVec,
    blocks: Vec<EncodedBlock>,
    segment: BitVec,
}

impl Encoded {
    /// The frame's blocks before rate matching.
    #[inline]
    pub fn blocks(&self) -> &[EncodedBlock] {
        &self.blocks
    }
}

/// One block of an encoded frame.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct EncodedBlock {
    /// The K non-frozen bits, as a decoder should return them.
    pub bits: BitVec,
    /// The mother code's N bits.
    pub codeword: BitVec,
}

impl Chain {
    /// The code of each block: what a decoder is built from.
    #[inline]
    pub fn code(&self) -> &CheckedCode {
        &self.outer.code
    }

    /// The information set of each block. Unlike in [`code`](Self::code), dynamic frozen bits count as frozen here.
    pub fn rate_profile(&self) -> &PolarCode {
        &self.outer.profile
    }

    /// Whether the payload appears unchanged in the codeword, on the information set.
    pub fn is_systematic(&self) -> bool {
        self.outer.precoder.as_ref().is_some_and(polar_code::Precoder::is_systematic)
    }

    /// A, the number of payload bits in a frame.
    #[inline]
    pub fn payload_len(&self) -> usize {
        self.payload_len
    }

    /// E, the number of bits sent for a frame.
    #[inline]
    pub fn coded_len(&self) -> usize {
        self.coded_len
    }

    /// The number of blocks in a frame: 2 for long UCI, and otherwise 1.
    #[inline]
    pub fn blocks(&self) -> usize {
        self.blocks
    }

    /// A / E, the rate that relates Eb/N0 to the noise.
    pub fn rate(&self) -> f64 {
        self.payload_len as f64 / self.coded_len as f64
    }

    /// Each block's CRC, if it is one of the standard's. [`crc_polynomial`](Self::crc_polynomial) gives any.
    pub fn crc(&self) -> Option<Crc> {
        self.crc_polynomial().and_then(Crc::with_polynomial)
    }

    /// The polynomial of each block's CRC.
    pub fn crc_polynomial(&self) -> Option<&Polynomial> {
        self.outer.crc.as_ref()
    }

    /// Whether the bits sent are already interleaved for a higher-order modulation, as in the 5G uplink.
    pub fn has_channel_interleaver(&self) -> bool {
        self.matcher.as_ref().is_some_and(|matcher| matcher.has_channel_interleaver)
    }

    /// The kind of rate matching or reordering. Without any, received LLRs can go straight to the decoder.
    #[inline]
    pub fn rate_matching(&self) -> Option<RateMatching> {
        self.matcher.as_ref().map(|matcher| matcher.mode)
    }

    /// Which of a frame's coded bits, N for each block, is sent at `place`.
    ///
    /// It is `None` past the frame's end, and for the zero that follows two blocks when E is odd.
    pub fn source_of(&self, place: usize) -> Option<usize> {
        let block_len = self.coded_len / self.blocks;
        let (block, index) = (place / block_len, place % block_len);
        let source = self.matcher.as_ref().map_or(index, |matcher| matcher.source_of(index));
        (block < self.blocks).then(|| block * self.code().polar().length() + source)
    }

    /// The positions of short UCI's parity-check bits, rising. One that is always zero is frozen in [`code`](Self::code).
    pub fn parity_check_positions(&self) -> &[usize] {
        &self.outer.parity_check_positions
    }

    /// The candidates of a [blind DCI](Self::blind_dci) chain. Such a chain cannot encode.
    pub fn blind_rntis(&self) -> Option<&Rntis> {
        self.blind.as_ref().map(|search| &search.rntis)
    }

    /// The RNTI that a [blind DCI](Self::blind_dci) was sent to. A failed frame has none, and nor has any other chain.
    #[inline]
    pub fn rnti_of(&self, block: &Decoded) -> Option<u16> {
        self.blind.as_ref().filter(|_| block.status != Status::Failed)?.rnti_of(&block.bits)
    }

    /// The bits sent for `payload`.
    pub fn encode(&self, payload: &BitVec) -> Result<BitVec, Error> {
        let mut encoded = Encoded::default();
        self.encode_into(payload, &mut encoded)?;
        Ok(encoded.codeword)
    }

    /// [`encode`](Self::encode) into buffers that are reused.
    #[inline]
    pub fn encode_into(&self, payload: &BitVec, encoded: &mut Encoded) -> Result<(), Error> {
        if self.blind.is_some() {
            return Err(Error::BlindEncoding);
        }
        payload.expect_len(self.payload_len)?;
        let Encoded { codeword, blocks, segment } = encoded;
        blocks.resize_with(self.blocks, EncodedBlock::default);
        for (index, block) in blocks.iter_mut().enumerate() {
            let message = self.message(payload, index, segment);
            self.outer.encode(message, &mut block.bits, &mut block.codeword)?;
            self.code().polar().encode_into(&block.bits, &mut block.codeword)?;
        }
        let Some(matcher) = &self.matcher else {
            codeword.clone_from(&blocks[0].codeword);
            return Ok(());
        };
        // Two blocks and an odd E leave the last bit zero.
        codeword.reset(self.coded_len)?;
        for (index, block) in blocks.iter().enumerate() {
            let start = index * (self.coded_len / self.blocks);
            codeword.edit_words(|words| matcher.select(&block.codeword, words, start));
        }
        Ok(())
    }

    /// Turns received LLRs, E for each frame, into the decoder's: N for each block of each frame.
    ///
    /// A punctured bit gets 0, a shortened one infinity, and a repeated one the sum of its copies. Opposite infinities
    /// cancel. A NaN is passed on for the decoder to refuse.
    pub fn recover_llrs(&self, received: &[f32], llrs: &mut [f32]) -> Result<(), Error> {
        let length = self.code().polar().length();
        let (coded, mother) = (self.coded_len, self.blocks * length);
        let frames = received.len() / coded;
        if received.len() != frames * coded || Some(llrs.len()) != frames.checked_mul(mother) {
            let (received, recovered) = (received.len(), llrs.len());
            return Err(Error::Frames { received, recovered, coded, mother });
        }
        let Some(matcher) = &self.matcher else {
            llrs.copy_from_slice(received);
            return Ok(());
        };
        let blocks =
            received.chunks_exact(coded).flat_map(|frame| frame.chunks_exact(coded / self.blocks));
        for (received, llrs) in blocks.zip(llrs.chunks_exact_mut(length)) {
            matcher.recover(received, llrs);
        }
        Ok(())
    }

    /// Joins one frame's decoded blocks into its payload, and returns the worst of their statuses.
    ///
    /// When an odd payload is split, only the first block has a filler bit, so the code that both blocks share cannot
    /// check it. A frame whose filler is not zero fails here. So does a blind DCI whose RNTI is not a candidate.
    #[inline]
    pub fn payload_into(&self, blocks: &[Decoded], payload: &mut BitVec) -> Result<Status, Error> {
        if blocks.len() != self.blocks {
            return Err(Error::Blocks { expected: self.blocks, found: blocks.len() });
        }
        let dimension = self.code().polar().dimension();
        blocks.iter().try_for_each(|block| block.bits.expect_len(dimension))?;
        if let [block] = blocks {
            self.outer.message_into(&block.bits, payload)?;
            let is_for_another = self.blind.is_some() && self.rnti_of(block).is_none();
            return Ok(if is_for_another { Status::Failed } else { block.status });
        }
        let (message_len, filler) = self.segmentation();
        // Only long UCI has two blocks, and there each message comes first among the non-frozen bits.
        let mut bits = blocks.iter().flat_map(|block| block.bits.iter().take(message_len));
        let filler_is_wrong = bits.by_ref().take(filler).any(|bit| bit);
        payload.truncate(0);
        payload.extend(bits);
        let best = if filler_is_wrong { Status::Failed } else { Status::Ok };
        Ok(blocks.iter().map(|block| block.status).fold(best, Status::max))
    }

    /// The length of a block's message, and the number of filler zeros before the payload (5.2.1).
    fn segmentation(&self) -> (usize, usize) {
        let message_len = self.payload_len.div_ceil(self.blocks);
        (message_len, self.blocks * message_len - self.payload_len)
    }

    /// The part of `payload` that block `index` carries. With two blocks, it is copied to `segment`.
    #[inline]
    fn message<'a>(
        &self,
        payload: &'a BitVec,
        index: usize,
        segment: &'a mut BitVec,
    ) -> &'a BitVec {
        if self.blocks == 1 {
            return payload;
        }
        let (message_len, filler) = self.segmentation();
        let places = index * message_len..(index + 1) * message_len;
        segment.truncate(0);
        segment.extend(places.map(|place| place >= filler && payload.get(place - filler)));
        segment
    }
}
