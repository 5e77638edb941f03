//! `cargo xtask curves`: simulates the curves that others have published, and compares the error rates.

use std::ffi::OsString;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use clap::Args;
use serde::Deserialize;
use sim_runner::{FerRow, Results};

use crate::markdown::Markdown;
use crate::{Result, workspace};

/// The ratios of our error rate to the published one that count as agreement.
const AGREEMENT: RangeInclusive<f64> = 0.7..=1.4;

/// Reproduce the curves of AFF3CT, Sionna and others, and compare them with ours in DIR/README.md
#[derive(Args)]
pub(crate) struct Curves {
    /// Run only the curves whose name contains this text
    #[arg(value_name = "NAME", default_value = "", hide_default_value = true)]
    filter: String,
    /// The folder for results, from which an interrupted or a longer run resumes
    #[arg(long, value_name = "DIR", default_value = "results/curves")]
    out: PathBuf,
    /// Stop a point at this many frame errors
    #[arg(long, value_name = "E", default_value = "200")]
    frame_errors: String,
    /// Stop a point at this many frames
    #[arg(long, value_name = "F", default_value = "1e6")]
    max_frames: String,
    /// Threads to use; the counts do not depend on it [default: all cores]
    #[arg(long, value_name = "T")]
    threads: Option<String>,
}

#[derive(Deserialize)]
struct CurveFile {
    curve: Vec<ReferenceCurve>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ReferenceCurve {
    name: String,
    source: String,
    flags: String,
    points: Vec<ReferencePoint>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ReferencePoint {
    at: f64,
    errors: u64,
    fer: f64,
    ber: Option<f64>,
}

impl Curves {
    pub(crate) fn execute(self) -> Result<()> {
        let mut curves = published()?;
        curves.retain(|curve| curve.name.contains(&self.filter));
        if curves.is_empty() {
            return Err(
                "no curve has that name: see experiments/published/reference-curves.toml".into()
            );
        }
        let (mut summary, mut details) = (Vec::new(), Markdown::default());
        for curve in &curves {
            let folder = self.out.join(&curve.name);
            polarlab::execute(self.arguments(curve, &folder))?;
            let results = Results::read(&folder)?;
            let pairs = pair_up(curve, &results.fer)?;
            summary.push(summary_row(curve, &pairs));
            details.heading(2, &curve.name);
            details.paragraph(format!("`{}`, against `{}`", curve.flags, curve.source));
            let headings =
                ["Point", "Published FER (errors)", "Ours (errors)", "FER ratio", "BER ratio"];
            details.table(&headings, pairs.iter().map(RatePair::row));
        }
        let mut report = Markdown::default();
        report.heading(1, "Reference curves");
        report.paragraph("Ratios are ours over theirs. A ! marks one outside 0.7 to 1.4.");
        let headings =
            ["Curve", "FER ratios", "BER ratios", "Last point", "Theirs (errors)", "Ours (errors)"];
        report.table(&headings, summary);
        report.append(details);
        let path = self.out.join("README.md");
        sim_runner::write_atomically(&path, report.text())?;
        eprintln!("The comparison is {}", path.display());
        Ok(())
    }

    fn arguments(&self, curve: &ReferenceCurve, folder: &Path) -> Vec<OsString> {
        let axis = if curve.flags.contains("--channel bec") { "--probability" } else { "--ebn0" };
        let points: Vec<String> = curve.points.iter().map(|point| point.at.to_string()).collect();
        let points = points.join(",");
        let stop = ["--frame-errors", &self.frame_errors, "--max-frames", &self.max_frames];
        let threads = self.threads.iter().flat_map(|threads| ["--threads", threads]);
        let flags = ["sim", axis, &points].into_iter().chain(curve.flags.split(' ')).chain(stop);
        flags.chain(threads).chain(["--out"]).map(OsString::from).chain([folder.into()]).collect()
    }
}

fn published() -> Result<Vec<ReferenceCurve>> {
    let path = workspace().join("experiments/published/reference-curves.toml");
    Ok(toml::from_str::<CurveFile>(&std::fs::read_to_string(path)?)?.curve)
}

/// The published measurement of a point, and ours.
struct RatePair<'a> {
    theirs: &'a ReferencePoint,
    ours: &'a FerRow,
}

impl RatePair<'_> {
    fn fer_ratio(&self) -> String {
        ratio(self.ours.fer, self.theirs.fer)
    }

    fn ber_ratio(&self) -> Option<String> {
        self.theirs.ber.map(|theirs| ratio(self.ours.ber, theirs))
    }

    /// The point, and both FERs with their frame errors.
    fn counts(&self) -> [String; 3] {
        let Self { theirs, ours } = self;
        let count = |fer: f64, errors: u64| format!("{fer:.1e} ({errors})");
        [
            theirs.at.to_string(),
            count(theirs.fer, theirs.errors),
            count(ours.fer, ours.frame_errors),
        ]
    }

    fn row(&self) -> Vec<String> {
        let ratios = [self.fer_ratio(), self.ber_ratio().unwrap_or_default()];
        self.counts().into_iter().chain(ratios).collect()
    }
}

fn pair_up<'a>(curve: &'a ReferenceCurve, rows: &'a [FerRow]) -> Result<Vec<RatePair<'a>>> {
    let pair = |theirs: &'a ReferencePoint| {
        let ours = rows.iter().find(|row| row.point == theirs.at);
        let ours = ours.ok_or(format!("{} lacks the point {}", curve.name, theirs.at))?;
        Ok(RatePair { theirs, ours })
    };
    curve.points.iter().map(pair).collect()
}

fn summary_row(curve: &ReferenceCurve, pairs: &[RatePair]) -> Vec<String> {
    let fer: Vec<String> = pairs.iter().map(RatePair::fer_ratio).collect();
    let ber: Vec<String> = pairs.iter().filter_map(RatePair::ber_ratio).collect();
    let last = pairs.last().into_iter().flat_map(RatePair::counts);
    [curve.name.clone(), fer.join(" "), ber.join(" ")].into_iter().chain(last).collect()
}

fn ratio(ours: f64, theirs: f64) -> String {
    let ratio = ours / theirs;
    format!("{ratio:.2}{}", if AGREEMENT.contains(&ratio) { "" } else { "!" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_run_agrees_at_its_first_point() {
        let folder = tempfile::tempdir().unwrap();
        let (frame_errors, max_frames) = ("400".to_owned(), "4000".to_owned());
        let (filter, out) = ("sc-128-96-systematic".to_owned(), folder.path().to_owned());
        Curves { filter, out, frame_errors, max_frames, threads: None }.execute().unwrap();
        let report = std::fs::read_to_string(folder.path().join("README.md")).unwrap();
        let first = report.lines().find(|line| line.starts_with("| 3.25 |")).unwrap();
        assert!(!first.contains('!'), "{first}");
    }

    #[test]
    fn a_ratio_outside_the_band_is_marked() {
        assert_eq!([0.69, 1.0, 1.41].map(|ours| ratio(ours, 1.0)), ["0.69!", "1.00", "1.41!"]);
    }
}
