//! Codes and decoders from a user's own program.

use std::convert::Infallible;
use std::sync::atomic::{AtomicUsize, Ordering};

use bit_algebra::BitMatrix;
use polar_code::{AffineChecks, PolarCode};
use polar_codec::Chain;
use sim_runner::{
    Backend, CheckedCode, Code, Decoded, Decoder, DecoderSpec, Error, Experiment, FrameError,
    Options, Results, Status, run,
};
use tempfile::tempdir;

use crate::support::*;

struct Idle;

impl Decoder for Idle {
    fn decode_batch(&mut self, _: &[f32], _: &mut [Decoded]) -> Result<(), FrameError> {
        Ok(())
    }
}

#[test]
fn a_decoder_that_does_nothing_inherits_no_results() {
    let mut experiment =
        experiment(&format!("{SMALL} --ebn0 6 --max-frames 900 --frame-errors 900 --decoder sc"));
    experiment.add_decoder(DecoderSpec::custom("idle", |_| Ok::<_, Infallible>(Idle))).unwrap();
    let rows = run(&experiment, &threads(1), |_| {}).unwrap().fer;
    assert!(rows[0].fer < 0.1 && rows[1].fer > 0.99, "{rows:?}");
    assert_eq!(rows[1].failed_frames, rows[1].frames);
}

/// A decoder of this crate, brought in from outside under a label that does not tell which.
fn disguised(spec: &'static str) -> DecoderSpec {
    struct Wrapper(Box<dyn Decoder>);
    impl Decoder for Wrapper {
        fn decode_batch(&mut self, llrs: &[f32], out: &mut [Decoded]) -> Result<(), FrameError> {
            self.0.decode_batch(llrs, out)
        }
    }
    DecoderSpec::custom("mine", move |_| {
        let code = code(SMALL);
        DecoderSpec::parse(spec, &code)?.build(&code, Backend::best()).map(Wrapper)
    })
}

fn run_with(spec: DecoderSpec, rest: &str, options: &Options) -> Result<Results, Error> {
    let mut experiment = Experiment::with_codes(&[("", &code(SMALL))], &flags(rest))?;
    experiment.add_decoder(spec)?;
    run(&experiment, options, |_| {})
}

#[test]
fn a_folder_tells_a_decoder_from_another_of_the_same_label() {
    // Neither list makes an error at the first point of each.
    for (points, more) in [
        ("--ebn0 9", ",2"),
        ("--channel bsc --probability 0.001", ",0.1"),
        ("--channel bec --probability 0.01", ",0.4"),
    ] {
        let folder = tempdir().unwrap();
        let run = |spec, rest: &str| run_with(disguised(spec), rest, &into(folder.path()));
        let first = format!("--max-frames 100 {points}");
        let longer = format!("--max-frames 300 {points}{more}");
        for rest in [&first, &longer] {
            let (resumed, warnings) = with_warnings(|| run("ca-scl:list=4", rest).unwrap());
            let fresh = run_with(disguised("ca-scl:list=4"), rest, &threads(1)).unwrap();
            assert_eq!((resumed, warnings.as_str()), (fresh, ""));
            let refusal = run("ca-scl:list=8", &longer).unwrap_err();
            assert!(refusal.is_bad_input());
            assert_mentions(refusal, &["\"mine\" has changed", "--force"]);
        }
    }
}

#[test]
fn a_decoder_whose_answers_do_not_repeat_resumes_with_a_warning() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    struct Erratic;
    impl Decoder for Erratic {
        fn decode_batch(&mut self, _: &[f32], out: &mut [Decoded]) -> Result<(), FrameError> {
            if CALLS.fetch_add(1, Ordering::Relaxed).is_multiple_of(2) {
                out[0].status = Status::Ok;
            }
            Ok(())
        }
    }
    let folder = tempdir().unwrap();
    let warnings = || {
        let spec = DecoderSpec::custom("erratic", |_| Ok::<_, Infallible>(Erratic));
        with_warnings(|| run_with(spec, "--ebn0 2", &into(folder.path())).unwrap()).1
    };
    assert_eq!(warnings(), "");
    assert_mentions(warnings(), &["\"erratic\"", "its name alone"]);
}

/// A (32, 16) polar code whose first bit must equal its bit `other`.
fn own_code(other: usize) -> Code {
    let row = (0..16).map(|bit| bit == 0 || bit == other).collect();
    let checks = AffineChecks::linear(BitMatrix::from_rows(16, vec![row]).unwrap());
    let checked = CheckedCode::new(PolarCode::nr(32, 16).unwrap(), checks).unwrap();
    Code::from_chain(Chain::from_code(checked).unwrap(), "my code")
}

#[test]
fn a_code_of_ones_own_is_simulated_and_a_folder_tells_it_from_another() {
    let (folder, rest) = (tempdir().unwrap(), flags("--ebn0 2 --decoder sc --decoder ca-scl"));
    let simulate = |code: Code| {
        run(&Experiment::with_codes(&[("", &code)], &rest).unwrap(), &into(folder.path()), |_| {})
    };
    let results = simulate(own_code(15)).unwrap();
    assert_eq!((results.title.as_str(), results.payload_len), ("my code", 15));
    assert!(results.fer[1].fer < results.fer[0].fer && results.fer[0].fer < 0.3, "{results:?}");
    assert_eq!(simulate(own_code(15)).unwrap(), results);
    assert_mentions(simulate(own_code(14)).unwrap_err(), &["the code's codewords"]);
}
