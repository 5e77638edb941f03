//! The butterfly, which is the only computation on the polar graph. With f at check nodes, it is:
//!
//! ```text
//! out[0] = f(along[0], along[1] + against[1])
//! out[1] = f(along[0], against[0]) + along[1]
//! ```
//!
//! `along` are the messages that travel in the direction of the pass, and `against` those of the opposite pass. A
//! leftward message is no longer needed once the rightward message in its place is known, and vice versa. So each
//! column has a single buffer, which both passes read as `against` and then overwrite with `out`.

use fearless_simd::prelude::*;

use super::lanes::{Block, Lanes};

/// The two outgoing messages of one butterfly.
#[inline(always)]
pub(crate) fn butterfly<L: Lanes>(
    lanes: L,
    along: [L::Vector; 2],
    against: [L::Vector; 2],
) -> [L::Vector; 2] {
    [
        lanes.check_node(along[0], lanes.plus(along[1], against[1])),
        lanes.check_node_plus(along[0], against[0], along[1]),
    ]
}

/// The butterflies between the two halves of a run of vectors. `against` is overwritten with the outgoing messages.
#[inline(always)]
pub(crate) fn join_halves<L: Lanes>(lanes: L, along: &[L::Vector], against: &mut [L::Vector]) {
    join_halves_anew(lanes, None, along, against);
}

/// [`join_halves`], where `against` counts as zero in the `new` lanes. That is cheaper than clearing them first.
#[inline(always)]
pub(crate) fn join_halves_anew<L: Lanes>(
    lanes: L,
    new: Option<L::Mask>,
    along: &[L::Vector],
    against: &mut [L::Vector],
) {
    let ([i, j], [upper, lower]) = (halves(along, along.len()), halves_mut(against, along.len()));
    for quad in 0..i.len() {
        for node in 0..4 {
            let (upper, lower) = (&mut upper[quad][node], &mut lower[quad][node]);
            [*upper, *lower] = butterfly(
                lanes,
                [i[quad][node], j[quad][node]],
                cleared(lanes, new, [*upper, *lower]),
            );
        }
    }
}

/// The halves of a run of `len` vectors, in chunks of four. `len` must be 8 or more. A loop over single vectors would
/// spend half of its instructions on counting.
#[inline(always)]
pub(crate) fn halves<V>(run: &[V], len: usize) -> [&[[V; 4]]; 2] {
    let (upper, lower) = run.as_chunks().0.split_at(len / 8);
    [upper, &lower[..len / 8]]
}

#[inline(always)]
pub(crate) fn halves_mut<V>(run: &mut [V], len: usize) -> [&mut [[V; 4]]; 2] {
    let (upper, lower) = run.as_chunks_mut().0.split_at_mut(len / 8);
    [upper, &mut lower[..len / 8]]
}

/// `block`, with zeros in the `new` lanes.
#[inline(always)]
pub(crate) fn cleared<L: Lanes, const B: usize>(
    lanes: L,
    new: Option<L::Mask>,
    mut block: Block<L, B>,
) -> Block<L, B> {
    if let Some(new) = new {
        for vector in &mut block {
            *vector = new.select(lanes.zero(), *vector);
        }
    }
    block
}

/// The butterflies between the vectors that lie `distance` apart.
#[inline(always)]
pub(crate) fn butterflies<L: Lanes, const B: usize>(
    lanes: L,
    distance: usize,
    mut along: Block<L, B>,
    against: &Block<L, B>,
) -> Block<L, B> {
    for pair in 0..B / 2 {
        let i = pair + (pair & !(distance - 1));
        let j = i + distance;
        [along[i], along[j]] = butterfly(lanes, [along[i], along[j]], [against[i], against[j]]);
    }
    along
}
