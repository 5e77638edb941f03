//! The hints that `decode` prints when its input probably does not match its flags. Each hint states its evidence.

mod trials;
mod values;

use polar_codec::{Code, DecoderSpec, Status};

use crate::args::CodeArgs;
use crate::input::RawStart;
use crate::output;

/// A long file gets its hint after this many frames, so that the user need not wait for its end.
const ENOUGH_FRAMES: u64 = 1000;

const CHECK_THE_CODE: &str = "check that the code's flags are the encoder's, such as \
    --crc, --construction, --coded, --shortened, --punctured, --payload-order and --rnti";

/// What `decode` was told about the code, the decoder and the input.
pub(crate) struct DecodeSetup<'a> {
    pub code: &'a Code,
    pub code_args: &'a CodeArgs,
    pub decoder: &'a DecoderSpec,
    pub flip_sign: bool,
    pub hard_bits: bool,
    pub llr_scale: f32,
    pub raw_start: Option<RawStart>,
}

impl DecodeSetup<'_> {
    /// The factor that each input value is multiplied by before it is decoded.
    pub fn factor(&self) -> f32 {
        if self.flip_sign { -self.llr_scale } else { self.llr_scale }
    }
}

/// Watches the first frames and their results, and prints at most one hint.
pub(crate) struct Hints<'a> {
    setup: DecodeSetup<'a>,
    /// The first LLRs, as the decoder got them.
    sample: Vec<f32>,
    frames: u64,
    passed: u64,
    is_done: bool,
}

impl<'a> Hints<'a> {
    pub fn new(setup: DecodeSetup<'a>) -> Self {
        Self { setup, sample: Vec::new(), frames: 0, passed: 0, is_done: false }
    }

    pub fn observe(&mut self, llrs: &[f32], statuses: impl Iterator<Item = Status>) {
        if self.is_done {
            return;
        }
        let room = trials::sample_len(self.setup.code) - self.sample.len();
        self.sample.extend(llrs.iter().take(room));
        for status in statuses.take((ENOUGH_FRAMES - self.frames) as usize) {
            self.frames += 1;
            self.passed += u64::from(status == Status::Ok);
        }
        if self.frames == ENOUGH_FRAMES {
            self.print();
        }
    }

    /// Prints the likeliest cause of trouble, if there is one. Later calls do nothing.
    pub fn print(&mut self) {
        if std::mem::replace(&mut self.is_done, true) {
            return;
        }
        let (setup, sample) = (&self.setup, &self.sample[..]);
        let hint = trials::better_flags(setup, sample)
            .map(|evidence| format!("{evidence}. If that does not help, {CHECK_THE_CODE}"))
            .or_else(|| values::wrong_raw_format(setup))
            .or_else(|| values::not_llrs(setup, sample))
            .or_else(|| values::wrong_scale(setup, sample))
            .or_else(|| self.nearly_all_fail());
        if let Some(hint) = hint {
            output::note(format_args!("hint: {hint}."));
        }
    }

    /// When nearly all frames fail, the cause is more often a wrong sign or a wrong code than a bad channel.
    fn nearly_all_fail(&self) -> Option<String> {
        let Self { frames, passed, .. } = *self;
        let sign = if self.setup.flip_sign {
            "With --flip-sign a positive LLR means bit 1: try without it"
        } else {
            "A positive LLR means bit 0 here: if yours means bit 1, as Sionna's does, add --flip-sign"
        };
        (frames > 0 && passed <= frames / 10).then(|| {
            format!(
                "{passed} of {frames} frames passed the checks. Is the sign convention right? {sign}. \
                 Also {CHECK_THE_CODE}"
            )
        })
    }
}
