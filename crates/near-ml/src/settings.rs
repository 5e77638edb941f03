//! The decoder's settings, and the errors that refuse them.

use bp_ensemble::cabp::Backend;
use polar_code::CheckedCode;

/// The settings of a [`NearMl`](crate::NearMl). The defaults serve every code.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The size of the longest list, up to 4096. It sets the time that the hardest frames take. The default is 1024.
    pub list: usize,
    /// A codeword that is further than this from the LLRs is reported as failed. `None`, the default, rejects nothing.
    ///
    /// The scale is that of [`BpOsdSettings::reject_above`](bp_ensemble::BpOsdSettings::reject_above): a threshold t
    /// lets pure noise through with a probability of at most 2^(−r (1 − t)), where r is the code's redundancy in bits.
    pub reject_above: Option<f64>,
    /// The instruction set, which changes no result.
    pub backend: Backend,
}

/// Why a decoder could not be built.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The code is too long.
    #[error(
        "near-ml decodes up to {most} bits, not {0}: use ca-scl with adaptive=true",
        most = osd::MAX_LENGTH
    )]
    TooLong(usize),
    /// The rejection threshold is negative or not finite.
    #[error("reject_above must be a number from 0 up, such as 0.9, not {0}")]
    RejectAbove(f64),
    /// No codeword passes the code's checks.
    #[error(transparent)]
    Code(#[from] polar_code::Error),
    /// The longest list is out of range.
    #[error(transparent)]
    List(#[from] polar_scl::Error),
    /// OSD could not be built.
    #[error(transparent)]
    Osd(#[from] osd::Error),
    /// BP-OSD could not be built.
    #[error(transparent)]
    BpOsd(#[from] bp_ensemble::Error),
}

impl Default for Settings {
    fn default() -> Self {
        Self { list: 1024, reject_above: None, backend: Backend::best() }
    }
}

impl Settings {
    /// Refuses settings that do not suit `code`, without building a decoder.
    pub fn check(&self, code: &CheckedCode) -> Result<(), Error> {
        let length = code.polar().length();
        if length > osd::MAX_LENGTH {
            return Err(Error::TooLong(length));
        }
        if let Some(bad) = self.reject_above.filter(|limit| !(0.0..f64::INFINITY).contains(limit)) {
            return Err(Error::RejectAbove(bad));
        }
        Ok(polar_scl::Settings::with_list(self.list).check()?)
    }
}
