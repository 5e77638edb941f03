//! Average rewards against a swept key, and learning curves.

use result_tables::{DecoderInfo, RewardRow};

use crate::channel_axis::ChannelAxis;
use crate::chart::{Chart, Point, Role, Scale};
use crate::common::{blank_chart, grouped};
use crate::dataset::Dataset;

pub(crate) fn charts(datasets: &[Dataset], axis: ChannelAxis) -> Vec<(String, Chart)> {
    let rewards = against_swept_key(datasets).unwrap_or_else(|| against_channel(datasets, axis));
    let learning = learning_curves(datasets).map(|chart| ("learning".to_owned(), chart));
    std::iter::once(("reward".to_owned(), rewards)).chain(learning).collect()
}

fn rows(datasets: &[Dataset]) -> impl Iterator<Item = (&Dataset, &RewardRow)> {
    let rows = datasets
        .iter()
        .flat_map(|dataset| dataset.results.reward.iter().map(move |row| (dataset, row)));
    rows.filter(|(_, row)| row.average_reward.is_finite())
}

fn chart_point(x: f64, row: &RewardRow) -> Point {
    Point::within(x, row.average_reward, (row.reward_low, row.reward_high))
}

fn against_channel(datasets: &[Dataset], axis: ChannelAxis) -> Chart {
    let mut chart = blank_chart(datasets, axis.name_and_scale(), ("Average reward", Scale::Linear));
    let points = rows(datasets).map(|(dataset, row)| {
        (dataset.label(&row.decoder), chart_point(axis.x_of(dataset, row.point), row))
    });
    for (label, points) in grouped(points) {
        chart.add(label, Role::Measured, points);
    }
    chart
}

/// The numeric key that a decoder's sweep varies, and the decoder's value of it. Of several such keys, the last counts.
struct SweepPosition<'a> {
    key: &'a str,
    value: f64,
    /// The label of the curve that joins the decoders which differ in this key alone.
    curve: String,
}

impl<'a> SweepPosition<'a> {
    fn of(decoder: &'a DecoderInfo) -> Option<Self> {
        let number = |key: &'a String| Some((key, decoder.keys.get(key)?.parse().ok()?));
        let (key, value) = decoder.swept.iter().rev().find_map(number)?;
        let others = decoder.swept.iter().filter(|other| *other != key);
        let others = others.filter_map(|key| Some(format!(" {key}={}", decoder.keys.get(key)?)));
        Some(Self { key, value, curve: decoder.family.clone() + &others.collect::<String>() })
    }
}

/// Returns `None` if no numeric key is swept. Decoders outside the sweep, such as a baseline, become horizontal lines.
fn against_swept_key(datasets: &[Dataset]) -> Option<Chart> {
    let naming = PointNaming::of(datasets);
    let (mut swept, mut baselines, mut keys) = (Vec::new(), Vec::new(), Vec::new());
    for (dataset, row) in rows(datasets) {
        let decoder = dataset.results.decoders.iter().find(|decoder| decoder.label == row.decoder);
        match decoder.and_then(SweepPosition::of) {
            Some(SweepPosition { key, value, curve }) => {
                swept.push((naming.label(dataset, &curve, row.point), chart_point(value, row)));
                if !keys.contains(&key) {
                    keys.push(key);
                }
            }
            None => baselines.push((naming.label(dataset, &row.decoder, row.point), row)),
        }
    }
    let values: Vec<f64> = swept.iter().map(|(_, point)| point.x).collect();
    let min = values.iter().copied().reduce(f64::min)?;
    let max = values.iter().copied().reduce(f64::max)?;
    let scale = match min > 0.0 && max >= 16.0 * min {
        true if values.iter().all(|value| value.log2().fract() == 0.0) => Scale::Octaves,
        true => Scale::Decades,
        false => Scale::Linear,
    };
    let mut chart = naming.blank_chart((keys.join(", "), scale), "Average reward");
    for (label, points) in grouped(swept) {
        chart.add(label, Role::Measured, points);
    }
    for (label, row) in baselines {
        chart.add(label, Role::Trace, vec![chart_point(min, row), chart_point(max, row)]);
    }
    Some(chart)
}

fn learning_curves(datasets: &[Dataset]) -> Option<Chart> {
    let naming = PointNaming::of(datasets);
    let mut chart = naming.blank_chart(("Step".to_owned(), Scale::Linear), "Average reward so far");
    for dataset in datasets {
        let steps = dataset.results.learning.iter().map(|row| {
            let interval = (row.reward_low, row.reward_high);
            let curve = (&row.decoder, row.point.to_bits());
            (curve, Point::within(row.step as f64, row.average_reward, interval))
        });
        for ((decoder, point), steps) in grouped(steps) {
            chart.add(naming.label(dataset, decoder, f64::from_bits(point)), Role::Trace, steps);
        }
    }
    (!chart.curves.is_empty()).then_some(chart)
}

/// Names the channel point in a chart that has no axis for it. If all rows have the same point, the heading names it.
/// Otherwise each label does.
struct PointNaming<'a> {
    datasets: &'a [Dataset],
    sole_point: Option<f64>,
}

impl<'a> PointNaming<'a> {
    fn of(datasets: &'a [Dataset]) -> Self {
        let points = || rows(datasets).map(|(_, row)| row.point);
        Self { datasets, sole_point: points().next().filter(|&first| points().all(|p| p == first)) }
    }

    fn label(&self, dataset: &Dataset, curve: &str, point: f64) -> String {
        match self.sole_point {
            Some(_) => dataset.label(curve),
            None => {
                format!("{}, {}", dataset.label(curve), dataset.results.channel.describe(point))
            }
        }
    }

    fn blank_chart(&self, x_axis: (String, Scale), y_name: &str) -> Chart {
        let mut chart = blank_chart(self.datasets, x_axis, (y_name, Scale::Linear));
        if let Some(point) = self.sole_point {
            chart.notes.push(self.datasets[0].results.channel.describe(point));
        }
        chart
    }
}
