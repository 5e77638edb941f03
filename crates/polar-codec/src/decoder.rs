//! From received LLRs to payloads.

use bp_ensemble::Selector;
use cabp::Backend;
use polar_code::{Decoded, Decoder, StagePermutation, Status, check_frames};
use polar_nr::Chain;

use crate::on_graph::OnGraph;
use crate::sizes::{expect_room, whole_frames};
use crate::{Code, DecodedPayload, DecoderSpec, Error, InputError, Retry};

/// The LLRs that are decoded at a time: enough to keep a batch decoder's lanes full, and few enough to stay in cache.
const BATCH_LLRS: usize = 1 << 17;

/// How a [`FrameDecoder`] starts.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DecoderOptions {
    /// The seed of its random choices. The default is 1.
    pub seed: u64,
    /// The widest vector instructions that it may use. They change no result.
    pub backend: Backend,
    /// An ensemble's selector to resume from, in place of a new one and of any warm-up.
    pub selector: Option<Selector>,
}

impl Default for DecoderOptions {
    fn default() -> Self {
        Self { seed: 1, backend: Backend::best(), selector: None }
    }
}

/// Decodes whole frames: it undoes the rate matching, decodes each block and joins their payloads.
///
/// A frame has E LLRs, and a positive LLR means bit 0. Most decoders take LLRs of
/// [any scale](DecoderSpec::takes_any_scale). It refuses a NaN and slices of the wrong length. The crate's page has an
/// example.
pub struct FrameDecoder {
    code: Code,
    spec: DecoderSpec,
    seed: u64,
    backend: Backend,
    first_attempt: FirstAttempt,
    retries: Option<(Retry, Selector)>,
    next_frame: u64,
    /// A batch's LLRs with the rate matching undone, and its decoded blocks.
    recovered: Vec<f32>,
    blocks: Vec<Decoded>,
    /// One block's posterior LLRs, before rate matching.
    block_posteriors: Vec<f32>,
    frame: DecodedPayload,
}

enum FirstAttempt {
    Plain(Box<dyn Decoder>),
    OnGraph(Box<OnGraph>),
}

impl FirstAttempt {
    #[inline]
    fn decoder(&mut self) -> &mut dyn Decoder {
        match self {
            Self::Plain(decoder) => &mut **decoder,
            Self::OnGraph(decoder) => &mut **decoder,
        }
    }
}

impl FrameDecoder {
    /// Builds the decoder. A warm-up needs the simulator, so one is refused unless the options hold its result.
    pub fn new(code: &Code, spec: &DecoderSpec, options: &DecoderOptions) -> Result<Self, Error> {
        let DecoderOptions { seed, backend, .. } = *options;
        let decoder = Self::first_attempts(code, spec, backend)?;
        if !spec.retries() {
            return Ok(decoder);
        }
        #[cfg(feature = "files")]
        spec.save_path().map_or(Ok(()), crate::files::check_writable)?;
        let selector = match &options.selector {
            Some(selector) => selector.clone(),
            None if spec.warm_up().is_none() => spec.selector(code, (seed, 0), None)?,
            None => {
                let fix = "train with `polarlab sim` and save=FILE, and replace warmup_steps by load=FILE";
                let refusal = InputError::new(format!("a warm-up needs the simulator: {fix}"));
                return Err(refusal.at(spec.label()).into());
            }
        };
        Ok(Self { seed, retries: Some((Retry::new(code, spec, backend)?, selector)), ..decoder })
    }

    /// Builds a decoder that makes only the first attempt on each frame, and no [retries](Retry).
    pub fn first_attempts(
        code: &Code,
        spec: &DecoderSpec,
        backend: Backend,
    ) -> Result<Self, Error> {
        spec.check_code(code)?;
        let polar = code.chain().code().polar();
        let blocks = (BATCH_LLRS / polar.length()).clamp(32, 256);
        // A systematic chain uses the space after the payload to build the codeword, from the next multiple of 64 bits.
        let payload = (0..2 * polar.length().next_multiple_of(64)).map(|_| false).collect();
        Ok(Self {
            code: code.clone(),
            spec: spec.clone(),
            seed: 0,
            backend,
            first_attempt: FirstAttempt::Plain(spec.build(code, backend)?),
            retries: None,
            next_frame: 0,
            recovered: Vec::with_capacity(blocks * polar.length()),
            blocks: vec![Decoded::for_code(polar); blocks],
            block_posteriors: vec![0.0; polar.length()],
            frame: DecodedPayload { payload, ..DecodedPayload::default() },
        })
    }

    /// Its code.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// The number of frames in so many LLRs. It refuses a partial frame, and a number of payload bits that does not match.
    #[inline]
    pub fn count_frames(&self, llrs: usize, payload_bits: usize) -> Result<usize, InputError> {
        let frames = whole_frames(llrs, self.code.chain().coded_len(), "LLRs")?;
        expect_room(payload_bits, frames, self.code.chain().payload_len(), "payload bits")?;
        Ok(frames)
    }

    /// Decodes the next frames, and writes A bytes and a status for each.
    pub fn decode(
        &mut self,
        llrs: &[f32],
        payloads: &mut [u8],
        statuses: &mut [Status],
    ) -> Result<(), Error> {
        let payload_len = self.code.chain().payload_len();
        let frames = self.count_frames(llrs.len(), payloads.len())?;
        expect_room(statuses.len(), frames, 1, "statuses")?;
        self.decode_each(llrs, |index, frame| {
            frame.write_payload(&mut payloads[index * payload_len..][..payload_len]);
            statuses[index] = frame.status;
        })
    }

    /// Decodes the next frames, and hands each result to `each` with its place in `llrs`.
    pub fn decode_each(
        &mut self,
        llrs: &[f32],
        mut each: impl FnMut(usize, &DecodedPayload),
    ) -> Result<(), Error> {
        self.decode_blocks(llrs, &mut [], |index, frame, _| each(index, frame))
    }

    /// Like [`decode_each`](Self::decode_each), but it also writes the posterior LLR of each bit that was sent.
    ///
    /// All copies of a repeated bit get the same posterior. A decoder without soft output refuses.
    pub fn decode_soft_each(
        &mut self,
        llrs: &[f32],
        posteriors: &mut [f32],
        mut each: impl FnMut(usize, &DecodedPayload),
    ) -> Result<(), Error> {
        let coded_len = self.code.chain().coded_len();
        let frames = whole_frames(llrs.len(), coded_len, "LLRs")?;
        expect_room(posteriors.len(), frames, coded_len, "posterior LLRs")?;
        self.decode_blocks(llrs, posteriors, |index, frame, _| each(index, frame))
    }

    /// Hands `each` a frame's decoded blocks too. `posteriors` is as long as `llrs`, or empty if they are not wanted.
    pub(crate) fn decode_blocks(
        &mut self,
        llrs: &[f32],
        posteriors: &mut [f32],
        mut each: impl FnMut(usize, &DecodedPayload, &[Decoded]),
    ) -> Result<(), Error> {
        let has_memory = self.selector().is_some_and(Selector::has_memory);
        let (chain, decoder) = (self.code.chain(), self.first_attempt.decoder());
        let (coded_len, is_soft) = (chain.coded_len(), !posteriors.is_empty());
        let frames = whole_frames(llrs.len(), coded_len, "LLRs")?;
        let refuse_nan = || check_frames(llrs, coded_len, frames);
        // A decoder looks for NaN itself, but a learner must not learn from a call that is refused.
        if has_memory || decoder.has_memory() || is_soft {
            refuse_nan()?;
        }
        let batch_frames = if is_soft { 1 } else { self.blocks.len() / chain.blocks() };
        let mut posteriors = posteriors.chunks_mut(coded_len);
        for (batch, received) in llrs.chunks(batch_frames * coded_len).enumerate() {
            let input = decoder_input(chain, received, &mut self.recovered);
            let blocks = &mut self.blocks[..received.len() / coded_len * chain.blocks()];
            let posteriors = posteriors.next().unwrap_or_default();
            let decoded = match blocks {
                _ if is_soft => {
                    // A sent bit that belongs to no block keeps the channel's LLR.
                    posteriors.copy_from_slice(received);
                    let soft = &mut self.block_posteriors;
                    let mut blocks = input.chunks(soft.len()).zip(&mut *blocks).enumerate();
                    blocks.try_for_each(|(index, (input, block))| {
                        decoder.decode_soft(input, block, soft)?;
                        spread_posteriors(chain, index, soft, posteriors);
                        Ok(())
                    })
                }
                [block] => decoder.decode(input, block),
                _ => decoder.decode_batch(input, blocks),
            };
            // The decoder would report a NaN at its place after rate recovery, and not in the caller's LLRs.
            decoded.or_else(|cause| refuse_nan().and(Err(cause)))?;
            let frames = blocks.chunks_mut(chain.blocks()).zip(received.chunks(coded_len));
            for (index, (blocks, received)) in (batch * batch_frames..).zip(frames) {
                if let Some((retry, selector)) = &mut self.retries {
                    retry.decode_soft(selector, self.next_frame, received, blocks, posteriors)?;
                    self.next_frame = self.next_frame.wrapping_add(1);
                }
                self.frame.join(chain, blocks)?;
                each(index, &self.frame, blocks);
            }
        }
        Ok(())
    }

    /// Finishes the next frame, whose first attempt another decoder has made.
    pub(crate) fn retry(
        &mut self,
        received: &[f32],
        blocks: &mut [Decoded],
        posteriors: &mut [f32],
    ) -> Result<&DecodedPayload, Error> {
        if let Some((retry, selector)) = &mut self.retries {
            retry.decode_soft(selector, self.next_frame, received, blocks, posteriors)?;
        }
        self.frame.join(self.code.chain(), blocks)?;
        Ok(&self.frame)
    }

    /// Makes `bp` or `cabp` decode on a permuted factor graph from now on. `None` restores the original graph.
    ///
    /// Other kinds refuse a graph. Decoding refuses a graph whose number of stages is not the code's.
    pub fn set_graph(&mut self, graph: Option<StagePermutation>) -> Result<(), Error> {
        match (&mut self.first_attempt, graph) {
            (FirstAttempt::OnGraph(decoder), graph) => decoder.graph = graph,
            (_, None) => {}
            (first_attempt, graph @ Some(_)) => {
                let bp = self.spec.build_bp(&self.code, self.backend)?;
                *first_attempt = FirstAttempt::OnGraph(Box::new(OnGraph { bp, graph }));
            }
        }
        Ok(())
    }

    /// Sets the number of the next frame, on which random graphs depend. Frames count from 0.
    pub fn seek(&mut self, frame: u64) {
        self.next_frame = frame;
    }

    /// The selector of a decoder that retries, which holds what it has learned.
    pub fn selector(&self) -> Option<&Selector> {
        self.retries.as_ref().map(|(_, selector)| selector)
    }

    /// Writes the learner's state, if the decoder has the key `save`.
    pub fn save(&self) -> Result<(), Error> {
        self.selector().map_or(Ok(()), |selector| self.spec.save(selector, &self.code, self.seed))
    }
}

/// Copies the posterior LLRs of one block to the places in the frame at which its bits were sent.
pub(crate) fn spread_posteriors(
    chain: &Chain,
    block: usize,
    of_block: &[f32],
    of_frame: &mut [f32],
) {
    for (place, posterior) in of_frame.iter_mut().enumerate() {
        let in_block = |source: usize| of_block.get(source.checked_sub(block * of_block.len())?);
        *posterior = chain.source_of(place).and_then(in_block).copied().unwrap_or(*posterior);
    }
}

/// The LLRs that a [`Decoder`] takes for whole frames of `received` ones. Only rate matching needs `buffer`.
#[inline]
pub fn decoder_input<'a>(
    chain: &Chain,
    received: &'a [f32],
    buffer: &'a mut Vec<f32>,
) -> &'a [f32] {
    if chain.rate_matching().is_none() {
        return received;
    }
    let blocks = received.len() / chain.coded_len() * chain.blocks();
    buffer.resize(blocks * chain.code().polar().length(), 0.0);
    chain.recover_llrs(received, buffer).expect("the LLRs are whole frames");
    buffer
}
