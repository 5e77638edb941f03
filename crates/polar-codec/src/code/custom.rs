//! The keys of a code that no standard fixes.

use polar_code::MAX_LENGTH;
use polar_nr::{Chain, ChainSettings, Construction};

use super::described::{Described, blame, digest_of_positions};
use super::{construction, outer, unsent};
use crate::InputError;
use crate::keys::{Entry, Syntax, Table};

/// The 5G sequence ends here.
const MAX_NR_LENGTH: usize = 1024;

pub(super) fn read(table: &Table) -> Result<Described, InputError> {
    table.forbid(&["rnti"], "only a DCI has an RNTI")?;
    let length = read_length(table)?;
    let mut settings = ChainSettings::new(length, table.require("payload", "64")?.integer()?);
    settings.coded_len = table.read("coded", Entry::integer)?;
    settings.crc = table.read("crc", outer::read_crc)?.flatten();
    settings.systematic = table.read("systematic", Entry::boolean)?.unwrap_or(false);
    settings.bit_reversed = table.read("bit_reversed", Entry::boolean)?.unwrap_or(false);
    settings.pac = table.read("pac", outer::read_pac)?.flatten();
    settings.dynamic_frozen_bits =
        table.read("dynamic_frozen_bits", outer::read_dynamic_frozen_bits)?.unwrap_or_default();
    let read_unsent = |key| table.read(key, |entry| unsent::read(entry, length));
    settings.shortened = read_unsent("shortened")?.unwrap_or_default();
    settings.punctured = read_unsent("punctured")?.unwrap_or_default();
    settings.bit_reversed_payload = table.read("payload_order", is_bit_reversed)?.unwrap_or(false);
    let construction =
        table.read("construction", |entry| construction::read(table, entry, &settings))?;
    let (construction, design) = construction.unwrap_or((Construction::Nr, "5G".to_owned()));
    settings.construction = construction;
    let chain = Chain::new(&settings).map_err(|error| explain(table, &settings, &error))?;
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
    let keys = saved_keys(&settings, &chain);
    let name = format!("{}, {design} construction", name(&settings, &chain));
    Ok(Described::new(chain, name, keys))
}

/// Reads an order of indices.
pub(super) fn is_bit_reversed(entry: &Entry) -> Result<bool, InputError> {
    Ok(entry.choice(&["natural", "bit-reversed"])? == "bit-reversed")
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
    let mut fix = vec![("length", mother.to_string()), ("coded", length.to_string())];
    if mother > MAX_NR_LENGTH && table.get("construction").is_none() {
        let quote = if matches!(table.syntax, Syntax::File(_)) { "\"" } else { "" };
        fix.push(("construction", format!("{quote}ga:2{quote}")));
    }
    let (equals, separator) = match table.syntax {
        Syntax::Flags => (" ", " "),
        Syntax::File(_) => (" = ", ", "),
        Syntax::Spec => ("=", ","),
    };
    let fix: Vec<String> =
        fix.iter().map(|(key, value)| format!("{}{equals}{value}", table.name(key))).collect();
    Err(entry.error(format!(
        "the length {length} is not a power of two: to send {length} bits by rate matching, use {}",
        fix.join(separator)
    )))
}

fn name(settings: &ChainSettings, chain: &Chain) -> String {
    let coded_len = chain.coded_len();
    let mut name = format!("({coded_len}, {})", settings.payload_len);
    let adjectives = [
        (!settings.shortened.is_empty(), " shortened"),
        (!settings.punctured.is_empty(), " punctured"),
        (settings.systematic, " systematic"),
        (settings.bit_reversed, " bit-reversed"),
    ];
    name.extend(adjectives.iter().filter(|(applies, _)| *applies).map(|(_, adjective)| *adjective));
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

/// All but `crc` are absent at their default, as they are in the files of earlier releases.
fn saved_keys(settings: &ChainSettings, chain: &Chain) -> Vec<(&'static str, String)> {
    let if_set = |is_set: bool| is_set.then(|| true.to_string());
    let if_any = |places: &[usize]| {
        (!places.is_empty()).then(|| digest_of_positions(places.iter().copied()))
    };
    let code = chain.code();
    let dynamic_checks = &code.checks().matrix().rows()[..code.dynamic_frozen_bits()];
    // No bit has the index K, so it ends each check.
    let summed = dynamic_checks.iter().flat_map(|check| check.ones().chain([check.len()]));
    let keys = [
        ("crc", Some(settings.crc.as_ref().map_or("none".to_owned(), |crc| crc.to_string()))),
        // With E = N, nothing else tells the rate matcher's order of bits from the plain one.
        ("interleaved", if_set(settings.coded_len == Some(settings.length))),
        ("systematic", if_set(settings.systematic)),
        ("bit_reversed", if_set(settings.bit_reversed)),
        ("payload_order", settings.bit_reversed_payload.then(|| "bit-reversed".to_owned())),
        ("shortened", if_any(&settings.shortened)),
        ("punctured", if_any(&settings.punctured)),
        ("pac", settings.pac.map(|convolution| convolution.to_string())),
        ("dynamic_frozen_bits", (!dynamic_checks.is_empty()).then(|| digest_of_positions(summed))),
    ];
    keys.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
}
