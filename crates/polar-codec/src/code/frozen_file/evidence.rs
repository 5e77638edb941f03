//! Whether a ranking of the positions can be a polar code's.
//!
//! On any symmetric channel, moving a 1 of a position's binary index to a higher place makes it more reliable. A file
//! that is read the wrong way breaks that rule far more often than one that is read rightly.
//!
//! Source: C. Schürch, "A partial order for the synthesized channels of a polar code", ISIT 2016.

/// `position` with the bits of its index in reverse, in a code of this length.
pub(super) fn bit_reversed(position: usize, length: usize) -> usize {
    position.reverse_bits().checked_shr(usize::BITS - length.ilog2()).unwrap_or(0)
}

/// Whether `other` keeps the rule much better than `ranks`. Each has a rank for each position, the higher the better.
pub(super) fn is_likelier(other: &[usize], ranks: &[usize]) -> bool {
    2 * violations(other) < violations(ranks)
}

fn violations(ranks: &[usize]) -> usize {
    let is_shortened = shortened(ranks);
    let at = |position: usize| {
        let movable = (0..ranks.len().ilog2()).filter(move |place| position >> place & 3 == 1);
        let better =
            movable.map(|place| position + (1 << place)).filter(|&other| other < ranks.len());
        better.filter(|&other| ranks[other] < ranks[position] && !is_shortened[other]).count()
    };
    (0..ranks.len()).map(at).sum()
}

/// Whether each position is frozen together with all those that have its ones. Shortening freezes such positions,
/// however reliable they are.
fn shortened(ranks: &[usize]) -> Vec<bool> {
    let mut is_shortened = vec![true; ranks.len().next_power_of_two()];
    for position in (0..ranks.len()).rev() {
        let mut above = (0..is_shortened.len().ilog2()).map(|place| position | 1 << place);
        is_shortened[position] = ranks[position] == 0 && above.all(|other| is_shortened[other]);
    }
    is_shortened
}
