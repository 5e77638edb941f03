//! Marks the lower limits among estimates that were written before `fer.csv` had a column for them.
//!
//! A folder does not hold enough to build its code and decoders again, so this judges by their saved keys. The kinds
//! that could write such a table are fixed for good.

use polar_codec::keys::Keys;

use super::{FerRow, Results, is_outside};
use crate::record::CodeRecord;
use crate::splitting::EarlyStop;
use crate::{DecoderInfo, Method};

impl Results {
    /// `codes` are those of the folder's experiment, or none if that is lost. The unmeasured columns must not be filled
    /// in yet, since an empty list of them is how an old estimate is known.
    pub(super) fn mark_old_estimates(&mut self, codes: &[CodeRecord]) {
        let is_old =
            |row: &&mut FerRow| row.method == Method::Splitting && row.unmeasured.is_empty();
        for row in self.fer.iter_mut().filter(is_old) {
            let decoder = self.decoders.iter().find(|decoder| decoder.label == row.decoder);
            let code = codes.iter().find(|code| code.label == row.code);
            let stop = early_stop(decoder, code.and_then(|code| has_crc(&code.keys)));
            row.lower_limit |= stop.is_some() || row.note.contains("too low, as");
            if let Some(stop) = stop {
                row.note += if row.note.is_empty() { "" } else { "; " };
                row.note += stop.warning();
            }
        }
    }
}

fn early_stop(decoder: Option<&DecoderInfo>, has_crc: Option<bool>) -> Option<EarlyStop> {
    let known = decoder.filter(|decoder| !decoder.kind.is_empty() && !is_outside(decoder));
    let stops_early = known.map(|DecoderInfo { kind, keys, .. }| {
        let is_adaptive = keys.get("adaptive").is_some_and(|value| value == "true");
        is_adaptive || !["sc", "ca-scl", "ae-sc"].contains(&kind.as_str())
    });
    match (stops_early, has_crc) {
        (Some(false), _) | (_, Some(false)) => None,
        (Some(true), Some(true)) => Some(EarlyStop::Known),
        _ => Some(EarlyStop::Possible),
    }
}

/// Every 5G chain has one. The keys of a chain that was made in Rust do not tell.
fn has_crc(code: &Keys) -> Option<bool> {
    code.get("crc").map(|crc| crc != "none").or(code.contains_key("nr").then_some(true))
}
