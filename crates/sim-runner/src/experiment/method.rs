//! How an error rate is measured, and what splitting refuses.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Curve, Experiment, Study};
use crate::{Channel, InputError};

/// How an error rate is measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// Decodes random frames and counts the errors.
    #[default]
    Count,
    /// Estimates rates too low to count, by following failing frames from strong noise to weak.
    Splitting,
}

impl Method {
    pub(crate) const ALL: &[Self] = &[Self::Count, Self::Splitting];
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Count => "count",
            Self::Splitting => "splitting",
        })
    }
}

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
            Method::Count => return Ok(()),
            Method::Splitting if self.study != Study::Fer => {
                format!("splitting estimates error rates, not a {} study: remove method", self.study)
            }
            Method::Splitting if self.channel == Channel::Rayleigh => {
                "splitting varies the noise, but on the rayleigh channel rare errors come from deep fades: \
                 use the method count"
                    .to_owned()
            }
            Method::Splitting if !self.channel.has_ebn0() && curve.points.contains(&0.0) => {
                "splitting cannot reach the probability 0: remove that point".to_owned()
            }
            Method::Splitting if saves => {
                "under splitting a learner is frozen: save it from a run that counts".to_owned()
            }
            Method::Splitting => return Ok(()),
        };
        Err(InputError::new(obstacle))
    }
}
