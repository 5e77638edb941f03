//! The keys of a code that no standard fixes.

use polar_code::MAX_LENGTH;
use polar_nr::{Chain, ChainSettings};

use super::construction;
use super::described::Described;
use super::design::Design;
use super::key::{Scope, blame, forbid};
use super::keys::KEYS;
use crate::InputError;
use crate::keys::{Syntax, Table};

/// The 5G sequence ends here.
const MAX_NR_LENGTH: usize = 1024;

/// The code that `table` describes, and its design if that depends on the point.
pub(super) fn read(table: &Table) -> Result<(Described, Option<Design>), InputError> {
    forbid(table, Scope::Dci)?;
    let length = read_length(table)?;
    let mut settings = ChainSettings::new(length, table.require("payload", "64")?.integer()?);
    for key in KEYS {
        table.read(key.key.name, |entry| (key.read)(&mut settings, entry))?;
    }
    if let Some(design) = Design::of(table, &settings) {
        return Ok((design.placeholder()?, Some(design)));
    }
    // The construction comes last, since a file is read in the light of the other keys.
    if let Some(entry) = table.get("construction") {
        settings.construction = construction::read(table, entry, &settings)?;
    }
    Ok((build(table, &settings, &construction::name(&settings.construction))?, None))
}

/// Builds the code. Its name ends with `construction`, and errors point at the keys of `table`.
pub(super) fn build(
    table: &Table,
    settings: &ChainSettings,
    construction: &str,
) -> Result<Described, InputError> {
    let chain = Chain::new(settings).map_err(|error| explain(table, settings, &error))?;
    let punctures_default_construction =
        !settings.punctured.is_empty() && table.get("construction").is_none();
    if let Some(entry) = table.get("punctured").filter(|_| punctures_default_construction) {
        entry.warn(format!(
            "the 5G construction ignores how these bits weaken the others, which can make a poor code: \
             give {} to design for them, or {} to confirm",
            table.setting("construction", "ga:2"),
            table.setting("construction", "5g")
        ));
    }
    let saved = KEYS.iter().filter_map(|key| Some((key.key.name, (key.saved)(settings, &chain)?)));
    let mut keys: Vec<_> = saved.collect();
    // With E = N, no other key tells the rate matcher's order of bits from the plain order.
    if settings.coded_len == Some(settings.length) {
        keys.push(("interleaved", "true".to_owned()));
    }
    let name = format!("{}, {construction}", name(settings, &chain));
    Ok(Described::new(chain, name, keys))
}

/// A frozen set that does not suit 5G rate matching may have been made for another kind.
fn explain(table: &Table, settings: &ChainSettings, error: &polar_nr::Error) -> InputError {
    let refusal = blame(table, error);
    let is_standard = settings.shortened.is_empty() && settings.punctured.is_empty();
    match error {
        polar_nr::Error::Code(polar_code::Error::MustBeFrozen(_)) if is_standard => {
            InputError::new(format!(
                "{refusal}. If the encoder does not use 5G rate matching, name the bits that it leaves out with {} or {}",
                table.name("shortened"),
                table.name("punctured")
            ))
        }
        _ => refusal,
    }
}

/// A length that is no power of two was probably meant as the number of bits sent.
fn read_length(table: &Table) -> Result<usize, InputError> {
    let entry = table.require("length", "128")?;
    let length: usize = entry.integer()?;
    let is_in_range = (2..=MAX_LENGTH).contains(&length);
    let has_rate_matching =
        ["coded", "shortened", "punctured"].iter().any(|key| table.get(key).is_some());
    if is_in_range && length.is_power_of_two() {
        return Ok(length);
    } else if !is_in_range || has_rate_matching {
        return Err(entry.error(polar_code::Error::Length(length)));
    }
    let mother = length.next_power_of_two();
    let mut fix = vec![
        table.setting("length", &mother.to_string()),
        table.setting("coded", &length.to_string()),
    ];
    if mother > MAX_NR_LENGTH && table.get("construction").is_none() {
        fix.push(table.setting("construction", "ga:2"));
    }
    let separator = match table.syntax {
        Syntax::Flags => " ",
        Syntax::File(_) => ", ",
        _ => ",",
    };
    Err(entry.error(format!(
        "the length {length} is not a power of two: to send {length} bits by rate matching, use {}",
        fix.join(separator)
    )))
}

fn name(settings: &ChainSettings, chain: &Chain) -> String {
    let coded_len = chain.coded_len();
    let mut name = format!("({coded_len}, {})", settings.payload_len);
    let changed = KEYS.iter().filter(|key| (key.saved)(settings, chain).is_some());
    name.extend(changed.filter_map(|key| key.adjective).map(|adjective| format!(" {adjective}")));
    match settings.pac {
        Some(convolution) => name += &format!(" PAC-{convolution} code"),
        None if settings.dynamic_frozen_bits.is_empty() => name += " polar code",
        None => name += " polar subcode",
    }
    if coded_len != settings.length {
        name += &format!(" of length {}", settings.length);
    }
    if let Some(crc) = &settings.crc {
        match polar_nr::Crc::with_polynomial(crc) {
            Some(standard) => name += &format!(" with {}", standard.to_string().to_uppercase()),
            None => name += &format!(" with CRC {crc}"),
        }
    }
    if settings.bit_reversed_payload {
        name += ", bit-reversed payload";
    }
    name
}
