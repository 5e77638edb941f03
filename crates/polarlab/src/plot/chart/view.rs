//! A chart's axes, and what falls within them. Every file format draws this.

use super::axis::Axis;
use super::model::{Chart, Curve, Point, Role};

/// The points of a bound that the vertical axis covers at least.
const BOUND_POINTS_IN_VIEW: usize = 6;

pub(super) struct View {
    pub x_axis: Axis,
    pub y_axis: Axis,
    /// The curves of which something shows, with their points from left to right.
    pub curves: Vec<Curve>,
}

impl View {
    pub fn of(chart: &Chart) -> Self {
        let points = chart.curves.iter().flat_map(|curve| &curve.points);
        let x_axis = Axis::around(chart.x.1, points.map(|point| point.x));
        let mut heights: Vec<f64> = chart.curves.iter().flat_map(heights_in_view).collect();
        let results = Axis::around(chart.y.1, heights.iter().copied());
        for bound in chart.curves.iter().filter(|curve| curve.role == Role::Bound) {
            let mut nearest: Vec<f64> = bound.points.iter().map(|point| point.y).collect();
            nearest.sort_by(|a, b| results.distance(*a).total_cmp(&results.distance(*b)));
            heights.extend(nearest.into_iter().take(BOUND_POINTS_IN_VIEW));
        }
        let y_axis = Axis::around(chart.y.1, heights.into_iter());
        let mut view = Self { x_axis, y_axis, curves: Vec::new() };
        for mut curve in chart.curves.iter().cloned() {
            curve.points.retain(|point| view.x_axis.has(point.x));
            curve.points.sort_by(|a, b| a.x.total_cmp(&b.x));
            let has_markers = !matches!(curve.role, Role::Bound | Role::Trace);
            if view.stretches(&curve).next().is_some()
                || view.upper_limits(&curve).next().is_some()
                || (has_markers && view.shown(&curve).next().is_some())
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

    pub fn shown<'a>(&'a self, curve: &'a Curve) -> impl Iterator<Item = &'a Point> {
        curve.points.iter().filter(|point| self.y_axis.has(point.y))
    }

    pub fn lower_limits<'a>(&'a self, curve: &'a Curve) -> impl Iterator<Item = &'a Point> {
        self.shown(curve).filter(|point| point.is_lower_limit)
    }

    /// The points without errors, of which only the interval's upper end shows.
    pub fn upper_limits<'a>(&'a self, curve: &'a Curve) -> impl Iterator<Item = &'a Point> {
        let is_limit = |point: &&Point| !self.y_axis.has(point.y) && self.y_axis.has(point.high);
        curve.points.iter().filter(|_| curve.role == Role::Measured).filter(is_limit)
    }

    /// The unbroken pieces of a curve's line, and whether each leads to estimates.
    pub fn stretches<'a>(&'a self, curve: &'a Curve) -> impl Iterator<Item = (&'a [Point], bool)> {
        let pieces = curve.points.split(|point| !self.y_axis.has(point.y));
        pieces.flat_map(|mut rest| {
            std::iter::from_fn(move || {
                let mut steps =
                    rest.windows(2).map(|ends| ends[0].is_estimate || ends[1].is_estimate);
                let is_estimated = steps.next()?;
                let last = 1 + steps.take_while(|&next| next == is_estimated).count();
                let stretch = &rest[..=last];
                rest = &rest[last..];
                Some((stretch, is_estimated))
            })
        })
    }

    /// In a plot of one point, the markers stand side by side in the legend's order, so that none hides another.
    /// The shift is a share of the plot's width.
    pub fn sideways_shift(&self, curve: &Curve) -> f64 {
        if self.x_axis.sole_value.is_none() {
            return 0.0;
        }
        let last = self.curves.iter().map(|curve| curve.number).max().unwrap_or(0) as f64;
        (curve.number as f64 - last / 2.0) * (0.85 / (last + 1.0)).min(0.07)
    }
}

impl Chart {
    /// The labels of the curves of which nothing shows, and which the legend therefore leaves out.
    pub fn hidden_curves(&self) -> Vec<&str> {
        let shown = View::of(self).curves;
        let labels = self.curves.iter().map(|curve| curve.label.as_str());
        labels.filter(|label| shown.iter().all(|curve| curve.label != *label)).collect()
    }
}

/// The values that the vertical axis must cover.
fn heights_in_view(curve: &Curve) -> Vec<f64> {
    let points = curve.points.iter();
    match curve.role {
        // One or two errors have an interval that reaches decades down, which is left to run off the plot.
        Role::Measured => {
            let foot = |point: &Point| point.low.max(point.high / 4.0);
            points.flat_map(|point| [point.y, foot(point), point.high]).collect()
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
