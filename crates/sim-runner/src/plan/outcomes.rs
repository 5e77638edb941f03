//! What a decoder made of a stretch of frames.

use bit_algebra::BitVec;
use serde::{Deserialize, Serialize};

use crate::verdict::Verdict;

/// Consecutive frames, with enough detail to stop counting at any of them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct FrameOutcomes {
    pub first: u64,
    /// One for each frame.
    pub iterations: Vec<u32>,
    /// The frames that were wrong or failed, in order.
    pub events: Vec<Event>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Event {
    pub frame: u64,
    pub verdict: Verdict,
    /// Kept where a first attempt failed and a decoder will retry the frame.
    pub failure: Option<Box<Failure>>,
}

/// All that a decoder needs to retry a frame, and that the simulator needs to count the result.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Failure {
    pub sent: Bits,
    pub received: Vec<f32>,
    /// Each block's bits after the first attempt, and whether they passed.
    pub blocks: Vec<(Bits, bool)>,
}

/// A [`BitVec`] that can travel between ranks.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(into = "(usize, Vec<u64>)", from = "(usize, Vec<u64>)")]
pub(crate) struct Bits(pub BitVec);

impl From<Bits> for (usize, Vec<u64>) {
    fn from(Bits(bits): Bits) -> Self {
        (bits.len(), bits.words().to_vec())
    }
}

impl From<(usize, Vec<u64>)> for Bits {
    fn from((len, words): (usize, Vec<u64>)) -> Self {
        let mut bits = BitVec::default();
        words.into_iter().for_each(|word| bits.push_word(word, len - bits.len()));
        Self(bits)
    }
}

impl FrameOutcomes {
    /// The frame after its last.
    pub fn end(&self) -> u64 {
        self.first + self.iterations.len() as u64
    }
}
