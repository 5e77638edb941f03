//! Ending a curve once its FER is below `min_fer`.
//!
//! A point waits for the curve's next noisier one, so that which points are left out depends on the counts alone.

use super::{CurvePointId, Plan, PointState, Tally, counted_key};

impl Plan<'_> {
    /// Links each curve point to its curve's next noisier point.
    pub(super) fn order_points(&mut self) {
        let experiment = self.experiment;
        for (index, curve) in experiment.curves.iter().enumerate() {
            let mut points = curve.points.clone();
            points.sort_by(f64::total_cmp);
            if !experiment.channel.has_ebn0() {
                points.reverse();
            }
            let find = |&point| self.find(index, counted_key(experiment.study, point, 0));
            let curve_points: Vec<CurvePointId> = points.iter().filter_map(find).collect();
            for pair in curve_points.windows(2) {
                let private_warm_up =
                    self.curve_points[pair[1]].warm_up.filter(|&id| self.serves_one_point(id));
                for id in private_warm_up.into_iter().chain([pair[1]]) {
                    self.curve_points[id].noisier = Some(pair[0]);
                }
            }
        }
    }

    /// Whether a warm-up can be put off until its point starts. It cannot if it shares its frames with a warm-up at a
    /// fixed point, since noisier points wait for that one.
    fn serves_one_point(&self, warm_up: CurvePointId) -> bool {
        let has_fixed_point = |&id: &CurvePointId| {
            self.spec(id).warm_up().is_some_and(|warm_up| warm_up.ebn0_db.is_some())
        };
        !self.streams[self.curve_points[warm_up].stream].curve_points.iter().any(has_fixed_point)
    }

    /// Whether a curve point with this tally is its curve's last.
    pub fn ends_curve(&self, id: CurvePointId, tally: &Tally) -> bool {
        let is_below = |min_fer: f64| tally.fer() < min_fer;
        self.curve_points[id].goal.is_met(tally) && self.experiment.min_fer.is_some_and(is_below)
    }

    /// Whether every curve point has met its goal or is left out.
    pub fn is_complete(&self, states: &[PointState]) -> bool {
        let noisier = |&id: &CurvePointId| self.curve_points[id].noisier;
        (0..self.curve_points.len()).all(|id| {
            self.curve_points[id].goal.is_met(&states[id].tally)
                || std::iter::successors(noisier(&id), noisier)
                    .any(|earlier| self.ends_curve(earlier, &states[earlier].tally))
        })
    }
}
