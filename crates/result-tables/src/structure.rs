//! What `run.json` keeps of a code, so that its low-weight codewords can be counted from the folder alone.

use bit_algebra::{AffineChecks, BitMatrix, BitVec};
use code_bounds::MAX_SEARCH_LENGTH;
use polar_code::{CheckedCode, PolarCode};
use polar_codec::Code;
use serde::{Deserialize, Serialize};

/// One block of a code, without the targets of its checks. Bits are in hexadecimal, with the first bit of each four
/// as the lowest bit of their digit.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Structure {
    /// Whether a frame has two such blocks.
    #[serde(default)]
    pub is_segmented: bool,
    length: usize,
    information_set: String,
    checks: Vec<String>,
    /// With rate matching, how often each bit is sent, separated by spaces.
    copies: Option<String>,
}

impl Structure {
    /// Gives `None` for a code whose codewords cannot be counted.
    pub fn of(code: &Code) -> Option<Self> {
        let (polar, checks) = (code.chain().code().polar(), code.chain().code().checks());
        let length = polar.length();
        let spaced =
            |copies: Vec<usize>| copies.iter().map(usize::to_string).collect::<Vec<_>>().join(" ");
        (length <= MAX_SEARCH_LENGTH && !code.is_designed_at_each_point()).then(|| Self {
            is_segmented: code.chain().blocks() > 1,
            length,
            information_set: to_hex(&(0..length).map(|bit| !polar.is_frozen(bit)).collect()),
            checks: checks.matrix().rows().iter().map(to_hex).collect(),
            copies: code.copies().map(spaced),
        })
    }

    /// The code and its copies, unless the file is damaged.
    pub fn read(&self) -> Option<(CheckedCode, Option<Vec<usize>>)> {
        let information_set = from_hex(&self.information_set, self.length)?;
        let polar = PolarCode::from_non_frozen(self.length, information_set.ones()).ok()?;
        let rows = self.checks.iter().map(|row| from_hex(row, polar.dimension()));
        let matrix = BitMatrix::from_rows(polar.dimension(), rows.collect::<Option<_>>()?).ok()?;
        let copies = |text: &str| {
            text.split(' ').map(|n| n.parse::<u32>().map(|n| n as usize)).collect::<Result<_, _>>()
        };
        let copies = self.copies.as_deref().map(copies).transpose().ok()?;
        Some((CheckedCode::new(polar, AffineChecks::linear(matrix)).ok()?, copies))
    }
}

fn to_hex(bits: &BitVec) -> String {
    let digit = |index: usize| format!("{:x}", bits.words()[index / 16] >> (index % 16 * 4) & 15);
    (0..bits.len().div_ceil(4)).map(digit).collect()
}

fn from_hex(digits: &str, len: usize) -> Option<BitVec> {
    let mut bits = BitVec::default();
    for digit in digits.chars() {
        bits.push_word(digit.to_digit(16)?.into(), 4);
    }
    bits.truncate(len);
    (bits.len() == len).then_some(bits)
}
