//! Which columns hold a 0 that stands for "unknown". They keep the 0, as scripts read them as whole numbers.

use super::Results;
use crate::{Channel, DecoderInfo, Method};

impl Results {
    /// Completes each row's list of unmeasured columns. `is_absent` tells which columns the rows' file lacked.
    pub(super) fn fill_in_unmeasured(&mut self, is_absent: impl Fn(&str) -> bool) {
        let llrs_rank_words =
            self.modulation.bits_per_sample() == 1 && self.channel != Channel::Bec;
        // An outside decoder need not report its iterations, and a Python function cannot.
        let hides_iterations = |label: &str, mean_iterations: f64| {
            let is_outside = |info: &DecoderInfo| info.label == label && is_outside(info);
            mean_iterations == 0.0 && self.decoders.iter().any(is_outside)
        };
        for row in &mut self.fer {
            let is_estimate = row.method == Method::Splitting;
            let columns = [
                ("undetected_errors", is_estimate),
                ("bit_errors", is_estimate),
                ("mean_iterations", hides_iterations(&row.decoder, row.mean_iterations)),
                ("ml_errors", is_estimate || !llrs_rank_words),
                ("failed_frames", is_estimate),
            ];
            let unmeasured = columns.into_iter().filter(|&(name, is_unknown)| {
                is_unknown || is_absent(name) || !row.is_measured(name)
            });
            row.unmeasured = unmeasured.map(|(name, _)| name).collect::<Vec<_>>().join(" ");
        }
        for row in &mut self.false_alarms {
            if hides_iterations(&row.decoder, row.mean_iterations) {
                row.unmeasured = "mean_iterations".to_owned();
            }
        }
    }
}

/// Whether the decoder came from `DecoderSpec::custom`, as a Python function does.
pub(crate) fn is_outside(decoder: &DecoderInfo) -> bool {
    decoder.kind == "custom"
}
