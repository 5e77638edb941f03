//! Error rates against the channel, and against the time that a frame takes.

use sim_runner::{FerRow, Method};

use super::axes::ChannelAxis;
use super::chart::{Chart, Point, Role, Scale};
use super::folder::Folder;
use super::options::{Metric, Options};
use super::shared::{blank_chart, grouped};
use crate::Error;

/// The error-rate curves, then a plot against time for each point that was timed.
pub(super) fn charts(
    folders: &[Folder],
    axis: ChannelAxis,
    options: &Options,
) -> Result<Vec<(String, Chart)>, Error> {
    let metric = options.metric;
    if let Some(flag) = options.bounds.first_flag().filter(|_| metric == Metric::Ber) {
        return Err(Error::bad_input(format_args!(
            "{flag} is for the frame error rate: leave it out, or --metric ber"
        )));
    }
    let mut chart = blank_chart(folders, axis.of_chart(), (metric.name(), Scale::Decades));
    let points = rows(folders).map(|(folder, row)| {
        (folder.label(&row.decoder), at(axis.place(folder, row.point), row, metric))
    });
    for (label, points) in grouped(points) {
        chart.add(label, Role::Measured, points);
    }
    let timed = against_time(folders, &chart, metric);
    options.bounds.add_to(&mut chart, folders, axis)?;
    Ok(std::iter::once((metric.column_names()[0].to_owned(), chart)).chain(timed).collect())
}

pub(super) fn false_alarms(folders: &[Folder], axis: ChannelAxis) -> Vec<(String, Chart)> {
    let mut chart =
        blank_chart(folders, axis.of_chart(), ("False alarms on pure noise", Scale::Decades));
    for folder in folders {
        let points = folder.results.false_alarms.iter().filter(|row| row.frames > 0).map(|row| {
            (
                &row.decoder,
                Point::within(
                    axis.place(folder, row.point),
                    row.rate,
                    (row.rate_low, row.rate_high),
                ),
            )
        });
        for (decoder, points) in grouped(points) {
            chart.add(folder.label(decoder), Role::Measured, points);
        }
    }
    vec![("false-alarm".to_owned(), chart)]
}

/// The rows that hold any frames. An interrupted run has others.
fn rows(folders: &[Folder]) -> impl Iterator<Item = (&Folder, &FerRow)> {
    let rows = folders.iter().flat_map(|f| f.results.fer.iter().map(move |row| (f, row)));
    rows.filter(|(_, row)| row.frames > 0)
}

fn at(x: f64, row: &FerRow, metric: Metric) -> Point {
    let fer_high = if row.lower_limit { row.fer } else { row.fer_high };
    let point = match metric {
        Metric::Fer => Point::within(x, row.fer, (row.fer_low, fer_high)),
        // Wrong bits come in bursts, so their count gives no interval. But the BER is at most the FER.
        Metric::Ber if row.ber == 0.0 => Point::within(x, 0.0, (0.0, fer_high)),
        Metric::Ber => Point::exact(x, row.ber),
    };
    Point { is_estimate: row.method == Method::Splitting, is_lower_limit: row.lower_limit, ..point }
}

fn against_time(folders: &[Folder], curves: &Chart, metric: Metric) -> Vec<(String, Chart)> {
    let timed = rows(folders).filter_map(|(folder, row)| {
        let microseconds = 1e6 / folder.frames_per_s(&row.decoder, row.point)?;
        // Points that were given as Es/N0 have a long Eb/N0, and another one for each rate.
        let esn0_db =
            row.esn0_db.filter(|own| own.to_string().len() + 2 < row.point.to_string().len());
        let point = (esn0_db.unwrap_or(row.point).to_bits(), esn0_db.is_some());
        Some((point, (folder.label(&row.decoder), at(microseconds, row, metric))))
    });
    let chart_at = |((point, is_esn0), decoders): ((u64, bool), Vec<(String, Point)>)| {
        let point = f64::from_bits(point);
        let x_axis = ("Time a frame on one thread (µs)".to_owned(), Scale::Decades);
        let mut chart = blank_chart(folders, x_axis, (metric.name(), Scale::Decades));
        let axis = if is_esn0 { "Es/N0 = " } else { "" };
        chart.notes.push(format!("{axis}{}", folders[0].results.channel.describe(point)));
        for (label, point) in decoders {
            chart.add_like(curves, label, vec![point]);
        }
        (format!("{}-time-{point}", metric.column_names()[0]), chart)
    };
    grouped(timed).into_iter().map(chart_at).collect()
}
