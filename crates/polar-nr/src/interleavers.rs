//! The three interleavers of TS 38.212, and bit reversal. Each gives, for every output place, the input place that fills it.

/// Table 5.3.1.1-1.
const INPUT_PATTERN: [u8; 164] = [
    0, 2, 4, 7, 9, 14, 19, 20, 24, 25, 26, 28, 31, 34, 42, 45, 49, 50, 51, 53, 54, 56, 58, 59, 61,
    62, 65, 66, 67, 69, 70, 71, 72, 76, 77, 81, 82, 83, 87, 88, 89, 91, 93, 95, 98, 101, 104, 106,
    108, 110, 111, 113, 115, 118, 119, 120, 122, 123, 126, 127, 129, 132, 134, 138, 139, 140, 1, 3,
    5, 8, 10, 15, 21, 27, 29, 32, 35, 43, 46, 52, 55, 57, 60, 63, 68, 73, 78, 84, 90, 92, 94, 96,
    99, 102, 105, 107, 109, 112, 114, 116, 121, 124, 128, 130, 133, 135, 141, 6, 11, 16, 22, 30,
    33, 36, 44, 47, 64, 74, 79, 85, 97, 100, 103, 117, 125, 131, 136, 142, 12, 17, 23, 37, 48, 75,
    80, 86, 137, 143, 13, 18, 38, 144, 39, 145, 40, 146, 41, 147, 148, 149, 150, 151, 152, 153,
    154, 155, 156, 157, 158, 159, 160, 161, 162, 163,
];

/// Table 5.4.1.1-1.
const SUB_BLOCK_PATTERN: [u8; 32] = [
    0, 1, 2, 4, 3, 5, 6, 7, 8, 16, 9, 17, 10, 18, 11, 19, 12, 20, 13, 21, 14, 22, 15, 23, 24, 25,
    26, 28, 27, 29, 30, 31,
];

/// The downlink's input interleaver, which spreads the CRC among the payload (5.3.1.1). `len` is at most 164.
pub(crate) fn input(len: usize) -> impl Iterator<Item = usize> {
    let unused = INPUT_PATTERN.len() - len;
    INPUT_PATTERN.iter().filter_map(move |&place| usize::from(place).checked_sub(unused))
}

/// The sub-block interleaver (5.4.1.1). A code too short for 32 sub-blocks keeps its order.
pub(crate) fn sub_block(length: usize) -> impl Iterator<Item = usize> {
    let size = length / SUB_BLOCK_PATTERN.len();
    (0..length).map(move |place| match place.checked_div(size) {
        Some(block) => usize::from(SUB_BLOCK_PATTERN[block]) * size + place % size,
        None => place,
    })
}

/// The uplink's channel interleaver (5.4.1.3): a triangle, written by rows and read by columns.
///
/// For each of `len` output places, it gives the input place that fills it.
pub fn channel(len: usize) -> impl Iterator<Item = usize> {
    let side = (0..).take_while(|side| side * (side + 1) / 2 < len).count();
    let row_start = move |row: usize| row * (2 * side + 1 - row) / 2;
    (0..side)
        .flat_map(move |column| (0..side - column).map(move |row| row_start(row) + column))
        .filter(move |&place| place < len)
}

/// `place` with the bits of its index in reverse, in a word of this length.
pub(crate) fn bit_reversed(place: usize, length: usize) -> usize {
    place.reverse_bits() >> (usize::BITS - length.ilog2())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_triangle_skips_its_empty_places() {
        assert!(channel(6).eq([0, 3, 5, 1, 4, 2]));
        assert!(channel(8).eq([0, 4, 7, 1, 5, 2, 6, 3]));
    }

    #[test]
    #[ignore = "needs the reference files in POLARLAB_SHARED"]
    fn shared_interleaver_tables() {
        let table = |name: &str| -> Vec<usize> {
            let folder = std::env::var("POLARLAB_SHARED").unwrap();
            let text =
                std::fs::read_to_string(format!("{folder}/nr/{name}-interleaver.csv")).unwrap();
            text.lines()
                .skip(1)
                .map(|row| row.split_once(',').unwrap().1.parse().unwrap())
                .collect()
        };
        assert!(input(164).eq(table("input")));
        assert!(sub_block(32).eq(table("subblock")));
    }
}
