//! Random frames, in numbered blocks that can be made in any order.

mod link;

use bit_algebra::BitVec;
use modem::{Channel, Link, Scheme};
use polar_codec::decoder_input;
use polar_nr::{Chain, Encoded};
use rand::{Rng, RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};

use crate::experiment::without_rounding_error;
use crate::{Backend, Code, InputError};
pub(crate) use link::{code_at, link};

/// What random numbers are drawn for. Each purpose has its own streams. An ensemble's seed takes 3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Purpose {
    Signal = 0,
    WarmUp = 1,
    NoiseOnly = 2,
    // 3 seeds the ensembles.
    Splitting = 4,
}

/// With the seed, all that a sequence of frames depends on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct StreamKey {
    pub purpose: Purpose,
    pub point: f64,
    pub run: u64,
}

impl StreamKey {
    pub fn words(self) -> [u64; 3] {
        [self.purpose as u64, (self.point + 0.0).to_bits(), self.run]
    }

    fn generator(self, seed: u64, block: u64) -> ChaCha8Rng {
        let [purpose, point, run] = self.words();
        let mut key = [0; 32];
        key.copy_from_slice([seed, purpose, point, run].map(u64::to_le_bytes).as_flattened());
        let mut rng = ChaCha8Rng::from_seed(key);
        rng.set_stream(block);
        rng
    }
}

/// The frames in a block: enough to keep a batch decoder's lanes full, and few enough to stay in cache.
///
/// The frames that a seed gives depend on it.
pub(crate) fn block_frames(chain: &Chain) -> usize {
    let llrs = chain.coded_len().max(chain.code().polar().length()).next_power_of_two();
    ((1 << 17) / llrs).clamp(32, 256)
}

/// The frames that every decoder meets at one point.
#[derive(Clone, Debug)]
pub struct FrameSource {
    code: Code,
    link: Link,
    seed: u64,
    key: StreamKey,
}

/// A block of frames. Keep one and refill it.
#[derive(Clone, Debug, Default)]
pub struct Frames {
    payloads: Vec<BitVec>,
    received: Vec<f32>,
    /// Empty for a code without rate matching.
    recovered: Vec<f32>,
    encoded: Encoded,
}

impl FrameSource {
    /// The frames of an error-rate study with this seed, in BPSK.
    pub fn new(code: &Code, channel: Channel, point: f64, seed: u64) -> Result<Self, InputError> {
        Self::with_scheme(code, channel.into(), point, seed)
    }

    /// The same with any modulation. The LLRs are in the order of the chain's bits, whatever interleaves them.
    pub fn with_scheme(
        code: &Code,
        scheme: Scheme,
        point: f64,
        seed: u64,
    ) -> Result<Self, InputError> {
        let point = without_rounding_error(scheme.channel(), point);
        let key = StreamKey { purpose: Purpose::Signal, point, run: 0 };
        Self::keyed(code, scheme, seed, key, Backend::best())
    }

    pub(crate) fn keyed(
        code: &Code,
        scheme: Scheme,
        seed: u64,
        key: StreamKey,
        backend: Backend,
    ) -> Result<Self, InputError> {
        let link =
            link(code, scheme, key.point)?.with_max_vector_bits(backend.vector_bits() as u32);
        let link = if key.purpose == Purpose::NoiseOnly { link.without_signal() } else { link };
        Ok(Self { code: code_at(code, scheme, key.point)?, link, seed, key })
    }

    /// The code that is sent. It is not the one that was given, if that is designed anew at each point.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// The link that carries the frames.
    pub(crate) fn link(&self) -> &Link {
        &self.link
    }

    /// The random numbers of the splitting run with this number, at the same point.
    pub(crate) fn splitting_generator(&self, run: u64) -> ChaCha8Rng {
        StreamKey { purpose: Purpose::Splitting, ..self.key }.generator(self.seed, run)
    }

    /// Makes the block with this number.
    pub fn fill(&self, block: u64, frames: &mut Frames) {
        self.fill_first(block, block_frames(self.code.chain()), frames);
    }

    /// Makes the first `count` frames of a block.
    pub(crate) fn fill_first(&self, block: u64, count: usize, frames: &mut Frames) {
        let chain = self.code.chain();
        let mut rng = self.key.generator(self.seed, block);
        let Frames { payloads, received, recovered, encoded } = frames;
        payloads.resize_with(count, BitVec::default);
        received.resize(count * chain.coded_len(), 0.0);
        for (payload, llrs) in payloads.iter_mut().zip(received.chunks_mut(chain.coded_len())) {
            if payload.len() != chain.payload_len() {
                payload.reset(chain.payload_len()).expect("a payload is far below the limit");
            }
            payload.edit_words(|words| words.fill_with(|| rng.next_u64()));
            chain.encode_into(payload, encoded).expect("the payload has the chain's length");
            if self.key.purpose == Purpose::NoiseOnly {
                encoded.codeword.edit_words(|words| rng.fill(words));
            }
            self.link.transmit(&encoded.codeword, &mut rng, llrs).expect("one LLR for each bit");
        }
        recovered.clear();
        decoder_input(chain, received, recovered);
    }
}

impl Frames {
    /// What was sent.
    pub fn payloads(&self) -> &[BitVec] {
        &self.payloads
    }

    /// The channel's LLRs, one for each sent bit.
    pub fn received(&self) -> &[f32] {
        &self.received
    }

    /// The decoder's LLRs, with any rate matching undone.
    pub fn llrs(&self) -> &[f32] {
        if self.recovered.is_empty() { &self.received } else { &self.recovered }
    }
}
