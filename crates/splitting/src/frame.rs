//! Everything that decides whether a frame fails.

use std::rc::Rc;

use bit_algebra::BitVec;
use modem::{Link, Noise};
use rand::Rng;

use crate::Codec;

/// What was sent. Frames with the same ancestor share it.
#[derive(Clone, Default)]
pub(crate) struct Sent {
    pub payload: BitVec,
    pub codeword: BitVec,
    /// The real samples of the codeword's symbols.
    pub samples: Vec<f32>,
}

impl Sent {
    /// Encodes and maps a payload. `fill` writes the payload's bits, 64 at a time.
    pub fn send(
        &mut self,
        codec: &mut impl Codec,
        link: &Link,
        fill: impl FnOnce(&mut [u64]),
    ) -> Result<(), modem::Error> {
        self.payload.reset(codec.payload_len()).expect("a payload is far below the limit");
        self.payload.edit_words(fill);
        codec.encode(&self.payload, &mut self.codeword);
        link.map(&self.codeword, &mut self.samples)
    }
}

#[derive(Clone, Default)]
pub(crate) struct Frame {
    pub sent: Rc<Sent>,
    pub noise: Noise,
    /// The seed of the decoder's random choices.
    pub seed: u64,
}

impl Frame {
    /// Draws a new payload and seed, and leaves the noise as it is.
    pub fn draw_payload(&mut self, codec: &mut impl Codec, link: &Link, rng: &mut impl Rng) {
        let sent = Rc::make_mut(&mut self.sent)
            .send(codec, link, |words| words.fill_with(|| rng.next_u64()));
        sent.expect("all codewords have the same length");
        self.draw_seed(rng);
    }

    pub fn draw_seed(&mut self, rng: &mut impl Rng) {
        self.seed = rng.next_u32().into();
    }

    /// [`Clone::clone_from`] without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.sent.clone_from(&other.sent);
        self.noise.samples.clone_from(&other.noise.samples);
        self.seed = other.seed;
    }
}
