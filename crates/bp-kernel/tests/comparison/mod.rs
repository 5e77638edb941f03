//! Holds vector kernels equal to the reference, on random codes, settings and frames.
//!
//! The reference permutes stages and the vector kernels permute bit indices, so this also shows those two to be equal.
//! The unit tests include this module too, to run it on the vectors that no back end of this processor has.

use bit_algebra::{AffineChecks, BitMatrix, BitVec};
use bp_kernel::{Frame, Kernel, Precision, Rules, Settings};
use polar_code::{CheckNodes, CheckedCode, Decoded, PolarCode, StagePermutation};
use rand::seq::index::sample;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Builds the reference, and then the kernels to compare with it.
pub type Kernels = fn(&CheckedCode, &Settings) -> Vec<Kernel>;

const CASES: u32 = 100;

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
    let mut base = Settings::default();
    (base.check_damping, base.checks_alternate) =
        ([0.0, 0.6][rng.random_range(0..2)], rng.random());
    let mut all = [base; 4];
    for (settings, &precision) in
        all.iter_mut().zip(&[Precision::F32, Precision::I16, Precision::I8])
    {
        (settings.precision, settings.scale) = (precision, scale);
    }
    all[3].check_nodes = CheckNodes::Exact;
    all
}

fn random_rules(rng: &mut ChaCha8Rng) -> Rules {
    let min_iterations = [1, 1, 3, 10][rng.random_range(0..4)];
    let mut rules = Rules::new(min_iterations + rng.random_range(0..8));
    (rules.min_iterations, rules.needs_agreement) = (min_iterations, rng.random());
    rules.check_graph_from = rng.random_bool(0.7).then(|| min_iterations + rng.random_range(0..4));
    rules
}

/// The inputs' messages, the sums of posteriors, the extrinsic LLRs, the decisions, `checks_hold` and `word_agrees`.
type View = (Vec<f32>, Vec<f32>, Vec<f32>, BitVec, bool, bool);

/// All that can be seen of a kernel while it takes every kind of step.
fn trace(kernel: &mut Kernel, code: &PolarCode, seed: u64) -> Vec<View> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut seen = Vec::new();
    let original = StagePermutation::identity(code);
    for graph in [original, StagePermutation::random(code, &mut rng), original] {
        let llrs = random_llrs(code, &random_word(code, &mut rng), &mut rng);
        let frame = kernel.load(&llrs, &graph).unwrap();
        frame.iterate(rng.random_range(0..4));
        let mut undecided = BitVec::zeros(code.dimension()).unwrap();
        frame.word(&mut undecided);
        assert_eq!(undecided.weight(), 0, "whole iterations take no decisions");
        for step in 0..5 {
            let (mut inputs, mut sums) = (vec![0.0; code.dimension()], vec![0.0; code.length()]);
            let mut word = BitVec::zeros(code.dimension()).unwrap();
            frame.pass_left();
            frame.read_inputs(&mut inputs).unwrap();
            if step > 0 {
                frame.pass_checks();
            }
            frame.pass_right();
            frame.add_posteriors();
            frame.read_posteriors(&mut sums).unwrap();
            let mut extrinsics = sums.clone();
            frame.read_extrinsics(&mut extrinsics).unwrap();
            frame.word(&mut word);
            seen.push((inputs, sums, extrinsics, word, frame.checks_hold(), frame.word_agrees()));
        }
    }
    seen
}

pub fn every_step_equals_the_reference(kernels: Kernels) {
    // The longest codes are slow, so each gets one case.
    for (seed, stages) in (0..).zip((0..CASES).map(|case| 1 + case % 11).chain(12..=15)) {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let code = random_code(stages, &mut rng);
        for settings in random_settings(&mut rng) {
            let mut kernels = kernels(&code, &settings);
            let reference = trace(&mut kernels[0], code.polar(), seed);
            for (index, kernel) in kernels.iter_mut().enumerate().skip(1) {
                // A NaN anywhere would also fail this.
                let equal = trace(kernel, code.polar(), seed) == reference;
                assert!(equal, "kernel {index} differs with {settings:?} at seed {seed}");
            }
        }
    }
}

pub fn every_batch_equals_the_reference(kernels: Kernels) {
    for seed in 0..CASES {
        let mut rng = ChaCha8Rng::seed_from_u64(seed.into());
        let code = random_code(4 + seed % 5, &mut rng);
        let (polar, count) = (code.polar(), rng.random_range(0..140));
        let settings = random_settings(&mut rng)[rng.random_range(0..4)];
        let llrs = random_frames(&code, count, &mut rng);
        let permuted = StagePermutation::identity(polar).rotated(1);
        // The second batch starts from the state that the first has left.
        let all_rules = [random_rules(&mut rng), random_rules(&mut rng)];
        let mut results = kernels(&code, &settings).into_iter().map(|mut kernel| {
            all_rules.map(|rules| {
                let mut out = vec![Decoded::default(); count];
                kernel.load(&vec![1.0; polar.length()], &permuted).unwrap();
                kernel.decode_batch(&llrs, &rules, &mut out).unwrap();
                out
            })
        });
        let reference = results.next().unwrap();
        for (index, result) in (1..).zip(results) {
            assert!(result == reference, "kernel {index} differs with {settings:?} at seed {seed}");
        }
    }
}

pub fn frames_side_by_side_equal_frames_alone(kernels: Kernels) {
    for seed in 0..CASES {
        let mut rng = ChaCha8Rng::seed_from_u64(seed.into());
        let code = random_code(1 + seed % 9, &mut rng);
        let (polar, iterations, count) =
            (code.polar(), rng.random_range(6..12), rng.random_range(0..70));
        let frames = random_frames(&code, count, &mut rng);
        let inputs_of = |frame: &mut Frame, inputs: &mut Vec<f32>| {
            inputs.resize(polar.dimension(), 0.0);
            frame.pass_left();
            frame.pass_checks();
            frame.pass_right();
            frame.pass_left();
            frame.read_inputs(inputs).unwrap();
        };
        let settings = random_settings(&mut rng)[rng.random_range(0..4)];
        for mut kernel in kernels(&code, &settings).into_iter().skip(1) {
            let mut together = vec![Vec::new(); count];
            kernel
                .load(&vec![1.0; polar.length()], &StagePermutation::random(polar, &mut rng))
                .unwrap();
            kernel.load_each(&frames, iterations, &mut together, inputs_of).unwrap();
            for (llrs, together) in frames.chunks(polar.length()).zip(together) {
                let frame = kernel.load(llrs, &StagePermutation::identity(polar)).unwrap();
                frame.iterate(iterations);
                let mut alone = Vec::new();
                inputs_of(frame, &mut alone);
                assert_eq!(alone, together, "{settings:?} at seed {seed}");
            }
        }
    }
}
