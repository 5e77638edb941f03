//! The key `construction`.

use polar_code::PolarCode;
use polar_nr::{ChainSettings, Construction, Polynomial};

use super::frozen_file;
use crate::InputError;
use crate::keys::{Entry, Table};

pub(super) const UNFROZEN_ZERO: &str = "position 0 is the least reliable, but is not frozen";

/// K, the bits of the payload and its CRC.
pub(super) fn dimension(settings: &ChainSettings) -> usize {
    settings.payload_len.saturating_add(settings.crc.as_ref().map_or(0, Polynomial::width))
}

/// Whether the code has redundancy, in which case any sound one freezes position 0.
pub(super) fn must_freeze_position_zero(settings: &ChainSettings) -> bool {
    let unshortened = settings.length - settings.shortened.len();
    dimension(settings) < unshortened.min(settings.coded_len.unwrap_or(usize::MAX))
}

/// The construction that `entry` asks for, and its name for people. `settings` has the code's other keys.
pub(super) fn read(
    table: &Table,
    entry: &Entry,
    settings: &ChainSettings,
) -> Result<(Construction, String), InputError> {
    let written = entry.text()?;
    let (name, argument) = written.split_once(':').unwrap_or((written, ""));
    let argument = Entry::new(&entry.key, argument, entry.place.clone());
    match (name.trim().to_ascii_lowercase().as_str(), argument.text()?) {
        ("5g", "") => Ok((Construction::Nr, "5G".to_owned())),
        ("rm", "") => Ok((Construction::ReedMuller, "Reed-Muller".to_owned())),
        ("ga", value) if !value.is_empty() => {
            let design_ebn0_db = argument.number()?;
            let name = format!("GA ({design_ebn0_db} dB)");
            Ok((Construction::GaussianApproximation { design_ebn0_db }, name))
        }
        ("bhattacharyya", value) if !value.is_empty() => {
            let erasure_probability = argument.number()?;
            let name = format!("Bhattacharyya ({erasure_probability})");
            Ok((Construction::Bhattacharyya { erasure_probability }, name))
        }
        ("set", positions) if !positions.is_empty() => {
            let position = |text| Entry::new("position", text, entry.place.clone()).integer();
            let positions: Vec<usize> =
                positions.split(',').map(position).collect::<Result<_, _>>()?;
            let code = PolarCode::from_non_frozen(settings.length, positions)
                .map_err(|cause| entry.error(cause))?;
            if !code.is_frozen(0) && must_freeze_position_zero(settings) {
                entry.warn(format!(
                    "{UNFROZEN_ZERO}: list the information set, and not the frozen positions"
                ));
            }
            Ok((Construction::FrozenSet(code.frozen().collect()), "custom".to_owned()))
        }
        ("file", path) if !path.is_empty() => {
            Ok((frozen_file::read(table, entry, path, settings)?, "custom".to_owned()))
        }
        _ => Err(entry.error(
            "a construction is 5g, rm, ga[:DESIGN_EBN0_DB], bhattacharyya[:ERASURE_PROBABILITY], \
             set:INFORMATION_POSITIONS or file:PATH",
        )),
    }
}
