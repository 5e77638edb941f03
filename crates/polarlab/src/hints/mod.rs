//! What `decode` says when its input is probably not what its flags describe. Each hint states its evidence.

mod reading;
mod trials;
mod values;

use polar_codec::Status;

use crate::output;
pub(crate) use reading::Reading;

/// A long file gets its hints after this many frames, not at its end.
const ENOUGH_FRAMES: u64 = 1000;

const CHECK_THE_CODE: &str = "check that the code's flags are the encoder's, such as \
    --crc, --construction, --coded, --shortened, --punctured, --payload-order and --rnti";

/// Watches the first frames.
pub(crate) struct Hints<'a> {
    reading: Reading<'a>,
    /// The first LLRs, as the decoder got them.
    sample: Vec<f32>,
    frames: u64,
    passed: u64,
    are_given: bool,
}

impl<'a> Hints<'a> {
    pub fn new(reading: Reading<'a>) -> Self {
        Self { reading, sample: Vec::new(), frames: 0, passed: 0, are_given: false }
    }

    pub fn observe(&mut self, llrs: &[f32], statuses: impl Iterator<Item = Status>) {
        if self.are_given {
            return;
        }
        let room = trials::sample_len(self.reading.code) - self.sample.len();
        self.sample.extend(llrs.iter().take(room));
        for status in statuses.take((ENOUGH_FRAMES - self.frames) as usize) {
            self.frames += 1;
            self.passed += u64::from(status == Status::Ok);
        }
        if self.frames == ENOUGH_FRAMES {
            self.give();
        }
    }

    /// Prints the likeliest cause of trouble, once.
    pub fn give(&mut self) {
        if std::mem::replace(&mut self.are_given, true) {
            return;
        }
        let (reading, sample) = (&self.reading, &self.sample[..]);
        let hint = trials::better_reading(reading, sample)
            .map(|evidence| format!("{evidence}. If that does not help, {CHECK_THE_CODE}"))
            .or_else(|| values::no_numbers(reading))
            .or_else(|| values::no_llrs(reading, sample))
            .or_else(|| values::wrong_scale(reading, sample))
            .or_else(|| self.nearly_all_fail());
        if let Some(hint) = hint {
            output::note(format_args!("hint: {hint}."));
        }
    }

    /// That more often means a wrong sign or code than a bad channel.
    fn nearly_all_fail(&self) -> Option<String> {
        let Self { frames, passed, .. } = *self;
        let sign = if self.reading.flip_sign {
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
