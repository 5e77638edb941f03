//! From received LLRs to payloads.

use bp_ensemble::{Ensemble, Selector};
use cabp::Backend;
use polar_code::{BitVec, Decoded, Decoder, StagePermutation, Status, check_frames};
use polar_nr::Chain;

use crate::files::check_writable;
use crate::on_graph::OnGraph;
use crate::sizes::{expect_room, whole_frames};
use crate::{Code, DecoderSpec, Error, InputError, bits};

/// The LLRs that are decoded at a time: enough to keep a batch decoder's lanes full, and few enough to stay in cache.
const BATCH_LLRS: usize = 1 << 17;

/// How a [`FrameDecoder`] starts.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DecoderOptions {
    /// The seed of its random choices: 1.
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

/// One frame's result.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DecodedPayload {
    /// The payload bits.
    pub payload: BitVec,
    /// How far they can be trusted: the worst status of the frame's blocks.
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

    /// Becomes `source`, and keeps its own buffer.
    #[inline]
    pub fn copy_from(&mut self, source: &Self) {
        self.payload.clone_from(&source.payload);
        (self.status, self.iterations) = (source.status, source.iterations);
        self.rnti = source.rnti;
    }

    #[inline]
    fn join(&mut self, chain: &Chain, blocks: &[Decoded]) -> Result<(), Error> {
        self.status = chain.payload_into(blocks, &mut self.payload).map_err(Error::decoder)?;
        self.iterations = blocks.iter().map(|block| block.iterations).fold(0, u32::saturating_add);
        self.rnti = chain.rnti_of(&blocks[0]);
        Ok(())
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
    core: Core,
    /// A batch's LLRs with the rate matching undone, and its decoded blocks.
    recovered: Vec<f32>,
    blocks: Vec<Decoded>,
    /// One frame's posterior LLRs before rate matching.
    posteriors: Vec<f32>,
    frame: DecodedPayload,
}

enum Core {
    Plain(Box<dyn Decoder>),
    Ensemble(Box<Ensemble>),
    OnGraph(Box<OnGraph>),
}

impl Core {
    #[inline]
    fn decoder(&mut self) -> &mut dyn Decoder {
        match self {
            Self::Plain(decoder) => &mut **decoder,
            Self::Ensemble(ensemble) => &mut **ensemble,
            Self::OnGraph(decoder) => &mut **decoder,
        }
    }
}

impl FrameDecoder {
    /// Builds the decoder. A warm-up needs a simulator, so it refuses one unless the options hold its result.
    pub fn new(code: &Code, spec: &DecoderSpec, options: &DecoderOptions) -> Result<Self, Error> {
        let DecoderOptions { seed, backend, .. } = *options;
        let Some(ensemble) = spec.ensemble() else {
            return Self::first_attempts(code, spec, backend);
        };
        spec.check_code(code)?;
        ensemble.save_path().map_or(Ok(()), check_writable)?;
        let selector = match &options.selector {
            Some(selector) => selector.clone(),
            None if ensemble.warm_up().is_none() => ensemble.selector(code, (seed, 0), None)?,
            None => {
                let fix = "train with `polarlab sim` and save=FILE, and replace warmup_steps by load=FILE";
                let refusal = InputError::new(format!("a warm-up needs the simulator: {fix}"));
                return Err(refusal.at(spec.label()).into());
            }
        };
        let core = Core::Ensemble(Box::new(ensemble.whole(code, selector, backend)?));
        Ok(Self { seed, ..Self::with_core(code, spec, backend, core) })
    }

    /// A decoder that makes no retries on permuted graphs, so that threads can spare a learner the frames that pass.
    pub fn first_attempts(
        code: &Code,
        spec: &DecoderSpec,
        backend: Backend,
    ) -> Result<Self, Error> {
        spec.check_code(code)?;
        Ok(Self::with_core(code, spec, backend, Core::Plain(spec.build(code, backend)?)))
    }

    /// Takes all the memory that decoding will need.
    fn with_core(code: &Code, spec: &DecoderSpec, backend: Backend, core: Core) -> Self {
        let chain = code.chain();
        let polar = chain.code().polar();
        let blocks = (BATCH_LLRS / polar.length()).clamp(32, 256);
        // A systematic payload is read from a codeword that is built behind it, from a word boundary on.
        let payload = (0..2 * polar.length().next_multiple_of(64)).map(|_| false).collect();
        Self {
            code: code.clone(),
            spec: spec.clone(),
            seed: 0,
            backend,
            core,
            recovered: Vec::with_capacity(blocks * polar.length()),
            blocks: vec![Decoded::for_code(polar); blocks],
            posteriors: vec![0.0; chain.blocks() * polar.length()],
            frame: DecodedPayload { payload, ..DecodedPayload::default() },
        }
    }

    /// Its code.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// The frames in so many LLRs. It refuses a part of a frame, and payload bits for another number of frames.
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
        let (chain, decoder) = (self.code.chain(), self.core.decoder());
        let frames = whole_frames(llrs.len(), chain.coded_len(), "LLRs")?;
        let check = || check_frames(llrs, chain.coded_len(), frames);
        // A decoder looks for NaN itself, but a learner must not learn from a call that is refused.
        if decoder.has_memory() {
            check()?;
        }
        let batch_frames = self.blocks.len() / chain.blocks();
        for (batch, received) in llrs.chunks(batch_frames * chain.coded_len()).enumerate() {
            let input = decoder_input(chain, received, &mut self.recovered);
            let blocks = &mut self.blocks[..received.len() / chain.coded_len() * chain.blocks()];
            let decoded = match blocks {
                [block] => decoder.decode(input, block),
                _ => decoder.decode_batch(input, blocks),
            };
            // The caller's LLRs give a NaN its true place.
            decoded.or_else(|cause| check().and(Err(cause)))?;
            for (index, blocks) in (batch * batch_frames..).zip(blocks.chunks(chain.blocks())) {
                self.frame.join(chain, blocks)?;
                each(index, &self.frame);
            }
        }
        Ok(())
    }

    /// [`decode_each`](Self::decode_each), which also writes the posterior LLR of each bit that was sent.
    ///
    /// The copies of a repeated bit all get the same one. A decoder without soft output refuses.
    pub fn decode_soft_each(
        &mut self,
        llrs: &[f32],
        posteriors: &mut [f32],
        mut each: impl FnMut(usize, &DecodedPayload),
    ) -> Result<(), Error> {
        let (chain, decoder) = (self.code.chain(), self.core.decoder());
        let (coded_len, length) = (chain.coded_len(), chain.code().polar().length());
        let frames = whole_frames(llrs.len(), coded_len, "LLRs")?;
        expect_room(posteriors.len(), frames, coded_len, "posterior LLRs")?;
        check_frames(llrs, coded_len, frames)?;
        let blocks = &mut self.blocks[..chain.blocks()];
        let frames = llrs.chunks(coded_len).zip(posteriors.chunks_mut(coded_len));
        for (index, (received, posteriors)) in frames.enumerate() {
            let inputs = decoder_input(chain, received, &mut self.recovered).chunks(length);
            let outputs = blocks.iter_mut().zip(self.posteriors.chunks_mut(length));
            for (input, (block, soft)) in inputs.zip(outputs) {
                decoder.decode_soft(input, block, soft)?;
            }
            for (place, (posterior, &llr)) in posteriors.iter_mut().zip(received).enumerate() {
                *posterior = chain.source_of(place).map_or(llr, |source| self.posteriors[source]);
            }
            self.frame.join(chain, blocks)?;
            each(index, &self.frame);
        }
        Ok(())
    }

    /// Has `bp` or `cabp` decode on a permuted factor graph from now on, or with `None` on the original one again.
    ///
    /// Other kinds refuse a graph. Decoding refuses one that has another number of stages than the code.
    pub fn set_graph(&mut self, graph: Option<StagePermutation>) -> Result<(), Error> {
        match (&mut self.core, graph) {
            (Core::OnGraph(decoder), graph) => decoder.graph = graph,
            (_, None) => {}
            (core, graph @ Some(_)) => {
                let bp = self.spec.build_bp(&self.code, self.backend)?;
                *core = Core::OnGraph(Box::new(OnGraph { bp, graph }));
            }
        }
        Ok(())
    }

    /// Sets the number of the next frame, on which random graphs depend. Frames count from 0.
    pub fn seek(&mut self, frame: u64) {
        if let Core::Ensemble(ensemble) = &mut self.core {
            ensemble.seek(frame * self.code.chain().blocks() as u64);
        }
    }

    /// An ensemble's selector, which holds what it has learned.
    pub fn selector(&self) -> Option<&Selector> {
        match &self.core {
            Core::Ensemble(ensemble) => Some(ensemble.selector()),
            Core::Plain(_) | Core::OnGraph(_) => None,
        }
    }

    /// Writes the learner's state, if the decoder has the key `save`.
    pub fn save(&self) -> Result<(), Error> {
        match self.spec.ensemble().zip(self.selector()) {
            Some((ensemble, selector)) => ensemble.save(selector, &self.code, self.seed),
            None => Ok(()),
        }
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
