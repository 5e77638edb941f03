//! The decoder against exhaustive search and the sent word, and at its edges.

use bit_algebra::{AffineChecks, BitMatrix};
use crc5g::Crc;
use near_ml::{Error, NearMl, Settings};
use polar_code::{
    BitVec, CheckedCode, Construction, Decoded, Decoder, FrameError, PolarCode, Status,
};
use polar_nr::{Chain, ChainSettings, Convolution};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

fn nr(length: usize, payload: usize, crc: Crc) -> CheckedCode {
    let polar = PolarCode::nr(length, payload + crc.width()).unwrap();
    CheckedCode::new(polar, crc.checks(payload).unwrap()).unwrap()
}

/// A Reed-Muller code, or with the `taps` 0o133 a PAC code.
fn reed_muller(length: usize, payload: usize, taps: Option<u64>) -> CheckedCode {
    let mut settings = ChainSettings::new(length, payload);
    settings.construction = Construction::ReedMuller;
    settings.pac = taps.map(|taps| Convolution::new(taps).unwrap());
    Chain::new(&settings).unwrap().code().clone()
}

/// Random codewords, and their received values after BPSK on AWGN.
fn frames(code: &CheckedCode, sigma: f32, count: usize) -> (Vec<BitVec>, Vec<f32>) {
    let (mut rng, (generator, offset)) = (ChaCha8Rng::seed_from_u64(1), code.generator().unwrap());
    let (mut sent, mut llrs) = (vec![offset; count], Vec::new());
    for word in &mut sent {
        generator.rows().iter().filter(|_| rng.random()).for_each(|row| word.xor(row).unwrap());
        let mut noisy = |symbol: f32| symbol + sigma * rng.sample::<f32, _>(StandardNormal);
        llrs.extend(word.iter().map(|one| noisy(if one { -1.0 } else { 1.0 })));
    }
    (sent, llrs)
}

fn decode(code: &CheckedCode, settings: &Settings, llrs: &[f32]) -> Vec<Decoded> {
    let mut out = vec![Decoded::default(); llrs.len() / code.polar().length()];
    NearMl::new(code, settings).unwrap().decode_batch(llrs, &mut out).unwrap();
    out
}

fn count(results: &[Decoded], status: Status) -> usize {
    results.iter().filter(|decoded| decoded.status == status).count()
}

fn distance(word: &BitVec, llrs: &[f32]) -> f32 {
    word.iter().zip(llrs).filter(|(one, llr)| *one != (**llr < 0.0)).map(|(_, llr)| llr.abs()).sum()
}

/// Counts the errors that an ML decoder would also make, and the errors that it would avoid.
fn errors(code: &CheckedCode, sigma: f32, count: usize) -> (usize, usize) {
    let (sent, llrs) = frames(code, sigma, count);
    let results = decode(code, &Settings::default(), &llrs);
    let (mut ml_errors, mut excess) = (0, 0);
    for ((decoded, sent), llrs) in results.iter().zip(&sent).zip(llrs.chunks(sent[0].len())) {
        let found = distance(&code.polar().encode(&decoded.bits).unwrap(), llrs);
        ml_errors += usize::from(found < distance(sent, llrs));
        excess += usize::from(found > distance(sent, llrs));
    }
    (ml_errors, excess)
}

#[test]
fn on_small_codes_it_finds_the_codeword_of_exhaustive_search() {
    let codes = [
        PolarCode::nr(2, 1).unwrap().into(),
        PolarCode::nr(8, 4).unwrap().into(),
        reed_muller(32, 8, Some(0o133)),
        nr(32, 8, Crc::Crc6),
        nr(64, 8, Crc::Crc24C),
    ];
    for code in codes {
        let (generator, offset) = code.generator().unwrap();
        let mut words = vec![offset];
        for row in generator.rows() {
            words.extend_from_within(..);
            let half = words.len() / 2;
            words[half..].iter_mut().for_each(|word| word.xor(row).unwrap());
        }
        let (_, llrs) = frames(&code, 1.1, 200);
        let results = decode(&code, &Settings::default(), &llrs);
        for (decoded, llrs) in results.iter().zip(llrs.chunks(code.polar().length())) {
            let least = words.iter().map(|word| distance(word, llrs)).fold(f32::INFINITY, f32::min);
            assert_eq!(distance(&code.polar().encode(&decoded.bits).unwrap(), llrs), least);
        }
    }
}

/// At these noise levels a list of 16 makes several times ML's errors.
#[test]
fn on_larger_codes_nearly_all_its_errors_are_those_of_ml() {
    let codes = [
        (reed_muller(128, 64, None), 0.8),
        (reed_muller(128, 64, Some(0o133)), 0.82),
        (nr(128, 64, Crc::Crc16), 0.82),
        (nr(256, 128, Crc::Crc6), 0.85),
    ];
    for (code, sigma) in codes {
        let (ml_errors, excess) = errors(&code, sigma, 700);
        assert!(ml_errors >= 8 && excess <= 2, "{ml_errors} and {excess} at {sigma}");
    }
}

/// The polar code under these CRCs has hardly a frozen bit, so the lists seldom find a codeword.
#[test]
fn a_long_crc_on_a_short_code_leaves_only_the_errors_of_ml() {
    for (code, sigma) in [(nr(64, 39, Crc::Crc24A), 0.6), (nr(32, 8, Crc::Crc24B), 0.92)] {
        let (ml_errors, excess) = errors(&code, sigma, 20_000);
        assert!(ml_errors >= 20 && excess == 0, "{ml_errors} and {excess} at {sigma}");
    }
}

#[test]
fn light_information_rows_before_heavy_frozen_ones_leave_only_the_errors_of_ml() {
    let code =
        PolarCode::from_non_frozen(64, [1, 4, 6, 11, 20, 25, 37, 44, 54, 63]).unwrap().into();
    let (ml_errors, excess) = errors(&code, 0.56, 3000);
    assert!(ml_errors >= 50 && excess == 0, "{ml_errors} and {excess}");
}

/// Such frames are too rare to draw, so the test alters the checks until SC's wrong codeword passes them.
#[test]
fn a_wrong_sc_codeword_that_passes_a_long_crc_is_seldom_kept() {
    let code = nr(128, 56, Crc::Crc24C);
    let (polar, rows) = (code.polar(), code.checks().matrix().rows());
    let (sent, llrs) = frames(&code, 0.6, 3000);
    let mut sc = polar_scl::Decoder::new(&code, &polar_scl::Settings::sc()).unwrap();
    let (mut settings, mut wrong) = (Settings::default(), Decoded::default());
    settings.list = 16;
    let (mut cases, mut kept) = (0, 0);
    for (sent, llrs) in sent.iter().zip(llrs.chunks(128)) {
        Decoder::decode(&mut sc, llrs, &mut wrong).unwrap();
        let is_further = distance(&polar.encode(&wrong.bits).unwrap(), llrs) > distance(sent, llrs);
        let Some(failed_check) = rows.iter().find(|row| is_further && row.dot(&wrong.bits)) else {
            continue;
        };
        let mut rows = rows.to_vec();
        let failing = rows.iter_mut().filter(|row| row.dot(&wrong.bits));
        failing.for_each(|row| row.xor(failed_check).unwrap());
        let checks = AffineChecks::linear(BitMatrix::from_rows(polar.dimension(), rows).unwrap());
        let code = CheckedCode::new(polar.clone(), checks).unwrap();
        cases += 1;
        kept += usize::from(decode(&code, &settings, llrs)[0].bits == wrong.bits);
    }
    assert!(cases > 50 && 10 * kept < cases, "{kept} of {cases}");
}

#[test]
fn a_result_depends_on_neither_the_batch_nor_the_scale_nor_the_back_end() {
    for code in [nr(64, 24, Crc::Crc16), reed_muller(64, 22, Some(0o133))] {
        let (_, llrs) = frames(&code, 0.8, 600);
        let batch = decode(&code, &Settings::default(), &llrs);
        let scaled: Vec<f32> = llrs.iter().map(|llr| llr * 512.0).collect();
        assert_eq!(decode(&code, &Settings::default(), &scaled), batch);

        let mut settings = Settings::default();
        settings.backend = bp_ensemble::cabp::Backend::Scalar;
        let (mut decoder, mut decoded) =
            (NearMl::new(&code, &settings).unwrap(), Decoded::default());
        for (llrs, expected) in llrs.chunks(64).zip(&batch).rev() {
            decoder.decode(llrs, &mut decoded).unwrap();
            assert_eq!(&decoded, expected);
        }
    }
}

#[test]
fn noise_is_not_ok_and_can_be_rejected() {
    let (code, mut settings) = (nr(64, 24, Crc::Crc16), Settings::default());
    settings.list = 256;
    let (_, noise) = frames(&code, 1e3, 200);
    assert!(count(&decode(&code, &settings, &noise), Status::Repaired) >= 199);

    settings.reject_above = Some(0.75);
    for code in [code, reed_muller(64, 22, None)] {
        // With 40 redundant bits, noise passes at most once in 2^10 frames.
        assert!(count(&decode(&code, &settings, &noise), Status::Failed) >= 198);
        assert_eq!(count(&decode(&code, &settings, &frames(&code, 0.5, 200).1), Status::Ok), 200);
    }
}

#[test]
fn erasures_are_solved_where_they_can_be_and_fail_elsewhere() {
    for code in [nr(128, 64, Crc::Crc16), reed_muller(128, 64, None)] {
        let (mut rng, (sent, clean)) = (ChaCha8Rng::seed_from_u64(2), frames(&code, 0.0, 10));
        for (erased, is_solvable) in [(0.0, true), (0.33, true), (0.7, false), (1.0, false)] {
            let erase = |llr: &f32| if rng.random_bool(erased) { 0.0 } else { llr * f32::INFINITY };
            let llrs: Vec<f32> = clean.iter().map(erase).collect();
            for (decoded, sent) in decode(&code, &Settings::default(), &llrs).iter().zip(&sent) {
                assert_eq!(decoded.status != Status::Failed, is_solvable, "{erased}");
                assert!(!is_solvable || code.polar().encode(&decoded.bits).unwrap() == *sent);
            }
        }
    }
}

#[test]
fn bad_frames_and_settings_are_refused() {
    let code = nr(32, 8, Crc::Crc6);
    let (mut llrs, mut out) = (vec![1.0; 32 * 600], vec![Decoded::default(); 600]);
    let mut decoder = NearMl::new(&code, &Settings::default()).unwrap();
    assert!(matches!(decoder.decode_batch(&llrs[1..], &mut out), Err(FrameError::Length { .. })));
    llrs[19_000] = f32::NAN;
    assert_eq!(decoder.decode_batch(&llrs, &mut out), Err(FrameError::NotANumber(19_000)));

    let mut settings = Settings::default();
    let long = PolarCode::from_non_frozen(8192, [8191]).unwrap().into();
    assert!(matches!(settings.check(&long), Err(Error::TooLong(8192))));
    settings.list = 0;
    assert!(matches!(settings.check(&code), Err(Error::List(_))));
    settings.reject_above = Some(f64::NAN);
    assert!(matches!(settings.check(&code), Err(Error::RejectAbove(_))));
}
