//! A chain with its name and the keys that saved files record.

use polar_code::BitVec;
use polar_nr::Chain;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::keys::{Keys, digest};

/// Two encoders that differ agree on this many random payloads with a probability of at most 2^-32.
const PROBE_PAYLOADS: usize = 32;

#[derive(Debug, PartialEq)]
pub(super) struct Described {
    pub chain: Chain,
    pub keys: Keys,
    pub name: String,
}

impl Described {
    /// The saved keys are the sizes and the frozen set, which every code has, and `further_keys`.
    pub fn new(
        chain: Chain,
        name: String,
        further_keys: impl IntoIterator<Item = (&'static str, String)>,
    ) -> Self {
        let polar = chain.code().polar();
        let keys = [
            ("length", polar.length().to_string()),
            ("payload", chain.payload_len().to_string()),
            ("coded", chain.coded_len().to_string()),
            ("frozen_set", digest_of_positions(polar.frozen())),
        ];
        let keys = keys.into_iter().chain(further_keys).map(|(key, value)| (key.to_owned(), value));
        Self { keys: keys.collect(), chain, name }
    }

    /// A chain that no keys describe is recognised by its codewords for fixed random payloads.
    pub fn of_any_chain(chain: Chain, name: String) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        let probes = (0..PROBE_PAYLOADS).flat_map(|_| {
            let payload: BitVec = (0..chain.payload_len()).map(|_| rng.random::<bool>()).collect();
            // A blind DCI has no codewords.
            chain.encode(&payload).unwrap_or_default().words().to_vec()
        });
        let keys = [
            ("codewords", digest(probes.flat_map(u64::to_le_bytes))),
            ("dynamic_frozen_bits", chain.code().dynamic_frozen_bits().to_string()),
        ];
        Self::new(chain, name, keys)
    }
}

pub(super) fn digest_of_positions(positions: impl Iterator<Item = usize>) -> String {
    digest(positions.flat_map(|position| (position as u32).to_le_bytes()))
}
