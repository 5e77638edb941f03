//! Hints from the values alone, which serve a code without a CRC too.

use std::collections::HashSet;

use super::reading::Reading;
use crate::input::MAX_WORD_BITS;

/// Raw bytes of another type, read as floats, are spread over all sizes.
pub(super) fn no_numbers(reading: &Reading) -> Option<String> {
    let raw = reading.raw_start.as_ref()?;
    let numbers = raw.read_as(raw.format);
    let is_wild = |number: &&f32| **number != 0.0 && !(1e-12..1e12).contains(&number.abs());
    let wild = numbers.iter().filter(is_wild);
    // One huge size may stand for certainty.
    let exponents: HashSet<u32> = wild.clone().map(|number| number.abs().to_bits() >> 23).collect();
    (exponents.len() > 2 && 4 * wild.clone().count() > numbers.len()).then(|| {
        format!(
            "read as {}, {} of the first {} values are below 1e-12 or above 1e12 in size. \
             Is the format right? Name the file's type, as in --input-format i8, i16, f16 or f64",
            raw.format.name(),
            wild.count(),
            numbers.len()
        )
    })
}

/// Values of one sign decode as the all-zero word, which passes a plain CRC.
pub(super) fn no_llrs(reading: &Reading, sample: &[f32]) -> Option<String> {
    let values = || sample.iter().map(|llr| llr / reading.factor());
    let (least, most) = (values().reduce(f32::min)?, values().reduce(f32::max)?);
    let count = sample.len();
    if least < 0.0 || least == most {
        None
    } else if values().all(|value| value == 0.0 || value == 1.0) {
        Some(format!(
            "the first {count} values are all 0 or 1, so they look like bits and not LLRs: add --hard-bits"
        ))
    } else if most <= 1.0 {
        Some(format!(
            "the first {count} values all lie from 0 to 1, so they look like probabilities and not LLRs: \
             give ln((1 - p) / p), where p is the probability of bit 1"
        ))
    } else if let Some(flags) = word_flags(values(), most) {
        Some(format!(
            "none of the first {count} values is negative: unless the all-zero word was sent, give {flags} \
             if they are words in two's complement. If they are offset binary, as with 128 for an LLR of 0, subtract \
             that offset instead, since --twos-complement with --flip-sign would swap strong and weak LLRs"
        ))
    } else {
        // The all-zero word at a high SNR has no negative LLR either, but then few are near zero.
        let near_zero = values().filter(|&value| value < most / 4.0).count();
        (count >= 32 && 8 * near_zero > count).then(|| {
            format!(
                "none of the first {count} values is negative: unless the all-zero word was sent, \
                 read them as a signed type, or subtract the value that stands for an LLR of 0"
            )
        })
    }
}

/// The flags that read `values` as words, if they are whole numbers. The `largest` would have its sign bit set.
fn word_flags(values: impl Iterator<Item = f32> + Clone, largest: f32) -> Option<String> {
    // The values have been scaled and rounded, so only their leading digits are sure.
    let is_whole = |value: f32| (value - value.round()).abs() <= 4.0 * f32::EPSILON * value;
    let is_binary = |value: f32| {
        format!("{value:.5e}")
            .bytes()
            .take_while(|&byte| byte != b'e')
            .all(|byte| b"01.".contains(&byte))
    };
    if !values.clone().all(is_whole) {
        return None;
    }
    let (radix, bits) = if values.map(f32::abs).all(is_binary) {
        ("--radix 2 ", largest.log10().round() as u32 + 1)
    } else {
        // Past 24 bits, a small negative word is rounded up to the next power of two.
        let word = largest.round() as u64;
        ("", (word - u64::from(word > 1 << f32::MANTISSA_DIGITS)).ilog2() + 1)
    };
    (bits <= MAX_WORD_BITS).then(|| format!("{radix}--twos-complement {bits}"))
}

/// Fixed point cuts large LLRs off and rounds small ones to zero.
pub(super) fn wrong_scale(reading: &Reading, sample: &[f32]) -> Option<String> {
    /// The median size of true LLRs, from far below any code's threshold to far above.
    const USUAL: std::ops::Range<f32> = 0.25..24.0;
    const TYPICAL: f32 = 4.0;
    if reading.decoder.takes_any_scale() || reading.hard_bits {
        return None;
    }
    let mut sizes: Vec<f32> =
        sample.iter().filter(|llr| llr.is_normal()).map(|llr| llr.abs()).collect();
    sizes.sort_by(f32::total_cmp);
    let median = *sizes.get(sizes.len() / 2)?;
    // LLRs of one size lose nothing when they are cut off.
    if USUAL.contains(&median) || (median > TYPICAL && sizes[0] == median) {
        return None;
    }
    let factor = reading.llr_scale * (TYPICAL / median).log2().round().exp2();
    Some(format!(
        "the first LLRs have a median size of {median}, and this decoder needs them at their true scale, \
         or they {}: give --llr-scale with the true factor, perhaps near {factor}",
        if median > TYPICAL { "saturate" } else { "vanish" }
    ))
}
