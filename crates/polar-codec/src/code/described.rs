//! A chain with its name and the keys that saved files record.

use polar_code::BitVec;
use polar_nr::{Chain, Parameter};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::outer::unless_none;
use crate::InputError;
use crate::keys::{Keys, Table, digest};

/// Two encoders that differ agree on this many random payloads with a probability of at most 2^-32.
const PROBE_PAYLOADS: usize = 32;

#[derive(Debug, PartialEq)]
pub(super) struct Described {
    pub chain: Chain,
    pub keys: Keys,
    pub name: String,
}

impl Described {
    /// A key that came after the first release must be left out of `own_keys` at its default, or saved runs and learners
    /// would no longer match.
    pub fn new(
        chain: Chain,
        name: String,
        own_keys: impl IntoIterator<Item = (&'static str, String)>,
    ) -> Self {
        let polar = chain.code().polar();
        let keys = [
            ("length", polar.length().to_string()),
            ("payload", chain.payload_len().to_string()),
            ("coded", chain.coded_len().to_string()),
            ("frozen_set", digest_of_positions(polar.frozen())),
        ];
        let keys = keys.into_iter().chain(own_keys).map(|(key, value)| (key.to_owned(), value));
        Self { keys: keys.collect(), chain, name }
    }

    /// For a chain that no keys describe.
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

/// Places an error at the key that caused it.
pub(super) fn blame(table: &Table, error: &polar_nr::Error) -> InputError {
    let unsent = || {
        let mut entries = ["shortened", "punctured"].into_iter().filter_map(|key| table.get(key));
        entries.find(|entry| matches!(unless_none(entry), Ok(Some(_))))
    };
    let entry = match error.parameter() {
        Parameter::Length => table.get("length"),
        Parameter::Payload => table.get("payload"),
        Parameter::Coded => table.get("coded").or_else(unsent),
        Parameter::UnsentBits => unsent(),
        Parameter::Systematic => table.get("systematic"),
        Parameter::BitReversed => table.get("bit_reversed"),
        Parameter::Pac => table.get("pac"),
        Parameter::DynamicFrozenBits => table.get("dynamic_frozen_bits"),
        Parameter::Rnti => table.get("rnti"),
        _ => table.get("construction").or(table.get("length")),
    };
    entry.map_or_else(|| table.error(error), |entry| entry.error(error))
}
