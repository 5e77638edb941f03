//! A chart's axes, and what falls within them. Every file format draws from the same viewport.

use super::axis::Axis;
use super::model::{Chart, Curve, Point, Role};

/// The vertical axis is widened until it covers this many points of each bound.
const BOUND_POINTS_IN_VIEW: usize = 6;

pub(super) struct Viewport {
    pub x_axis: Axis,
    pub y_axis: Axis,
    /// The curves that are at least partly visible, with their points from left to right.
    pub curves: Vec<Curve>,
}

impl Viewport {
    pub fn of(chart: &Chart) -> Self {
        let points = chart.curves.iter().flat_map(|curve| &curve.points);
        let x_axis = Axis::around(chart.x.1, points.map(|point| point.x));
        let mut heights: Vec<f64> = chart.curves.iter().flat_map(heights_in_view).collect();
        let without_bounds = Axis::around(chart.y.1, heights.iter().copied());
        for bound in chart.curves.iter().filter(|curve| curve.role == Role::Bound) {
            let mut nearest: Vec<f64> = bound.points.iter().map(|point| point.y).collect();
            nearest.sort_by(|a, b| {
                without_bounds.distance(*a).total_cmp(&without_bounds.distance(*b))
            });
            heights.extend(nearest.into_iter().take(BOUND_POINTS_IN_VIEW));
        }
        let y_axis = Axis::around(chart.y.1, heights.into_iter());
        let mut view = Self { x_axis, y_axis, curves: Vec::new() };
        for mut curve in chart.curves.iter().cloned() {
            curve.points.retain(|point| view.x_axis.contains(point.x));
            curve.points.sort_by(|a, b| a.x.total_cmp(&b.x));
            if view.segments(&curve).next().is_some()
                || view.upper_limits(&curve).next().is_some()
                || (curve.role.has_markers() && view.visible_points(&curve).next().is_some())
                || (curve.role == Role::Trace && !curve.points.is_empty())
            {
                view.curves.push(curve);
            }
        }
        view
    }

    /// The curves from back to front.
    pub fn in_drawing_order(&self) -> Vec<&Curve> {
        let mut curves: Vec<&Curve> = self.curves.iter().collect();
        curves.sort_by_key(|curve| curve.role);
        curves
    }

    pub fn visible_points<'a>(&'a self, curve: &'a Curve) -> impl Iterator<Item = &'a Point> {
        curve.points.iter().filter(|point| self.y_axis.contains(point.y))
    }

    pub fn lower_limits<'a>(&'a self, curve: &'a Curve) -> impl Iterator<Item = &'a Point> {
        self.visible_points(curve).filter(|point| point.is_lower_limit)
    }

    /// The points with no errors. A log axis cannot show zero, so only the upper end of their interval is drawn.
    pub fn upper_limits<'a>(&'a self, curve: &'a Curve) -> impl Iterator<Item = &'a Point> {
        let is_limit =
            |point: &&Point| !self.y_axis.contains(point.y) && self.y_axis.contains(point.high);
        curve.points.iter().filter(|_| curve.role == Role::Measured).filter(is_limit)
    }

    /// Splits a curve's line into runs of visible points. The flag is true for a run in which every step touches an
    /// estimate, which is drawn dashed.
    pub fn segments<'a>(&'a self, curve: &'a Curve) -> impl Iterator<Item = (&'a [Point], bool)> {
        let pieces = curve.points.split(|point| !self.y_axis.contains(point.y));
        pieces.flat_map(|mut rest| {
            std::iter::from_fn(move || {
                let mut steps =
                    rest.windows(2).map(|ends| ends[0].is_estimate || ends[1].is_estimate);
                let is_estimated = steps.next()?;
                let last = 1 + steps.take_while(|&next| next == is_estimated).count();
                let segment = &rest[..=last];
                rest = &rest[last..];
                Some((segment, is_estimated))
            })
        })
    }

    /// How far a curve is moved to the right, as a fraction of the plot's width. In a plot of one channel point, the
    /// markers stand side by side in the legend's order, so that none hides another.
    pub fn sideways_shift(&self, curve: &Curve) -> f64 {
        if self.x_axis.sole_value.is_none() {
            return 0.0;
        }
        let last = self.curves.iter().map(|curve| curve.style_index).max().unwrap_or(0) as f64;
        (curve.style_index as f64 - last / 2.0) * (0.85 / (last + 1.0)).min(0.07)
    }
}

impl Chart {
    /// The labels of the curves that have nothing visible. The legend leaves them out.
    pub fn hidden_curves(&self) -> Vec<&str> {
        let visible = Viewport::of(self).curves;
        let labels = self.curves.iter().map(|curve| curve.label.as_str());
        labels.filter(|label| visible.iter().all(|curve| curve.label != *label)).collect()
    }
}

/// The values that the vertical axis must cover.
fn heights_in_view(curve: &Curve) -> Vec<f64> {
    let points = curve.points.iter();
    match curve.role {
        // With one or two errors, the interval reaches decades down. Such an interval may run off the plot.
        Role::Measured => {
            let lower_end = |point: &Point| point.low.max(point.high / 4.0);
            points.flat_map(|point| [point.y, lower_end(point), point.high]).collect()
        }
        Role::Published | Role::MeasuredBound => points.map(|point| point.y).collect(),
        // The first steps of a running average swing widely, and would flatten the rest.
        Role::Trace => {
            let last = points.clone().map(|point| point.x).fold(f64::MIN, f64::max);
            let settled = points.filter(|point| point.x >= last.min(last / 5.0));
            settled.flat_map(|point| [point.low, point.high]).collect()
        }
        Role::Bound => Vec::new(),
    }
}
