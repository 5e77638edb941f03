//! Decodes frames at the target point, and compares the decisions with what was sent.

use bit_algebra::BitVec;
use modem::Link;

use crate::frame::Frame;
use crate::low_weight::{LowWeightCodeword, LowWeightCodewords};
use crate::{Codec, Decision};

/// What the decoder made of a frame.
#[derive(Clone, Copy)]
pub(crate) struct Outcome<'a> {
    pub bit_errors: usize,
    pub iterations: u64,
    /// The difference between the decoded and the sent codeword, if that is one of the low-weight codewords.
    pub low_weight: Option<&'a LowWeightCodeword>,
    /// Whether importance sampling accounts for this error. It does if the difference is a low-weight codeword, and
    /// the decoded codeword is at least as likely as the sent one.
    pub is_sampled: bool,
}

impl Outcome<'_> {
    /// Whether this is a frame error that importance sampling does not account for.
    pub fn is_left_to_splitting(&self) -> bool {
        self.bit_errors > 0 && !self.is_sampled
    }
}

/// A codec on a link, with the buffers of one run.
pub(crate) struct Trial<'a, C> {
    pub codec: &'a mut C,
    pub link: &'a Link,
    pub low_weight: &'a LowWeightCodewords,
    pub decodings: u64,
    llrs: Vec<f32>,
    seeds: Vec<u64>,
    decisions: Vec<Decision>,
    outcomes: Vec<Outcome<'a>>,
}

impl<'a, C: Codec> Trial<'a, C> {
    pub fn new(codec: &'a mut C, link: &'a Link, low_weight: &'a LowWeightCodewords) -> Self {
        let (decodings, llrs, seeds, decisions, outcomes) = Default::default();
        Self { codec, link, low_weight, decodings, llrs, seeds, decisions, outcomes }
    }

    pub fn outcomes(&mut self, frames: &[Frame]) -> Result<&[Outcome<'a>], C::Error> {
        let coded_len = frames[0].sent.codeword.len();
        self.llrs.resize(frames.len() * coded_len, 0.0);
        for (frame, llrs) in frames.iter().zip(self.llrs.chunks_mut(coded_len)) {
            let received = self.link.receive(&frame.sent.codeword, &frame.noise, llrs);
            received.expect("all codewords have the same length");
        }
        self.seeds.clear();
        self.seeds.extend(frames.iter().map(|frame| frame.seed));
        self.decisions.resize_with(frames.len(), || Decision {
            payload: BitVec::zeros(self.codec.payload_len())
                .expect("a payload is far below the limit"),
            iterations: 0,
        });
        self.codec.decode(&self.llrs, &self.seeds, &mut self.decisions)?;
        self.decodings += frames.len() as u64;

        self.outcomes.clear();
        for (frame, decision) in frames.iter().zip(&mut self.decisions) {
            let wrong_bits = &mut decision.payload;
            wrong_bits.xor(&frame.sent.payload).expect("a decoded payload has the codec's length");
            let (low_weight, bit_errors) = (self.low_weight.find(wrong_bits), wrong_bits.weight());
            // The decoder gets this buffer again, and must not find anything in it about a sent payload.
            wrong_bits.edit_words(|words| words.fill(0));
            self.outcomes.push(Outcome {
                bit_errors,
                iterations: decision.iterations,
                low_weight,
                is_sampled: low_weight
                    .is_some_and(|codeword| self.low_weight.is_at_least_as_likely(codeword, frame)),
            });
        }
        Ok(&self.outcomes)
    }
}
