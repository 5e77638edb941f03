//! What a chart shows.

use super::axis::Scale;

pub(crate) struct Chart {
    /// If the title is empty, the chart has no heading at all.
    pub title: String,
    /// The parts of the subtitle.
    pub notes: Vec<String>,
    /// The name and scale of the horizontal axis.
    pub x: (String, Scale),
    pub y: (String, Scale),
    pub curves: Vec<Curve>,
}

#[derive(Clone)]
pub(crate) struct Curve {
    pub label: String,
    /// Chooses the curve's colour and marker, or a bound's pattern of dashes.
    pub style_index: usize,
    pub role: Role,
    pub points: Vec<Point>,
}

/// What a curve stands for. The roles are listed in the order of drawing, so that no bound hides a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    /// A bound from counted errors. Its line is broad and pale, so that it still shows behind a curve that equals it.
    MeasuredBound,
    /// A computed bound, as a thin dashed line. It may run off the top or bottom of the plot.
    Bound,
    /// A line through many points, in a band that shows their intervals.
    Trace,
    /// Filled markers with interval bars, joined by a line.
    Measured,
    /// Hollow markers on a dotted line. The curve takes the style of any measured curve that has its name.
    Published,
}

impl Role {
    pub(super) fn has_markers(self) -> bool {
        !matches!(self, Self::Bound | Self::Trace)
    }

    pub(super) fn has_bars(self) -> bool {
        matches!(self, Self::Measured | Self::MeasuredBound)
    }

    /// Curves whose roles are in the same family take their style indices from one sequence.
    fn family(self) -> Self {
        match self {
            Self::MeasuredBound | Self::Bound => self,
            Self::Trace | Self::Measured | Self::Published => Self::Measured,
        }
    }
}

/// A value and its interval. A value of zero on a log axis is drawn as an arrow down from `high`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
    pub low: f64,
    pub high: f64,
    /// The value was estimated and not counted. Its marker has a white centre, and the line to it is dashed.
    pub is_estimate: bool,
    /// The true value may be far higher. An arrow points up from the marker.
    pub is_lower_limit: bool,
}

impl Point {
    pub fn exact(x: f64, y: f64) -> Self {
        Self::within(x, y, (y, y))
    }

    pub fn within(x: f64, y: f64, (low, high): (f64, f64)) -> Self {
        Self { x, y, low, high, is_estimate: false, is_lower_limit: false }
    }
}

impl Chart {
    pub(super) fn subtitle(&self) -> String {
        let mut points = self.curves.iter().flat_map(|curve| &curve.points);
        let intervals =
            points.any(|point| point.low < point.high && point.y != 0.0).then_some("95% intervals");
        self.notes.iter().map(String::as_str).chain(intervals).collect::<Vec<_>>().join(" · ")
    }

    /// Adds a curve in the next unused style.
    pub fn add(&mut self, label: String, role: Role, points: Vec<Point>) {
        let family = self.curves.iter().filter(|curve| curve.role.family() == role.family());
        let style_index = family.map(|curve| curve.style_index + 1).max().unwrap_or(0);
        self.curves.push(Curve { label, style_index, role, points });
    }

    /// Adds a measured curve in the style of the curve that has the same label in `other`.
    pub fn add_like(&mut self, other: &Self, label: String, points: Vec<Point>) {
        let same_label = other.curves.iter().find(|curve| curve.label == label);
        let style_index = same_label.map_or(self.curves.len(), |curve| curve.style_index);
        self.curves.push(Curve { label, style_index, role: Role::Measured, points });
    }
}
