//! The key `construction`.

use polar_code::PolarCode;
use polar_nr::{ChainSettings, Construction, Polynomial};

#[cfg(feature = "files")]
use super::frozen_file::read as read_frozen_file;
use crate::InputError;
use crate::keys::{Entry, Table};
#[cfg(not(feature = "files"))]
use crate::without_files::read_frozen_file;

pub(super) const UNFROZEN_ZERO: &str = "position 0 is the least reliable, but is not frozen";

/// K, the bits of the payload and its CRC.
pub(super) fn dimension(settings: &ChainSettings) -> usize {
    settings.payload_len.saturating_add(settings.crc.as_ref().map_or(0, Polynomial::width))
}

/// Whether the code has redundancy, in which case any sensible construction freezes position 0.
pub(super) fn must_freeze_position_zero(settings: &ChainSettings) -> bool {
    let unshortened = settings.length - settings.shortened.len();
    dimension(settings) < unshortened.min(settings.coded_len.unwrap_or(usize::MAX))
}

pub(super) fn is_from_file(table: &Table) -> Result<bool, InputError> {
    let written = table.read("construction", Entry::text)?.unwrap_or_default();
    Ok(written.to_ascii_lowercase().starts_with("file"))
}

/// The words for a construction in the name of a code.
pub(super) fn name(construction: &Construction) -> String {
    let name = match construction {
        Construction::Nr => "5G".to_owned(),
        Construction::ReedMuller => "Reed-Muller".to_owned(),
        Construction::GaussianApproximation { design_ebn0_db } => {
            format!("GA ({design_ebn0_db} dB)")
        }
        Construction::Bhattacharyya { erasure_probability } => {
            format!("Bhattacharyya ({erasure_probability})")
        }
        _ => "custom".to_owned(),
    };
    name + " construction"
}

/// The construction that `entry` asks for. `settings` has the code's other keys.
pub(super) fn read(
    table: &Table,
    entry: &Entry,
    settings: &ChainSettings,
) -> Result<Construction, InputError> {
    let written = entry.text()?;
    let (name, argument) = written.split_once(':').unwrap_or((written, ""));
    let argument = Entry::new(&entry.key, argument, entry.place.clone());
    match (name.trim().to_ascii_lowercase().as_str(), argument.text()?) {
        ("5g", "") => Ok(Construction::Nr),
        ("rm", "") => Ok(Construction::ReedMuller),
        ("ga", value) if !value.is_empty() => {
            Ok(Construction::GaussianApproximation { design_ebn0_db: argument.number()? })
        }
        ("bhattacharyya", value) if !value.is_empty() => {
            Ok(Construction::Bhattacharyya { erasure_probability: argument.number()? })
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
            Ok(Construction::FrozenSet(code.frozen().collect()))
        }
        ("file", path) if !path.is_empty() => read_frozen_file(table, entry, path, settings),
        _ => Err(entry.error(
            "a construction is 5g, rm, ga[:DESIGN_EBN0_DB], bhattacharyya[:ERASURE_PROBABILITY], \
             set:INFORMATION_POSITIONS or file:PATH",
        )),
    }
}
