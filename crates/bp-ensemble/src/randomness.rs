//! Random streams that are derived from the seed, a purpose and an index, so that no generator's state has to be saved.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// What a stream of random numbers is for. Changing these values would change the results of every seed.
#[derive(Clone, Copy, Debug)]
pub(crate) enum RandomStream {
    /// RP-CABP's graphs, by frame.
    FrameGraphs = 1,
    /// The actions, or a ranked learner's first list.
    Start = 2,
    /// A policy's own randomness, by step.
    Step = 3,
}

impl RandomStream {
    pub fn rng(self, seed: u64, index: u64) -> ChaCha8Rng {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        key[8..16].copy_from_slice(&index.to_le_bytes());
        key[16] = self as u8;
        // Keeps these streams apart from those that a caller draws from the same seed.
        key[24..].copy_from_slice(b"ensemble");
        ChaCha8Rng::from_seed(key)
    }
}
