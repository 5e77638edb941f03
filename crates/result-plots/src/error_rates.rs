//! Error rates against the channel, and against the time that a frame takes.

use result_tables::{FerRow, InputError, Method};

use crate::channel_axis::ChannelAxis;
use crate::chart::{Chart, Point, Role, Scale};
use crate::common::{blank_chart, grouped};
use crate::dataset::Dataset;
use crate::{Metric, Options, bounds};

/// The chart of error rates, followed by a chart against time for each channel point that was timed.
pub(crate) fn charts(
    datasets: &[Dataset],
    axis: ChannelAxis,
    options: &Options,
) -> Result<Vec<(String, Chart)>, InputError> {
    let metric = options.metric;
    if let Some(flag) = options.bound_flag().filter(|_| metric == Metric::Ber) {
        return Err(InputError::new(format!(
            "{flag} is for the frame error rate: leave it out, or --metric ber"
        )));
    }
    let mut chart = blank_chart(datasets, axis.name_and_scale(), (metric.name(), Scale::Decades));
    let points = rows(datasets).map(|(dataset, row)| {
        (dataset.label(&row.decoder), chart_point(axis.x_of(dataset, row.point), row, metric))
    });
    for (label, points) in grouped(points) {
        chart.add(label, Role::Measured, points);
    }
    let timed = against_time(datasets, &chart, metric);
    bounds::add_to(&mut chart, datasets, axis, options)?;
    Ok(std::iter::once((metric.column_names()[0].to_owned(), chart)).chain(timed).collect())
}

pub(crate) fn false_alarms(datasets: &[Dataset], axis: ChannelAxis) -> Vec<(String, Chart)> {
    let y_axis = ("False alarms on pure noise", Scale::Decades);
    let mut chart = blank_chart(datasets, axis.name_and_scale(), y_axis);
    for dataset in datasets {
        let points = dataset.results.false_alarms.iter().filter(|row| row.frames > 0).map(|row| {
            let x = axis.x_of(dataset, row.point);
            (&row.decoder, Point::within(x, row.rate, (row.rate_low, row.rate_high)))
        });
        for (decoder, points) in grouped(points) {
            chart.add(dataset.label(decoder), Role::Measured, points);
        }
    }
    vec![("false-alarm".to_owned(), chart)]
}

/// The rows that hold at least one frame. An interrupted run leaves rows with none.
fn rows(datasets: &[Dataset]) -> impl Iterator<Item = (&Dataset, &FerRow)> {
    let rows = datasets
        .iter()
        .flat_map(|dataset| dataset.results.fer.iter().map(move |row| (dataset, row)));
    rows.filter(|(_, row)| row.frames > 0)
}

fn chart_point(x: f64, row: &FerRow, metric: Metric) -> Point {
    let fer_high = if row.lower_limit { row.fer } else { row.fer_high };
    let point = match metric {
        Metric::Fer => Point::within(x, row.fer, (row.fer_low, fer_high)),
        // Bit errors come in bursts, so their count gives no interval. With no errors, the FER's limit bounds the BER.
        Metric::Ber if row.ber == 0.0 => Point::within(x, 0.0, (0.0, fer_high)),
        Metric::Ber => Point::exact(x, row.ber),
    };
    Point { is_estimate: row.method == Method::Splitting, is_lower_limit: row.lower_limit, ..point }
}

fn against_time(datasets: &[Dataset], main_chart: &Chart, metric: Metric) -> Vec<(String, Chart)> {
    let timed = rows(datasets).filter_map(|(dataset, row)| {
        let microseconds = 1e6 / dataset.frames_per_s(&row.decoder, row.point)?;
        // If the user gave Es/N0, then Eb/N0 has many more digits and differs between codes of different rates. Such
        // points are grouped and named by Es/N0.
        let esn0_db =
            row.esn0_db.filter(|esn0| esn0.to_string().len() + 2 < row.point.to_string().len());
        let point = (esn0_db.unwrap_or(row.point).to_bits(), esn0_db.is_some());
        Some((point, (dataset.label(&row.decoder), chart_point(microseconds, row, metric))))
    });
    let chart_at = |((point, is_esn0), decoders): ((u64, bool), Vec<(String, Point)>)| {
        let point = f64::from_bits(point);
        let x_axis = ("Time a frame on one thread (µs)".to_owned(), Scale::Decades);
        let mut chart = blank_chart(datasets, x_axis, (metric.name(), Scale::Decades));
        let axis = if is_esn0 { "Es/N0 = " } else { "" };
        chart.notes.push(format!("{axis}{}", datasets[0].results.channel.describe(point)));
        for (label, point) in decoders {
            chart.add_like(main_chart, label, vec![point]);
        }
        (format!("{}-time-{point}", metric.column_names()[0]), chart)
    };
    grouped(timed).into_iter().map(chart_at).collect()
}
