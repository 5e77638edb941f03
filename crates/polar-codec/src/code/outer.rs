//! The keys that add checks to a polar code: `crc`, `pac` and `dynamic_frozen_bits`.

use polar_nr::{Convolution, Crc, Polynomial};

use crate::InputError;
use crate::keys::{Entry, key_name, shortened};

/// The entry's text, unless it is `none`.
pub(super) fn unless_none(entry: &Entry) -> Result<Option<&str>, InputError> {
    Ok(Some(entry.text()?).filter(|text| key_name(text) != "none"))
}

pub(super) fn read_crc(entry: &Entry) -> Result<Option<Polynomial>, InputError> {
    let Some(text) = unless_none(entry)? else { return Ok(None) };
    let crc: Polynomial = text.parse().map_err(|cause| entry.error(cause))?;
    let has_constant_term = crc.coefficients() % 2 == 1;
    let mut readings = other_notations(&crc);
    if has_constant_term {
        readings.retain(|(_, other)| is_well_known(other) && !is_well_known(&crc));
    }
    let mut fixes: Vec<String> = readings
        .iter()
        .map(|(notation, other)| format!("if it is in {notation} notation, write {other}"))
        .collect();
    let cause = match (has_constant_term, fixes.is_empty()) {
        (true, true) => return Ok(Some(crc)),
        (true, false) => "is a well-known one in another notation",
        (false, _) => "has no constant term, so the last CRC bit is always 0",
    };
    if fixes.is_empty() {
        fixes.push("check it and its width".to_owned());
    }
    entry.warn(format!("the polynomial {crc} {cause}: {}", fixes.join("; ")));
    Ok(Some(crc))
}

/// The polynomials that the same digits stand for in the reflected and in Koopman's notation. Both always set the
/// highest bit, so digits without it have no other reading.
fn other_notations(crc: &Polynomial) -> Vec<(&'static str, Polynomial)> {
    let (width, digits) = (crc.width(), crc.coefficients());
    if digits >> (width - 1) == 0 {
        return Vec::new();
    }
    let unused_bits = u32::BITS - width as u32;
    let reflected = digits.reverse_bits() >> unused_bits;
    let koopman = (digits << 1 | 1) & u32::MAX >> unused_bits;
    let polynomial = |(name, digits)| Some((name, Polynomial::new(width, digits).ok()?));
    [("reflected", reflected), ("Koopman's", koopman)].into_iter().filter_map(polynomial).collect()
}

fn is_well_known(crc: &Polynomial) -> bool {
    const OUTSIDE_5G: [(usize, u32); 6] =
        [(8, 0x07), (8, 0x9B), (8, 0xD5), (16, 0x8005), (32, 0x04C1_1DB7), (32, 0x1EDC_6F41)];
    Crc::with_polynomial(crc).is_some() || OUTSIDE_5G.contains(&(crc.width(), crc.coefficients()))
}

pub(super) fn read_pac(entry: &Entry) -> Result<Option<Convolution>, InputError> {
    let Some(text) = unless_none(entry)? else { return Ok(None) };
    let convolution = text.parse().map_err(|cause| entry.error(cause))?;
    if text.len() > 1 && text.starts_with('1') && text.bytes().all(|digit| b"01".contains(&digit)) {
        entry.warn(format!(
            "{text} is read as octal: if its digits are the taps, write \"0b{text}\", or else \"0o{text}\" to confirm"
        ));
    }
    Ok(Some(convolution))
}

/// Reads dynamic frozen bits such as `9:7 12:7+11`. A semicolon may stand for the space.
pub(super) fn read_sums(entry: &Entry) -> Result<Vec<(usize, Vec<usize>)>, InputError> {
    let parse = |bit: &str| {
        let (position, summed) = bit.split_once(':')?;
        let summed = summed.split_terminator('+').map(|position| position.parse().ok());
        Some((position.parse().ok()?, summed.collect::<Option<_>>()?))
    };
    let refusal = |bit: &str| {
        let fix = "write 9:7 12:7+11 for u9 = u7 and u12 = u7 + u11";
        entry.error(format!("{:?} is not a position and those that it sums: {fix}", shortened(bit)))
    };
    let bits = unless_none(entry)?.unwrap_or("").split(';').flat_map(str::split_whitespace);
    bits.map(|bit| parse(bit).ok_or_else(|| refusal(bit))).collect()
}
