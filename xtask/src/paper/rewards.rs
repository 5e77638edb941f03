//! The report on Figs. 2 to 4: average rewards.

use sim_runner::{DecoderInfo, RewardRow};

use super::figures::{Figure, Figures};
use super::report::{Report, against, listed};
use crate::Result;

/// How far our reward may lie from a published one and still count as reproduced.
const TOLERANCE: f64 = 0.04;
/// The order in which the paper's learning curves end, best first.
const PUBLISHED_ORDER: [&str; 3] = ["ε-greedy", "UCB", "Thompson"];

struct RewardPair<'a> {
    published: f64,
    ours: &'a RewardRow,
    decoder: &'a DecoderInfo,
}

impl RewardPair<'_> {
    fn difference(&self) -> f64 {
        self.ours.average_reward - self.published
    }
}

pub(super) fn write(report: &mut Report, figures: &Figures) -> Result<()> {
    let mut all = Vec::new();
    for figure in [&figures.exploration, &figures.action_count] {
        let pairs = pair_up(figure);
        report.figure(figure, "reward.svg");
        write_method(report, figure);
        report.body.table(
            &["Policy", "Published", "Ours", "Interval", "Difference", "Against the paper"],
            pairs.iter().map(|pair @ RewardPair { published, ours, .. }| {
                vec![
                    ours.decoder.clone(),
                    format!("{published:.3}"),
                    format!("{:.3}", ours.average_reward),
                    interval(ours),
                    format!("{:+.3}", pair.difference()),
                    against(*published, ours.reward_low, ours.reward_high).to_owned(),
                ]
            }),
        );
        all.extend(pairs);
    }
    report.findings.push(closeness(&all, &figures.learning));
    write_learning(report, &figures.learning)
}

/// Pairs each published point with our result there. A quick run skips some points.
fn pair_up(figure: &Figure) -> Vec<RewardPair<'_>> {
    let results = &figure.results;
    let pair = |(curve, value, published): &(String, f64, f64)| {
        let decoder = results.decoders.iter().find(|decoder| {
            let swept = decoder.swept.first().and_then(|key| decoder.keys.get(key)?.parse().ok());
            decoder.family == *curve && swept == Some(*value)
        })?;
        let ours = results.reward.iter().find(|row| row.decoder == decoder.label)?;
        Some(RewardPair { published: *published, ours, decoder })
    };
    figure.published.iter().filter_map(pair).collect()
}

/// The finding on how close our rewards are to the paper's. The `learning` study runs each policy with the default ε, c
/// and k, so its decoders identify the pairs that have these defaults.
fn closeness(pairs: &[RewardPair], learning: &Figure) -> String {
    let has_defaults =
        |pair: &&RewardPair| learning.results.decoders.iter().any(|d| d.keys == pair.decoder.keys);
    let describe = |pair: &RewardPair| format!("{:+.3} ({})", pair.difference(), pair.ours.decoder);
    let at_defaults: Vec<String> = pairs.iter().filter(has_defaults).map(describe).collect();
    let close = pairs.iter().filter(|pair| pair.difference().abs() <= TOLERANCE).count();
    let lower = pairs.iter().filter(|pair| pair.difference() < 0.0).count();
    format!(
        "Average rewards: ours are within {TOLERANCE} of the paper's at {close} of {} points, and the lower at \
         {lower}. With the default ε, c and k, ours differ by {}.",
        pairs.len(),
        listed(&at_defaults),
    )
}

fn write_learning(report: &mut Report, figure: &Figure) -> Result<()> {
    report.figure(figure, "learning.svg");
    write_method(report, figure);
    let rows = &figure.results.reward;
    let cells = |row: &RewardRow| {
        vec![row.decoder.clone(), format!("{:.3}", row.average_reward), interval(row)]
    };
    report.body.table(&["Policy", "Average reward at the end", "Interval"], rows.iter().map(cells));

    let mut policies: Vec<&RewardRow> =
        rows.iter().filter(|row| PUBLISHED_ORDER.contains(&row.decoder.as_str())).collect();
    if policies.len() != PUBLISHED_ORDER.len() {
        return Err(format!("{} must have {}", figure.name, listed(&PUBLISHED_ORDER)).into());
    }
    policies.sort_by(|a, b| b.average_reward.total_cmp(&a.average_reward));
    let order: Vec<&str> = policies.iter().map(|row| row.decoder.as_str()).collect();
    let verdict = match order == PUBLISHED_ORDER {
        true => "as in the paper".to_owned(),
        false => format!("where the paper has {}", PUBLISHED_ORDER.join(", ")),
    };
    let apart = policies.windows(2).all(|pair| pair[0].reward_low > pair[1].reward_high);
    report.findings.push(format!(
        "Learning curves end in the order {}, {verdict}. {}",
        order.join(", "),
        if apart { "Their intervals do not overlap." } else { "Some of their intervals overlap." },
    ));
    Ok(())
}

fn write_method(report: &mut Report, figure: &Figure) {
    let stop = figure.experiment.stop();
    report.body.paragraph(format!(
        "Each of our values is the mean of {} runs of {} steps, and its interval is that of the mean.",
        stop.runs, stop.steps
    ));
}

fn interval(row: &RewardRow) -> String {
    format!("{:.3} to {:.3}", row.reward_low, row.reward_high)
}
