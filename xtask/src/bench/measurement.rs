//! Summarises the times of several rounds as one number, which is rounded to the precision of their spread.

use std::fmt;

/// The limit on significant digits, however small the spread is.
const MAX_DIGITS: i32 = 3;

/// The median of some values, and their spread, which is half the distance between the quartiles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Measurement {
    median: f64,
    spread: f64,
    /// A single value has no spread to show.
    is_repeated: bool,
}

impl Measurement {
    /// Summarises positive values. Returns `None` if there are none.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let mut values: Vec<f64> = values.into_iter().collect();
        values.sort_by(f64::total_cmp);
        let last = values.len().checked_sub(1)?;
        let quantile = |share: f64| {
            let place = share * last as f64;
            let (below, above) = (values[place.floor() as usize], values[place.ceil() as usize]);
            below + (above - below) * place.fract()
        };
        let spread = (quantile(0.75) - quantile(0.25)) / 2.0;
        Some(Self { median: quantile(0.5), spread, is_repeated: last > 0 })
    }

    /// Formats a measurement in nanoseconds with a suitable unit.
    pub fn as_time(self) -> String {
        let (scale, unit) = match self.median {
            ..1e3 => (1.0, "ns"),
            ..1e6 => (1e3, "µs"),
            _ => (1e6, "ms"),
        };
        let scaled = Self { median: self.median / scale, spread: self.spread / scale, ..self };
        format!("{scaled} {unit}")
    }
}

/// Both numbers end at the decimal place of the spread's leading digit. The spread is rounded up.
impl fmt::Display for Measurement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let leading_place = |value: f64| value.log10().floor() as i32;
        let top = leading_place(self.median);
        let last = if self.is_repeated { leading_place(self.spread) } else { top - 1 };
        let last = last.clamp(top + 1 - MAX_DIGITS, top);
        let (step, decimals) = (10f64.powi(last), last.min(0).unsigned_abs() as usize);
        write!(f, "{:.decimals$}", (self.median / step).round() * step)?;
        if self.is_repeated {
            write!(f, " ± {:.decimals$}", (self.spread / step).ceil().max(1.0) * step)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_spread_sets_the_digits() {
        let time = |values: &[f64]| Measurement::of(values.iter().copied()).unwrap().as_time();
        assert_eq!(time(&[5014.0, 4282.0, 4457.0, 9000.0, 4630.0]), "4.6 ± 0.3 µs");
        assert_eq!(time(&[44.01, 44.02, 44.04]), "44.0 ± 0.1 ns");
        assert_eq!(time(&[423.0, 480.0, 377.0]), "420 ± 30 ns");
        assert_eq!(time(&[1_723_456.0]), "1.7 ms");
        assert_eq!(Measurement::of([]), None);
    }
}
