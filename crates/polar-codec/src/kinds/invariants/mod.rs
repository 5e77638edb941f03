//! What must hold for every kind of decoder, on any code and any channel.
//!
//! The kinds, their keys and their claims all come from `KINDS`, so a new kind is tested without a change here. The long
//! run takes some minutes, and `POLARLAB_SEED` gives it other cases:
//!
//! ```sh
//! cargo test -p polar-codec --lib invariants -- --ignored --nocapture
//! ```

mod case;
mod events;
mod frames;

use std::panic::{AssertUnwindSafe, catch_unwind};

use modem::{Channel, Scheme};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Kind;
use case::Case;
use events::{ERRORS, ERRORS_OR_REJECTIONS, Outcome, WRONG_BUT_OK};
use frames::Frames;

type Verdict = Result<(), String>;
type Invariant = fn(&Case, &mut ChaCha8Rng) -> Verdict;

const INVARIANTS: [Invariant; 7] = [
    a_noiseless_frame_decodes,
    an_ok_word_on_the_bec_is_right,
    a_known_bit_does_no_harm,
    erasures_act_like_tiny_llrs,
    ties_cost_little_more_than_near_ties,
    a_claim_of_any_scale_holds,
    it_is_no_worse_than_the_decoders_that_it_contains,
];

#[test]
fn every_kind_keeps_the_invariants() {
    check_cases(0, 8);
}

#[test]
#[ignore = "takes minutes"]
fn every_kind_keeps_the_invariants_in_a_long_run() {
    let seed = std::env::var("POLARLAB_SEED");
    check_cases(seed.map_or(1, |seed| seed.parse().expect("POLARLAB_SEED is a number")), 80);
}

fn check_cases(seed: u64, cases_of_a_kind: u64) {
    let mut faults = Vec::new();
    for kind in Kind::all() {
        let mut refusals = 0;
        for number in 0..cases_of_a_kind {
            let mut rng = ChaCha8Rng::seed_from_u64(seed);
            rng.set_stream(
                kind.name()
                    .bytes()
                    .fold(number, |hash, byte| hash.wrapping_mul(1021).wrapping_add(byte.into())),
            );
            let case = Case::draw(kind, &mut rng);
            refusals += case.refusals;
            for invariant in INVARIANTS {
                let verdict = catch_unwind(AssertUnwindSafe(|| invariant(&case, &mut rng)));
                let fault = verdict.unwrap_or(Err("it panics".to_owned())).err();
                faults.extend(fault.map(|fault| format!("{case}: {fault}")));
            }
        }
        println!("{kind:?}: {cases_of_a_kind} cases, and {refusals} draws that were refused");
    }
    assert!(faults.is_empty(), "with the seed {seed}:\n{}", faults.join("\n"));
}

fn a_noiseless_frame_decodes(case: &Case, rng: &mut ChaCha8Rng) -> Verdict {
    let loss = if case.may_reject_noiseless_frames() { ERRORS } else { ERRORS_OR_REJECTIONS };
    [1.0, 4.0, 30.0, f32::INFINITY].into_iter().try_for_each(|size| {
        let outcomes = Frames::noiseless(&case.code, size, rng).decode(&case.spec);
        match loss.count(&outcomes) {
            0 => Ok(()),
            lost => Err(format!("it loses {lost} noiseless frames with LLRs of ±{size}")),
        }
    })
}

fn an_ok_word_on_the_bec_is_right(case: &Case, rng: &mut ChaCha8Rng) -> Verdict {
    // A wrong guess passes a CRC only now and then, so this needs many frames with a guess.
    let frames = Frames::where_sc_loses(0.7, 3, &case.code, Channel::Bec.into(), rng);
    let outcomes = frames.decode(&case.spec);
    match WRONG_BUT_OK.count(&outcomes) {
        0 => Ok(()),
        wrong => Err(format!("{wrong} wrong words are ok on the BEC")),
    }
}

/// A known bit may well turn a wrong word into a rejection, so rejections are counted together with errors.
fn a_known_bit_does_no_harm(case: &Case, rng: &mut ChaCha8Rng) -> Verdict {
    let frames = Frames::noisy(&case.code, any_scheme(rng), rng);
    let usual = frames.decode(&case.spec);
    [1e5, 1e30, f32::INFINITY].into_iter().try_for_each(|size| {
        let place = rng.random_range(0..case.code.chain().coded_len());
        let known = frames.changed(|at, llr, sign| if at == place { sign * size } else { llr });
        let outcomes = known.decode(&case.spec);
        (ERRORS.not_clearly_more(&outcomes, &usual))
            .and_then(|()| ERRORS_OR_REJECTIONS.not_clearly_more(&outcomes, &usual))
            .map_err(|fault| format!("{frames}, one correct LLR of {size:e} gives {fault}"))
    })
}

fn erasures_act_like_tiny_llrs(case: &Case, rng: &mut ChaCha8Rng) -> Verdict {
    let frames = Frames::mildly_noisy(&case.code, Channel::Awgn.into(), rng);
    let is_weak: Vec<bool> =
        (0..case.code.chain().coded_len()).map(|at| at % 6 == 0 && rng.random_bool(0.8)).collect();
    let decode_with = |weak_llr: &mut dyn FnMut(f32) -> f32| {
        frames
            .changed(|at, llr, _| if is_weak[at] { weak_llr(llr) } else { llr })
            .decode(&case.spec)
    };
    let erased = decode_with(&mut |_| 0.0);
    let tiny = decode_with(&mut |llr| 1e-9 * llr);
    let guessed = decode_with(&mut |_| rng.random_range(-1e-9..1e-9));
    (ERRORS.not_clearly_more(&tiny, &erased))
        .map_err(|fault| format!("{frames}, tiny LLRs in place of erasures give {fault}"))?;
    few_more_pass_the_crc(case, &erased, &guessed)
        .map_err(|fault| format!("{frames}, erasures in place of random guesses give {fault}"))
}

/// BP does not guess, so a tie that its iterations never settle costs the frame. On a code with few frozen bits, that
/// can triple its errors.
fn ties_cost_little_more_than_near_ties(case: &Case, rng: &mut ChaCha8Rng) -> Verdict {
    // In stronger noise, most failures have other causes than ties.
    let frames = Frames::where_sc_loses(0.1, 6, &case.code, Channel::Bsc.into(), rng);
    // Two copies of a repeated bit that cancel make an erasure, not a tie. They get the same factor, and still cancel.
    let chain = case.code.chain();
    let factors: Vec<f32> = (0..chain.blocks() * chain.code().polar().length())
        .map(|_| rng.random_range(0.999..1.001))
        .collect();
    let jittered = frames.changed(|place, llr, _| llr * factors[chain.source_of(place).unwrap()]);
    let [tied, jittered] = [&frames, &jittered].map(|frames| frames.decode(&case.spec));
    let factor = if case.is_belief_propagation() { 5 } else { 2 };
    (ERRORS.at_most_times(factor, &tied, &jittered))
        .and_then(|()| few_more_pass_the_crc(case, &tied, &jittered))
        .map_err(|fault| format!("{frames}, ties give {fault}"))
}

/// A word of guessed zeros would always pass a CRC. A short CRC also passes many other wrong words by chance, so only
/// a long one shows that fault.
fn few_more_pass_the_crc(case: &Case, outcomes: &[Outcome], baseline: &[Outcome]) -> Verdict {
    let code = case.code.chain().code();
    if code.checks().len() - code.dynamic_frozen_bits() < 11 {
        return Ok(());
    }
    WRONG_BUT_OK.at_most_times(5, outcomes, baseline)
}

fn a_claim_of_any_scale_holds(case: &Case, rng: &mut ChaCha8Rng) -> Verdict {
    if !case.spec.takes_any_scale() {
        return Ok(());
    }
    let frames = Frames::noisy(&case.code, any_scheme(rng), rng);
    let usual = frames.decode(&case.spec);
    // A power of two changes no rounding, so the results must be equal.
    let is_indifferent = [-50, 40].into_iter().all(|exponent| {
        frames.changed(|_, llr, _| llr * 2_f32.powi(exponent)).decode(&case.spec) == usual
    });
    if is_indifferent {
        return Ok(());
    }
    Err(format!("{frames}, its results depend on the scale of the LLRs"))
}

fn it_is_no_worse_than_the_decoders_that_it_contains(case: &Case, rng: &mut ChaCha8Rng) -> Verdict {
    let frames = Frames::noisy(&case.code, any_scheme(rng), rng);
    let outcomes = frames.decode(&case.spec);
    case.simpler_decoders().try_for_each(|simpler| {
        (ERRORS.not_clearly_more(&outcomes, &frames.decode(&simpler)))
            .map_err(|fault| format!("{frames}, against {} it makes {fault}", simpler.label()))
    })
}

/// Any channel, with any modulation and demapper that it takes.
fn any_scheme(rng: &mut ChaCha8Rng) -> Scheme {
    let channel = *Channel::ALL.choose(rng).unwrap();
    if !channel.has_ebn0() {
        return channel.into();
    }
    let (modulation, demapper) =
        (modem::Modulation::ALL.choose(rng), modem::Demapper::ALL.choose(rng));
    Scheme::new(channel, *modulation.unwrap(), *demapper.unwrap()).unwrap()
}
