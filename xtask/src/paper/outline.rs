//! The report's outline. Each section writes its tables, and says what it finds in them.

use super::figures::Figures;
use super::report::Report;
use super::table_one::SelectionTimes;
use super::{error_rates, rare_errors, rewards};
use crate::Result;
use crate::markdown::{Markdown, escape};

/// The report, and its findings as a plain list.
pub(super) fn write(
    figures: &Figures,
    times: &SelectionTimes,
    quick: bool,
) -> Result<(Markdown, String)> {
    let mut report = Report::default();
    rewards::write(&mut report, figures)?;
    error_rates::write(&mut report, figures)?;
    rare_errors::write(&mut report, &figures.rare_errors);
    times.write(&mut report);

    let mut document = Markdown::default();
    document.heading(1, "The paper, reproduced");
    document.paragraph(format!(
        "`cargo xtask paper{}` wrote this page from its own simulations. It compares them with N. Doan, \
         S. A. Hashemi and W. J. Gross, \"Decoding Polar Codes with Reinforcement Learning\", arXiv:2009.06796. \
         Every study uses the {}, sent as BPSK over AWGN. Intervals are 95%.",
        if quick { " --quick" } else { "" },
        escape(&figures.schemes.results.code),
    ));
    if quick {
        document.paragraph(
            "**A quick run counts too few errors to judge the paper by,** and skips every other value of a sweep.",
        );
    }
    let list = |text: fn(&str) -> String| -> String {
        report.findings.iter().map(|finding| format!("- {}\n", text(finding))).collect()
    };
    document.heading(2, "Findings");
    document.paragraph(list(escape));
    let findings = list(str::to_owned);
    document.append(report.body);
    Ok((document, findings))
}
