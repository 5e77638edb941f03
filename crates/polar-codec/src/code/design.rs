//! Constructions that are designed anew at each point.

use polar_code::MAX_DESIGN_DB;
use polar_nr::{ChainSettings, Construction};

use super::described::Described;
use super::{construction, custom};
use crate::InputError;
use crate::keys::{Entry, Table};

/// A design keeps this far from a perfect and from a useless channel, on which all positions are alike.
const LEAST_BHATTACHARYYA: f64 = 1e-12;

/// The channel that a code is designed for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DesignPoint {
    /// Its Bhattacharyya parameter, which on the erasure channel is the erasure probability.
    pub bhattacharyya: f64,
    /// Its Eb/N0 in dB, if it has one. The Gaussian approximation needs it.
    pub ebn0_db: Option<f64>,
}

impl DesignPoint {
    /// A channel with these figures.
    pub fn new(bhattacharyya: f64, ebn0_db: Option<f64>) -> Self {
        Self { bhattacharyya, ebn0_db }
    }
}

#[derive(Clone, Copy, Debug)]
enum Rule {
    GaussianApproximation,
    Bhattacharyya,
}

/// A code whose construction was given without a design value.
#[derive(Debug)]
pub(super) struct Design {
    rule: Rule,
    /// All settings but the construction.
    settings: ChainSettings,
    /// These two give errors their place.
    table: Table,
    entry: Entry,
}

impl Design {
    pub fn of(table: &Table, settings: &ChainSettings) -> Option<Self> {
        let entry = table.get("construction")?;
        let rule = match entry.text().ok()?.to_ascii_lowercase().as_str() {
            "ga" => Rule::GaussianApproximation,
            "bhattacharyya" => Rule::Bhattacharyya,
            _ => return None,
        };
        Some(Self { rule, settings: settings.clone(), table: table.clone(), entry: entry.clone() })
    }

    pub fn needs_a_point(&self) -> InputError {
        self.entry.error(
            "only a simulation has points to design for: give a value, as in ga:2.5 (Eb/N0 in dB) or \
             bhattacharyya:0.5",
        )
    }

    /// The code that stands in for the codes of all points.
    pub fn placeholder(&self) -> Result<Described, InputError> {
        let settings = self.settings_at(DesignPoint::new(0.5, Some(0.0)))?;
        let rule = match self.rule {
            Rule::GaussianApproximation => "GA",
            Rule::Bhattacharyya => "Bhattacharyya",
        };
        let mut code =
            custom::build(&self.table, &settings, &format!("{rule} construction at each point"))?;
        code.keys.insert("designed_at_each_point".to_owned(), rule.to_ascii_lowercase());
        Ok(code)
    }

    pub fn at(&self, point: DesignPoint) -> Result<Described, InputError> {
        let settings = self.settings_at(point)?;
        custom::build(&self.table, &settings, &construction::name(&settings.construction))
    }

    fn settings_at(&self, point: DesignPoint) -> Result<ChainSettings, InputError> {
        let mut settings = self.settings.clone();
        settings.construction = match (self.rule, point.ebn0_db) {
            (Rule::GaussianApproximation, Some(ebn0_db)) => Construction::GaussianApproximation {
                // Adding zero turns -0 into 0.
                design_ebn0_db: ebn0_db.clamp(-MAX_DESIGN_DB, MAX_DESIGN_DB) + 0.0,
            },
            (Rule::GaussianApproximation, None) => {
                return Err(self.entry.error(
                    "this channel has no Eb/N0 to design for: use bhattacharyya, or give one, as in ga:2.5",
                ));
            }
            (Rule::Bhattacharyya, _) => Construction::Bhattacharyya {
                erasure_probability: (point.bhattacharyya)
                    .clamp(LEAST_BHATTACHARYYA, 1.0 - LEAST_BHATTACHARYYA),
            },
        };
        Ok(settings)
    }
}
