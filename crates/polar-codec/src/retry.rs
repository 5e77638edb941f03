//! The interface of decoders that retry a frame after a first attempt has failed.

use bp_ensemble::Selector;
use cabp::Backend;
use polar_code::{Decoded, Status};

use crate::decoder::{decoder_input, spread_posteriors};
use crate::{Code, DecoderSpec, Error, InputError};

/// Makes the further attempts of a decoder that [retries](DecoderSpec::retries).
///
/// Such a decoder has three parts:
///
/// - The first attempt, from [`DecoderSpec::build`], which any thread can make on any frame.
/// - A [`Selector`], from [`DecoderSpec::selector`], which holds all that is carried from one frame to the next. If the
///   decoder [learns](DecoderSpec::learns), the selector must be given the failed frames in order.
/// - A `Retry`, which makes the further attempts. It holds only buffers, so it can serve several selectors.
///
/// [`FrameDecoder`](crate::FrameDecoder) puts the three together on one thread, and
/// [`ParallelDecoder`](crate::ParallelDecoder) on several.
pub struct Retry {
    code: Code,
    bp: cabp::Decoder,
    /// One frame's LLRs with the rate matching undone, and one block's posterior LLRs.
    recovered: Vec<f32>,
    block_posteriors: Vec<f32>,
    rewards: Vec<bool>,
}

impl Retry {
    /// Refuses a decoder that makes no retries.
    pub fn new(code: &Code, spec: &DecoderSpec, backend: Backend) -> Result<Self, Error> {
        let (blocks, length) = (code.chain().blocks(), code.chain().code().polar().length());
        Ok(Self {
            code: code.clone(),
            bp: spec.retry_settings()?.attempts(code, backend)?,
            recovered: Vec::with_capacity(blocks * length),
            block_posteriors: vec![0.0; length],
            rewards: Vec::with_capacity(blocks),
        })
    }

    /// Retries the failed ones among a frame's `blocks`, which hold the results of the first attempt.
    ///
    /// `received` is the frame's E LLRs, and `frame` is its number, on which random graphs depend. Each failed block is
    /// one step of the selector, and the result says for each step whether a retry passed.
    #[inline]
    pub fn decode(
        &mut self,
        selector: &mut Selector,
        frame: u64,
        received: &[f32],
        blocks: &mut [Decoded],
    ) -> Result<&[bool], Error> {
        self.decode_soft(selector, frame, received, blocks, &mut [])
    }

    /// Unless `posteriors` is empty, this also replaces the posterior LLRs of the blocks that it retries.
    pub(crate) fn decode_soft(
        &mut self,
        selector: &mut Selector,
        frame: u64,
        received: &[f32],
        blocks: &mut [Decoded],
        posteriors: &mut [f32],
    ) -> Result<&[bool], Error> {
        let Self { code, bp, recovered, block_posteriors, rewards } = self;
        rewards.clear();
        if blocks.iter().all(|block| block.status != Status::Failed) {
            return Ok(rewards);
        }
        let chain = code.chain();
        let (found, expected) =
            ((received.len(), blocks.len()), (chain.coded_len(), chain.blocks()));
        if found != expected {
            let message =
                format!("a frame's numbers of LLRs and blocks must be {expected:?}, not {found:?}");
            return Err(InputError::new(message).into());
        }
        let inputs = decoder_input(chain, received, recovered).chunks(block_posteriors.len());
        for (index, (block, llrs)) in blocks.iter_mut().zip(inputs).enumerate() {
            let number = frame.wrapping_mul(chain.blocks() as u64) + index as u64;
            let soft = if posteriors.is_empty() { &mut [] } else { &mut block_posteriors[..] };
            if let Some(reward) = selector.retry_soft(bp, number, llrs, block, soft)? {
                rewards.push(reward);
                spread_posteriors(chain, index, block_posteriors, posteriors);
            }
        }
        Ok(rewards)
    }
}
