//! Random frames of a code, and what a decoder makes of them.

use std::fmt;

use modem::{BitVec, Channel, Link, Scheme};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::events::Outcome;
use crate::{Code, DecoderOptions, DecoderSpec, FrameDecoder};

/// A sample has about this many LLRs, so that a long code does not take much longer than a short one.
const SAMPLE_LLRS: usize = 1 << 14;

#[derive(Clone)]
pub(super) struct Frames<'a> {
    code: &'a Code,
    payloads: Vec<BitVec>,
    /// For each sent bit, the sign of a correct LLR.
    signs: Vec<f32>,
    llrs: Vec<f32>,
    channel: String,
}

impl<'a> Frames<'a> {
    pub fn noiseless(code: &'a Code, size: f32, rng: &mut ChaCha8Rng) -> Self {
        let clean = Link::new(Channel::Bec, 0.0, 1.0).unwrap();
        Self::sent(code, &clean, 8, rng).changed(|_, _, sign| sign * size)
    }

    /// Frames at a point where SC loses about a third, so that decoders have errors to compare.
    pub fn noisy(code: &'a Code, scheme: Scheme, rng: &mut ChaCha8Rng) -> Self {
        Self::where_sc_loses(1.0 / 3.0, 1, code, scheme, rng)
    }

    /// Frames that can still be decoded once some of their bits are erased.
    pub fn mildly_noisy(code: &'a Code, scheme: Scheme, rng: &mut ChaCha8Rng) -> Self {
        Self::where_sc_loses(0.02, 1, code, scheme, rng)
    }

    /// Frames at a point where SC's FER is about `fer`. There are `size_factor` times as many as in a usual sample.
    pub fn where_sc_loses(
        fer: f64,
        size_factor: usize,
        code: &'a Code,
        scheme: Scheme,
        rng: &mut ChaCha8Rng,
    ) -> Self {
        let (mut clean, mut hopeless) = match scheme.channel() {
            Channel::Bsc => (0.0, 0.5),
            Channel::Bec => (0.0, 1.0),
            _ => (40.0, -8.0),
        };
        let link = |point| Link::new(scheme, point, code.chain().rate()).unwrap();
        let sc = DecoderSpec::parse("sc", code).unwrap();
        for _ in 0..8 {
            let middle = (clean + hopeless) / 2.0;
            let outcomes = Self::sent(code, &link(middle), 100, rng).decode(&sc);
            let errors = outcomes.iter().filter(|outcome| outcome.is_wrong).count();
            *if errors as f64 > fer * 100.0 { &mut hopeless } else { &mut clean } = middle;
        }
        let count = size_factor * (SAMPLE_LLRS / code.chain().coded_len()).clamp(64, 256);
        let channel =
            format!("on {} with {} at {hopeless:.3}", scheme.channel(), scheme.modulation());
        Self { channel, ..Self::sent(code, &link(hopeless), count, rng) }
    }

    fn sent(code: &'a Code, link: &Link, count: usize, rng: &mut ChaCha8Rng) -> Self {
        let chain = code.chain();
        let (mut payloads, mut signs) = (Vec::new(), Vec::new());
        let mut llrs = vec![0.0; count * chain.coded_len()];
        for llrs in llrs.chunks_mut(chain.coded_len()) {
            let payload = (0..chain.payload_len()).map(|_| rng.random::<bool>()).collect();
            let codeword = chain.encode(&payload).unwrap();
            link.transmit(&codeword, rng, llrs).unwrap();
            signs.extend(codeword.iter().map(|one| if one { -1.0 } else { 1.0 }));
            payloads.push(payload);
        }
        Self { code, payloads, signs, llrs, channel: String::new() }
    }

    /// The same frames with other LLRs, each made from its place in the frame, its value and the correct sign.
    pub fn changed(&self, mut change: impl FnMut(usize, f32, f32) -> f32) -> Self {
        let places = (0..self.code.chain().coded_len()).cycle();
        let old = places.zip(&self.llrs).zip(&self.signs);
        let llrs = old.map(|((place, &llr), &sign)| change(place, llr, sign)).collect();
        Self { llrs, ..self.clone() }
    }

    /// Each call builds a new decoder, so that a learner always starts from the same state.
    pub fn decode(&self, spec: &DecoderSpec) -> Vec<Outcome> {
        let mut decoder = FrameDecoder::new(self.code, spec, &DecoderOptions::default()).unwrap();
        let mut outcomes = Vec::new();
        let decoded = decoder.decode_each(&self.llrs, |index, frame| {
            let is_wrong = frame.payload != self.payloads[index];
            outcomes.push(Outcome { is_wrong, status: frame.status });
        });
        decoded.unwrap();
        outcomes
    }
}

impl fmt::Display for Frames<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.channel)
    }
}
