//! The keys of a code. Each is declared once, here: its help, how it is read, and how saved files record it.

use polar_nr::{Chain, Parameter};

use super::described::digest_of_positions;
use super::key::{CodeKey, Scope};
use super::{outer, unsent};
use crate::InputError;
use crate::keys::{Entry, Key};

/// The keys, in the order in which help lists them and in which they are read.
pub(super) const KEYS: &[CodeKey] = &[
    CodeKey::new(Key::new("length", "N", "Length of the polar code, a power of two"))
        .scope(Scope::ChosenBy5g)
        .blamed_for(Parameter::Length),
    CodeKey::new(Key::new("payload", "A", "Payload bits in a frame"))
        .scope(Scope::AnyCode)
        .blamed_for(Parameter::Payload),
    CodeKey::new(Key::new(
        "crc",
        "CRC",
        "none (the default), crc6, crc11, crc16, crc24a, crc24b, crc24c, \
         or WIDTH:0xPOLY without the leading 1, as in 8:0xD5",
    ))
    .scope(Scope::ChosenBy5g)
    .read(|code, entry| outer::read_crc(entry).map(|crc| code.crc = crc))
    .saved(|code, _| Some(code.crc.as_ref().map_or("none".to_owned(), ToString::to_string))),
    CodeKey::new(Key::new(
        "coded",
        "E",
        "Bits sent, after 5G rate matching and its sub-block interleaver",
    ))
    .scope(Scope::AnyCode)
    .read(|code, entry| entry.integer().map(|bits| code.coded_len = Some(bits)))
    .blamed_for(Parameter::Coded),
    CodeKey::new(Key::new(
        "shortened",
        "POSITIONS",
        "In place of 5G rate matching, the codeword's bits that are zero and not sent, as in 48-63",
    ))
    .with_commas()
    .read(|code, entry| unsent::read(entry, code.length).map(|bits| code.shortened = bits))
    .saved(|code, _| digest_unless_empty(code.shortened.clone()))
    .adjective("shortened")
    .blamed_for(Parameter::UnsentBits),
    CodeKey::new(Key::new(
        "punctured",
        "POSITIONS",
        "In place of 5G rate matching, the codeword's bits that are unknown and not sent, as in 0-11,16",
    ))
    .with_commas()
    .read(|code, entry| unsent::read(entry, code.length).map(|bits| code.punctured = bits))
    .saved(|code, _| digest_unless_empty(code.punctured.clone()))
    .adjective("punctured")
    .blamed_for(Parameter::UnsentBits),
    CodeKey::new(Key::new(
        "construction",
        "KIND",
        "5g (the default), rm, ga:DESIGN_EBN0_DB, bhattacharyya:ERASURE_PROBABILITY, \
         set:INFORMATION_POSITIONS or file:PATH. With no value, ga and bhattacharyya are designed anew at each point",
    ))
    .scope(Scope::ChosenBy5g)
    .with_commas()
    .blamed_for(Parameter::Construction),
    CodeKey::new(Key::new(
        "frozen_holds",
        "WHAT",
        "What file:PATH lists, where that is in doubt: frozen, information, worst-first, best-first, \
         reliabilities or error-rates",
    ))
    .scope(Scope::FrozenFile),
    CodeKey::new(Key::new("frozen_base", "0|1", "The number of that file's first position"))
        .scope(Scope::FrozenFile),
    CodeKey::new(Key::new(
        "frozen_order",
        "ORDER",
        "The order of its indices' bits: natural or bit-reversed",
    ))
    .scope(Scope::FrozenFile),
    CodeKey::new(Key::new(
        "frozen_direction",
        "DIRECTION",
        "Where its mask or its values have position 0: ascending for first, or descending for last, as in Verilog",
    ))
    .scope(Scope::FrozenFile),
    CodeKey::new(Key::new(
        "frozen_variable",
        "NAME",
        "Its array, if it is a .npz, .mat or Octave file with several",
    ))
    .scope(Scope::FrozenFile),
    CodeKey::new(Key::switch(
        "systematic",
        "Put the payload and its CRC on the codeword's information set",
    ))
    .read(|code, entry| entry.boolean().map(|is_on| code.systematic = is_on))
    .saved(|code, _| code.systematic.then(|| "true".to_owned()))
    .adjective("systematic")
    .blamed_for(Parameter::Systematic),
    CodeKey::new(Key::switch("bit_reversed", "Send the codeword in bit-reversed order"))
        .read(|code, entry| entry.boolean().map(|is_on| code.bit_reversed = is_on))
        .saved(|code, _| code.bit_reversed.then(|| "true".to_owned()))
        .adjective("bit-reversed")
        .blamed_for(Parameter::BitReversed),
    CodeKey::new(Key::new(
        "payload_order",
        "ORDER",
        "The order of indices in which the payload and its CRC fill the information set: \
         natural (the default) or bit-reversed",
    ))
    .read(|code, entry| is_bit_reversed(entry).map(|is_on| code.bit_reversed_payload = is_on))
    .saved(|code, _| code.bit_reversed_payload.then(|| "bit-reversed".to_owned())),
    CodeKey::new(Key::new(
        "pac",
        "OCTAL",
        "A PAC code's convolution, as in 133 or 0b1011011 for the taps 1,0,1,1,0,1,1",
    ))
    .with_commas()
    .read(|code, entry| outer::read_pac(entry).map(|convolution| code.pac = convolution))
    .saved(|code, _| code.pac.map(|convolution| convolution.to_string()))
    .blamed_for(Parameter::Pac),
    CodeKey::new(Key::new(
        "dynamic_frozen_bits",
        "SUMS",
        "Frozen bits that are sums of earlier ones, as in \"9:7 12:7+11\" for u9 = u7 and u12 = u7 + u11",
    ))
    .read(|code, entry| outer::read_sums(entry).map(|sums| code.dynamic_frozen_bits = sums))
    .saved(|_, chain| digest_of_dynamic_frozen_bits(chain))
    .blamed_for(Parameter::DynamicFrozenBits),
    CodeKey::new(Key::new(
        "nr",
        "CHAIN",
        "A whole 5G chain, which chooses the length, CRC and construction: uci, dci or bch",
    ))
    .scope(Scope::AnyCode),
    CodeKey::new(Key::new(
        "rnti",
        "R",
        "The RNTI that masks a DCI's CRC. To decode, also R1,R2,... or any",
    ))
    .scope(Scope::Dci)
    .with_commas()
    .blamed_for(Parameter::Rnti),
];

/// Reads an order of indices.
pub(super) fn is_bit_reversed(entry: &Entry) -> Result<bool, InputError> {
    Ok(entry.choice(&["natural", "bit-reversed"])? == "bit-reversed")
}

fn digest_unless_empty(positions: Vec<usize>) -> Option<String> {
    (!positions.is_empty()).then(|| digest_of_positions(positions.into_iter()))
}

fn digest_of_dynamic_frozen_bits(chain: &Chain) -> Option<String> {
    let code = chain.code();
    let checks = &code.checks().matrix().rows()[..code.dynamic_frozen_bits()];
    // No bit has the index K, so K marks the end of each check.
    digest_unless_empty(checks.iter().flat_map(|check| check.ones().chain([check.len()])).collect())
}
