//! Moves bits between a packed string and a list of positions. Spreading equals this loop, and packing is its reverse:
//!
//! ```text
//! for (i, position) in positions: spread[position] |= packed[i]
//! ```
//!
//! Consecutive positions form a run, whose bits are moved together with one mask and two shifts.

/// Consecutive positions that lie within one 64-bit word, both in the packed string and in the spread one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Run {
    packed: usize,
    spread: usize,
    mask: u64,
}

/// Pairs bit `i` of a packed string with the `i`-th of some positions in a longer one.
///
/// It works on the [words](crate::BitVec::words) of both strings, and panics if either slice is too short.
///
/// ```
/// let mut spread = [0];
/// bit_algebra::Scatter::new(&[4, 5, 0]).spread(&[0b101], &mut spread);
/// assert_eq!(spread, [0b1_0001]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Scatter(Vec<Run>);

impl Scatter {
    /// The positions may come in any order, but consecutive rising positions are the fastest.
    pub fn new(positions: &[usize]) -> Self {
        let mut runs: Vec<Run> = Vec::new();
        for (packed, &spread) in positions.iter().enumerate() {
            let continues =
                packed % 64 != 0 && spread % 64 != 0 && positions[packed - 1] == spread - 1;
            match runs.last_mut() {
                Some(run) if continues => run.mask = run.mask << 1 | 1,
                _ => runs.push(Run { packed, spread, mask: 1 }),
            }
        }
        Self(runs)
    }

    /// Copies the `packed` bits to their positions in `spread`, which must be zero there.
    #[inline]
    pub fn spread(&self, packed: &[u64], spread: &mut [u64]) {
        move_runs(self.0.iter().map(|run| (run.packed, run.spread, run.mask)), packed, spread);
    }

    /// Copies the bits at the positions in `spread` to `packed`, which must start as zeros.
    #[inline]
    pub fn pack(&self, spread: &[u64], packed: &mut [u64]) {
        move_runs(self.0.iter().map(|run| (run.spread, run.packed, run.mask)), spread, packed);
    }
}

#[inline]
fn move_runs(runs: impl Iterator<Item = (usize, usize, u64)>, source: &[u64], target: &mut [u64]) {
    for (from, to, mask) in runs {
        target[to / 64] |= (source[from / 64] >> (from % 64) & mask) << (to % 64);
    }
}
