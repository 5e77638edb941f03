//! Results as aligned tables for people. A table of a run or a benchmark starts with the experiment's parameters.

mod layout;
mod points;

use sim_runner::{
    BenchRow, Experiment, FalseAlarmRow, FerRow, Method, RequiredSnr, Results, RewardRow, Study,
};

use layout::wrapped;
pub(crate) use layout::{Column, aligned};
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
            let percent = (1e4 * experiment.relative_error()).round() / 100.0;
            let limits = format!("within {percent}%, or {} decodings", stop.max_frames);
            (format!("an estimate by splitting {limits}"), estimates(results, points))
        }
        _ => (until("frame errors"), error_rates(results, points)),
    };
    parameters(experiment, ("stop", stop)) + &body
}

pub(crate) fn of_speeds(experiment: &Experiment, rows: &[BenchRow]) -> String {
    let points = PointColumn::of(experiment);
    let columns: [Column<BenchRow>; _] = [
        ("decoder", &|row| with_code(&row.code, &row.decoder)),
        (points.heading(), &|row| points.cell(row.point, row.esn0_db)),
        ("back end", &|row| row.backend.to_string()),
        ("frames/s", &|row| format!("{:.0}", row.frames_per_s)),
        ("iterations", &|row| format!("{:.2}", row.mean_iterations)),
        ("ns/iteration", &|row| row.ns_per_iteration.map_or("-".into(), |ns| format!("{ns:.1}"))),
        ("median µs", &|row| format!("{:.2}", row.latency_median_ns / 1e3)),
        ("99% µs", &|row| format!("{:.2}", row.latency_p99_ns / 1e3)),
    ];
    let method = "one thread; frames/s in batches, median and 99% a frame at a time".to_owned();
    parameters(experiment, ("timing", method)) + &aligned(rows, &columns)
}

pub(crate) fn of_required_snrs(rows: &[RequiredSnr]) -> String {
    let db = |value: Option<f64>| value.map_or("?".to_owned(), |value| format!("{value:.2}"));
    let columns: [Column<RequiredSnr>; _] = [
        ("decoder", &|row| with_code(&row.code, &row.decoder)),
        ("FER", &|row| format!("{:e}", row.fer)),
        ("Eb/N0", &|row| at_least(row.lower_limit, db(row.ebn0_db))),
        ("95% interval", &|row| format!("{} to {}", db(row.ebn0_low), db(row.ebn0_high))),
        ("Es/N0", &|row| at_least(row.lower_limit && row.esn0_db.is_some(), db(row.esn0_db))),
    ];
    aligned(rows, &columns)
}

fn error_rates(results: &Results, points: PointColumn) -> String {
    let columns: [Column<FerRow>; _] = [
        ("decoder", &|row| with_code(&row.code, &row.decoder)),
        (points.heading(), &|row| points.cell(row.point, row.esn0_db)),
        ("frames", &|row| row.frames.to_string()),
        ("errors", &|row| row.frame_errors.to_string()),
        ("undet.", &|row| row.undetected_errors.to_string()),
        ("FER", &|row| rate(row.fer)),
        ("95% interval", &|row| format!("{} to {}", rate(row.fer_low), rate(row.fer_high))),
        ("BER", &|row| rate(row.ber)),
        ("iter.", &|row| match row.is_measured("mean_iterations") {
            true => format!("{:.2}", row.mean_iterations),
            false => "?".to_owned(),
        }),
    ];
    let unmeasured = unmeasured_note(&results.fer);
    aligned(&results.fer, &columns) + if unmeasured.is_empty() { "" } else { "\n" } + &unmeasured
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
fn at_least(is_lower_limit: bool, value: String) -> String {
    if is_lower_limit { format!("≥{value}") } else { value }
}

/// The table of estimates by splitting, followed by their notes.
fn estimates(results: &Results, points: PointColumn) -> String {
    let high = |row: &FerRow| if row.lower_limit { "?".to_owned() } else { rate(row.fer_high) };
    let columns: [Column<FerRow>; _] = [
        ("decoder", &|row| with_code(&row.code, &row.decoder)),
        (points.heading(), &|row| points.cell(row.point, row.esn0_db)),
        ("method", &|row| row.method.to_string()),
        ("decodings", &|row| row.frames.to_string()),
        ("FER", &|row| at_least(row.lower_limit, rate(row.fer))),
        ("95% interval", &|row| format!("{} to {}", rate(row.fer_low), high(row))),
        ("BER", &|row| at_least(row.lower_limit, rate(row.ber))),
    ];
    let same_note = results
        .fer
        .chunk_by(|a, b| (&a.code, &a.decoder, &a.note) == (&b.code, &b.decoder, &b.note));
    let notes = same_note.filter(|rows| !rows[0].note.is_empty()).map(|rows| {
        let noted_points: Vec<String> =
            rows.iter().map(|row| points::rounded_if_long(row.point)).collect();
        let (name, note) = (with_code(&rows[0].code, &rows[0].decoder), &rows[0].note);
        wrapped("note     ", &format!("{name} at {}: {note}", noted_points.join(", ")))
    });
    let notes = notes.collect::<String>() + &unmeasured_note(&results.fer);
    aligned(&results.fer, &columns) + if notes.is_empty() { "" } else { "\n" } + &notes
}

fn false_alarms(results: &Results, points: PointColumn) -> String {
    let columns: [Column<FalseAlarmRow>; _] = [
        ("decoder", &|row| with_code(&row.code, &row.decoder)),
        (points.heading(), &|row| points.cell(row.point, row.esn0_db)),
        ("frames", &|row| row.frames.to_string()),
        ("false alarms", &|row| row.false_alarms.to_string()),
        ("rate", &|row| rate(row.rate)),
        ("95% interval", &|row| format!("{} to {}", rate(row.rate_low), rate(row.rate_high))),
    ];
    aligned(&results.false_alarms, &columns)
}

fn rewards(results: &Results, points: PointColumn) -> String {
    let columns: [Column<RewardRow>; _] = [
        ("decoder", &|row| with_code(&row.code, &row.decoder)),
        (points.heading(), &|row| points.cell(row.point, row.esn0_db)),
        ("runs", &|row| row.runs.to_string()),
        ("steps", &|row| row.steps.to_string()),
        ("average reward", &|row| format!("{:.4}", row.average_reward)),
        ("95% interval", &|row| format!("{:.4} to {:.4}", row.reward_low, row.reward_high)),
    ];
    aligned(&results.reward, &columns)
}

/// Puts the label of a code before `text`, unless that label is empty.
pub(crate) fn with_code(code: &str, text: &str) -> String {
    if code.is_empty() { text.to_owned() } else { format!("{code}: {text}") }
}

fn rate(value: f64) -> String {
    if value == 0.0 { "0".to_owned() } else { format!("{value:.2e}") }
}

/// The lines above a table: the title, codes, channel and seed, and then `last_line` as a name and a value.
fn parameters(experiment: &Experiment, last_line: (&str, String)) -> String {
    let title = Some(experiment.title()).filter(|title| *title != experiment.code().to_string());
    let codes = experiment.codes().map(|(name, code)| ("code", with_code(name, &code.to_string())));
    let rest = [
        ("channel", experiment.scheme().to_string()),
        ("seed", experiment.seed().to_string()),
        last_line,
    ];
    let lines = title.map(|title| ("title", title.to_owned())).into_iter().chain(codes).chain(rest);
    let lines = lines.filter(|(_, value)| !value.is_empty());
    lines.map(|(name, value)| wrapped(&format!("{name:<9}"), &value)).collect::<String>() + "\n"
}
