//! The polar transform on packed bits.
//!
//! Source: E. Arıkan, "Channel polarization", IEEE Trans. Inf. Theory, 2009. His generator matrix also reverses the bits of
//! each index, and this one does not.

use bit_algebra::BitVec;

use crate::Error;
use crate::code::check_length;

/// For each stage within a 64-bit word, the upper bit of every butterfly, to which the lower bit is added.
const UPPER_BITS: [u64; 6] = [
    0x5555_5555_5555_5555,
    0x3333_3333_3333_3333,
    0x0F0F_0F0F_0F0F_0F0F,
    0x00FF_00FF_00FF_00FF,
    0x0000_FFFF_0000_FFFF,
    0x0000_0000_FFFF_FFFF,
];

/// Multiplies `bits` by `G^⊗n`, which is its own inverse. The length must be that of a code.
#[inline]
pub fn transform(bits: &mut BitVec) -> Result<(), Error> {
    check_length(bits.len())?;
    bits.edit_words(transform_words);
    Ok(())
}

/// The polar transform on packed bits. It equals this loop:
///
/// ```text
/// for span in 1, 2, 4, ..., N / 2:
///     for i in 0..N: if i & span == 0: bits[i] ^= bits[i + span]
/// ```
///
/// A span below 64 is one shift and mask in each word, and a longer span adds whole words. A code shorter than 64 bits
/// needs no special case, because its spare bits are zero.
#[inline]
pub(crate) fn transform_words(words: &mut [u64]) {
    for word in words.iter_mut() {
        for (stage, upper_bits) in UPPER_BITS.iter().enumerate() {
            *word ^= *word >> (1 << stage) & upper_bits;
        }
    }
    let mut span = 1;
    while span < words.len() {
        for block in words.chunks_mut(2 * span) {
            let (upper, lower) = block.split_at_mut(span);
            upper.iter_mut().zip(lower).for_each(|(upper, lower)| *upper ^= *lower);
        }
        span *= 2;
    }
}
