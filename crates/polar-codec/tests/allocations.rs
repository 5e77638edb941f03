//! Decoding does not allocate after the first frames. This is a program of its own, since it replaces the allocator.

use polar_codec::{Code, DecoderOptions, DecoderSpec, FrameDecoder, FrameEncoder, Kind, Status};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const FRAMES: usize = 100;

/// A CRC with automorphisms, no CRC, a systematic code, and dynamic frozen bits with rate matching.
const CODES: [&str; 4] = [
    "length=64,payload=31,crc=crc11,construction=rm",
    "length=32,payload=16",
    "length=64,payload=40,systematic=true",
    "nr=uci,payload=14,coded=50",
];

/// The kinds that refuse one of those codes, and its index.
const REFUSED: [(&str, usize); 3] = [("sc-flip", 1), ("sc-flip", 2), ("ae-sc", 3)];

/// The kind at its defaults, and with each setting that leads to other code.
fn variants(kind: &Kind) -> Vec<String> {
    let mut specs = vec![kind.name().to_owned()];
    for key in kind.keys() {
        let longer_list = (key.name == "list").then(|| "32".to_owned());
        let values = key.choices.iter().chain(&longer_list);
        let values = values.filter(|&value| Some(value) != key.default.as_ref());
        specs.extend(values.map(|value| format!("{}:{}={value}", kind.name(), key.name)));
    }
    specs
}

#[test]
fn the_counter_sees_a_code_being_built() {
    assert!(allocation_counter::measure(|| drop(Code::parse(CODES[0]))).count_total > 0);
}

#[test]
fn no_kind_allocates_while_it_decodes() {
    let codes = CODES.map(|code| Code::parse(code).unwrap());
    let mut faults = Vec::new();
    for kind in Kind::all() {
        for (index, code) in codes.iter().enumerate() {
            if REFUSED.contains(&(kind.name(), index)) {
                assert!(DecoderSpec::parse(kind.name(), code).is_err(), "{kind:?} takes {code}");
                continue;
            }
            for spec in variants(kind) {
                if let count @ 1.. = allocations(code, &DecoderSpec::parse(&spec, code).unwrap()) {
                    faults.push(format!("{spec} on the {code}: {count}"));
                }
            }
        }
    }
    assert!(faults.is_empty(), "allocations:\n{}", faults.join("\n"));
}

/// Those of a batch and of single frames, after as many other frames.
fn allocations(code: &Code, spec: &DecoderSpec) -> u64 {
    let (payload_len, coded_len) = (code.chain().payload_len(), code.chain().coded_len());
    let mut decoder = FrameDecoder::new(code, spec, &DecoderOptions::default()).unwrap();
    let (mut payloads, mut statuses) = (vec![0; FRAMES * payload_len], [Status::Ok; FRAMES]);
    let mut decode = |llrs: &[f32]| {
        decoder.decode(llrs, &mut payloads, &mut statuses).unwrap();
        for frame in llrs.chunks(coded_len).take(FRAMES / 4) {
            decoder.decode(frame, &mut payloads[..payload_len], &mut statuses[..1]).unwrap();
        }
    };
    let [first, later] = [1, 2].map(|seed| noisy_frames(code, seed));
    decode(&first);
    allocation_counter::measure(|| decode(&later)).count_total
}

/// From clean frames to hopeless ones, so that a decoder takes all its steps. Some have erasures.
fn noisy_frames(code: &Code, seed: u64) -> Vec<f32> {
    let (mut rng, chain) = (ChaCha8Rng::seed_from_u64(seed), code.chain());
    let payloads: Vec<u8> =
        (0..FRAMES * chain.payload_len()).map(|_| rng.random_range(0..2)).collect();
    let mut words = vec![0; FRAMES * chain.coded_len()];
    FrameEncoder::new(code).encode(&payloads, &mut words).unwrap();
    let llr = |(index, &bit): (usize, &u8)| {
        let frame = index / chain.coded_len();
        let noise = (1 + frame % 7) as f32 * rng.random_range(-1.0..1.0);
        let is_erased = frame.is_multiple_of(5) && rng.random_bool(0.4);
        if is_erased { 0.0 } else { 2.0 - 4.0 * f32::from(bit) + noise }
    };
    words.iter().enumerate().map(llr).collect()
}
