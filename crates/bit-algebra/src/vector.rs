//! A packed string of bits.

use std::fmt;
use std::str::FromStr;

use crate::{Error, check_size};

/// A string of bits. Bit `i` is bit `i % 64` of word `i / 64`, and the last word's spare bits are zero.
#[derive(Default, PartialEq, Eq, Hash)]
pub struct BitVec {
    words: Vec<u64>,
    len: usize,
}

impl BitVec {
    /// `len` zeros, up to [`MAX_BITS`](crate::MAX_BITS).
    pub fn zeros(len: usize) -> Result<Self, Error> {
        check_size(len)?;
        Ok(Self { words: vec![0; len.div_ceil(64)], len })
    }

    /// The `len` bits that `bit` gives for each index, up to [`MAX_BITS`](crate::MAX_BITS).
    pub fn from_fn(len: usize, bit: impl FnMut(usize) -> bool) -> Result<Self, Error> {
        check_size(len)?;
        Ok((0..len).map(bit).collect())
    }

    /// The number of bits.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no bits.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The bit at `index`. Bits past the end read as zero.
    #[inline]
    pub fn get(&self, index: usize) -> bool {
        self.words.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    /// The 64 bits from `start` on: bit `i` of the result is `self.get(start + i)`. Bits past the end read as zero.
    #[inline]
    pub fn word_from(&self, start: usize) -> u64 {
        let word = |index: usize| u128::from(self.words.get(index).copied().unwrap_or(0));
        ((word(start / 64 + 1) << 64 | word(start / 64)) >> (start % 64)) as u64
    }

    /// Sets the bit at `index` and returns its old value. Past the end, changes nothing and returns `None`.
    #[inline]
    pub fn set(&mut self, index: usize, bit: bool) -> Option<bool> {
        (index < self.len).then(|| {
            let old = self.get(index);
            self.words[index / 64] ^= u64::from(old != bit) << (index % 64);
            old
        })
    }

    /// Appends a bit.
    #[inline]
    pub fn push(&mut self, bit: bool) {
        if self.len.is_multiple_of(64) {
            self.words.push(0);
        }
        self.words[self.len / 64] |= u64::from(bit) << (self.len % 64);
        self.len += 1;
    }

    /// Appends the lowest `count` bits of `word`.
    /// This equals `for i in 0..count.min(64) { self.push(word >> i & 1 == 1) }`.
    #[inline]
    pub fn push_word(&mut self, word: u64, count: usize) {
        let (len, used) = (self.len + count.min(64), self.len % 64);
        if let Some(last) = self.words.last_mut().filter(|_| used > 0) {
            *last |= word << used;
        }
        if len > 64 * self.words.len() {
            self.words.push(word >> ((64 - used) % 64));
        }
        self.len = len;
        self.clear_spare_bits();
    }

    /// Becomes `len` zeros, up to [`MAX_BITS`](crate::MAX_BITS). It allocates only to grow.
    #[inline]
    pub fn reset(&mut self, len: usize) -> Result<(), Error> {
        check_size(len)?;
        self.words.clear();
        self.words.resize(len.div_ceil(64), 0);
        self.len = len;
        Ok(())
    }

    /// Adds zeros or drops bits until there are `len`, up to [`MAX_BITS`](crate::MAX_BITS).
    #[inline]
    pub fn resize(&mut self, len: usize) -> Result<(), Error> {
        check_size(len)?;
        self.words.resize(len.div_ceil(64), 0);
        self.len = len;
        self.clear_spare_bits();
        Ok(())
    }

    /// Drops the bits from `len` on, and keeps their memory.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
        self.words.truncate(self.len.div_ceil(64));
        self.clear_spare_bits();
    }

    /// The packed bits.
    #[inline]
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// Lets `edit` change the packed bits, then clears whatever it wrote past the end.
    #[inline]
    pub fn edit_words(&mut self, edit: impl FnOnce(&mut [u64])) {
        edit(&mut self.words);
        self.clear_spare_bits();
    }

    /// The bits, first to last.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = bool> + DoubleEndedIterator + '_ {
        (0..self.len).map(|index| self.get(index))
    }

    /// The indices of the ones, rising. This equals `(0..len).filter(|&i| self.get(i))`, but skips the zeros.
    #[inline]
    pub fn ones(&self) -> impl Iterator<Item = usize> + '_ {
        self.words.iter().enumerate().flat_map(|(index, &word)| {
            let mut rest = word;
            (0..word.count_ones()).map(move |_| {
                let offset = rest.trailing_zeros() as usize;
                rest &= rest - 1;
                64 * index + offset
            })
        })
    }

    /// The number of ones.
    #[inline]
    pub fn weight(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The number of places where the two differ. The shorter counts as padded with zeros.
    #[inline]
    pub fn distance(&self, other: &Self) -> usize {
        let shared =
            self.words.iter().zip(&other.words).map(|(a, b)| (a & b).count_ones() as usize);
        self.weight() + other.weight() - 2 * shared.sum::<usize>()
    }

    /// The inner product over GF(2). The shorter counts as padded with zeros.
    #[inline]
    pub fn dot(&self, other: &Self) -> bool {
        self.words.iter().zip(&other.words).fold(0, |sum, (a, b)| sum ^ (a & b)).count_ones() % 2
            == 1
    }

    /// Adds `other` over GF(2), or refuses one of another length.
    #[inline]
    pub fn xor(&mut self, other: &Self) -> Result<(), Error> {
        other.expect_len(self.len)?;
        self.xor_equal_length(other);
        Ok(())
    }

    /// Refuses any length but `expected`.
    #[inline]
    pub fn expect_len(&self, expected: usize) -> Result<(), Error> {
        if self.len == expected { Ok(()) } else { Err(Error::Length { expected, found: self.len }) }
    }

    #[inline]
    pub(crate) fn xor_equal_length(&mut self, other: &Self) {
        self.words.iter_mut().zip(&other.words).for_each(|(a, b)| *a ^= b);
    }

    #[inline]
    fn clear_spare_bits(&mut self) {
        if let Some(last) = self.words.last_mut() {
            *last &= u64::MAX >> (self.len.wrapping_neg() % 64);
        }
    }
}

// `Clone` is not derived, because the derived `clone_from` would allocate.
impl Clone for BitVec {
    fn clone(&self) -> Self {
        Self { words: self.words.clone(), len: self.len }
    }

    #[inline]
    fn clone_from(&mut self, source: &Self) {
        self.words.clone_from(&source.words);
        self.len = source.len;
    }
}

impl Extend<bool> for BitVec {
    fn extend<I: IntoIterator<Item = bool>>(&mut self, bits: I) {
        bits.into_iter().for_each(|bit| self.push(bit));
    }
}

impl FromIterator<bool> for BitVec {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        let mut vector = Self::default();
        vector.extend(bits);
        vector
    }
}

impl FromStr for BitVec {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let bit = |symbol| match symbol {
            '0' => Ok(false),
            '1' => Ok(true),
            other => Err(Error::NotABit(other)),
        };
        text.chars().map(bit).collect()
    }
}

impl fmt::Display for BitVec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|bit| f.write_str(if bit { "1" } else { "0" }))
    }
}

impl fmt::Debug for BitVec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "BitVec({self})")
    }
}
