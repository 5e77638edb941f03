//! How a CRC thins out the low-weight codewords of the 5G code with 64 payload bits in 128, and what that gains at 5 dB.

use code_bounds::{Channel, Search, spectrum};
use crc5g::Crc;
use polar_code::{CheckedCode, PolarCode};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for crc in [Crc::Crc6, Crc::Crc11, Crc::Crc16] {
        let code = CheckedCode::new(PolarCode::nr(128, 64 + crc.width())?, crc.checks(64)?)?;
        let lightest = spectrum(&code, &Search::up_to(12))?;
        let counts: Vec<_> =
            lightest.terms().iter().map(|term| (term.weight, term.count)).collect();
        println!("{crc}: {counts:?}, FER {:.1e}", lightest.union_bound(Channel::Awgn, 5.0, 0.5));
    }
    Ok(())
}
