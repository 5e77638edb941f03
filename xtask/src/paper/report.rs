//! What the report's sections write into, and the phrases that they share.

use super::figures::Figure;
use crate::markdown::Markdown;

/// A report that is being written.
#[derive(Default)]
pub(super) struct Report {
    pub body: Markdown,
    /// One finding for each comparison, as plain text. The findings open the report.
    pub findings: Vec<String>,
}

impl Report {
    /// Opens a figure's section with its plot.
    pub fn figure(&mut self, figure: &Figure, plot: &str) {
        let Figure { name, results, .. } = figure;
        self.body.heading(2, &results.title);
        self.body.image(&results.title, &format!("{name}/{plot}"));
        self.body
            .paragraph(format!("From `experiments/paper-{name}.toml`, seed {}.", results.seed));
    }
}

/// Joins the items as in "a, b and c". An empty list gives "none".
pub(super) fn listed(items: &[impl AsRef<str>]) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.as_slice() {
        [] => "none".to_owned(),
        [only] => (*only).to_owned(),
        [most @ .., last] => format!("{} and {last}", most.join(", ")),
    }
}

/// Says whether our interval lies below a published value, lies above it, or contains it.
pub(super) fn against(published: f64, low: f64, high: f64) -> &'static str {
    match published {
        _ if high < published => "lower",
        _ if low > published => "higher",
        _ => "consistent",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_verdict_says_on_which_side_ours_lies() {
        let verdicts = [0.5, 1.5, 2.5].map(|published| against(published, 1.0, 2.0));
        assert_eq!(verdicts, ["higher", "consistent", "lower"]);
    }
}
