//! The flags that say how LLRs are written, where that cannot be told from the numbers.

use array_files::Element;
use array_files::text::{self, quote};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::marks::Mark;

/// By default, values are plain decimal numbers.
#[derive(Args, Clone, Copy, Debug, Default)]
pub(crate) struct Notation {
    /// Read each value as a two's-complement word of this many bits, as a test bench writes it
    #[arg(long, value_name = "BITS", conflicts_with = "hard_bits")]
    #[arg(value_parser = clap::value_parser!(u32).range(2..=i64::from(MAX_WORD_BITS)))]
    pub(super) twos_complement: Option<u32>,
    /// The base of those words in text [default: 10]
    #[arg(long, value_name = "BASE", requires = "twos_complement")]
    #[arg(value_parser = PossibleValuesParser::new(["2", "10", "16"]).try_map(|base| base.parse::<u32>()))]
    pub(super) radix: Option<u32>,
    /// The decimal mark in text. The other mark then separates thousands [default: either one is decimal]
    #[arg(long, value_name = "MARK", conflicts_with = "hard_bits")]
    pub(super) decimal_mark: Option<Mark>,
}

/// The widest word that `--twos-complement` takes.
pub(crate) const MAX_WORD_BITS: u32 = 32;

impl Notation {
    pub(super) fn is_decimal(self) -> bool {
        self.radix.is_none_or(|radix| radix == 10)
    }

    /// The name of a given flag that applies only to text, if there is one.
    pub(super) fn text_flag(self) -> Option<&'static str> {
        self.decimal_mark.map(|_| "--decimal-mark").or((!self.is_decimal()).then_some("--radix"))
    }

    /// Parses a field, or explains why it is not a number.
    pub(super) fn number(self, field: &str) -> Result<f64, String> {
        let number = match (self.radix, self.decimal_mark) {
            (Some(radix @ (2 | 16)), _) => parse_word(field, radix)
                .map(|word| word as f64)
                .ok_or_else(|| format!("a word in base {radix}: check the value and --radix")),
            (_, Some(mark)) => mark.number(field).ok_or_else(|| {
                let name = mark.name();
                format!("a number with a decimal {name}: check the value and --decimal-mark")
            }),
            (_, None) => text::number(field).ok_or_else(|| {
                let fix = hexadecimal_advice(field).or_else(|| thousands_advice(field));
                let fix = fix.as_deref().unwrap_or("write one such as -1.5, 2e3 or inf");
                format!("a number: {fix}")
            }),
        };
        number.map_err(|expected| format!("{} is not {expected}", quote(field)))
    }

    /// The LLR that a stored number stands for. In two's complement, a negative number is taken as already signed, and
    /// a number that is not an integer or does not fit gives NaN.
    pub(super) fn llr(self, number: f64) -> f32 {
        let Some(bits) = self.twos_complement else { return number as f32 };
        let half = (1_u64 << (bits - 1)) as f64;
        match number {
            _ if number.fract() != 0.0 || !(-half..2.0 * half).contains(&number) => f32::NAN,
            _ if number >= half => (number - 2.0 * half) as f32,
            _ => number as f32,
        }
    }

    /// Appends the LLRs of the numbers in `bytes`.
    pub(super) fn convert(self, element: Element, bytes: &[u8], llrs: &mut Vec<f32>) {
        // The case without two's complement has a loop of its own, so that the compiler vectorises it.
        match self.twos_complement {
            None => element.convert(bytes, llrs, |number| number as f32),
            Some(_) => element.convert(bytes, llrs, |number| self.llr(number)),
        }
    }

    /// The message for a number that [`llr`](Self::llr) turned into NaN.
    pub(super) fn nan_message(self) -> String {
        match self.twos_complement {
            Some(bits) => format!(
                "the value is not a whole number that fits in {bits} bits: check --twos-complement, and for text also --radix"
            ),
            None => format!("the LLR is NaN: {}", super::values::UNKNOWN_BIT),
        }
    }

    /// Whether a line is a row of hexadecimal words, such as `d5 ff`, which would otherwise be taken for a title.
    pub(super) fn is_hexadecimal_row(self, content: &str) -> bool {
        self.radix == Some(16) && is_mostly_hexadecimal(content)
    }
}

fn parse_word(field: &str, radix: u32) -> Option<i64> {
    let digits = field.to_ascii_lowercase().replace('_', "");
    let prefix = if radix == 16 { "0x" } else { "0b" };
    i64::from_str_radix(digits.strip_prefix(prefix).unwrap_or(&digits), radix).ok()
}

fn is_mostly_hexadecimal(content: &str) -> bool {
    let words = text::fields(content).filter(|field| parse_word(field, 16).is_some());
    content.contains(char::is_alphabetic) && 2 * words.count() > text::fields(content).count()
}

/// Advice on the flags for hexadecimal LLRs, if `content` looks like such LLRs.
pub(super) fn hexadecimal_advice(content: &str) -> Option<String> {
    let digits = text::fields(content).map(|field| field.trim_start_matches("0x").len()).max()?;
    (is_mostly_hexadecimal(content) && 4 * digits <= MAX_WORD_BITS as usize).then(|| {
        format!(
            "if the file has hexadecimal LLRs in two's complement, give their base and their width in bits, \
             as in --radix 16 --twos-complement {}",
            4 * digits
        )
    })
}

fn thousands_advice(field: &str) -> Option<String> {
    let mark = Mark::BOTH.into_iter().find(|mark| mark.number(field).is_some())?;
    Some(format!("if it has thousands separators, give {}", mark.flag()))
}
