//! The experiments that splitting refuses.

use super::{Curve, Experiment};
use crate::{Channel, InputError, Method, Study};

pub(crate) fn check_relative_error(relative_error: f64) -> Result<f64, &'static str> {
    let message = "relative_error must be from 0.001 to 1, as 0.25 is for 25%";
    (0.001..=1.0).contains(&relative_error).then_some(relative_error).ok_or(message)
}

impl Experiment {
    /// Whether splitting could measure every curve.
    pub(crate) fn can_split(&self) -> bool {
        self.curves.iter().all(|curve| self.check_method(Method::Splitting, curve).is_ok())
    }

    /// Refuses a curve that `method` cannot measure.
    pub(super) fn check_method(&self, method: Method, curve: &Curve) -> Result<(), InputError> {
        let saves = curve.spec.save_path().is_some();
        let obstacle = match method {
            Method::Splitting if self.study != Study::Fer => {
                format!(
                    "splitting estimates error rates, not a {} study: remove method",
                    self.study
                )
            }
            Method::Splitting if self.channel == Channel::Rayleigh => {
                format!("{}: use the method count", splitting::Error::Fading)
            }
            Method::Splitting if !self.channel.has_ebn0() && curve.points.contains(&0.0) => {
                format!("{}: remove that point", splitting::Error::Noiseless)
            }
            Method::Splitting if saves => {
                "under splitting a learner is frozen: save it from a run that counts".to_owned()
            }
            _ => return Ok(()),
        };
        Err(InputError::new(obstacle))
    }
}
