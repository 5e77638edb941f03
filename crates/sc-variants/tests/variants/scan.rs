use bit_algebra::BitVec;
use crc5g::Crc;
use polar_code::{CheckNodes, CheckedCode, Decoded, Decoder, PolarCode, Status};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use sc_variants::{Error, Scan, ScanSettings};

use crate::frames::{check_edges, decode_both_ways, min_sum, noisy_frames, random_code, with_crc};

fn settings(max_iterations: u32, check_nodes: CheckNodes) -> ScanSettings {
    let mut settings = ScanSettings::default();
    (settings.max_iterations, settings.check_nodes) = (max_iterations, check_nodes);
    settings
}

fn exact(a: f32, b: f32) -> f32 {
    let excess = |x: f32| if x.is_nan() { 0.0 } else { (-f64::from(x.abs())).exp().ln_1p() };
    (f64::from(min_sum(a, b)) + excess(a + b) - excess(a - b)) as f32
}

/// SCAN on the whole graph. Column 0 holds the bits before the transform, and the last column the coded bits.
struct Plain {
    f: fn(f32, f32) -> f32,
    llrs: Vec<Vec<f32>>,
    beliefs: Vec<Vec<f32>>,
}

impl Plain {
    fn visit(&mut self, column: usize, first: usize) {
        let Some(below) = column.checked_sub(1) else { return };
        let (f, half) = (self.f, 1 << below);
        let pairs = || (first..first + half).map(|i| (i, i + half));
        for (i, j) in pairs() {
            let (a, b) = (self.llrs[column][i], self.llrs[column][j]);
            self.llrs[below][i] = f(a, b + self.beliefs[below][j]);
        }
        self.visit(below, first);
        for (i, j) in pairs() {
            let (a, b) = (self.llrs[column][i], self.llrs[column][j]);
            self.llrs[below][j] = b + f(a, self.beliefs[below][i]);
        }
        self.visit(below, first + half);
        for (i, j) in pairs() {
            let (a, b) = (self.llrs[column][i], self.llrs[column][j]);
            let (left, right) = (self.beliefs[below][i], self.beliefs[below][j]);
            self.beliefs[column][i] = f(left, b + right);
            self.beliefs[column][j] = right + f(a, left);
        }
    }
}

/// The result, the posteriors, and whether every bit was decided. Min-sum's messages can cancel exactly.
fn plain_scan(
    code: &CheckedCode,
    settings: &ScanSettings,
    llrs: &[f32],
) -> (Decoded, Vec<f32>, bool) {
    let (polar, stages) = (code.polar(), code.polar().stages());
    let belief = |column: usize, at: usize| {
        let mut block = (0..1 << column).map(|offset| (at >> column << column) + offset);
        if block.all(|at| polar.is_frozen(at)) { f32::INFINITY } else { 0.0 }
    };
    let column = |column| (0..llrs.len()).map(|at| belief(column, at)).collect();
    let mut plain = Plain {
        f: if settings.check_nodes == CheckNodes::Exact { exact } else { min_sum },
        llrs: vec![llrs.to_vec(); stages + 1],
        beliefs: (0..=stages).map(column).collect(),
    };
    let (mut decoded, mut is_perturbed) = (Decoded::default(), false);
    loop {
        plain.visit(stages, 0);
        decoded.iterations += 1;
        decoded.bits = polar.non_frozen().iter().map(|&at| plain.llrs[0][at] < 0.0).collect();
        let is_decided = polar.non_frozen().iter().all(|&at| plain.llrs[0][at] != 0.0);
        let passes = is_decided && code.checks().hold_for(&decoded.bits).unwrap();
        decoded.status = if passes { Status::Ok } else { Status::Failed };
        let soft: Vec<f32> =
            plain.llrs[stages].iter().zip(&plain.beliefs[stages]).map(|(a, b)| a + b).collect();
        let signs: BitVec = soft.iter().map(|&llr| llr < 0.0).collect();
        let agrees = polar.encode(&decoded.bits).unwrap() == signs;
        if (passes && agrees) || decoded.iterations == settings.max_iterations {
            return (decoded, soft, is_decided);
        }
        if !is_decided && !std::mem::replace(&mut is_perturbed, true) {
            for (position, llr) in (0_u32..).zip(&mut plain.llrs[stages]) {
                let mixed = position.wrapping_mul(0x9E37_79B9);
                let hash = (mixed ^ mixed >> 15).wrapping_mul(0x85EB_CA6B);
                *llr *= 1.0 + hash as f32 / 2_f32.powi(42);
            }
        }
    }
}

/// Holds each frame's result equal to the plain decoder's, and its posteriors within `tolerance`.
fn compare(code: &CheckedCode, settings: &ScanSettings, llrs: &[f32], tolerance: f32) {
    let (length, mut scan) = (code.polar().length(), Scan::new(code, settings).unwrap());
    let results = decode_both_ways(&mut scan, length, llrs);
    let mut narrow = *settings;
    narrow.max_vector_bits = 128;
    assert_eq!(decode_both_ways(&mut Scan::new(code, &narrow).unwrap(), length, llrs), results);
    for (decoded, llrs) in results.iter().zip(llrs.chunks(length)) {
        let (expected, soft, is_decided) = plain_scan(code, settings, llrs);
        assert_eq!((decoded.status, decoded.iterations), (expected.status, expected.iterations));
        assert!(decoded.bits == expected.bits || !is_decided);
        let mut posteriors = vec![0.0; length];
        scan.decode_soft(llrs, &mut Decoded::default(), &mut posteriors).unwrap();
        for (ours, plain) in posteriors.into_iter().zip(soft) {
            assert!(ours == plain || (ours - plain).abs() < tolerance, "{ours} for {plain}");
        }
    }
}

#[test]
fn min_sum_equals_the_plain_decoder() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let mut codes = vec![
        with_crc(PolarCode::nr(128, 75).unwrap(), Crc::Crc11),
        PolarCode::nr(256, 128).unwrap().into(),
        PolarCode::nr(16, 16).unwrap().into(),
        PolarCode::from_non_frozen(16, [3, 5, 6, 7, 9, 10, 11]).unwrap().into(),
    ];
    codes.extend([2, 4, 8, 32, 64].map(|length| random_code(length, 2, rng)));
    for (code, iterations) in codes.iter().flat_map(|code| [(code, 1), (code, 5)]) {
        let (_, llrs) = noisy_frames(code, 0.75, 43, rng);
        compare(code, &settings(iterations, CheckNodes::MinSum), &llrs, 0.0);
    }
}

#[test]
fn exact_check_nodes_equal_the_plain_decoder() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    let shortened = PolarCode::from_non_frozen(16, [3, 5, 6, 7, 9, 10, 11]).unwrap();
    for code in [with_crc(PolarCode::nr(64, 38).unwrap(), Crc::Crc6), shortened.into()] {
        let (_, llrs) = noisy_frames(&code, 0.7, 43, rng);
        compare(&code, &settings(3, CheckNodes::Exact), &llrs, 0.05);
    }
}

#[test]
fn a_systematic_word_has_the_signs_of_the_posteriors() {
    let polar = PolarCode::nr(256, 180).unwrap();
    let code = CheckedCode::from(polar.clone());
    let (sent, llrs) = noisy_frames(&code, 0.62, 200, &mut ChaCha8Rng::seed_from_u64(5));
    let data = |bits: &BitVec| -> BitVec {
        let codeword = polar.encode(bits).unwrap();
        polar.non_frozen().iter().map(|&at| codeword.get(at)).collect()
    };
    let mut own = ScanSettings::default();
    let at_leaves = decode_both_ways(&mut Scan::new(&code, &own).unwrap(), 256, &llrs);
    own.systematic = true;
    let results = decode_both_ways(&mut Scan::new(&code, &own).unwrap(), 256, &llrs);
    for (decoded, llrs) in results.iter().zip(llrs.chunks(256)) {
        let (_, soft, _) = plain_scan(&code, &own, llrs);
        let signs: BitVec = polar.non_frozen().iter().map(|&at| soft[at] < 0.0).collect();
        assert_eq!(data(&decoded.bits), signs);
    }
    let [ours, theirs] = [&results, &at_leaves].map(|words| -> usize {
        words.iter().zip(&sent).map(|(word, sent)| data(&word.bits).distance(&data(sent))).sum()
    });
    assert!(ours > 0 && 5 * ours < 4 * theirs, "{ours} wrong bits, and {theirs} at the leaves");
}

#[test]
fn the_soft_output_of_a_repetition_code_is_the_sum() {
    let code = PolarCode::from_non_frozen(4, [3]).unwrap().into();
    let (mut scan, mut posteriors) = (Scan::new(&code, &Default::default()).unwrap(), [0.0; 4]);
    let llrs = [1.0, -2.0, 0.5, -4.0];
    scan.decode_soft(&llrs, &mut Decoded::default(), &mut posteriors).unwrap();
    assert_eq!(posteriors, [-4.5; 4]);
    assert!(scan.decode_soft(&llrs, &mut Decoded::default(), &mut [0.0; 3]).is_err());
}

#[test]
fn a_tie_passes_and_an_erasure_does_not() {
    let repetition = PolarCode::from_non_frozen(4, [3]).unwrap().into();
    let mut scan = Scan::new(&repetition, &Default::default()).unwrap();
    let results = decode_both_ways(&mut scan, 4, [[1.0, -1.0, -2.0, 2.0], [0.0; 4]].as_flattened());
    assert_eq!([results[0].status, results[1].status], [Status::Ok, Status::Failed]);
}

#[test]
fn ties_in_every_bit_do_not_pass_as_the_word_of_zeros() {
    // In a single parity check, one wrong sign among equal LLRs makes every posterior zero.
    let code = with_crc(PolarCode::from_frozen(32, [0]).unwrap(), Crc::Crc16);
    let (generator, _) = code.generator().unwrap();
    let mut llrs: Vec<f32> =
        generator.rows()[3].iter().map(|one| if one { -2.0 } else { 2.0 }).collect();
    llrs[20] = -llrs[20];
    for iterations in [1, 4] {
        let mut scan = Scan::new(&code, &settings(iterations, CheckNodes::MinSum)).unwrap();
        assert_eq!(decode_both_ways(&mut scan, 32, &llrs)[0].status, Status::Failed);
    }
}

#[test]
fn extreme_frames_are_handled() {
    let polar = PolarCode::nr(64, 38).unwrap();
    for code in [with_crc(polar.clone(), Crc::Crc6), polar.into()] {
        for &rule in CheckNodes::ALL {
            let mut scan = Scan::new(&code, &settings(4, rule)).unwrap();
            check_edges(&mut scan, &code, &mut ChaCha8Rng::seed_from_u64(3));
        }
    }
}

#[test]
fn it_refuses_many_dynamic_frozen_bits_and_no_iterations() {
    let code = random_code(32, 8, &mut ChaCha8Rng::seed_from_u64(4));
    assert_eq!(Scan::new(&code, &Default::default()).unwrap_err(), Error::DynamicFrozenBits(8));
    let none = settings(0, CheckNodes::MinSum);
    assert_eq!(Scan::new(&code, &none).unwrap_err(), Error::Iterations(0));
}
