//! Results as aligned tables for people. Each table starts with the experiment's parameters.

mod layout;
mod points;

use sim_runner::{BenchRow, Experiment, FerRow, Method, Results, Study};

pub(crate) use layout::aligned;
use layout::wrapped;
use points::PointColumn;

pub(crate) fn of_results(experiment: &Experiment, results: &Results) -> String {
    let (stop, points) = (experiment.stop(), PointColumn::of(experiment));
    let until = |what| format!("{} {what} or {} frames", stop.frame_errors, stop.max_frames);
    let (stop, body) = match (results.study, experiment.method()) {
        (Study::Reward, _) => {
            (format!("{} runs of {} steps", stop.runs, stop.steps), rewards(results, points))
        }
        (Study::FalseAlarm, _) => (until("false alarms"), false_alarms(results, points)),
        (_, Method::Splitting) => {
            let (percent, max_frames) =
                ((1e4 * experiment.relative_error()).round() / 100.0, stop.max_frames);
            (
                format!("an estimate by splitting within {percent}%, or {max_frames} decodings"),
                estimates(results, points),
            )
        }
        _ => (until("frame errors"), error_rates(results, points)),
    };
    parameters(experiment, ("stop", stop)) + &body
}

pub(crate) fn of_speeds(experiment: &Experiment, rows: &[BenchRow]) -> String {
    let points = PointColumn::of(experiment);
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

fn error_rates(results: &Results, points: PointColumn) -> String {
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
    let unmeasured = unmeasured_note(&results.fer);
    aligned(headings, rows) + if unmeasured.is_empty() { "" } else { "\n" } + &unmeasured
}

/// A line that names the columns of the CSV file in which a 0 stands for "unknown", if there are any.
fn unmeasured_note(rows: &[FerRow]) -> String {
    let names = rows.first().map_or("", |row| &row.unmeasured).split_whitespace();
    let names: Vec<&str> =
        names.filter(|name| rows.iter().all(|row| !row.is_measured(name))).collect();
    if names.is_empty() {
        return String::new();
    }
    wrapped("unknown  ", &format!("{}: not measured, and 0 in CSV", names.join(", ")))
}

/// Puts `≥` before `value` if it is only a lower limit.
pub(crate) fn at_least(is_lower_limit: bool, value: String) -> String {
    if is_lower_limit { format!("≥{value}") } else { value }
}

/// The table of estimates by splitting, followed by their notes.
fn estimates(results: &Results, points: PointColumn) -> String {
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
    let same_note = results
        .fer
        .chunk_by(|a, b| (&a.code, &a.decoder, &a.note) == (&b.code, &b.decoder, &b.note));
    let notes = same_note.filter(|rows| !rows[0].note.is_empty()).map(|rows| {
        let noted_points: Vec<String> =
            rows.iter().map(|row| points::rounded_if_long(row.point)).collect();
        let (name, note) = (label(&rows[0].code, &rows[0].decoder), &rows[0].note);
        wrapped("note     ", &format!("{name} at {}: {note}", noted_points.join(", ")))
    });
    let notes = notes.collect::<String>() + &unmeasured_note(&results.fer);
    aligned(headings, rows) + if notes.is_empty() { "" } else { "\n" } + &notes
}

fn false_alarms(results: &Results, points: PointColumn) -> String {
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

fn rewards(results: &Results, points: PointColumn) -> String {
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

/// The lines above a table: the title, codes, channel and seed, and then `last_line` as a name and a value.
fn parameters(experiment: &Experiment, last_line: (&str, String)) -> String {
    let title = Some(experiment.title()).filter(|title| *title != experiment.code().to_string());
    let codes = experiment.codes().map(|(name, code)| ("code", label(name, &code.to_string())));
    let rest = [
        ("channel", experiment.scheme().to_string()),
        ("seed", experiment.seed().to_string()),
        last_line,
    ];
    let lines = title.map(|title| ("title", title.to_owned())).into_iter().chain(codes).chain(rest);
    let lines = lines.filter(|(_, value)| !value.is_empty());
    lines.map(|(name, value)| wrapped(&format!("{name:<9}"), &value)).collect::<String>() + "\n"
}
