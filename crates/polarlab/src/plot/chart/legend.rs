//! The entries of the legend. It stands outside the axes, where it hides no curve however long it grows.

use super::model::Role;
use super::style::Style;
use super::view::View;

pub(super) enum Sample {
    Line(Style),
    Estimate,
    LowerLimit,
    UpperLimit,
}

pub(super) fn entries(view: &View) -> Vec<(Sample, &str)> {
    let measured = || view.curves.iter().filter(|curve| curve.role == Role::Measured);
    let (twins, others): (Vec<_>, Vec<_>) = view.curves.iter().partition(|curve| {
        curve.role == Role::Published && measured().any(|own| own.number == curve.number)
    });
    let mut entries = Vec::new();
    for curve in others {
        entries.push((Sample::Line(Style::new(curve.number, curve.role)), curve.label.as_str()));
    }
    if !twins.is_empty() {
        entries.push((Sample::Line(Style::neutral(Role::Published)), "published"));
    }
    if measured().flat_map(|curve| view.shown(curve)).any(|point| point.is_estimate) {
        entries.push((Sample::Estimate, "estimated by splitting"));
    }
    if measured().any(|curve| view.lower_limits(curve).next().is_some()) {
        entries.push((Sample::LowerLimit, "lower limit: may be higher"));
    }
    if measured().any(|curve| view.upper_limits(curve).next().is_some()) {
        entries.push((Sample::UpperLimit, "no errors: upper limit"));
    }
    entries
}
