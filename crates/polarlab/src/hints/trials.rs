//! Hints from decoding the first frames again with other flags. The code's checks show which flags are right.
//!
//! The trials use SC, which is cheap, ignores the LLRs' scale, and passes a wrong codeword far less often than a list.

use polar_codec::{Code, DecodedPayload, DecoderOptions, DecoderSpec, FrameDecoder, Status};
use tracing::subscriber::{NoSubscriber, with_default};

use super::DecodeSetup;

/// The number of LLRs that a trial decodes.
pub(super) fn sample_len(code: &Code) -> usize {
    let width = code.chain().coded_len();
    ((1 << 16) / width).clamp(8, 200) * width
}

/// How many frames of a sample passed the checks under SC.
#[derive(Clone, Copy, Default)]
struct PassCounts {
    frames: usize,
    passed: usize,
    /// The passes with a payload other than zero. Any positive LLRs decode to zero, so such a pass proves nothing.
    nonzero_passed: usize,
}

impl PassCounts {
    fn nonzero_rate(self) -> f64 {
        self.nonzero_passed as f64 / self.frames.max(1) as f64
    }

    /// The union bound C(frames, n) 2^(−checks n) on the probability that n = `nonzero_passed` frames pass by chance.
    fn chance_probability(self, checks: usize) -> f64 {
        let log_factor =
            |i: usize| ((self.frames - i) as f64 / (i + 1) as f64).log2() - checks as f64;
        (0..self.nonzero_passed).map(log_factor).sum::<f64>().exp2()
    }
}

/// A change to the flags, as two phrases for the hint: what it does, and what the user should type.
type FlagChange = (String, String);

/// A hint that names other flags, if far more frames pass the checks with them than with the given ones.
pub(super) fn better_flags(setup: &DecodeSetup, sample: &[f32]) -> Option<String> {
    let chain = setup.code.chain();
    let checks =
        (chain.code().checks().len() - chain.code().dynamic_frozen_bits()) * chain.blocks();
    let given = (checks > 0).then(|| count_passes(setup.code, sample))??;
    if 2 * given.passed > given.frames {
        return None;
    }
    let trials = try_other_flags(setup, sample);
    let (tries, given_rate) =
        (trials.len() as f64, given.passed as f64 / given.frames.max(1) as f64);
    let convincing = trials.into_iter().filter(|(_, counts)| {
        counts.nonzero_rate() > 2.0 * given_rate && tries * counts.chance_probability(checks) < 0.1
    });
    // This finds the highest rate. Unlike `max_by`, `min_by` keeps the first of a tie, which has the fewest changes.
    let (changes, best) =
        convincing.min_by(|(_, a), (_, b)| b.nonzero_rate().total_cmp(&a.nonzero_rate()))?;
    let (effects, flags): (Vec<_>, Vec<_>) = changes.into_iter().unzip();
    Some(format!(
        "SC passes the checks in {} of the first {} frames, and in {} of {} {}: {}",
        given.passed,
        given.frames,
        best.passed,
        best.frames,
        effects.join(" and "),
        flags.join(" and ")
    ))
}

/// Decodes the sample with each likely change to the code or to the raw format, and with both sign conventions.
fn try_other_flags(setup: &DecodeSetup, sample: &[f32]) -> Vec<(Vec<FlagChange>, PassCounts)> {
    let other_sign = || {
        let flag = if setup.flip_sign { "try without --flip-sign" } else { "add --flip-sign" };
        ("with the other sign convention".to_owned(), flag.to_owned())
    };
    let mut trials = Vec::new();
    let mut try_both_signs = |code: &Code, llrs: &[f32], changes: Vec<FlagChange>| {
        let flipped: Vec<f32> = llrs.iter().map(|llr| -llr).collect();
        let with_sign = [changes.clone(), vec![other_sign()]].concat();
        for (llrs, changes) in [(llrs, changes), (&flipped, with_sign)] {
            trials.extend(count_passes(code, llrs).map(|counts| (changes, counts)));
        }
    };
    try_both_signs(setup.code, sample, Vec::new());
    let other_codes = toggled_codes(setup).into_iter().chain(codes_without_interleaver(setup));
    for (code, changes) in other_codes {
        try_both_signs(&code, sample, changes);
    }
    if let Some(raw) = &setup.raw_start {
        for format in raw.other_formats() {
            let (mut llrs, width) = (raw.read_as(format), setup.code.chain().coded_len());
            llrs.truncate(sample_len(setup.code).min(llrs.len() / width * width));
            llrs.iter_mut().filter(|_| setup.flip_sign).for_each(|llr| *llr = -*llr);
            let change =
                ("in another format".to_owned(), format!("give --input-format {}", format.name()));
            try_both_signs(setup.code, &llrs, vec![change]);
        }
    }
    trials
}

/// The codes with `--systematic`, `--bit-reversed` or both toggled, where such codes exist.
fn toggled_codes(setup: &DecodeSetup) -> Vec<(Code, Vec<FlagChange>)> {
    let toggled = |names: &[&'static str]| {
        let (mut flags, mut changes) = (setup.code_args.flags(), Vec::new());
        for &name in names {
            changes.push(if let Some(index) = flags.iter().position(|(given, _)| *given == name) {
                flags.remove(index);
                (format!("as codewords that are not {name}"), format!("leave out --{name}"))
            } else {
                flags.push((name, "true"));
                (format!("as {name} codewords"), format!("add --{name}"))
            });
        }
        Some((code_without_warnings(&flags)?, changes))
    };
    let choices = [&["systematic"][..], &["bit-reversed"], &["systematic", "bit-reversed"]];
    choices.into_iter().filter_map(toggled).collect()
}

/// Most encoders outside 5G shorten the codeword's last bits or puncture its first, with no interleaver.
fn codes_without_interleaver(setup: &DecodeSetup) -> Vec<(Code, Vec<FlagChange>)> {
    let chain = setup.code.chain();
    let (length, coded) = (chain.code().polar().length(), chain.coded_len());
    if coded >= length {
        return Vec::new();
    }
    let with_range = |(name, first, last): (&str, usize, usize)| {
        let range = format!("{first}-{last}");
        let code =
            code_without_warnings(&[setup.code_args.flags(), vec![(name, &range)]].concat())?;
        let change = ("without the 5G interleaver".to_owned(), format!("add --{name} {range}"));
        Some((code, vec![change]))
    };
    let ranges = [("shortened", coded, length - 1), ("punctured", 0, length - coded - 1)];
    ranges.into_iter().filter_map(with_range).collect()
}

/// Builds a code silently, since the user has already seen the warnings for the given flags.
fn code_without_warnings(flags: &[(&str, &str)]) -> Option<Code> {
    with_default(NoSubscriber::new(), || Code::from_flags(flags)).ok()
}

/// Decodes `llrs` with SC. It returns `None` if they cannot be decoded, for example because one is NaN.
fn count_passes(code: &Code, llrs: &[f32]) -> Option<PassCounts> {
    let spec = DecoderSpec::parse("sc", code).ok()?;
    let mut decoder = FrameDecoder::new(code, &spec, &DecoderOptions::default()).ok()?;
    let mut counts = PassCounts::default();
    let count = |_, frame: &DecodedPayload| {
        let passed = frame.status == Status::Ok;
        counts.frames += 1;
        counts.passed += usize::from(passed);
        counts.nonzero_passed += usize::from(passed && frame.payload.iter().any(|bit| bit));
    };
    decoder.decode_each(llrs, count).ok().map(|()| counts)
}
