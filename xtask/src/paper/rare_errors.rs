//! The report on the figure that the paper could not draw: its decoders down to 1e-8.

use sim_runner::Results;

use super::crossing::{crossing, gain, show};
use super::figures::Figure;
use super::published::GAINS;
use super::report::{Report, listed};
use crate::markdown::escape;

const LEARNER: &str = "RL-CABP (ε-greedy)";

pub(super) fn write(report: &mut Report, figure: &Figure) {
    let results = &figure.results;
    report.figure(figure, "fer.svg");
    report.body.paragraph(
        "The paper stops near 1e-5, because counting errors at lower rates takes too long. These rates are estimated by splitting, which \
         `docs/rare-errors.md` describes. After its warm-up the learner always uses its best action, so it no longer \
         explores. RP-CABP's random graphs are part of each frame's state.",
    );
    write_gains(report, results);
}

fn write_gains(report: &mut Report, results: &Results) {
    let is_limited =
        |label: &&str| results.fer.iter().any(|row| row.decoder == *label && row.lower_limit);
    let limited: Vec<&str> =
        results.decoders.iter().map(|decoder| decoder.label.as_str()).filter(is_limited).collect();
    let mut caveat = "";
    if !limited.is_empty() {
        report.body.paragraph(format!(
            "The rates of {} are lower limits. Splitting misses the wrong codewords that pass the CRC by chance, which a \
             decoder returns if it stops at the first codeword that passes. So those decoders may need a higher Eb/N0 (≥), \
             and their gain over another decoder may be smaller (≤). A gain between two of them (≈) may be wrong either way.",
            escape(&listed(&limited))
        ));
        caveat = " A gain marked ≈, ≤ or ≥ rests on rates that are only lower limits.";
    }
    let (mut rows, mut sentences) = (Vec::new(), Vec::new());
    for decoder in results.decoders.iter().map(|decoder| decoder.label.as_str()) {
        let (required, mut our_gain) = (crossing(results, decoder), String::new());
        if decoder != LEARNER {
            our_gain = show(gain(crossing(results, LEARNER), required));
            sentences.push(format!("{our_gain} over {decoder}"));
        }
        let published = GAINS.iter().find(|(baseline, _)| *baseline == decoder);
        let published = published.map_or(String::new(), |(_, gain)| gain.to_string());
        rows.push(vec![decoder.to_owned(), show(required), our_gain, published]);
    }
    report.findings.push(format!(
        "Gains in dB of {LEARNER} at FER 1e-8, by splitting: {}.{caveat}",
        listed(&sentences)
    ));
    report.body.table(
        &["Decoder", "Eb/N0 at 1e-8 (dB)", "RL-CABP's gain over it", "The paper's gain at 1e-4"],
        rows,
    );

    let wide = results.fer.iter().filter(|row| row.fer_high > 4.0 * row.fer_low);
    let wide: Vec<String> =
        wide.map(|row| format!("{} at {} dB", row.decoder, row.point)).collect();
    report.body.paragraph(format!(
        "The margins come from the estimates' intervals, and leave out the same effects as the margins at 1e-4. Points whose \
         interval spans more than a factor of 4: {}.",
        escape(&listed(&wide))
    ));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_committed_report_says_what_the_committed_estimates_give() {
        let (folder, mut report) = (crate::workspace().join("docs/results"), Report::default());
        write_gains(&mut report, &Results::read(folder.join("rare-errors")).unwrap());
        let page = std::fs::read_to_string(folder.join("README.md")).unwrap();
        let (section, finding) = (report.body.text(), escape(&report.findings[0]));
        assert!(section.contains("are lower limits"), "{section}");
        for text in [section, &finding] {
            assert!(text.lines().all(|line| page.contains(line)), "{section}\n{finding}");
        }
    }
}
