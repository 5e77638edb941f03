//! What makes an experiment illegal as a whole.

use polar_codec::files::is_same_file;

use super::{Curve, Experiment, Study};
use crate::frames::code_at;
use crate::limits::{MAX_CELLS, MAX_DECODERS, MAX_LEARNER_VALUES, MAX_POINTS};
use crate::{DecoderSpec, InputError};

impl Experiment {
    /// Checks a curve against its code, the study, the channel and the curves before it.
    pub(super) fn check_curve(&self, index: usize) -> Result<(), InputError> {
        let (Curve { code, spec, points }, earlier) = (&self.curves[index], &self.curves[..index]);
        let (label, save) = (spec.label(), spec.save_path());
        let saves_there = |other: &Curve| {
            other.spec.save_path().zip(save).is_some_and(|(a, b)| is_same_file(a, b))
        };
        let warm_up_ebn0_db = spec.warm_up().and_then(|warm_up| warm_up.ebn0_db);
        spec.check_code(&self.codes[*code].code)?;
        self.check_method(self.method, &self.curves[index])?;
        let mistake =
            if earlier.iter().any(|other| other.code == *code && other.spec.label() == label) {
                format!("two decoders are called {label:?}: remove one, or give it another label")
            } else if !(1..=MAX_POINTS).contains(&points.len()) {
                format!("a decoder needs 1 to {MAX_POINTS} points")
            } else if self.study == Study::Reward && !spec.retries() {
                format!("{} earns no rewards: use rl-cabp, rp-cabp or cp-cabp", spec.info().kind)
            } else if save.is_some() && (points.len() > 1 || self.runs() > 1) {
                "save needs one point and one run, since each has a learner of its own".to_owned()
            } else if earlier.iter().any(saves_there) {
                "two decoders save to one file: give each its own, without a sweep and on one code"
                    .to_owned()
            } else if !self.channel.has_ebn0() && warm_up_ebn0_db.is_some() {
                format!("the {} channel has no Eb/N0: remove warmup_ebn0_db", self.channel)
            } else if earlier.iter().any(|other| other.code == *code) {
                // Designing a long code is slow, and its first curve has shown that it can be done.
                return Ok(());
            } else {
                return code_at(&self.codes[*code].code, self.scheme(), points[0]).map(drop);
            };
        Err(InputError::new(mistake))
    }

    pub(super) fn check_size(&self) -> Result<(), InputError> {
        let total = |each: fn(&DecoderSpec) -> u64| {
            let curves = self.curves.iter();
            let sum: u64 = curves.map(|curve| curve.points.len() as u64 * each(&curve.spec)).sum();
            sum.saturating_mul(self.runs())
        };
        let excess = if self.curves.len() > MAX_DECODERS {
            format!("there are more than {MAX_DECODERS} decoders")
        } else if total(|_| 1) > MAX_CELLS {
            format!("decoders times points times runs come to more than {MAX_CELLS}")
        } else if total(DecoderSpec::learner_values) > MAX_LEARNER_VALUES {
            format!(
                "the learners of all points and runs hold more than {MAX_LEARNER_VALUES} values"
            )
        } else {
            return Ok(());
        };
        Err(InputError::new(format!("{excess}: split the experiment")))
    }
}
