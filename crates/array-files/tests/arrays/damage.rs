//! Seeded random files, whole and damaged.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::read;
use crate::writers::{Mat, containers};

fn mat() -> impl Strategy<Value = Mat> {
    any::<(bool, bool)>().prop_map(|(big_endian, compress)| Mat { big_endian, compress })
}

fn floats(values: &[i16]) -> Vec<f64> {
    values.iter().copied().map(f64::from).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_variable_reads_back(values in vec(any::<i16>(), 0..20), mat in mat()) {
        for file in containers(&values, mat) {
            let (shape, _, found) = read(&file, Some("llr"))?;
            prop_assert_eq!((shape, found), (vec![1, values.len() as u64], floats(&values)));
        }
    }

    #[test]
    fn a_cut_binary_file_gives_the_right_values_or_an_error(values in vec(any::<i16>(), 1..20), mat in mat(), cut: Index) {
        for file in &containers(&values, mat)[..2] {
            if let Ok((_, _, found)) = read(&file[..cut.index(file.len())], Some("llr")) {
                prop_assert_eq!(found, floats(&values));
            }
        }
    }

    #[test]
    fn damage_gives_an_error_or_a_whole_array_and_no_checksum_lets_it_through(
        values in vec(any::<i16>(), 1..20), mat in mat(), damage in vec(any::<(Index, u8)>(), 1..4),
    ) {
        for (mut file, has_checksum) in containers(&values, mat).into_iter().zip([true, mat.compress, false, false]) {
            damage.iter().for_each(|(place, byte)| *place.get_mut(&mut file) = *byte);
            if let Ok((shape, _, found)) = read(&file, Some("llr")) {
                prop_assert_eq!(found.len() as u64, shape.iter().product::<u64>());
                prop_assert!(!has_checksum || found == floats(&values));
            }
        }
    }
}
