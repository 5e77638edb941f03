//! Measures how plausible a ranking of the positions is for a polar code.
//!
//! On any symmetric channel, a position becomes more reliable when a 1 in its binary index moves to a higher place. A
//! file that is read the wrong way violates this partial order far more often than one that is read correctly.
//!
//! Source: C. Schürch, "A partial order for the synthesized channels of a polar code", ISIT 2016.

/// `position` with the bits of its index in reverse, in a code of this length.
pub(super) fn bit_reversed(position: usize, length: usize) -> usize {
    position.reverse_bits().checked_shr(usize::BITS - length.ilog2()).unwrap_or(0)
}

/// Whether `other` has less than half as many violations as `ranks`. In both, a higher rank means more reliable.
pub(super) fn is_likelier(other: &[usize], ranks: &[usize]) -> bool {
    2 * violations(other) < violations(ranks)
}

/// Counts the positions that outrank the position that results from moving one of their ones up by one place.
fn violations(ranks: &[usize]) -> usize {
    let is_shortened = shortened(ranks);
    let violations_at = |position: usize| {
        let movable = (0..ranks.len().ilog2()).filter(move |place| position >> place & 3 == 1);
        let better =
            movable.map(|place| position + (1 << place)).filter(|&other| other < ranks.len());
        better.filter(|&other| ranks[other] < ranks[position] && !is_shortened[other]).count()
    };
    (0..ranks.len()).map(violations_at).sum()
}

/// Which positions may have been shortened, and so be frozen however reliable they are. Such a position is frozen
/// together with every position whose index contains its ones.
fn shortened(ranks: &[usize]) -> Vec<bool> {
    let mut is_shortened = vec![true; ranks.len().next_power_of_two()];
    for position in (0..ranks.len()).rev() {
        let mut supersets = (0..is_shortened.len().ilog2()).map(|place| position | 1 << place);
        is_shortened[position] = ranks[position] == 0 && supersets.all(|other| is_shortened[other]);
    }
    is_shortened
}
