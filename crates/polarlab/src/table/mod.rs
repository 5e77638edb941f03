//! Results as aligned tables for people. Each starts with the parameters that it holds for.

mod layout;
mod points;

use sim_runner::{BenchRow, Experiment, FerRow, Method, Results, Study};

use layout::wrapped;
pub(crate) use layout::{aligned, broken_into_lines};
use points::Points;

pub(crate) fn of_results(experiment: &Experiment, results: &Results) -> String {
    let (stop, points) = (experiment.stop(), Points::of(experiment));
    let until = |what| format!("{} {what} or {} frames", stop.frame_errors, stop.max_frames);
    let (stop, body) = match (results.study, experiment.method()) {
        (Study::Reward, _) => {
            (format!("{} runs of {} steps", stop.runs, stop.steps), rewards(results, points))
        }
        (Study::FalseAlarm, _) => (until("false alarms"), false_alarms(results, points)),
        (_, Method::Splitting) => {
            let (percent, most) =
                ((1e4 * experiment.relative_error()).round() / 100.0, stop.max_frames);
            (
                format!("an estimate by splitting within {percent}%, or {most} decodings"),
                estimates(results, points),
            )
        }
        _ => (until("frame errors"), error_rates(results, points)),
    };
    parameters(experiment, ("stop", stop)) + &body
}

pub(crate) fn of_speeds(experiment: &Experiment, rows: &[BenchRow]) -> String {
    let points = Points::of(experiment);
    let headings = [
        "decoder",
        points.heading(),
        "back end",
        "frames/s",
        "iterations",
        "ns/iteration",
        "median µs",
        "99% µs",
    ];
    let rows = rows.iter().map(|row| {
        [
            label(&row.code, &row.decoder),
            points.cell(row.point, row.esn0_db),
            row.backend.to_string(),
            format!("{:.0}", row.frames_per_s),
            format!("{:.2}", row.mean_iterations),
            row.ns_per_iteration.map_or("-".to_owned(), |time| format!("{time:.1}")),
            format!("{:.2}", row.latency_median_ns / 1e3),
            format!("{:.2}", row.latency_p99_ns / 1e3),
        ]
    });
    let method = "one thread; frames/s in batches, median and 99% a frame at a time".to_owned();
    parameters(experiment, ("timing", method)) + &aligned(headings, rows)
}

fn error_rates(results: &Results, points: Points) -> String {
    let headings = [
        "decoder",
        points.heading(),
        "frames",
        "errors",
        "undet.",
        "FER",
        "95% interval",
        "BER",
        "iter.",
    ];
    let rows = results.fer.iter().map(|row| {
        [
            label(&row.code, &row.decoder),
            points.cell(row.point, row.esn0_db),
            row.frames.to_string(),
            row.frame_errors.to_string(),
            row.undetected_errors.to_string(),
            rate(row.fer),
            format!("{} to {}", rate(row.fer_low), rate(row.fer_high)),
            rate(row.ber),
            if row.is_measured("mean_iterations") {
                format!("{:.2}", row.mean_iterations)
            } else {
                "?".to_owned()
            },
        ]
    });
    let unmeasured = unmeasured(&results.fer);
    aligned(headings, rows) + if unmeasured.is_empty() { "" } else { "\n" } + &unmeasured
}

/// A line that names the columns of the CSV file in which a 0 stands for "unknown", if there are any.
fn unmeasured(rows: &[FerRow]) -> String {
    let names = rows.first().map_or("", |row| &row.unmeasured).split_whitespace();
    let names: Vec<&str> =
        names.filter(|name| rows.iter().all(|row| !row.is_measured(name))).collect();
    if names.is_empty() {
        return String::new();
    }
    wrapped("unknown  ", &format!("{}: not measured, and 0 in CSV", names.join(", ")))
}

/// `value`, with a sign before it if it is only a lower limit.
pub(crate) fn at_least(is_lower_limit: bool, value: String) -> String {
    if is_lower_limit { format!("≥{value}") } else { value }
}

/// Rows of splitting, and their notes.
fn estimates(results: &Results, points: Points) -> String {
    let headings =
        ["decoder", points.heading(), "method", "decodings", "FER", "95% interval", "BER"];
    let rows = results.fer.iter().map(|row| {
        let high = if row.lower_limit { "?".to_owned() } else { rate(row.fer_high) };
        [
            label(&row.code, &row.decoder),
            points.cell(row.point, row.esn0_db),
            row.method.to_string(),
            row.frames.to_string(),
            at_least(row.lower_limit, rate(row.fer)),
            format!("{} to {high}", rate(row.fer_low)),
            at_least(row.lower_limit, rate(row.ber)),
        ]
    });
    let alike = results
        .fer
        .chunk_by(|a, b| (&a.code, &a.decoder, &a.note) == (&b.code, &b.decoder, &b.note));
    let notes = alike.filter(|rows| !rows[0].note.is_empty()).map(|rows| {
        let places: Vec<String> = rows.iter().map(|row| points::short(row.point)).collect();
        let (name, note) = (label(&rows[0].code, &rows[0].decoder), &rows[0].note);
        wrapped("note     ", &format!("{name} at {}: {note}", places.join(", ")))
    });
    let notes = notes.collect::<String>() + &unmeasured(&results.fer);
    aligned(headings, rows) + if notes.is_empty() { "" } else { "\n" } + &notes
}

fn false_alarms(results: &Results, points: Points) -> String {
    let rows = results.false_alarms.iter().map(|row| {
        [
            label(&row.code, &row.decoder),
            points.cell(row.point, row.esn0_db),
            row.frames.to_string(),
            row.false_alarms.to_string(),
            rate(row.rate),
            format!("{} to {}", rate(row.rate_low), rate(row.rate_high)),
        ]
    });
    aligned(["decoder", points.heading(), "frames", "false alarms", "rate", "95% interval"], rows)
}

fn rewards(results: &Results, points: Points) -> String {
    let rows = results.reward.iter().map(|row| {
        [
            label(&row.code, &row.decoder),
            points.cell(row.point, row.esn0_db),
            row.runs.to_string(),
            row.steps.to_string(),
            format!("{:.4}", row.average_reward),
            format!("{:.4} to {:.4}", row.reward_low, row.reward_high),
        ]
    });
    aligned(["decoder", points.heading(), "runs", "steps", "average reward", "95% interval"], rows)
}

fn label(code: &str, decoder: &str) -> String {
    if code.is_empty() { decoder.to_owned() } else { format!("{code}: {decoder}") }
}

fn rate(value: f64) -> String {
    if value == 0.0 { "0".to_owned() } else { format!("{value:.2e}") }
}

fn parameters(experiment: &Experiment, last: (&str, String)) -> String {
    let title = Some(experiment.title()).filter(|title| *title != experiment.code().to_string());
    let codes = experiment.codes().map(|(name, code)| ("code", label(name, &code.to_string())));
    let rest = [
        ("channel", experiment.scheme().to_string()),
        ("seed", experiment.seed().to_string()),
        last,
    ];
    let lines = title.map(|title| ("title", title.to_owned())).into_iter().chain(codes).chain(rest);
    let lines = lines.filter(|(_, value)| !value.is_empty());
    lines.map(|(name, value)| wrapped(&format!("{name:<9}"), &value)).collect::<String>() + "\n"
}
