//! Holds the decoder equal to a naive one, on every back end that the machine has.

mod naive;

use instruction_set::{Level, widest_within};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use crate::*;

fn levels() -> [Level; 3] {
    [512, 256, 128].map(widest_within)
}

/// A random affine code, and the randomness for its frames.
struct Link {
    generator: BitMatrix,
    offset: BitVec,
    rng: ChaCha8Rng,
}

impl Link {
    fn new(length: usize, rows: usize, density: f64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64((length * rows) as u64);
        let generator = BitMatrix::from_fn(rows, length, |_, _| rng.random_bool(density)).unwrap();
        Self { generator, offset: BitVec::from_fn(length, |_| rng.random()).unwrap(), rng }
    }

    fn decoder(&self, order: usize) -> Decoder {
        Decoder::new(&self.generator, &self.offset, &Settings::with_order(order)).unwrap()
    }

    fn codeword(&mut self) -> BitVec {
        let mut word = self.offset.clone();
        for row in self.generator.rows().iter().filter(|_| self.rng.random()) {
            word.xor(row).unwrap();
        }
        word
    }

    fn llrs(&mut self, word: &BitVec, sigma: f32) -> Vec<f32> {
        let mut noise = || sigma * self.rng.sample::<f32, _>(StandardNormal);
        word.iter().map(|one| if one { -1.0 } else { 1.0 } + noise()).collect()
    }

    fn frame(&mut self, sigma: f32) -> Vec<f32> {
        let word = self.codeword();
        self.llrs(&word, sigma)
    }
}

#[test]
fn no_untried_word_is_nearer_than_the_bound_and_some_come_close() {
    let (mut link, mut closest) = (Link::new(14, 9, 0.5), f64::INFINITY);
    let words = naive::flipped(&link.offset, link.generator.rows(), 9);
    for order in [0, 1, 2, 3].repeat(20) {
        let (mut decoder, llrs) = (link.decoder(order), link.frame(0.9));
        decoder.decode(&llrs).unwrap();
        let tried = naive::candidates(&link.generator, &link.offset, &llrs, order);
        for word in words.iter().filter(|word| !tried.contains(word)) {
            let bound = f64::from(decoder.least_untried_distance());
            closest = closest.min(naive::distance(word, &llrs) / bound);
        }
    }
    assert!((0.9999..1.0001).contains(&closest), "{closest}");
}

#[test]
fn several_passes_find_the_nearest_of_all_their_candidates() {
    // Length, rows, density, order and frames. The sparse and the tall codes have dependent rows.
    let cases = [
        (128, 64, 0.5, 2, 30),
        (128, 64, 0.5, 1, 50),
        (128, 64, 0.5, 0, 50),
        (48, 24, 0.5, 3, 50),
        (30, 15, 0.5, 4, 50),
        (100, 37, 0.03, 2, 50),
        (300, 70, 0.5, 2, 5),
        (1024, 512, 0.5, 1, 2),
        (9, 20, 0.5, 2, 50),
        (5, 0, 0.5, 2, 5),
        (1, 1, 1.0, 4, 5),
        (0, 0, 0.5, 2, 1),
    ];
    for (length, rows, density, order, frames) in cases {
        let mut link = Link::new(length, rows, density);
        let decoder = link.decoder(order);
        let on_level = |level| {
            let mut decoder = decoder.clone();
            decoder.level = level;
            decoder
        };
        let mut decoders: Vec<Decoder> = levels().into_iter().map(on_level).collect();
        for _ in 0..frames {
            let sent = link.codeword();
            let llrs = link.llrs(&sent, 0.9);
            decoders.iter_mut().for_each(|decoder| decoder.start(&llrs).unwrap());
            let mut winners = Vec::new();
            for soft in [link.llrs(&sent, 1.2), llrs.clone(), link.llrs(&sent, 0.7)] {
                let tried = naive::candidates(&link.generator, &link.offset, &soft, order);
                winners.push(naive::nearest(&tried, &llrs).clone());
                let nearest = naive::nearest(&winners, &llrs);
                let expected = Candidate {
                    codeword: nearest.clone(),
                    distance: naive::distance(nearest, &llrs) as f32,
                    hits: winners.iter().filter(|word| *word == nearest).count() as u32,
                };
                for decoder in &mut decoders {
                    let found = decoder.search(&soft, 0.0).unwrap();
                    assert_eq!(found.codeword, expected.codeword, "({length}, {rows})");
                    // A codeword at distance 0 is good enough, so no pass follows it.
                    assert!(found == &expected || expected.distance == 0.0, "{found:?}");
                }
            }
        }
    }
}

#[test]
fn an_order_as_great_as_the_dimension_is_maximum_likelihood() {
    let mut link = Link::new(20, 4, 0.5);
    let words = naive::flipped(&link.offset, link.generator.rows(), 4);
    let mut decoder = link.decoder(4);
    for _ in 0..300 {
        let llrs = link.frame(2.0);
        assert_eq!(&decoder.decode(&llrs).unwrap().codeword, naive::nearest(&words, &llrs));
    }
}

#[test]
fn a_pass_stops_only_at_a_word_that_is_good_enough() {
    let mut link = Link::new(64, 32, 0.5);
    let mut decoder = link.decoder(2);
    let mut stopped_short = 0;
    for _ in 0..300 {
        let llrs = link.frame(1.0);
        let least = decoder.decode(&llrs).unwrap().distance;
        decoder.start(&llrs).unwrap();
        let found = decoder.search(&llrs, 6.0).unwrap().distance;
        assert!(found == least || found <= 6.0);
        stopped_short += usize::from(found > least);
    }
    assert!(stopped_short > 10, "{stopped_short}");
}

#[test]
fn llrs_of_any_size_fill_erasures_and_mend_an_error() {
    let mut link = Link::new(64, 20, 0.5);
    let mut decoder = link.decoder(2);
    for size in [1e-42, 1.0, 127.0, 1e30, f32::MAX, f32::INFINITY] {
        let sent = link.codeword();
        let mut llrs: Vec<f32> = sent.iter().map(|one| if one { -size } else { size }).collect();
        llrs[10..20].fill(0.0);
        llrs[0] *= -1.0;
        let found = decoder.decode(&llrs).unwrap();
        assert_eq!(found.codeword, sent, "{size}");
        assert!(found.distance.is_finite());
    }
}

#[test]
fn ties_and_mixed_sizes_give_one_codeword_on_every_back_end() {
    let mut link = Link::new(100, 4, 0.3);
    let words = naive::flipped(&link.offset, link.generator.rows(), 4);
    let sizes = [0.0, 1.0, 2.0, 1e-44, 1e30, f32::INFINITY];
    let mut decoder = link.decoder(3);
    for frame in 0..600 {
        let [llrs, soft] = [(); 2].map(|()| {
            let mut llrs = link.frame(1.0);
            for llr in &mut llrs {
                *llr = sizes[link.rng.random_range(0..=frame % sizes.len())].copysign(*llr);
            }
            llrs
        });
        let on_level = |level| {
            decoder.level = level;
            decoder.decode(&llrs).unwrap();
            decoder.search(&soft, 0.0).unwrap().clone()
        };
        let found: Vec<Candidate> = levels().into_iter().map(on_level).collect();
        assert!(words.contains(&found[0].codeword) && found.iter().all(|one| *one == found[0]));
    }
}

#[test]
fn any_threshold_and_a_missing_start_still_give_a_codeword() {
    let mut link = Link::new(16, 4, 0.5);
    let words = naive::flipped(&link.offset, link.generator.rows(), 4);
    for good_enough in [f32::NAN, f32::INFINITY, -1.0] {
        let llrs = link.frame(1.0);
        assert!(words.contains(&link.decoder(2).search(&llrs, good_enough).unwrap().codeword));
    }
}

#[test]
fn bad_input_is_refused() {
    let link = Link::new(8, 4, 0.5);
    let build = |generator: &BitMatrix, length, order| {
        Decoder::new(generator, &BitVec::zeros(length).unwrap(), &Settings::with_order(order))
            .unwrap_err()
    };
    let identity = |size| BitMatrix::from_fn(size, size, |row, column| row == column).unwrap();
    let too_short = Error::Length { expected: 8, found: 7 };
    assert_eq!(build(&link.generator, 7, 2), too_short);
    assert_eq!(build(&link.generator, 8, usize::MAX), Error::Order(usize::MAX));
    assert_eq!(build(&identity(512), 512, 4), Error::Candidates { order: 4, dimension: 512 });
    assert_eq!(
        build(&BitMatrix::from_fn(1, 4097, |_, _| true).unwrap(), 4097, 0),
        Error::TooLong(4097)
    );

    let long_rows = BitMatrix::from_fn(512, 1024, |row, column| row == column).unwrap();
    assert_eq!(build(&long_rows, 1024, 3), Error::Candidates { order: 3, dimension: 512 });

    let mut decoder = link.decoder(2);
    assert_eq!(decoder.decode(&[0.0; 7]), Err(too_short.clone()));
    assert_eq!(decoder.search(&[0.0; 7], 0.0), Err(too_short));
    let mut llrs = [1.0; 8];
    llrs[3] = f32::NAN;
    assert_eq!(decoder.start(&llrs), Err(Error::NotANumber(3)));
    assert_eq!(decoder.search(&llrs, 0.0), Err(Error::NotANumber(3)));
}

#[test]
fn a_frame_is_ambiguous_when_two_codewords_differ_only_in_its_erasures() {
    let mut link = Link::new(16, 7, 0.5);
    let words = naive::flipped(&link.offset, link.generator.rows(), 7);
    let (mut decoder, mut ambiguous) = (link.decoder(1), 0);
    for _ in 0..300 {
        let (mut llrs, soft) = (link.frame(0.5), link.frame(1.0));
        llrs.iter_mut().filter(|_| link.rng.random()).for_each(|llr| *llr = 0.0);
        decoder.start(&llrs).unwrap();
        let best = decoder.search(&soft, 0.0).unwrap().codeword.clone();
        let fits =
            |word: &BitVec| (0..16).all(|at| llrs[at] == 0.0 || word.get(at) == best.get(at));
        let has_twin = words.iter().any(|word| *word != best && fits(word));
        assert_eq!(decoder.is_ambiguous(), has_twin);
        ambiguous += usize::from(has_twin);
    }
    assert!((50..250).contains(&ambiguous), "{ambiguous}");
}

#[cfg(target_arch = "x86_64")]
#[test]
fn a_limit_on_the_vectors_is_obeyed() {
    let link = Link::new(8, 4, 0.5);
    let level = |max_vector_bits| {
        let settings = Settings { max_vector_bits, ..Settings::default() };
        Decoder::new(&link.generator, &link.offset, &settings).unwrap().level
    };
    assert_eq!(level(usize::MAX).as_avx512().is_some(), Level::new().as_avx512().is_some());
    assert_eq!(level(256).as_avx2().is_some(), Level::new().as_avx2().is_some());
    assert!(level(256).as_avx512().is_none());
    assert_eq!(level(0).as_avx2().is_some(), cfg!(target_feature = "avx2"));
}
