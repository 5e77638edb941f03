//! What a chart shows.

use super::axis::Scale;

pub(crate) struct Chart {
    /// Without one, the chart has no heading at all.
    pub title: String,
    /// They stand below the title.
    pub notes: Vec<String>,
    pub x: (String, Scale),
    pub y: (String, Scale),
    pub curves: Vec<Curve>,
}

#[derive(Clone)]
pub(crate) struct Curve {
    pub label: String,
    /// Curves with the same number share a colour and a marker, and bounds a pattern of dashes.
    pub number: usize,
    pub role: Role,
    pub points: Vec<Point>,
}

/// In the order of drawing, so that no bound hides a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    /// A bound from counts, which a curve may follow exactly: a broad pale line that shows on both sides of it.
    MeasuredBound,
    /// A thin dashed line, of which the vertical axis need cover only a part.
    Bound,
    /// A line through many points, in a band that shows their intervals.
    Trace,
    /// Filled markers with interval bars, joined by a line.
    Measured,
    /// Hollow markers on a dotted line. Those numbered as a measured curve share one legend entry.
    Published,
}

impl Role {
    pub(super) fn has_bars(self) -> bool {
        matches!(self, Self::Measured | Self::MeasuredBound)
    }

    /// Roles of one family draw their numbers from one sequence.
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
    /// Estimated and not counted: a marker with a white centre, on a dashed stretch of the line.
    pub is_estimate: bool,
    /// The true value may lie far above: an arrow that points up from the marker.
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

    /// Adds a curve with a look of its own.
    pub fn add(&mut self, label: String, role: Role, points: Vec<Point>) {
        let family = self.curves.iter().filter(|curve| curve.role.family() == role.family());
        let number = family.map(|curve| curve.number + 1).max().unwrap_or(0);
        self.curves.push(Curve { label, number, role, points });
    }

    /// Adds a measured curve that looks like its namesake in `other`.
    pub fn add_like(&mut self, other: &Self, label: String, points: Vec<Point>) {
        let namesake = other.curves.iter().find(|curve| curve.label == label);
        let number = namesake.map_or(self.curves.len(), |curve| curve.number);
        self.curves.push(Curve { label, number, role: Role::Measured, points });
    }
}
