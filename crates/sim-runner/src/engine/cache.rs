//! The decoders that one thread has built. A long sweep of large ones would not fit in memory all at once.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use crate::Error;
use crate::plan::{CurvePointId, Plan};

/// About 150 MB. Decoders so large take far longer over a block than to build.
const MAX_LLRS: usize = 1 << 25;

pub(super) struct Cache<D> {
    /// By leading curve, and by stream if the code is designed at each point.
    built: HashMap<(usize, Option<usize>), D>,
    llrs: usize,
}

impl<D> Default for Cache<D> {
    fn default() -> Self {
        Self { built: HashMap::new(), llrs: 0 }
    }
}

impl<D> Cache<D> {
    /// The decoder for a curve point. If it has to be built and does not fit, the cache is emptied first.
    pub fn get(
        &mut self,
        plan: &Plan,
        id: CurvePointId,
        build: impl FnOnce() -> Result<D, Error>,
    ) -> Result<&mut D, Error> {
        let (experiment, planned) = (plan.experiment, &plan.curve_points[id]);
        let code = &experiment.codes[experiment.curves[planned.curve].code].code;
        let index = (
            plan.leaders[planned.curve],
            code.is_designed_at_each_point().then_some(planned.stream),
        );
        if !self.built.contains_key(&index) {
            let llrs = code.chain().code().polar().length() * plan.spec(id).llrs_per_bit();
            if self.llrs + llrs > MAX_LLRS {
                *self = Self::default();
            }
            self.llrs += llrs;
        }
        Ok(match self.built.entry(index) {
            Entry::Occupied(built) => built.into_mut(),
            Entry::Vacant(place) => place.insert(build()?),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Experiment;
    use crate::plan::Designs;

    #[test]
    fn small_decoders_are_kept_and_large_ones_make_room() {
        let text = r#"
            code = { length = 4096, payload = 8, construction = "bhattacharyya:0.5" }
            channel = { ebn0_db = 1 }
            decoder = [{ kind = "ca-scl", list = [1, 2, 3000, 3001] }]
        "#;
        let experiment = Experiment::from_toml(text).unwrap();
        let plan = Plan::new(&experiment, Designs::default(), Default::default()).unwrap();
        let (mut cache, mut builds) = (Cache::default(), Vec::new());
        for index in [0, 1, 0, 2, 1, 3, 3, 2] {
            let build = || {
                builds.push(index);
                Ok(index)
            };
            assert_eq!(*cache.get(&plan, index, build).unwrap(), index);
        }
        assert_eq!(builds, [0, 1, 2, 3, 2]);
    }
}
