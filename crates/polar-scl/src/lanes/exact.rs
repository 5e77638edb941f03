//! The loops of the exact rule. Their code is long, so they are not inlined, and layouts with the same vectors share a
//! copy.
//!
//! The exact functions are latency-bound. The loops therefore take 16 lanes at a time, which interleaves the work on
//! narrower vectors.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::layout::PathGroup;
use super::vector::{MAX_LANES, Vector};
use crate::llr::{cost_of_hard_decision, exact_check_node};

/// The function f for each group, whose LLRs in `parent` are `2 * half` vectors.
#[inline(never)]
pub(super) fn left_llrs<S: Simd, V: Vector<S>>(
    simd: S,
    parent: &[V],
    half: usize,
    child: &mut [V],
) {
    simd.vectorize(
        #[inline(always)]
        || {
            let (len, first) = (child.len(), |index: usize| index + (index & !(half - 1)));
            for start in (0..len).step_by(MAX_LANES / V::LEN) {
                let a = joined(
                    simd,
                    start,
                    len,
                    #[inline(always)]
                    |index| parent[first(index)],
                );
                let b = joined(
                    simd,
                    start,
                    len,
                    #[inline(always)]
                    |index| parent[first(index) + half],
                );
                let sums = exact_check_node(a, b);
                for part in 0..MAX_LANES / V::LEN {
                    child[(start + part).min(len - 1)] =
                        V::from_slice(simd, &sums.as_slice()[part * V::LEN..][..V::LEN]);
                }
            }
        },
    );
}

/// Adds to each path's metric the exact cost of the hard decisions on its `size` LLRs.
#[inline(never)]
pub(super) fn add_cost_of_hard_decisions<S: Simd, V: Vector<S>>(
    simd: S,
    llrs: &[V],
    size: usize,
    groups: &mut [PathGroup<V, V::Bits>],
) {
    simd.vectorize(
        #[inline(always)]
        || {
            for start in (0..llrs.len()).step_by(MAX_LANES / V::LEN) {
                let costs = cost_of_hard_decision(joined(
                    simd,
                    start,
                    llrs.len(),
                    #[inline(always)]
                    |index| llrs[index],
                ));
                for part in 0..MAX_LANES / V::LEN {
                    if start + part < llrs.len() {
                        groups[(start + part) >> size.trailing_zeros()].metric +=
                            V::from_slice(simd, &costs.as_slice()[part * V::LEN..][..V::LEN]);
                    }
                }
            }
        },
    );
}

/// Joins the vectors from `start` on into 16 lanes. An index of `len` or more repeats the last vector.
#[inline(always)]
fn joined<S: Simd, V: Vector<S>>(
    simd: S,
    start: usize,
    len: usize,
    vector: impl Fn(usize) -> V,
) -> f32x16<S> {
    let mut lanes = [0.0; MAX_LANES];
    for part in 0..MAX_LANES / V::LEN {
        vector((start + part).min(len - 1)).store_slice(&mut lanes[part * V::LEN..][..V::LEN]);
    }
    f32x16::load_array(simd, lanes)
}
