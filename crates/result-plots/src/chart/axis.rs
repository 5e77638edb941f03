//! The range, ticks and tick labels of an axis.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

/// Values larger than this are not drawn, so that no span overflows.
const MAX_VALUE: f64 = 1e100;
const MAX_LABELS: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scale {
    Linear,
    Decades,
    Octaves,
}

impl Scale {
    /// Where `value` lies along the axis, if this scale can show it.
    fn position(self, value: f64) -> Option<f64> {
        let position = match self {
            Self::Linear => value,
            Self::Decades => value.log10(),
            Self::Octaves => value.log2(),
        };
        (position.abs() < MAX_VALUE && value < MAX_VALUE).then_some(position)
    }

    fn value(self, position: f64) -> f64 {
        match self {
            Self::Linear => position,
            Self::Decades => 10_f64.powf(position),
            Self::Octaves => position.exp2(),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Axis {
    pub scale: Scale,
    positions: Range<f64>,
    /// If all points have the same value on a linear axis, this is that value. It is then the only tick.
    pub sole_value: Option<f64>,
}

impl Axis {
    /// An axis that shows all of `values` with some room to spare.
    pub fn around(scale: Scale, values: impl Iterator<Item = f64>) -> Self {
        let positions = values.filter_map(|value| scale.position(value));
        let extent = positions.map(|at| (at, at)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = extent.unwrap_or((-1.0, 0.0));
        let min_span = 1e-6 * low.abs().max(1.0);
        let margin = if high - low > min_span { 0.06 * (high - low) } else { 1e5 * min_span };
        let mut positions = low - margin..high + margin;
        // A log axis cannot be read with fewer than two labels.
        if scale != Scale::Linear && positions.end.floor() <= positions.start.ceil() {
            positions = positions.start.min(low.floor())..positions.end.max(high.ceil());
        }
        let sole_value = (scale == Scale::Linear && low == high).then_some(low);
        Self { scale, positions, sole_value }
    }

    pub fn contains(&self, value: f64) -> bool {
        let Range { start, end } = self.positions;
        self.scale.position(value).is_some_and(|position| (start..=end).contains(&position))
    }

    /// How far `value` lies beyond the nearer end of the axis, or 0 if the axis contains it.
    pub fn distance(&self, value: f64) -> f64 {
        let Range { start, end } = self.positions;
        self.scale.position(value).map_or(f64::INFINITY, |at| (start - at).max(at - end).max(0.0))
    }

    /// The values at the two ends of the axis.
    pub fn ends(&self) -> (f64, f64) {
        (self.scale.value(self.positions.start), self.scale.value(self.positions.end))
    }

    pub fn labelled_ticks(&self) -> Vec<f64> {
        if let Some(value) = self.sole_value {
            return vec![value];
        }
        let Range { start, end } = self.positions;
        let min_step = (end - start) / MAX_LABELS as f64;
        let step = if self.scale == Scale::Linear { round_up(min_step) } else { min_step.ceil() };
        let multiples = (start / step).ceil() as i64..=(end / step).floor() as i64;
        multiples.map(|multiple| self.scale.value(multiple as f64 * step)).collect()
    }

    fn minor_ticks(&self) -> Vec<f64> {
        let Range { start, end } = self.positions;
        if self.scale != Scale::Decades || end - start > 12.0 {
            return Vec::new();
        }
        let multiples = |power| (2..10).map(move |digit| f64::from(digit) * 10_f64.powi(power));
        let decades = start.floor() as i32..end.ceil() as i32;
        decades.flat_map(multiples).filter(|&tick| self.contains(tick)).collect()
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    /// Values outside the axis, such as the lower end of a long interval, land on its edge.
    fn map(&self, &value: &f64, (first, last): (i32, i32)) -> i32 {
        let Range { start, end } = self.positions;
        let share = self.scale.position(value).map_or(0.0, |at| (at - start) / (end - start));
        first + (f64::from(last - first) * share.clamp(0.0, 1.0)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { self.minor_ticks() } else { self.labelled_ticks() }
    }

    fn range(&self) -> Range<f64> {
        let (start, end) = self.ends();
        start..end
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, &value: &f64) -> String {
        let power = self.scale.position(value).unwrap_or_default().round() as i32;
        match self.scale {
            Scale::Decades if !(0..=3).contains(&power) => format!("10{}", superscript(power)),
            Scale::Octaves if !(0..=12).contains(&power) => format!("2{}", superscript(power)),
            // Adding zero turns -0 into 0.
            _ => ((value * 1e9).round() / 1e9 + 0.0).to_string(),
        }
    }
}

/// Rounds `step` up to 1, 2.5 or 5 times a power of ten.
fn round_up(step: f64) -> f64 {
    let unit = 10_f64.powf(step.log10().floor());
    unit * [1.0, 2.5, 5.0].into_iter().find(|factor| factor * unit >= step).unwrap_or(10.0)
}

fn superscript(power: i32) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise =
        |character: char| character.to_digit(10).map_or('⁻', |digit| DIGITS[digit as usize]);
    power.to_string().chars().map(raise).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale, values: &[f64]) -> Vec<String> {
        let axis = Axis::around(scale, values.iter().copied());
        axis.labelled_ticks().iter().map(|tick| axis.format_ext(tick)).collect()
    }

    #[test]
    fn log_axes_are_labelled_at_whole_powers() {
        assert_eq!(labels(Scale::Decades, &[0.0, 3e-3, 0.4]), ["10⁻²", "10⁻¹"]);
        assert_eq!(labels(Scale::Decades, &[2.0, 3.0]), ["1", "10"]);
        assert_eq!(labels(Scale::Octaves, &[0.25, 2.0]), ["2⁻²", "2⁻¹", "1", "2"]);
    }

    #[test]
    fn linear_axes_are_labelled_at_round_numbers() {
        assert_eq!(labels(Scale::Linear, &[4.5, 5.5]), ["4.5", "4.75", "5", "5.25", "5.5"]);
        assert_eq!(labels(Scale::Linear, &[4.3, 4.3]), ["4.3"]);
    }

    #[test]
    fn any_values_give_an_axis_with_a_few_labels() {
        let extremes =
            [0.0, -0.0, 5e-324, 1e-9, 1.0, -7.0, 9e99, f64::MAX, f64::INFINITY, f64::NAN];
        for scale in [Scale::Linear, Scale::Decades, Scale::Octaves] {
            for pair in extremes.iter().flat_map(|&a| extremes.map(|b| [a, b])) {
                let count = labels(scale, &pair).len();
                assert!((1..=MAX_LABELS + 1).contains(&count), "{scale:?} {pair:?}: {count}");
            }
        }
    }
}
