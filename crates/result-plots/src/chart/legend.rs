//! The entries of the legend. The legend stands outside the axes, so it hides no curve however long it grows.

use super::model::Role;
use super::style::Style;
use super::view::Viewport;

/// The small drawing beside a label of the legend.
pub(super) enum Swatch {
    Line(Style),
    Estimate,
    LowerLimit,
    UpperLimit,
}

pub(super) fn entries(view: &Viewport) -> Vec<(Swatch, &str)> {
    let measured = || view.curves.iter().filter(|curve| curve.role == Role::Measured);
    // Published curves that have the style of a measured curve share one entry.
    let (matched, others): (Vec<_>, Vec<_>) = view.curves.iter().partition(|curve| {
        curve.role == Role::Published
            && measured().any(|other| other.style_index == curve.style_index)
    });
    let mut entries = Vec::new();
    for curve in others {
        let style = Style::new(curve.style_index, curve.role);
        entries.push((Swatch::Line(style), curve.label.as_str()));
    }
    if !matched.is_empty() {
        entries.push((Swatch::Line(Style::neutral(Role::Published)), "published"));
    }
    if measured().flat_map(|curve| view.visible_points(curve)).any(|point| point.is_estimate) {
        entries.push((Swatch::Estimate, "estimated by splitting"));
    }
    if measured().any(|curve| view.lower_limits(curve).next().is_some()) {
        entries.push((Swatch::LowerLimit, "lower limit: may be higher"));
    }
    if measured().any(|curve| view.upper_limits(curve).next().is_some()) {
        entries.push((Swatch::UpperLimit, "no errors: upper limit"));
    }
    entries
}
