//! `polarlab code`.

use std::path::PathBuf;

use clap::Args;
use polar_code::{PolarCode, StagePermutation};
use polar_nr::Chain;

use crate::args::CodeArgs;
use crate::{Error, output};

const EXAMPLES: &str = "\
Examples:
  polarlab code --nr uci --payload 12 --coded 208
  polarlab code --length 2048 --payload 1000 --crc crc24c --construction ga:2 --write-frozen frozen.txt
  polarlab code --length 2048 --payload 1000 --crc crc24c --construction file:frozen.txt";

const POSITIONS_PER_LINE: usize = 16;

/// Show what a code's flags build: sizes, rate and frozen set
#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Code {
    /// Also write the frozen set, for --construction file:FILE
    #[arg(long, value_name = "FILE")]
    write_frozen: Option<PathBuf>,
    #[command(flatten)]
    code: CodeArgs,
}

impl Code {
    pub(crate) fn execute(self) -> Result<(), Error> {
        let code = self.code.code()?;
        if let Some(path) = &self.write_frozen {
            let text = information_set(code.chain()).frozen_set_text();
            std::fs::write(path, text).map_err(|cause| Error::writing(path, cause))?;
        }
        output::print(describe(code.chain()))
    }
}

/// Describes the code. Only the frozen set's lines start with a number, so the text is also a valid frozen-set file.
fn describe(chain: &Chain) -> String {
    let polar = information_set(chain);
    let or_none = |value: Option<String>| value.unwrap_or_else(|| "none".to_owned());
    let parity_checks =
        Some(chain.parity_check_positions()).filter(|positions| !positions.is_empty());
    let facts = [
        ("Payload bits (A)", chain.payload_len().to_string()),
        ("Coded bits (E)", chain.coded_len().to_string()),
        ("Rate (A/E)", format!("{:.4}", chain.rate())),
        ("Blocks", chain.blocks().to_string()),
        ("Length (N)", polar.length().to_string()),
        ("Non-frozen bits (K)", polar.dimension().to_string()),
        ("CRC", or_none(chain.crc_polynomial().map(|crc| crc.to_string()))),
        ("Parity-check positions", or_none(parity_checks.map(spaced))),
        ("Rate matching", or_none(chain.rate_matching().map(|mode| mode.to_string()))),
        ("Stage permutations", StagePermutation::count(chain.code().polar()).to_string()),
        ("Dynamic frozen bits", chain.code().dynamic_frozen_bits().to_string()),
    ];
    let mut lines: Vec<String> =
        facts.iter().map(|(name, value)| format!("{name:<24}{value}")).collect();
    let frozen: Vec<usize> = polar.frozen().collect();
    lines.push(format!("\n# {} frozen positions, counted from 0", frozen.len()));
    lines.extend(frozen.chunks(POSITIONS_PER_LINE).map(spaced));
    lines.join("\n") + "\n"
}

/// The information set that the construction chose, which for a PAC code is its rate profile. The parity-check bits of
/// a 5G code are included, because the standard counts them as non-frozen.
fn information_set(chain: &Chain) -> &PolarCode {
    if chain.parity_check_positions().is_empty() {
        chain.rate_profile()
    } else {
        chain.code().polar()
    }
}

fn spaced(positions: &[usize]) -> String {
    positions.iter().map(usize::to_string).collect::<Vec<_>>().join(" ")
}
