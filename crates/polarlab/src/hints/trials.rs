//! Hints from decoding the first frames in other ways, where the code's checks can tell which way is right.
//!
//! The trials use SC, which is cheap, ignores the LLRs' scale, and passes a wrong word far less often than a list does.

use polar_codec::{Code, DecodedPayload, DecoderOptions, DecoderSpec, FrameDecoder, Status};
use tracing::subscriber::{NoSubscriber, with_default};

use super::reading::Reading;

/// The LLRs that a trial decodes.
pub(super) fn sample_len(code: &Code) -> usize {
    let width = code.chain().coded_len();
    ((1 << 16) / width).clamp(8, 200) * width
}

/// What SC made of a sample.
#[derive(Clone, Copy, Default)]
struct Score {
    frames: usize,
    passed: usize,
    /// Without the all-zero payload, which any LLRs of one sign give.
    telling: usize,
}

/// Another way to read the input, and how it fared.
struct Trial {
    changes: Vec<Change>,
    score: Score,
}

/// What is different, and the flag for it.
type Change = (String, String);

/// A way to read the input under which far more frames pass, with the evidence.
pub(super) fn better_reading(reading: &Reading, sample: &[f32]) -> Option<String> {
    let chain = reading.code.chain();
    let checks =
        (chain.code().checks().len() - chain.code().dynamic_frozen_bits()) * chain.blocks();
    let ours = (checks > 0).then(|| score(reading.code, sample))??;
    if 2 * ours.passed > ours.frames {
        return None;
    }
    let trials = other_readings(reading, sample);
    let tries = trials.len() as f64;
    let share = |score: Score, count: usize| count as f64 / score.frames.max(1) as f64;
    let convincing = trials.into_iter().filter(|Trial { score, .. }| {
        share(*score, score.telling) > 2.0 * share(ours, ours.passed)
            && tries * luck(*score, checks) < 0.1
    });
    // Of equals the first wins, which has the fewest changes.
    let best = convincing.min_by(|a, b| {
        share(b.score, b.score.telling).total_cmp(&share(a.score, a.score.telling))
    })?;
    let (what, flags): (Vec<_>, Vec<_>) = best.changes.into_iter().unzip();
    Some(format!(
        "SC passes the checks in {} of the first {} frames, and in {} of {} {}: {}",
        ours.passed,
        ours.frames,
        best.score.passed,
        best.score.frames,
        what.join(" and "),
        flags.join(" and ")
    ))
}

/// A bound on the chance that so many random words pass: C(frames, telling) 2^(-checks telling).
fn luck(Score { frames, telling, .. }: Score, checks: usize) -> f64 {
    let factor =
        |index: usize| ((frames - index) as f64 / (index + 1) as f64).log2() - checks as f64;
    (0..telling).map(factor).sum::<f64>().exp2()
}

fn other_readings(reading: &Reading, sample: &[f32]) -> Vec<Trial> {
    let other_sign = || {
        let flag = if reading.flip_sign { "try without --flip-sign" } else { "add --flip-sign" };
        ("with the other sign convention".to_owned(), flag.to_owned())
    };
    let mut trials = Vec::new();
    let mut try_both_signs = |code: &Code, llrs: &[f32], changes: Vec<Change>| {
        let flipped: Vec<f32> = llrs.iter().map(|llr| -llr).collect();
        let with_sign = [changes.clone(), vec![other_sign()]].concat();
        for (llrs, changes) in [(llrs, changes), (&flipped, with_sign)] {
            trials.extend(score(code, llrs).map(|score| Trial { changes, score }));
        }
    };
    try_both_signs(reading.code, sample, Vec::new());
    for (code, changes) in
        other_codes(reading).into_iter().chain(codes_without_interleaver(reading))
    {
        try_both_signs(&code, sample, changes);
    }
    if let Some(raw) = &reading.raw_start {
        for format in raw.other_formats() {
            let (mut llrs, width) = (raw.read_as(format), reading.code.chain().coded_len());
            llrs.truncate(sample_len(reading.code).min(llrs.len() / width * width));
            llrs.iter_mut().filter(|_| reading.flip_sign).for_each(|llr| *llr = -*llr);
            let change =
                ("in another format".to_owned(), format!("give --input-format {}", format.name()));
            try_both_signs(reading.code, &llrs, vec![change]);
        }
    }
    trials
}

/// The code with `--systematic`, `--bit-reversed` or both turned the other way, where such a code exists.
fn other_codes(reading: &Reading) -> Vec<(Code, Vec<Change>)> {
    let toggled = |names: &[&'static str]| {
        let mut flags = reading.code_args.flags();
        let mut toggle =
            |&name: &&'static str| match flags.iter().position(|(given, _)| *given == name) {
                Some(index) => {
                    flags.remove(index);
                    (format!("as words that are not {name}"), format!("leave out --{name}"))
                }
                None => {
                    flags.push((name, "true"));
                    (format!("as {name} words"), format!("add --{name}"))
                }
            };
        let changes = names.iter().map(&mut toggle).collect();
        Some((quiet_code(&flags)?, changes))
    };
    [&["systematic"][..], &["bit-reversed"], &["systematic", "bit-reversed"]]
        .into_iter()
        .filter_map(toggled)
        .collect()
}

/// Most encoders outside 5G shorten the codeword's last bits or puncture its first, with no interleaver.
fn codes_without_interleaver(reading: &Reading) -> Vec<(Code, Vec<Change>)> {
    let chain = reading.code.chain();
    let (length, coded) = (chain.code().polar().length(), chain.coded_len());
    if coded >= length {
        return Vec::new();
    }
    let named = |(name, first, last): (&str, usize, usize)| {
        let range = format!("{first}-{last}");
        let code = quiet_code(&[reading.code_args.flags(), vec![(name, &range)]].concat())?;
        Some((
            code,
            vec![("without the 5G interleaver".to_owned(), format!("add --{name} {range}"))],
        ))
    };
    [("shortened", coded, length - 1), ("punctured", 0, length - coded - 1)]
        .into_iter()
        .filter_map(named)
        .collect()
}

/// The user has had this code's warnings.
fn quiet_code(flags: &[(&str, &str)]) -> Option<Code> {
    with_default(NoSubscriber::new(), || Code::from_flags(flags)).ok()
}

/// `None` if the values are no LLRs.
fn score(code: &Code, llrs: &[f32]) -> Option<Score> {
    let spec = DecoderSpec::parse("sc", code).ok()?;
    let (mut decoder, mut score) =
        (FrameDecoder::new(code, &spec, &DecoderOptions::default()).ok()?, Score::default());
    let count = |_, frame: &DecodedPayload| {
        let passed = frame.status == Status::Ok;
        score.frames += 1;
        score.passed += usize::from(passed);
        score.telling += usize::from(passed && frame.payload.iter().any(|bit| bit));
    };
    decoder.decode_each(llrs, count).ok().map(|()| score)
}
