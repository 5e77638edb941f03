//! Runs of splitting on one thread, for the curves that share a first attempt.

use std::sync::atomic::AtomicBool;

use bit_algebra::BitVec;
use bp_ensemble::Selector;
use code_bounds::{Search, Word};
use polar_codec::{Retry, decoder_input};
use polar_nr::{Chain, Encoded};
use splitting::{Codec, Decision, Estimator, Run};

use super::abandoned::Abandoned;
use super::pace::Pace;
use crate::plan::{CurvePointId, Plan};
use crate::verdict::decoder_error;
use crate::{Code, Decoded, Decoder, Error, InputError, Status};

/// The most low-weight codewords that are sampled directly. Errors to further ones are left to splitting.
const MAX_CODEWORDS: usize = 1024;

pub(super) struct Splitter {
    first_attempt: Box<dyn Decoder>,
    low_weight_payloads: Vec<BitVec>,
}

impl Splitter {
    pub fn new(plan: &Plan, id: CurvePointId) -> Result<Self, Error> {
        let (spec, code) = (plan.spec(id), plan.code(id));
        let first_attempt = spec.build(code, plan.backend)?;
        if first_attempt.has_memory() {
            return Err(InputError::new(format!(
                "{} has memory, but splitting needs a frame's result to depend on that frame alone: \
                 freeze the decoder, or use the method count",
                spec.label()
            ))
            .into());
        }
        Ok(Self { first_attempt, low_weight_payloads: low_weight_payloads(code) })
    }

    /// Performs a run. A decoder that learns is frozen on the best graphs of `learner`, or else on those it starts with.
    pub fn run(
        &mut self,
        plan: &Plan,
        id: CurvePointId,
        number: u64,
        learner: Option<Selector>,
        halt: &AtomicBool,
    ) -> Result<Run, Abandoned> {
        let source = &plan.streams[plan.curve_points[id].stream].source;
        let (code, spec, mut retries) = (source.code(), plan.spec(id), None);
        if spec.retries() {
            let selector = learner.map_or_else(|| plan.selector(id, None), Ok)?;
            retries = Some((Retry::new(code, spec, plan.backend)?, selector.frozen()));
        }
        let (first_attempt, pace) = (&mut *self.first_attempt, Pace::new(spec));
        let (encoded, llrs, blocks) = Default::default();
        let codec = PolarCodec { code, first_attempt, retries, pace, halt, encoded, llrs, blocks };
        let estimator = Estimator::new(codec, source.link(), &self.low_weight_payloads);
        estimator.map_err(InputError::new)?.run(number, source.splitting_generator(number))
    }
}

/// A code and a decoder, as splitting sees them.
struct PolarCodec<'a> {
    code: &'a Code,
    first_attempt: &'a mut dyn Decoder,
    retries: Option<(Retry, Selector)>,
    pace: Pace,
    halt: &'a AtomicBool,
    encoded: Encoded,
    llrs: Vec<f32>,
    blocks: Vec<Decoded>,
}

impl Codec for PolarCodec<'_> {
    type Error = Abandoned;

    fn payload_len(&self) -> usize {
        self.code.chain().payload_len()
    }

    fn encode(&mut self, payload: &BitVec, codeword: &mut BitVec) {
        let encoded = self.code.chain().encode_into(payload, &mut self.encoded);
        encoded.expect("the payload has the chain's length");
        codeword.clone_from(&self.encoded.codeword);
    }

    fn decode(
        &mut self,
        received: &[f32],
        seeds: &[u64],
        decisions: &mut [Decision],
    ) -> Result<(), Abandoned> {
        let chain = self.code.chain();
        let llrs = decoder_input(chain, received, &mut self.llrs);
        self.blocks.resize_with(decisions.len() * chain.blocks(), Decoded::default);
        self.pace.decode(self.first_attempt, self.code, llrs, &mut self.blocks, self.halt)?;
        let frames = received.chunks(chain.coded_len()).zip(self.blocks.chunks_mut(chain.blocks()));
        for ((received, blocks), (&seed, decision)) in frames.zip(seeds.iter().zip(decisions)) {
            if let Some((retry, selector)) = &mut self.retries {
                Abandoned::check(self.halt)?;
                retry.decode(selector, seed, received, blocks)?;
            }
            chain.payload_into(blocks, &mut decision.payload).map_err(decoder_error)?;
            decision.iterations = blocks.iter().map(|block| u64::from(block.iterations)).sum();
        }
        Ok(())
    }
}

/// The payloads of the low-weight codewords that a short search finds. A code that is too long to search has none.
fn low_weight_payloads(code: &Code) -> Vec<BitVec> {
    let (chain, mut zero) = (code.chain(), Encoded::default());
    let Ok(spectrum) = code.spectrum(&Search::quick(MAX_CODEWORDS)) else { return Vec::new() };
    let zeros = std::iter::repeat_n(false, chain.payload_len()).collect();
    chain.encode_into(&zeros, &mut zero).expect("the payload has the chain's length");
    let places = spectrum
        .words()
        .iter()
        .flat_map(|word| (0..chain.blocks()).map(move |block| (word, block)));
    places.filter_map(|(word, block)| payload_of(chain, &zero, word, block)).collect()
}

/// The payload whose blocks differ from those of the zero payload by `word` in one block, if there is one.
fn payload_of(chain: &Chain, zero: &Encoded, word: &Word, block: usize) -> Option<BitVec> {
    let mut blocks = vec![Decoded::default(); chain.blocks()];
    for (decoded, encoded) in blocks.iter_mut().zip(zero.blocks()) {
        (decoded.bits, decoded.status) = (encoded.bits.clone(), Status::Ok);
    }
    blocks[block].bits.xor(&word.bits).ok()?;
    let mut payload = BitVec::default();
    (chain.payload_into(&blocks, &mut payload).ok()? == Status::Ok).then_some(payload)
}
