//! Splitting against exact rates and against counting, and its place in the engine.

use std::convert::Infallible;
use std::f64::consts::SQRT_2;
use std::sync::atomic::Ordering;

use polar_code::{BitVec, PolarCode, transform};
use sim_runner::{
    Decoded, Decoder, DecoderSpec, Experiment, FerRow, FrameError, Method, Results, Status, run,
};
use statrs::function::erf::erfc;

use crate::support::*;

const SPLIT: &str = "--method splitting";

#[track_caller]
fn assert_estimates(row: &FerRow, truth: f64) {
    assert!(row.method == Method::Splitting && row.fer_high <= 1.25 * row.fer, "{row:?}");
    // Twice the interval is four deviations.
    assert!(
        (row.fer / truth).ln().abs() < 2.0 * (row.fer_high / row.fer).ln(),
        "{truth:e}: {row:?}"
    );
}

fn gaussian_tail(x: f64) -> f64 {
    erfc(x / SQRT_2) / 2.0
}

/// Takes each LLR's sign, but the wrong one where its size is below 10. So its errors depend on the LLRs' scale.
struct Fussy {
    code: PolarCode,
    has_memory: bool,
}

impl Decoder for Fussy {
    fn decode_batch(&mut self, llrs: &[f32], out: &mut [Decoded]) -> Result<(), FrameError> {
        for (frame, decoded) in llrs.chunks(self.code.length()).zip(out) {
            let mut word: BitVec =
                frame.iter().map(|&llr| (llr < 0.0) != (llr.abs() < 10.0)).collect();
            transform(&mut word).unwrap();
            self.code.extract_into(&word, &mut decoded.bits).unwrap();
            decoded.status = Status::Ok;
        }
        Ok(())
    }

    fn has_memory(&self) -> bool {
        self.has_memory
    }
}

fn fussy(has_memory: bool) -> DecoderSpec {
    DecoderSpec::custom("fussy", move |code| {
        Ok::<_, Infallible>(Fussy { code: code.polar().clone(), has_memory })
    })
}

fn with_fussy_decoder(has_memory: bool) -> Experiment {
    let mut experiment =
        experiment(&format!("--length 32 --payload 32 --decoder sc --ebn0 15 {SPLIT}"));
    experiment.add_decoder(fussy(has_memory)).unwrap();
    experiment
}

#[test]
fn uncoded_rates_are_found_even_where_they_depend_on_the_scale() {
    let rows = run(&with_fussy_decoder(false), &threads(2), |_| {}).unwrap().fer;
    let mean_llr = 4.0 * 10f64.powf(1.5);
    let below = |llr: f64| 32.0 * gaussian_tail((mean_llr - llr) / (2.0 * mean_llr).sqrt());
    assert_estimates(&rows[0], below(0.0));
    assert_estimates(&rows[1], below(10.0) - below(0.0) + below(-10.0));
    // One wrong sign spoils 1.5^5 of the 32 payload bits on average.
    assert!((rows[1].ber / rows[1].fer / 0.75f64.powi(5) - 1.0).abs() < 0.3, "{:?}", rows[1]);
}

#[test]
fn a_repetition_code_has_its_exact_rate_on_each_channel() {
    let code = format!("--length 8 --payload 1 --decoder sc {SPLIT}");
    let cases = [
        ("--ebn0 14", gaussian_tail((2.0 * 10f64.powf(1.4)).sqrt())),
        ("--ebn0 14 --modulation qpsk", gaussian_tail((2.0 * 10f64.powf(1.4)).sqrt())),
        ("--channel bsc --probability 1e-4", 70.0 / 2.0 * 1e-16),
        ("--channel bec --probability 0.01", 1e-16 / 2.0),
    ];
    for (channel, truth) in cases {
        assert_estimates(&simulate(&format!("{code} {channel}")).fer[0], truth);
    }
}

#[test]
fn estimates_agree_with_counts() {
    let cases = [
        format!("{SMALL} --decoder sc --ebn0 7.5"),
        format!("{SMALL} --decoder sc --channel bsc --probability 0.002"),
        format!("{SMALL} --decoder sc --channel bec --probability 0.07"),
        format!("{SMALL} --decoder rp-cabp:{SHORT},graphs=3 --ebn0 7"),
        format!("{SMALL} --decoder sc --modulation qam16 --ebn0 10.5"),
        "--nr uci --payload 12 --coded 44 --decoder ca-scl:list=2 --ebn0 6".to_owned(),
    ];
    for case in cases {
        let counted = &simulate(&format!("{case} --frame-errors 200")).fer[0];
        let split = &simulate(&format!("{case} {SPLIT}")).fer[0];
        assert!(counted.method == Method::Count && counted.fer < 2e-3, "{case}: {counted:?}");
        assert!((split.fer / counted.fer).ln().abs() < 0.4, "{case}: {counted:?} {split:?}");
    }
}

#[test]
fn threads_interruptions_and_a_tightened_interval_change_no_estimate() {
    let learner = format!("rl-cabp:{SHORT},graphs=2,actions=4,warmup_steps=20,warmup_ebn0_db=2");
    let line = format!("{SMALL} --decoder sc --decoder {learner} --ebn0 6,8 {SPLIT}");
    let tight = format!("{line} --relative-error 0.15");
    let straight = run(&experiment(&tight), &threads(1), |_| {}).unwrap();
    assert_mentions(&straight.fer[2].note, &["frozen"]);

    let folder = tempfile::tempdir().unwrap();
    let options = into(folder.path());
    let stop_early = |progress: &sim_runner::Progress| {
        options.stop.store(progress.frames > 10_000, Ordering::Relaxed)
    };
    run(&experiment(&line), &options, stop_early).unwrap();
    let (loose, _) = simulate_in(folder.path(), &line).unwrap();
    assert_ne!(loose.fer, straight.fer);
    assert_eq!(simulate_in(folder.path(), &tight).unwrap().0, straight);
    assert_eq!(simulate_in(folder.path(), &tight).unwrap().1, 0);
    assert_eq!(Results::read(folder.path()).unwrap().fer, straight.fer);

    let refusal = |line: &str| simulate_in(folder.path(), line).unwrap_err();
    assert_mentions(refusal(&line), &["relative_error was 0.15"]);
    assert_mentions(refusal(&line.replace("splitting", "count")), &["the method was splitting"]);
}

#[test]
fn min_fer_ends_an_estimated_curve() {
    let rows = simulate(&format!("{SMALL} --decoder sc --ebn0 8,11,14 --min-fer 1e-5 {SPLIT}")).fer;
    assert!(rows.len() == 2 && rows[1].fer < 1e-5, "{rows:?}");
}

#[test]
fn doubtful_estimates_say_why() {
    let note = |flags: &str| simulate(&format!("{SMALL} {SPLIT} {flags}")).fer.remove(0).note;
    assert_mentions(
        note("--decoder sc --ebn0 14 --max-frames 10"),
        &["independent", "raise max_frames"],
    );
    assert_mentions(note(&format!("--decoder rl-cabp:{SHORT} --ebn0 2")), &["set warmup_steps"]);
    assert_mentions(note(&format!("--decoder rp-cabp:{SHORT} --ebn0 2")), &["random graphs"]);
    assert_eq!(note("--decoder sc --ebn0 10"), "");
}

#[test]
fn what_splitting_cannot_do_is_refused_with_the_reason() {
    let cases = [
        ("--channel rayleigh --ebn0 9", "deep fades"),
        ("--channel bec --probability 0,0.1", "probability 0"),
        ("--study false-alarm --ebn0 3", "not a false-alarm study"),
        ("--ebn0 3 --relative-error 25", "from 0.001 to 1"),
    ];
    for (more, reason) in cases {
        let line = format!("{SMALL} --decoder sc {SPLIT} {more}");
        assert_mentions(Experiment::from_flags(&flags(&line)).unwrap_err(), &[reason]);
    }
    let error = run(&with_fussy_decoder(true), &threads(1), |_| {}).unwrap_err();
    assert_mentions(error, &["fussy has memory"]);
}

#[test]
fn counting_reaches_a_relative_error_too() {
    for wanted in [0.1, 0.25, 1.0] {
        let row =
            &simulate(&format!("{SMALL} --decoder sc --ebn0 6.5 --relative-error {wanted}")).fer[0];
        let reached = row.fer_high / row.fer - 1.0;
        assert!((0.9 * wanted..=wanted).contains(&reached), "{row:?}");
    }
}

/// The least effort that gives every decoder an estimate.
const ONE_RUN: &str = "--method splitting --max-frames 1 --ebn0 1";

#[test]
fn the_estimate_of_a_decoder_that_stops_at_a_passing_word_is_a_lower_limit() {
    let decoders = "--decoder ca-scl --decoder ca-scl:adaptive=true --decoder sc-flip";
    let limits =
        |results: Results| results.fer.iter().map(|row| row.lower_limit).collect::<Vec<_>>();
    let estimated = simulate(&format!("{SMALL} {decoders} {ONE_RUN}"));
    assert_mentions(&estimated.fer[1].note, &["lower limit", "stops at the first codeword"]);
    assert_mentions(estimated.to_csv(), &[",note,lower_limit,unmeasured\n", ",true,"]);
    assert_eq!(limits(estimated), [false, true, true]);
    assert_eq!(limits(simulate(&format!("{SMALL} {decoders} --ebn0 1"))), [false; 3]);
    let without_crc = format!("--length 32 --payload 16 --decoder scan {ONE_RUN}");
    assert_eq!(limits(simulate(&without_crc)), [false]);
}

#[test]
fn an_outside_decoder_may_stop_early_if_its_code_has_a_crc() {
    for (code, has_crc) in [(SMALL, true), ("--length 32 --payload 16", false)] {
        let mut experiment = experiment(&format!("{code} --decoder sc {ONE_RUN}"));
        experiment.add_decoder(fussy(false)).unwrap();
        let row = run(&experiment, &threads(1), |_| {}).unwrap().fer.remove(1);
        assert_eq!([row.lower_limit, row.note.contains("may stop")], [has_crc; 2], "{row:?}");
        assert!(!row.is_measured("mean_iterations"), "{row:?}");
    }
}

#[test]
fn a_table_from_before_the_marks_gets_those_of_a_new_one() {
    let kinds = "sc ca-scl ca-scl:adaptive=true sc-flip ae-sc scan bp cabp cp-cabp rp-cabp rl-cabp bp-osd near-ml:list=8";
    let all: String = kinds.split(' ').map(|kind| format!(" --decoder {kind}")).collect();
    for case in [
        format!("{SMALL}{all}"),
        "--length 32 --payload 16 --decoder scan".to_owned(),
        "--nr uci --payload 12 --coded 44 --decoder sc-flip".to_owned(),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let (new, _) = simulate_in(folder.path(), &format!("{case} {ONE_RUN}")).unwrap();
        let mut old = new.clone();
        for row in &mut old.fer {
            row.note.truncate(row.note.find("; it is a lower limit").unwrap_or(row.note.len()));
            (row.lower_limit, row.unmeasured) = Default::default();
        }
        assert!(!old.to_csv().contains("lower") && !old.to_csv().contains("unmeasured"));
        std::fs::write(folder.path().join("fer.csv"), old.to_csv()).unwrap();
        assert_eq!(Results::read(folder.path()).unwrap().fer, new.fer);

        // A bare table does not tell which decoders stop early.
        for file in ["run.json", "state.json"] {
            std::fs::remove_file(folder.path().join(file)).unwrap();
        }
        assert!(Results::read(folder.path()).unwrap().fer.iter().all(|row| row.lower_limit));
    }
}
