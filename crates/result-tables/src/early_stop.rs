//! The errors that splitting misses when a decoder stops at the first codeword that passes the CRC.
//!
//! A wrong codeword passes a CRC of r bits about once in 2^r tries. Such errors are too rare to count at any level of
//! noise, and a small change of the noise hardly ever leads to one. So the estimates of such a decoder are lower limits.

use polar_codec::keys::Keys;
use polar_codec::{Code, DecoderSpec};

use crate::{CodeRecord, DecoderInfo, FerRow, Method, Results};

const STOPS_EARLY: &str = "it is a lower limit, as the decoder stops at the first codeword that passes the CRC, \
     and splitting misses wrong codewords that pass by chance";
const MAY_STOP_EARLY: &str = "it is a lower limit, as the decoder may stop at the first codeword that passes a CRC, \
     and splitting misses wrong codewords that pass by chance";

/// The note for a row that splitting estimated, if its decoder stops early or is a custom one that may do so.
pub fn early_stop_warning(spec: &DecoderSpec, code: &Code) -> Option<&'static str> {
    let checked = code.chain().code();
    let has_crc = checked.checks().len() > checked.dynamic_frozen_bits();
    let stops_early = (!spec.info().is_custom()).then(|| spec.stops_early(code));
    warning(stops_early, Some(has_crc))
}

/// `None` stands for "unknown".
fn warning(stops_early: Option<bool>, has_crc: Option<bool>) -> Option<&'static str> {
    match (stops_early, has_crc) {
        (Some(false), _) | (_, Some(false)) => None,
        (Some(true), Some(true)) => Some(STOPS_EARLY),
        _ => Some(MAY_STOP_EARLY),
    }
}

impl Results {
    /// Marks the lower limits among estimates that were written before `fer.csv` had a column for them.
    ///
    /// `codes` are those of the folder's experiment, or none if that is lost. An old estimate is recognised by its empty
    /// list of unmeasured columns, so that list must not be filled in yet.
    pub(crate) fn mark_old_estimates(&mut self, codes: &[CodeRecord]) {
        let is_old =
            |row: &&mut FerRow| row.method == Method::Splitting && row.unmeasured.is_empty();
        for row in self.fer.iter_mut().filter(is_old) {
            let decoder = self.decoders.iter().find(|decoder| decoder.label == row.decoder);
            let code = codes.iter().find(|code| code.label == row.code);
            let warning = warning(
                decoder.and_then(old_kind_stops_early),
                code.and_then(|code| has_crc(&code.keys)),
            );
            row.lower_limit |= warning.is_some() || row.note.contains("too low, as");
            if let Some(warning) = warning {
                row.note += if row.note.is_empty() { "" } else { "; " };
                row.note += warning;
            }
        }
    }
}

/// A folder does not hold enough to build its decoders again, so this judges by their saved keys. No further kind can
/// ever appear in an old table.
fn old_kind_stops_early(decoder: &DecoderInfo) -> Option<bool> {
    let is_adaptive = decoder.keys.get("adaptive").is_some_and(|value| value == "true");
    let is_known = !decoder.kind.is_empty() && !decoder.is_custom();
    is_known.then(|| is_adaptive || !["sc", "ca-scl", "ae-sc"].contains(&decoder.kind.as_str()))
}

/// Every 5G chain has a CRC. The keys of a chain that was made in Rust do not tell.
fn has_crc(code: &Keys) -> Option<bool> {
    code.get("crc").map(|crc| crc != "none").or(code.contains_key("nr").then_some(true))
}
