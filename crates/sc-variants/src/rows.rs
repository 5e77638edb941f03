//! Eight decodings side by side. A *row* holds one position of each, in the lanes of a vector.

use std::array;

use bit_algebra::BitVec;
use fearless_simd::prelude::*;
use fearless_simd::{f32x8, u32x8};
use polar_code::{CheckedCode, Decoded, Status, transform};
use polar_scl::llr::{clamp, transposed};

pub(crate) const LANES: usize = 8;

pub(crate) const SIGN: u32 = 1 << 31;

/// An LLR for each lane, or a bit for each lane that is stored as a sign.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(crate) struct LaneRow(pub(crate) [f32; LANES]);

impl LaneRow {
    pub(crate) const ZERO: Self = Self([0.0; LANES]);
    pub(crate) const INFINITY: Self = Self([f32::INFINITY; LANES]);

    #[inline(always)]
    pub(crate) fn get<S: Simd>(&self, simd: S) -> f32x8<S> {
        f32x8::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub(crate) fn set<S: Simd>(&mut self, values: f32x8<S>) {
        values.store_array(&mut self.0);
    }
}

/// Puts a frame into each lane of `rows`.
#[inline(always)]
pub(crate) fn load<S: Simd>(simd: S, frames: [&[f32]; LANES], rows: &mut [LaneRow]) {
    let (blocks, rest) = rows.as_chunks_mut::<LANES>();
    for (index, block) in blocks.iter_mut().enumerate() {
        let mut square = [f32x8::splat(simd, 0.0); LANES];
        for (vector, frame) in square.iter_mut().zip(frames) {
            *vector = clamp(f32x8::from_slice(simd, &frame[index * LANES..][..LANES]));
        }
        block.iter_mut().zip(transposed(square)).for_each(|(row, vector)| row.set(vector));
    }
    // Only a code that is shorter than a block has remaining rows.
    for (position, row) in rest.iter_mut().enumerate() {
        row.set(clamp(LaneRow(array::from_fn(|lane| frames[lane][position])).get(simd)));
    }
}

/// Each lane's hard decisions, from the leaves up to a codeword.
#[derive(Clone, Debug)]
pub(crate) struct Codewords {
    /// The codewords of the finished nodes, each at its node's positions.
    pub(crate) bits: Vec<LaneRow>,
    /// The least |LLR| on which a bit was decided in this pass.
    weakest: LaneRow,
    /// A buffer for one lane's N bits.
    lane: BitVec,
}

impl Codewords {
    pub(crate) fn new(length: usize) -> Self {
        let lane = std::iter::repeat_n(false, length).collect();
        Self { bits: vec![LaneRow::ZERO; length], weakest: LaneRow::INFINITY, lane }
    }

    /// Begins a pass through the tree.
    #[inline(always)]
    pub(crate) fn start(&mut self) {
        self.weakest = LaneRow::INFINITY;
    }

    /// Decides the rate-1 node that begins at position `first`.
    #[inline(always)]
    pub(crate) fn decide<S: Simd>(&mut self, simd: S, first: usize, llrs: &[LaneRow]) {
        let mut weakest = self.weakest.get(simd);
        for (bit, llr) in self.bits[first..].iter_mut().zip(llrs) {
            *bit = *llr;
            weakest = weakest.min(llr.get(simd).abs());
        }
        self.weakest.set(weakest);
    }

    /// Turns the codewords of two siblings into their parent's, which is (left + right, right).
    #[inline(always)]
    pub(crate) fn join<S: Simd>(&mut self, simd: S, first: usize, half: usize) {
        let (left, right) = self.bits[first..first + 2 * half].split_at_mut(half);
        for (left, right) in left.iter_mut().zip(right) {
            left.set(f32x8::from_bits(left.get(simd).to_bits() ^ right.get(simd).to_bits()));
        }
    }

    /// Moves the codewords into the first rows, 32 bits to a lane, for [`write`](Self::write).
    #[inline(always)]
    pub(crate) fn pack<S: Simd>(&mut self, simd: S) {
        let per_row = self.bits.len().min(32);
        for index in 0..self.bits.len() / per_row {
            let mut packed = u32x8::splat(simd, 0);
            for row in &self.bits[index * per_row..][..per_row] {
                packed = packed >> 1u32 | row.get(simd).to_bits() & SIGN;
            }
            self.bits[index].set(f32x8::from_bits(packed >> (32 - per_row) as u32));
        }
    }

    /// Whether [`decide`](Self::decide) met an LLR of zero in this lane, from an erasure or a tie.
    #[inline(always)]
    pub(crate) fn has_guess(&self, lane: usize) -> bool {
        self.weakest.0[lane] == 0.0
    }

    /// Writes one lane's information bits, and whether they pass the checks. The codewords must be packed.
    #[inline(always)]
    pub(crate) fn write(&mut self, code: &CheckedCode, lane: usize, out: &mut Decoded) {
        let rows = &self.bits[..self.bits.len().div_ceil(32)];
        let mut halves = rows.iter().map(|row| u64::from(row.0[lane].to_bits()));
        let mut next = || halves.next().unwrap_or(0);
        self.lane.edit_words(|words| words.fill_with(|| next() | next() << 32));
        transform(&mut self.lane).expect("the buffer has the code's length");
        let extracted = code.polar().extract_into(&self.lane, &mut out.bits);
        extracted.expect("the buffer has the code's length");
        let passes = code.checks().hold_for(&out.bits) == Ok(true);
        out.status = if passes { Status::Ok } else { Status::Failed };
    }
}
