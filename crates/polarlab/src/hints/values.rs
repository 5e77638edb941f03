//! Hints from the input values alone. They need no decoding, so they also work for a code without a CRC.

use std::collections::HashSet;

use super::DecodeSetup;
use crate::input::MAX_WORD_BITS;

/// Notices a wrong raw format: bytes of another type, read as floats, spread over many orders of magnitude.
pub(super) fn wrong_raw_format(setup: &DecodeSetup) -> Option<String> {
    let raw = setup.raw_start.as_ref()?;
    let numbers = raw.read_as(raw.format);
    let is_extreme = |number: &&f32| **number != 0.0 && !(1e-12..1e12).contains(&number.abs());
    let extreme = numbers.iter().filter(is_extreme);
    // A receiver may write one huge value for every known bit, so the extreme values must also differ in exponent.
    let exponents: HashSet<u32> =
        extreme.clone().map(|number| number.abs().to_bits() >> 23).collect();
    (exponents.len() > 2 && 4 * extreme.clone().count() > numbers.len()).then(|| {
        format!(
            "read as {}, {} of the first {} values are below 1e-12 or above 1e12 in magnitude. \
             Is the format right? Name the file's type, as in --input-format i8, i16, f16 or f64",
            raw.format.name(),
            extreme.count(),
            numbers.len()
        )
    })
}

/// Notices values that are never negative. They decode to the all-zero codeword, which passes a plain CRC.
pub(super) fn not_llrs(setup: &DecodeSetup, sample: &[f32]) -> Option<String> {
    let values = || sample.iter().map(|llr| llr / setup.factor());
    let (smallest, largest) = (values().reduce(f32::min)?, values().reduce(f32::max)?);
    let count = sample.len();
    if smallest < 0.0 || smallest == largest {
        None
    } else if values().all(|value| value == 0.0 || value == 1.0) {
        Some(format!(
            "the first {count} values are all 0 or 1, so they look like bits and not LLRs: add --hard-bits"
        ))
    } else if largest <= 1.0 {
        Some(format!(
            "the first {count} values all lie from 0 to 1, so they look like probabilities and not LLRs: \
             give ln((1 - p) / p), where p is the probability of bit 1"
        ))
    } else if let Some(flags) = twos_complement_flags(&values().collect::<Vec<_>>(), largest) {
        Some(format!(
            "none of the first {count} values is negative: unless the all-zero codeword was sent, give {flags} \
             if they are words in two's complement. If they are offset binary, as with 128 for an LLR of 0, subtract \
             that offset instead, since --twos-complement with --flip-sign would swap strong and weak LLRs"
        ))
    } else {
        // The all-zero codeword at a high SNR has no negative LLR either, but then few LLRs are near zero.
        let near_zero = values().filter(|&value| value < largest / 4.0).count();
        (count >= 32 && 8 * near_zero > count).then(|| {
            format!(
                "none of the first {count} values is negative: unless the all-zero codeword was sent, \
                 read them as a signed type, or subtract the value that stands for an LLR of 0"
            )
        })
    }
}

/// The flags that read `values` as two's complement, if all are integers. The `largest` is assumed to be a negative
/// word, so its top bit gives the width.
fn twos_complement_flags(values: &[f32], largest: f32) -> Option<String> {
    // The values were scaled and rounded to `f32`, so only their leading digits are exact.
    let is_integer = |value: f32| (value - value.round()).abs() <= 4.0 * f32::EPSILON * value;
    let is_binary = |value: f32| {
        let text = format!("{value:.5e}");
        text.bytes().take_while(|&byte| byte != b'e').all(|byte| b"01.".contains(&byte))
    };
    if !values.iter().copied().all(is_integer) {
        return None;
    }
    let (radix, bits) = if values.iter().all(|value| is_binary(value.abs())) {
        ("--radix 2 ", largest.log10().round() as u32 + 1)
    } else {
        // An `f32` has 24 bits, so it rounds a wider word that is nearly all ones up to the next power of two.
        let word = largest.round() as u64;
        ("", (word - u64::from(word > 1 << f32::MANTISSA_DIGITS)).ilog2() + 1)
    };
    (bits <= MAX_WORD_BITS).then(|| format!("{radix}--twos-complement {bits}"))
}

/// Notices LLRs that are far from their true scale. Fixed point clips large LLRs, and rounds small ones to zero.
pub(super) fn wrong_scale(setup: &DecodeSetup, sample: &[f32]) -> Option<String> {
    /// The median magnitudes of true LLRs, from an SNR far below any code's threshold to one far above.
    const USUAL_MEDIANS: std::ops::Range<f32> = 0.25..24.0;
    const TYPICAL_MEDIAN: f32 = 4.0;
    if setup.decoder.takes_any_scale() || setup.hard_bits {
        return None;
    }
    let mut magnitudes: Vec<f32> =
        sample.iter().filter(|llr| llr.is_normal()).map(|llr| llr.abs()).collect();
    magnitudes.sort_by(f32::total_cmp);
    let median = *magnitudes.get(magnitudes.len() / 2)?;
    // LLRs that all have the same magnitude lose nothing when they are clipped.
    if USUAL_MEDIANS.contains(&median) || (median > TYPICAL_MEDIAN && magnitudes[0] == median) {
        return None;
    }
    let factor = setup.llr_scale * (TYPICAL_MEDIAN / median).log2().round().exp2();
    Some(format!(
        "the first LLRs have a median magnitude of {median}, and this decoder needs them at their true scale, \
         or they {}: give --llr-scale with the true factor, perhaps near {factor}",
        if median > TYPICAL_MEDIAN { "saturate" } else { "vanish" }
    ))
}
