//! The report on Figs. 5 and 6: error rates, and the gains that follow from them.

use sim_runner::FerRow;

use super::crossing::{crossing, gain, show};
use super::figures::{Figure, Figures};
use super::published::{GAINS, Published};
use super::report::{Report, against, listed};
use crate::Result;
use crate::markdown::escape;

/// Standard deviations to each side of a 95% interval.
const Z_95: f64 = 1.96;

const LEARNERS: [&str; 3] = ["RL-CABP (ε-greedy)", "RL-CABP (UCB)", "RL-CABP (Thompson)"];
const RANDOM: &str = "RP-CABP";

pub(super) fn write(report: &mut Report, figures: &Figures) -> Result<()> {
    report.figure(&figures.schemes, "fer.svg");
    write_warm_up(report, &figures.schemes);
    report.figure(&figures.decoders, "fer.svg");
    write_warm_up(report, &figures.decoders);
    let both = [&figures.schemes, &figures.decoders];
    write_comparison(report, both)?;
    write_learned_against_random(report, &figures.schemes);
    write_gains(report, both);
    Ok(())
}

fn row_at<'a>(figure: &'a Figure, decoder: &str, point: f64) -> Option<&'a FerRow> {
    figure.results.fer.iter().find(|row| row.decoder == decoder && row.point == point)
}

fn write_warm_up(report: &mut Report, figure: &Figure) {
    let learners = figure.results.decoders.iter().filter(|decoder| decoder.kind == "rl-cabp");
    let mut warm_ups: Vec<String> = learners
        .map(|learner| {
            let key = |name| learner.keys.get(name).map(String::as_str);
            let place =
                key("warmup_ebn0_db").map_or("the point".to_owned(), |db| format!("{db} dB"));
            format!("{} steps at {place}", key("warmup_steps").unwrap_or("0"))
        })
        .collect();
    warm_ups.dedup();
    report.body.paragraph(format!(
        "Each learner starts each point after a warm-up of {}, on frames that are not counted. \
         The paper does not say how its learners start.",
        escape(&listed(&warm_ups))
    ));
}

/// How far the ratio to a published rate may lie from 1 and still count as reproduced.
/// The tolerance is tighter for list decoding, of which the paper leaves fewer details open.
fn tolerance(decoder: &str) -> f64 {
    if decoder.starts_with("CA-SCL") { 0.35 } else { 0.5 }
}

fn write_comparison(report: &mut Report, figures: [&Figure; 2]) -> Result<()> {
    let (mut rows, mut outside, mut ratios, mut errors) = (vec![], vec![], vec![], vec![]);
    let (mut lower, mut higher) = (0, 0);
    for (decoder, point, published) in Published::read("fer.csv")?.points {
        let ours = figures.iter().find_map(|figure| row_at(figure, &decoder, point));
        let ours = ours.ok_or_else(|| format!("no experiment has {decoder} at {point} dB"))?;
        let ratio = ours.fer / published;
        if (ratio - 1.0).abs() > tolerance(&decoder) {
            outside.push(format!("{decoder} at {point} dB ({ratio:.2})"));
        }
        lower += usize::from(ours.fer_high < published);
        higher += usize::from(ours.fer_low > published);
        ratios.push(ratio);
        errors.push(ours.frame_errors);
        rows.push(vec![
            decoder,
            format!("{point:.1}"),
            format!("{published:.2e}"),
            format!("{:.2e}", ours.fer),
            format!("{:.2e} to {:.2e}", ours.fer_low, ours.fer_high),
            ours.frame_errors.to_string(),
            ours.undetected_errors.to_string(),
            format!("{ratio:.2}"),
            against(published, ours.fer_low, ours.fer_high).to_owned(),
        ]);
    }
    report.findings.push(format!(
        "Error rates: ours are within 50% of the paper's (35% for CA-SCL) at {} of {} points, on at least {} errors \
         each.{} Ours are {:.2} to {:.2} times the paper's. Our interval lies below the published rate at {lower} \
         points, and above it at {higher}.",
        rows.len() - outside.len(),
        rows.len(),
        errors.iter().min().unwrap_or(&0),
        if outside.is_empty() { String::new() } else { format!(" Outside: {}.", listed(&outside)) },
        ratios.iter().copied().fold(f64::INFINITY, f64::min),
        ratios.iter().copied().fold(0.0, f64::max),
    ));
    report.body.heading(2, "Published against measured error rates");
    report.body.paragraph(
        "Intervals are Clopper-Pearson. \"Lower\" and \"higher\" mean that the published rate lies outside our interval; \
         the paper gives no intervals of its own.",
    );
    let headings = [
        "Decoder",
        "Eb/N0 (dB)",
        "Published",
        "Ours",
        "Interval",
        "Errors",
        "Undetected",
        "Ratio",
        "Against the paper",
    ];
    report.body.table(&headings, rows);
    Ok(())
}

fn write_learned_against_random(report: &mut Report, figure: &Figure) {
    let (mut rows, mut verdicts) = (Vec::new(), Vec::new());
    for learner in LEARNERS {
        let (mut points, mut fewer, mut significant) = (0, 0, 0);
        for learned in figure.results.fer.iter().filter(|row| row.decoder == learner) {
            let Some(random) = row_at(figure, RANDOM, learned.point) else { continue };
            let ratio = learned.fer / random.fer;
            let variance = 1.0 / learned.frame_errors as f64 + 1.0 / random.frame_errors as f64;
            let spread = (Z_95 * variance.sqrt()).exp();
            points += 1;
            fewer += usize::from(ratio < 1.0);
            significant += usize::from(ratio * spread < 1.0);
            rows.push(vec![
                learner.to_owned(),
                format!("{:.1}", learned.point),
                format!("{ratio:.2}"),
                format!("{:.2} to {:.2}", ratio / spread, ratio * spread),
            ]);
        }
        verdicts
            .push(format!("{learner} at {fewer} of {points} points ({significant} significant)"));
    }
    report
        .findings
        .push(format!("Fewer errors than {RANDOM} on the same frames: {}.", listed(&verdicts)));
    report.body.heading(2, "Learned against random graphs");
    report.body.paragraph(
        "All decoders at a point decode the same frames, each until it has counted enough errors. A gain is significant when \
         the ratio's whole interval lies below 1. The interval treats the two counts as independent, so it is on the wide side.",
    );
    report.body.table(&["Decoder", "Eb/N0 (dB)", "FER over RP-CABP's", "Interval"], rows);
}

fn write_gains(report: &mut Report, figures: [&Figure; 2]) {
    let gain = |learner: &str, baseline: &str| {
        figures.iter().find_map(|Figure { results, .. }| {
            gain(crossing(results, learner), crossing(results, baseline))
        })
    };
    let (mut rows, mut sentences) = (Vec::new(), Vec::new());
    for (baseline, published) in GAINS {
        let gains = LEARNERS.map(|learner| gain(learner, baseline));
        let verdict = gains[0]
            .map_or("unknown", |g| against(published, g.value - g.margin, g.value + g.margin));
        sentences
            .push(format!("{} over {baseline} (paper {published}: {verdict})", show(gains[0])));
        let ours = gains.map(show).to_vec();
        rows.push(
            [vec![baseline.into(), published.to_string()], ours, vec![verdict.into()]].concat(),
        );
    }
    report.findings.push(format!(
        "Gains in dB of {} at FER 1e-4: {}.",
        LEARNERS[0],
        listed(&sentences)
    ));
    report.body.heading(2, "Gains at FER 1e-4");
    report.body.paragraph(
        "A gain is the distance in dB between two curves, each interpolated in log FER between its points on \
         either side of 1e-4. The margin is the 95% one that the error counts give. It leaves out the bend of a curve \
         between its points, and the variation from a learner's random draw of its actions.",
    );
    let headings =
        ["RL-CABP over", "Paper", "ε-greedy", "UCB", "Thompson", "ε-greedy against the paper"];
    report.body.table(&headings, rows);
}
