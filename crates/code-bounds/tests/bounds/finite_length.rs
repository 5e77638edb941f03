use code_bounds::{
    Channel, meta_converse, normal_approximation, pairwise_error, random_coding_union,
    tight_meta_converse,
};

fn assert_near(ours: f64, theirs: f64, share: f64) {
    assert!((ours / theirs - 1.0).abs() < share, "{ours:e}, not {theirs:e}");
}

/// From H. Yang's scripts, github.com/hengjie-yang/CRC_and_list_decoding_theory.
#[test]
fn the_bounds_meet_published_values() {
    for (ebn0_db, rcu, converse) in
        [(1.0, 0.145, 0.0769), (3.0, 8.71e-5, 1.91e-5), (4.0, 1.15e-7, 6.84e-9)]
    {
        assert_near(random_coding_union(128, 64, ebn0_db), rcu, 0.01);
        assert_near(meta_converse(128, 64, ebn0_db), converse, 0.05);
    }
}

/// The exact values are from a numerical convolution of the 128 densities of the test's statistic.
#[test]
fn the_tight_meta_converse_meets_the_exact_one() {
    for (ebn0_db, exact) in [(1.0, 8.11e-2), (2.0, 4.20e-3), (3.0, 2.97e-5), (4.0, 1.42e-8)] {
        assert_near(tight_meta_converse(128, 64, ebn0_db), exact, 0.05);
    }
}

#[test]
fn the_bounds_fall_and_keep_their_order_over_the_whole_range() {
    for (n, k) in [(32, 16), (128, 12), (1024, 900), (32768, 16384)] {
        let mut before = [1.0; 3];
        for ebn0_db in [-100, -20, -3, 0, 1, 2, 3, 4, 6, 9, 12, 20, 30, 50, 100].map(f64::from) {
            let bounds = [meta_converse, tight_meta_converse, random_coding_union];
            let bounds = bounds.map(|bound| bound(n, k, ebn0_db));
            let at_most = |a: f64, b: f64| a <= 1.02 * b;
            let is_sound = bounds.is_sorted_by(|&a, &b| at_most(a, b))
                && bounds.iter().zip(before).all(|(&now, before)| at_most(now, before));
            assert!(is_sound, "({n}, {k}) at {ebn0_db} dB: {bounds:?} after {before:?}");
            before = bounds;
        }
    }
}

#[test]
fn the_normal_approximation_is_near_the_bounds_of_a_long_code() {
    let approximation = normal_approximation(1024, 512, 1.0);
    assert!(meta_converse(1024, 512, 1.0) < approximation);
    assert_near(approximation, random_coding_union(1024, 512, 1.0), 0.3);
}

#[test]
fn the_converse_is_not_given_at_sizes_where_it_would_lie_above_a_real_code() {
    for (n, k) in [(128, 127), (64, 64), (1024, 1020), (16, 1), (8, 9)] {
        assert!(meta_converse(n, k, 5.0).is_nan() && tight_meta_converse(n, k, 5.0).is_nan());
    }
}

/// Hamming codes have the least redundancy for which the converse is given, and are among the best of their size.
#[test]
fn the_converse_lies_below_the_hamming_codes() {
    // The rates are those of maximum-likelihood decoding on the syndrome trellis, in 4,000 to 40,000 frames.
    for (n, k, ebn0_db, counted) in [
        (7, 4, 1.0, 0.109),
        (15, 11, 3.0, 0.053),
        (31, 26, 3.0, 0.120),
        (127, 120, 4.5, 0.124),
        (128, 120, 4.0, 0.226),
    ] {
        let tight = tight_meta_converse(n, k, ebn0_db);
        assert!(meta_converse(n, k, ebn0_db) <= tight && tight < counted, "({n}, {k}): {tight}");
    }
}

#[test]
fn the_rcu_bound_lies_above_the_best_code_of_one_bit_and_of_no_redundancy() {
    for (n, ebn0_db) in
        [4, 32, 512].into_iter().flat_map(|n| [-3.0, 2.0, 7.0, 12.0].map(|db| (n, db)))
    {
        let one_bit = pairwise_error(Channel::Awgn, 1, ebn0_db, 1.0);
        let uncoded = 1.0 - (1.0 - one_bit).powi(n as i32);
        for (k, best) in [(1, one_bit), (n, uncoded)] {
            let bound = random_coding_union(n, k, ebn0_db);
            assert!(
                bound >= 0.999 * best,
                "({n}, {k}) at {ebn0_db} dB: {bound:e} against {best:e}"
            );
        }
    }
}

#[test]
fn no_code_has_no_bound() {
    for bound in [meta_converse, random_coding_union, normal_approximation] {
        assert!(
            bound(0, 0, 1.0).is_nan()
                && bound(8, 0, 1.0).is_nan()
                && bound(8, 4, f64::NAN).is_nan()
        );
    }
}

#[test]
#[ignore = "needs the reference files in POLARLAB_SHARED"]
fn shared_bounds() {
    let folder = std::env::var("POLARLAB_SHARED").unwrap();
    let text = std::fs::read_to_string(format!("{folder}/curves/bounds-128-64.csv")).unwrap();
    for row in text.lines().skip(1) {
        let row: Vec<f64> = row.split(',').map(|cell| cell.parse().unwrap()).collect();
        assert_near(random_coding_union(128, 64, row[0]), row[1], 0.1);
        assert_near(meta_converse(128, 64, row[0]), row[2], 0.1);
    }
}
