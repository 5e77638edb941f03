//! `polarlab spectrum`.

use clap::Args;
use code_bounds::{Search, Spectrum, Term};

use crate::args::{self, CodeArgs, Format};
use crate::table::{Column, aligned};
use crate::{Error, output};

const EXAMPLES: &str = "\
Examples:
  polarlab spectrum --length 128 --payload 64 --crc crc16 --max-weight 16
  polarlab spectrum --length 128 --payload 64 --construction rm --pac 133 --max-weight 18 --format csv
  polarlab spectrum --nr dci --payload 40 --coded 108";

/// Count a code's low-weight codewords, with its CRC and rate matching
#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub(crate) struct CountCodewords {
    /// The greatest weight to count [default: 1.5 times the minimum weight]
    #[arg(long, value_name = "W", value_parser = weight)]
    max_weight: Option<usize>,
    /// Multiply the search's effort by this; 1 takes a few seconds
    #[arg(long, value_name = "X", value_parser = effort, default_value = "1")]
    effort: f64,
    /// The seed of the random search, which takes over at weights too high to count exactly
    #[arg(long, value_name = "S", value_parser = args::seed, default_value = "1")]
    seed: u64,
    /// How to print the results
    #[arg(long, value_name = "F", default_value = "table", ignore_case = true)]
    format: Format,
    #[command(flatten)]
    code: CodeArgs,
}

impl CountCodewords {
    pub(crate) fn execute(self) -> Result<(), Error> {
        let code = self.code.code()?;
        let mut search = Search::default();
        (search.max_weight, search.seed) = (self.max_weight, self.seed);
        search.effort = (search.effort as f64 * self.effort) as u64;
        let spectrum = code.spectrum(&search)?;
        let mut remarks = remarks(&spectrum);
        if code.chain().blocks() > 1 {
            remarks.push("The counts are those of one of the frame's two blocks.".to_owned());
        }
        let columns: [Column<Term>; 4] = [
            ("weight", &|term| term.weight.to_string()),
            ("count", &|term| term.count.to_string()),
            ("exact", &|term| term.exact.to_string()),
            ("probability complete", &probability_complete),
        ];
        match self.format {
            Format::Table => {
                let rows = aligned(spectrum.terms(), &columns);
                output::print(format!("{code}\n\n{rows}\n{}\n", remarks.join("\n")))
            }
            Format::Csv => {
                let row = |term| columns.map(|(_, cell)| cell(term)).join(",") + "\n";
                let rows: String = spectrum.terms().iter().map(row).collect();
                output::print(format!("weight,count,exact,probability_complete\n{rows}"))?;
                remarks.into_iter().for_each(output::note);
                Ok(())
            }
        }
    }
}

fn probability_complete(term: &Term) -> String {
    if term.exact { "1".to_owned() } else { rounded_down(term.probability_complete) }
}

/// The remarks below the table. They say whether a weight without a row is known to have no codewords.
fn remarks(spectrum: &Spectrum) -> Vec<String> {
    let (exact_up_to, max_weight) = (spectrum.exact_up_to(), spectrum.max_weight());
    let has_exact_term = spectrum.terms().iter().any(|term| term.exact);
    let mut remarks = vec![match has_exact_term {
        true => format!("The counts are exact up to weight {exact_up_to}."),
        false => format!("It is proved that no codeword has a weight from 1 to {exact_up_to}."),
    }];
    if !spectrum.is_exact() {
        remarks.push(format!(
            "Above that weight, the counts come from a random search. It finds a given\n\
             codeword of weight {max_weight} with a probability of {}, which --effort raises.",
            rounded_down(spectrum.least_coverage())
        ));
    }
    remarks
}

/// Rounds an estimated probability down, so that it never looks like a proof.
fn rounded_down(probability: f64) -> String {
    format!("{:.4}", (probability * 1e4).floor().min(9999.0) / 1e4)
}

fn weight(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&weight| weight > 0).ok_or("give a whole number, 1 or more")
}

fn effort(text: &str) -> Result<f64, &'static str> {
    let effort = text.parse().ok().filter(|effort| (0.001..=100.0).contains(effort));
    effort.ok_or("give a number from 0.001 to 100")
}
