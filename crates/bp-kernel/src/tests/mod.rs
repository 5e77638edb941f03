//! Holds every vector engine equal to the reference, step by step.
//!
//! The reference permutes stages and the vector engines permute bit indices, so this also shows those two to be equal.

#[cfg(target_arch = "x86_64")]
mod wide;

use bit_algebra::{AffineChecks, BitMatrix, BitVec};
use polar_code::{CheckNodes, CheckedCode, Decoded, PolarCode, StagePermutation};
use proptest::prelude::{ProptestConfig, any, proptest};
use proptest::test_runner::RngSeed;
use rand::seq::index::sample;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::batch::BatchDecoder;
use crate::engine::Engine;
use crate::{Backend, Frame, Kernel, Precision, Rules, Settings, reference, vector};

fn random_code(stages: u32, rng: &mut ChaCha8Rng) -> CheckedCode {
    let length = 1 << stages;
    let dimension = rng.random_range(1..=length);
    let polar = PolarCode::from_non_frozen(length, sample(rng, length, dimension)).unwrap();
    let count = [0, 1, 2, 11, 16, 24, 35, 64, 70][rng.random_range(0..9)];
    let density = rng.random_range(0.0..0.6);
    let matrix = BitMatrix::from_fn(count, dimension, |_, _| rng.random_bool(density)).unwrap();
    let word = BitVec::from_fn(dimension, |_| rng.random()).unwrap();
    let target = matrix.rows().iter().map(|row| row.dot(&word)).collect();
    CheckedCode::new(polar, AffineChecks::new(matrix, target).unwrap()).unwrap()
}

/// A noisy codeword of `word`, at times with ties, erasures or extreme values.
fn random_llrs(code: &PolarCode, word: &BitVec, rng: &mut ChaCha8Rng) -> Vec<f32> {
    let codeword = code.encode(word).unwrap();
    let (kind, noise) = (rng.random_range(0..4), rng.random_range(0.5..4.0));
    let llr = |one| {
        let llr: f32 = if one { -2.0 } else { 2.0 } + rng.random_range(-noise..noise);
        match kind {
            0 => llr.round(),
            1 => llr * [0.0, 1e-30, 1.0, 127.0, 1e30, f32::INFINITY][rng.random_range(0..6)],
            _ => llr,
        }
    };
    codeword.iter().map(llr).collect()
}

fn random_word(code: &PolarCode, rng: &mut ChaCha8Rng) -> BitVec {
    BitVec::from_fn(code.dimension(), |_| rng.random()).unwrap()
}

/// Noisy words that pass the checks.
fn random_frames(code: &CheckedCode, count: usize, rng: &mut ChaCha8Rng) -> Vec<f32> {
    let words = code.checks().solutions().unwrap();
    let frame = |_| {
        let mut word = words.offset.clone();
        words.basis.rows().iter().filter(|_| rng.random()).for_each(|row| word.xor(row).unwrap());
        random_llrs(code.polar(), &word, rng)
    };
    (0..count).flat_map(frame).collect()
}

/// Settings for each arithmetic.
fn random_settings(rng: &mut ChaCha8Rng) -> [Settings; 4] {
    let scale = [0.9375, 1.0, rng.random_range(0.01..1.0)][rng.random_range(0..3)];
    let (check_damping, checks_alternate) = ([0.0, 0.6][rng.random_range(0..2)], rng.random());
    let base = Settings { check_damping, checks_alternate, ..Settings::default() };
    let [f32, i16, i8] = [Precision::F32, Precision::I16, Precision::I8]
        .map(|precision| Settings { precision, scale, ..base });
    [f32, i16, i8, Settings { check_nodes: CheckNodes::Exact, ..base }]
}

/// The reference, and then every vector engine that takes the code.
fn engines(code: &CheckedCode, settings: &Settings) -> Vec<Box<dyn Engine>> {
    let format = settings.number_format().unwrap();
    let mut engines = vec![reference::build(code, format, settings)];
    engines.extend(
        Backend::available()
            .filter_map(|backend| vector::build(code, format, &Settings { backend, ..*settings })),
    );
    #[cfg(target_arch = "x86_64")]
    if let Some(as_wide_as_neon) = Backend::Scalar.level().as_sse2() {
        engines.extend(vector::build_on(as_wide_as_neon, code, format, settings));
        if settings.precision == Precision::I8 {
            engines.extend(vector::build_with_lanes(
                wide::Wide::new(as_wide_as_neon, settings.scale),
                code,
                settings,
            ));
        }
    }
    engines
}

/// The inputs' messages, the sums of posteriors, the extrinsic LLRs, the word, and whether the checks hold and the word agrees.
type View = (Vec<f32>, Vec<f32>, Vec<f32>, BitVec, bool, bool);

/// All that can be seen of an engine while it takes every kind of step.
fn trace(engine: &mut dyn Engine, code: &PolarCode, seed: u64) -> Vec<View> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut seen = Vec::new();
    let original = StagePermutation::identity(code);
    for graph in [original, StagePermutation::random(code, &mut rng), original] {
        engine.load(&random_llrs(code, &random_word(code, &mut rng), &mut rng), &graph);
        engine.iterate(rng.random_range(0..4));
        let mut undecided = BitVec::zeros(code.dimension()).unwrap();
        engine.word(&mut undecided);
        assert_eq!(undecided.weight(), 0, "whole iterations take no decisions");
        for step in 0..5 {
            let (mut inputs, mut sums) = (vec![0.0; code.dimension()], vec![0.0; code.length()]);
            let mut word = BitVec::zeros(code.dimension()).unwrap();
            engine.pass_left();
            engine.read_inputs(&mut inputs);
            if step > 0 {
                engine.pass_checks();
            }
            engine.pass_right();
            engine.add_posteriors();
            engine.read_posteriors(&mut sums);
            let mut extrinsics = sums.clone();
            engine.read_extrinsics(&mut extrinsics);
            engine.word(&mut word);
            seen.push((inputs, sums, extrinsics, word, engine.checks_hold(), engine.word_agrees()));
        }
    }
    seen
}

fn assert_engines_equal(stages: u32, seed: u64) {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let code = random_code(stages, &mut rng);
    for settings in random_settings(&mut rng) {
        let mut engines = engines(&code, &settings);
        let reference = trace(engines[0].as_mut(), code.polar(), seed);
        for (index, engine) in engines.iter_mut().enumerate().skip(1) {
            // A NaN anywhere would also fail this.
            let equal = trace(engine.as_mut(), code.polar(), seed) == reference;
            assert!(equal, "engine {index} differs with {settings:?} at {stages} stages");
        }
    }
}

fn random_rules(rng: &mut ChaCha8Rng) -> Rules {
    let min_iterations = [1, 1, 3, 10][rng.random_range(0..4)];
    Rules {
        min_iterations,
        max_iterations: min_iterations + rng.random_range(0..8),
        needs_agreement: rng.random(),
        check_graph_from: rng.random_bool(0.7).then(|| min_iterations + rng.random_range(0..4)),
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_back_end_equals_the_reference(stages in 1..=11u32, seed in any::<u64>()) {
        assert_engines_equal(stages, seed);
    }

    #[test]
    fn every_batch_equals_the_reference(stages in 4..=8u32, seed in any::<u64>()) {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let code = random_code(stages, &mut rng);
        let (length, dimension) = (code.polar().length(), code.polar().dimension());
        let (count, settings) = (rng.random_range(0..140), random_settings(&mut rng)[rng.random_range(0..4)]);
        let (llrs, original) = (random_frames(&code, count, &mut rng), StagePermutation::identity(code.polar()));
        // The second batch meets all that the first has left.
        let all_rules = [random_rules(&mut rng), random_rules(&mut rng)];
        let mut results = engines(&code, &settings).into_iter().map(|engine| {
            let mut single = Frame { engine, length, dimension };
            all_rules.map(|rules| {
                let mut out = vec![Decoded::default(); count];
                single.engine.load(&vec![1.0; length], &original.rotated(1));
                BatchDecoder::new(&mut single, &rules, &llrs, &mut out).decode(&original);
                out
            })
        });
        let reference = results.next().unwrap();
        for (index, result) in results.enumerate() {
            assert!(result == reference, "engine {index} differs with {settings:?} and {all_rules:?}");
        }
    }

    #[test]
    fn frames_side_by_side_equal_frames_alone(stages in 1..=9u32, seed in any::<u64>()) {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let code = random_code(stages, &mut rng);
        let (polar, iterations, count) = (code.polar(), rng.random_range(6..12), rng.random_range(0..70));
        let frames = random_frames(&code, count, &mut rng);
        let inputs_of = |frame: &mut Frame, inputs: &mut Vec<f32>| {
            inputs.resize(polar.dimension(), 0.0);
            frame.pass_left();
            frame.pass_checks();
            frame.pass_right();
            frame.pass_left();
            frame.read_inputs(inputs).unwrap();
        };
        for backend in Backend::available().skip(1) {
            let settings = Settings { backend, ..random_settings(&mut rng)[rng.random_range(0..4)] };
            let mut kernel = Kernel::new(&code, &settings).unwrap();
            let mut together = vec![Vec::new(); count];
            kernel.load(&vec![1.0; polar.length()], &StagePermutation::random(polar, &mut rng)).unwrap();
            kernel.load_each(&frames, iterations, &mut together, inputs_of).unwrap();
            for (llrs, together) in frames.chunks(polar.length()).zip(together) {
                let frame = kernel.load(llrs, &StagePermutation::identity(polar)).unwrap();
                frame.iterate(iterations);
                let mut alone = Vec::new();
                inputs_of(frame, &mut alone);
                assert_eq!(alone, together);
            }
        }
    }
}

#[test]
fn back_ends_are_equal_on_the_longest_codes() {
    (12..=15).for_each(|stages| assert_engines_equal(stages, stages.into()));
}
