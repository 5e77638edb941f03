//! The codes that are designed anew at each point. Long ones take seconds, so a run can stop between two of them.

use std::collections::{BTreeSet, HashMap};

use crate::frames::code_at;
use crate::{Code, Error, Experiment};

/// The codes that have been designed, by the code's index and the point's bits.
#[derive(Default)]
pub(crate) struct Designs(HashMap<(usize, u64), Code>);

impl Designs {
    /// Designs all codes. Before each, it calls `proceed` with the number done and the total, and gives up on `false`.
    pub fn of(
        experiment: &Experiment,
        mut proceed: impl FnMut(usize, usize) -> bool,
    ) -> Result<Option<Self>, Error> {
        let wanted: BTreeSet<(usize, u64)> = (experiment.curves.iter())
            .filter(|curve| experiment.codes[curve.code].code.is_designed_at_each_point())
            .flat_map(|curve| curve.points.iter().map(|point| (curve.code, point.to_bits())))
            .collect();
        let mut designs = Self::default();
        for &(code, point) in &wanted {
            if !proceed(designs.0.len(), wanted.len()) {
                return Ok(None);
            }
            let designed = designs.code(experiment, code, f64::from_bits(point))?;
            designs.0.insert((code, point), designed);
        }
        Ok(Some(designs))
    }

    /// The experiment's code with this index, as it is sent at `point`. It is designed now if it has not been yet.
    pub fn code(&self, experiment: &Experiment, code: usize, point: f64) -> Result<Code, Error> {
        match self.0.get(&(code, point.to_bits())) {
            Some(designed) => Ok(designed.clone()),
            None => Ok(code_at(&experiment.codes[code].code, experiment.scheme(), point)?),
        }
    }
}
