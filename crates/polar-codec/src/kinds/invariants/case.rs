//! A random code, and random keys for a kind of decoder.

use std::fmt;
use std::sync::Arc;

use rand::RngExt;
use rand::seq::{IndexedRandom, index};
use rand_chacha::ChaCha8Rng;

use crate::keys::Table;
use crate::kinds::{Kind, KindKey, Settings};
use crate::{Code, DecoderSpec, InputError};

/// The product refuses some draws, such as SC-Flip without a CRC. This many in a row fail the test.
const MAX_REFUSALS: usize = 300;

pub(super) struct Case {
    pub code: Code,
    pub spec: DecoderSpec,
    settings: Arc<dyn Settings>,
    /// The draws that were refused before this one.
    pub refusals: usize,
    code_keys: String,
}

impl Case {
    pub fn draw(kind: &Kind, rng: &mut ChaCha8Rng) -> Self {
        let mut refusals = Vec::new();
        while refusals.len() < MAX_REFUSALS {
            match Self::try_draw(kind, rng) {
                Ok(case) => return Self { refusals: refusals.len(), ..case },
                Err(refusal) => refusals.push(refusal.to_string()),
            }
        }
        panic!("{kind:?} refuses every code that was drawn: {refusals:#?}");
    }

    fn try_draw(kind: &Kind, rng: &mut ChaCha8Rng) -> Result<Self, InputError> {
        let code_keys = if rng.random_ratio(1, 6) { nr_chain(rng) } else { custom_code(rng) };
        let code = Code::parse(&code_keys)?;
        let keys: Vec<String> = kind.keys().iter().filter_map(|key| setting(key, rng)).collect();
        let table = Table::from_decoder_spec(&format!("{}:{}", kind.name(), keys.join(",")))?;
        let spec = DecoderSpec::from_table(&table, &code)?;
        let settings = kind.read(&table, &code)?.settings;
        Ok(Self { code, spec, settings, refusals: 0, code_keys })
    }

    /// Whether the user is warned that even noiseless frames may be reported as failed.
    pub fn may_reject_noiseless_frames(&self) -> bool {
        self.settings.may_miss_dynamic_frozen_bits(&self.code)
    }

    pub fn is_belief_propagation(&self) -> bool {
        self.settings.first_attempt().is_some()
    }

    pub fn simpler_decoders(&self) -> impl Iterator<Item = DecoderSpec> {
        let specs = self.settings.simpler_decoders().into_iter();
        specs.map(|spec| DecoderSpec::parse(&spec, &self.code).unwrap())
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} on {}", self.spec.label(), self.code_keys)
    }
}

/// `key=value` with one of the key's choices, or with a size near its default. `None` leaves it at the default.
fn setting(key: &KindKey, rng: &mut ChaCha8Rng) -> Option<String> {
    let size = key.default.as_ref().and_then(|default| default.parse::<u32>().ok());
    let values = match size {
        Some(size @ 1..) => [size.div_ceil(4), size + 1].map(|size| size.to_string()).to_vec(),
        _ if key.default.as_deref() == Some("off") => vec!["0.9".to_owned()],
        _ => key.choices.clone(),
    };
    let value = values.choose(rng).filter(|_| rng.random_ratio(3, 5))?;
    Some(format!("{}={value}", key.name))
}

fn nr_chain(rng: &mut ChaCha8Rng) -> String {
    let payload = rng.random_range(12..=60);
    let coded = rng.random_range(payload + 26..=4 * payload + 40);
    match rng.random_range(0..12) {
        0 => "nr=bch".to_owned(),
        1..=6 => format!("nr=uci,payload={payload},coded={coded}"),
        _ => format!("nr=dci,payload={payload},coded={coded},rnti={}", rng.random::<u16>()),
    }
}

fn custom_code(rng: &mut ChaCha8Rng) -> String {
    let length: usize = *[8, 16, 32, 32, 64, 64, 64, 128, 128, 128, 256, 512].choose(rng).unwrap();
    let coded = match rng.random_range(0..5) {
        0 => Some(rng.random_range(length / 2 + 1..length)),
        1 => Some(rng.random_range(length + 1..=2 * length + 8)),
        _ => None,
    };
    let room = coded.map_or(length, |coded| coded.min(length));
    let dimension = if rng.random_ratio(1, 10) { room } else { rng.random_range(2..=room) };
    let crcs = [
        (0, "none"),
        (0, "none"),
        (3, "3:0x3"),
        (6, "crc6"),
        (11, "crc11"),
        (16, "crc16"),
        (24, "crc24c"),
        (32, "32:0x04C11DB7"),
    ];
    let fitting = crcs.partition_point(|&(width, _)| width < dimension);
    let (width, crc) = *crcs[..fitting].choose(rng).unwrap();

    let mut keys = format!("length={length},payload={},crc={crc}", dimension - width);
    keys.extend(coded.map(|coded| match (coded < length).then(|| rng.random_range(0..4)) {
        Some(0) => format!(",shortened={coded}-{}", length - 1),
        Some(1) => format!(",punctured=0-{}", length - coded - 1),
        _ => format!(",coded={coded}"),
    }));
    let variants = [
        ("systematic=true", 0.2),
        ("pac=133", 0.2),
        ("bit_reversed=true", 0.1),
        ("payload_order=bit-reversed", 0.1),
    ];
    for (key, chance) in variants {
        keys.extend(rng.random_bool(chance).then(|| format!(",{key}")));
    }
    let construction = match rng.random_range(0..8) {
        0 | 1 => "rm".to_owned(),
        2 => "ga:2".to_owned(),
        3 => "bhattacharyya:0.4".to_owned(),
        4 if length <= 64 => {
            let set = index::sample(rng, length, dimension).into_iter().map(|at| at.to_string());
            format!("set:{}", set.collect::<Vec<_>>().join(","))
        }
        _ => "5g".to_owned(),
    };
    format!("{keys},construction={construction}")
}
