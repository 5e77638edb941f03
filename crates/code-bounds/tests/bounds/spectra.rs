use std::collections::BTreeMap;

use bit_algebra::{AffineChecks, BitMatrix, BitVec};
use code_bounds::{Channel, Error, Search, Spectrum, pairwise_error, spectrum};
use crc5g::Crc;
use polar_code::{CheckedCode, PolarCode};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn counts(spectrum: &Spectrum) -> Vec<(usize, u64)> {
    spectrum.terms().iter().map(|term| (term.weight, term.count)).collect()
}

fn with_crc(length: usize, payload_len: usize, crc: Crc) -> CheckedCode {
    let polar = PolarCode::nr(length, payload_len + crc.width()).unwrap();
    CheckedCode::new(polar, crc.checks(payload_len).unwrap()).unwrap()
}

fn sent_weight(codeword: &BitVec, copies: &[usize]) -> usize {
    codeword.ones().map(|position| copies[position]).sum()
}

/// The weights of the differences between the first word that passes the checks and all the others.
fn enumerated(code: &CheckedCode, copies: &[usize]) -> Vec<(usize, u64)> {
    let dimension = code.polar().dimension();
    let bits = |word: usize| BitVec::from_fn(dimension, |bit| word >> bit & 1 == 1).unwrap();
    let passing =
        (0..1 << dimension).map(bits).filter(|bits| code.checks().hold_for(bits).unwrap());
    let mut codewords = passing.map(|bits| code.polar().encode(&bits).unwrap());
    let (first, mut counts) = (codewords.next().unwrap(), BTreeMap::new());
    for mut codeword in codewords {
        codeword.xor(&first).unwrap();
        *counts.entry(sent_weight(&codeword, copies)).or_default() += 1;
    }
    counts.into_iter().collect()
}

#[test]
fn random_codes_with_checks_and_rate_matching_match_their_enumeration() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut ambiguous = 0;
    for trial in 0..160 {
        let length = 2 << (trial % 8);
        let mut positions: Vec<usize> = (0..length).collect();
        positions.shuffle(&mut rng);
        positions.truncate(rng.random_range(1..=10));
        let polar = PolarCode::from_non_frozen(length, positions).unwrap();
        let matrix = BitMatrix::from_fn(trial % 3, polar.dimension(), |_, _| rng.random()).unwrap();
        let word = BitVec::from_fn(polar.dimension(), |_| rng.random()).unwrap();
        let target = matrix.rows().iter().map(|row| row.dot(&word)).collect();
        let code = CheckedCode::new(polar, AffineChecks::new(matrix, target).unwrap()).unwrap();
        let copies: Vec<usize> = (0..length).map(|_| rng.random_range(trial % 5 / 3..3)).collect();

        let mut search = Search::up_to(usize::MAX);
        search.copies = Some(copies.clone());
        let expected = enumerated(&code, &copies);
        if expected.first().is_some_and(|&(weight, _)| weight == 0) {
            assert_eq!(spectrum(&code, &search), Err(Error::Ambiguous));
            ambiguous += 1;
        } else {
            assert_eq!(counts(&spectrum(&code, &search).unwrap()), expected, "{code:?}");
        }
    }
    assert!((1..80).contains(&ambiguous));
}

#[test]
fn reed_muller_codes_meet_their_closed_form() {
    // RM(r, m) has 2^r times the Gaussian binomial (m choose r) words of weight 2^(m - r).
    for (order, stages, count) in [(3, 7, 94_488), (1, 10, 2046), (2, 6, 2604)] {
        let rows = (0..1usize << stages).filter(|row| row.count_ones() >= stages - order);
        let code = PolarCode::from_non_frozen(1 << stages, rows).unwrap().into();
        let distance = 1 << (stages - order);
        let found = spectrum(&code, &Search::up_to(distance)).unwrap();
        assert_eq!(counts(&found), [(distance, count)]);
        assert_eq!(found.minimum_distance(), Some(distance));
    }
}

#[test]
fn without_a_limit_the_search_goes_half_beyond_the_minimum_distance() {
    let found = spectrum(&with_crc(128, 64, Crc::Crc6), &Search::quick(0)).unwrap();
    assert_eq!(counts(&found), [(8, 19), (12, 219)]);
    assert!(found.is_exact() && found.max_weight() == 12);
}

#[test]
fn the_words_are_distinct_codewords_of_their_weight() {
    // The second code is beyond the exact search.
    for (code, is_exact) in
        [(with_crc(64, 32, Crc::Crc6), true), (with_crc(128, 64, Crc::Crc24C), false)]
    {
        let copies: Vec<usize> = (0..code.polar().length()).map(|bit| 1 + bit % 7 / 6).collect();
        let mut search = Search::quick(30);
        search.copies = Some(copies.clone());
        let found = spectrum(&code, &search).unwrap();
        let words = found.words();
        assert_eq!((words.len(), found.is_exact()), (30, is_exact));
        assert!(words.is_sorted_by_key(|word| word.weight));
        for (index, word) in words.iter().enumerate() {
            assert!(code.checks().hold_for(&word.bits).unwrap() && !words[..index].contains(word));
            assert_eq!(code.polar().encode(&word.bits).unwrap(), word.codeword);
            assert_eq!(sent_weight(&word.codeword, &copies), word.weight);
        }
    }
}

#[test]
fn a_random_search_does_not_overstate_its_completeness() {
    let code = with_crc(128, 64, Crc::Crc16);
    let exact = spectrum(&code, &Search::up_to(14)).unwrap();
    assert!(exact.is_exact());
    assert_eq!(counts(&exact), [(12, 5), (14, 36)]);
    let (mut promised, mut complete) = (0.0, 0.0);
    for seed in 0..24 {
        let mut search = Search::up_to(14);
        (search.effort, search.seed) = (2_000_000 * (seed + 8), seed);
        let found = spectrum(&code, &search).unwrap();
        let term = found.terms().last().unwrap();
        assert!(!term.exact && term.weight == 14 && term.count <= 36);
        promised += term.probability_complete;
        complete += f64::from(term.count == 36);
    }
    assert!(complete > promised - 4.0 && promised > complete / 2.0, "{complete} of {promised}");
    assert!((4.0..20.0).contains(&complete), "{complete} of {promised}");
}

#[test]
fn a_search_without_effort_claims_nothing() {
    let mut search = Search::up_to(16);
    search.effort = 0;
    let found = spectrum(&with_crc(128, 64, Crc::Crc6), &search).unwrap();
    assert!(found.terms().is_empty() && !found.is_exact());
    assert_eq!((found.minimum_distance(), found.least_coverage()), (None, 0.0));
}

#[test]
fn what_cannot_be_searched_is_refused() {
    let long = PolarCode::from_non_frozen(8192, [8191]).unwrap().into();
    assert_eq!(spectrum(&long, &Search::default()), Err(Error::TooLong(8192)));
    let mut search = Search::default();
    search.copies = Some(vec![1; 3]);
    let refusal = spectrum(&with_crc(32, 10, Crc::Crc6), &search);
    assert_eq!(refusal, Err(Error::Copies { expected: 32, found: 3 }));
}

/// The number of words of each weight, for a code of at most 128 bits, by a Gray code over all its words.
fn whole_spectrum(code: &CheckedCode) -> [u64; 129] {
    let packed = |row: &BitVec| row.ones().map(|bit| 1u128 << bit).sum();
    let rows: Vec<u128> = code.generator().unwrap().0.rows().iter().map(packed).collect();
    let (mut counts, mut word) = ([0; 129], 0);
    for step in 1..1u64 << rows.len() {
        word ^= rows[step.trailing_zeros() as usize];
        counts[word.count_ones() as usize] += 1;
    }
    counts
}

#[test]
fn a_small_remainder_means_that_the_truncated_union_bound_is_close_to_the_full_sum() {
    let plain = |length, dimension| PolarCode::nr(length, dimension).unwrap().into();
    let codes = [
        plain(32, 22),
        plain(64, 24),
        plain(128, 24),
        with_crc(32, 20, Crc::Crc6),
        with_crc(64, 24, Crc::Crc11),
        with_crc(128, 24, Crc::Crc6),
        with_crc(128, 22, Crc::Crc16),
    ];
    let channels = [Channel::Awgn, Channel::Rayleigh, Channel::Bsc, Channel::Bec];
    for (index, code) in codes.iter().enumerate() {
        let (found, all) = (spectrum(code, &Search::quick(0)).unwrap(), whole_spectrum(code));
        let rate = (all.iter().sum::<u64>() as f64).log2() / code.polar().length() as f64;
        for channel in channels {
            let mut close_points = 0;
            for step in 0..80 {
                let point = if channel.has_ebn0() {
                    0.25 * f64::from(step)
                } else {
                    0.5 * 0.92f64.powi(step)
                };
                let term =
                    |(weight, &count)| count as f64 * pairwise_error(channel, weight, point, rate);
                let full = all.iter().enumerate().map(term).sum::<f64>();
                let truncated = found.union_bound(channel, point, rate);
                let is_close =
                    found.union_bound_remainder(channel, point, rate) <= 0.25 * truncated;
                assert!(
                    !is_close || full.min(1.0) <= 1.35 * truncated,
                    "code {index} on {channel} at {point}: {full:e}, {truncated:e}"
                );
                close_points += usize::from(is_close);
            }
            assert!(close_points >= 5, "code {index} on {channel}: {close_points}");
        }
    }
}

#[test]
fn a_whole_spectrum_has_no_remainder() {
    let whole = spectrum(&PolarCode::nr(16, 8).unwrap().into(), &Search::up_to(16)).unwrap();
    assert!(whole.union_bound_remainder(Channel::Awgn, 0.0, 0.5) < 1e-12);
}
