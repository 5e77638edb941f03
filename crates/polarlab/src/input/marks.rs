//! Points and commas within numbers. Either may be a decimal mark, or may separate thousands.

use array_files::text;
use clap::ValueEnum;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Mark {
    Point,
    Comma,
}

impl Mark {
    pub(super) const BOTH: [Self; 2] = [Self::Point, Self::Comma];

    pub(super) fn name(self) -> &'static str {
        ["point", "comma"][self as usize]
    }

    pub(super) fn flag(self) -> String {
        format!("--decimal-mark {}", self.name())
    }

    fn symbol(self) -> char {
        ['.', ','][self as usize]
    }

    fn other(self) -> Self {
        Self::BOTH[1 - self as usize]
    }

    /// The number in `field`, if this is its decimal mark and the other one separates thousands.
    pub(super) fn number(self, field: &str) -> Option<f64> {
        let (whole, fraction) = field.split_once(self.symbol()).unwrap_or((field, ""));
        let separator = self.other().symbol();
        if !field.contains(separator) {
            return text::number(field);
        }
        let is_sound = self.other().groups_thousands(whole) && !fraction.contains(separator);
        text::number(&field.replace(separator, "")).filter(|_| is_sound)
    }

    /// Whether `field` is a whole number such as -12,000 with this mark between its thousands.
    fn groups_thousands(self, field: &str) -> bool {
        let mut groups = field.trim_start_matches(['+', '-', '\u{2212}']).split(self.symbol());
        let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
        let is_first = |group: &str| {
            (1..=3).contains(&group.len()) && !group.starts_with('0') && is_digits(group)
        };
        groups.next().is_some_and(is_first)
            && groups.all(|group| group.len() == 3 && is_digits(group))
    }
}

/// What some numbers show of one mark.
#[derive(Clone, Copy, Default, PartialEq)]
enum Evidence {
    #[default]
    Absent,
    /// It stands only where a thousands separator could, first in a number that was read as this.
    Ambiguous(f32),
    Decimal,
}

/// What a row, or all the rows so far, show of both marks.
#[derive(Clone, Copy, Default)]
pub(crate) struct Marks {
    evidence: [Evidence; 2],
    has_unmarked_number: bool,
}

impl Marks {
    /// Takes in a field that was read as `value`. Only a field that Rust could not parse `may_have_comma`.
    pub(super) fn observe(&mut self, field: &str, value: f32, may_have_comma: bool) {
        let mark = if may_have_comma && field.contains(',') { Mark::Comma } else { Mark::Point };
        let evidence = &mut self.evidence[mark as usize];
        match *evidence {
            Evidence::Decimal => {}
            _ if !field.contains(mark.symbol()) => {
                self.has_unmarked_number |= value.is_finite();
            }
            _ if !mark.groups_thousands(field) => *evidence = Evidence::Decimal,
            Evidence::Absent => *evidence = Evidence::Ambiguous(value),
            Evidence::Ambiguous(_) => {}
        }
    }

    pub(super) fn has_both(&self) -> bool {
        !self.evidence.contains(&Evidence::Absent)
    }

    /// These marks, followed by `later` ones.
    pub(super) fn then(mut self, later: Self) -> Self {
        for (evidence, later) in self.evidence.iter_mut().zip(later.evidence) {
            if *evidence == Evidence::Absent || later == Evidence::Decimal {
                *evidence = later;
            }
        }
        self.has_unmarked_number |= later.has_unmarked_number;
        self
    }

    /// Says how a mark was read, if no number has shown that it is decimal. Each mark gets one note.
    pub(super) fn take_note(&mut self) -> Option<String> {
        Mark::BOTH.into_iter().find_map(|mark| {
            let Evidence::Ambiguous(value) = self.evidence[mark as usize] else { return None };
            // Many programs write each number with a point and three decimals.
            let is_uniform = !self.has_unmarked_number && !self.has_both();
            if mark == Mark::Point && is_uniform {
                return None;
            }
            self.evidence[mark as usize] = Evidence::Decimal;
            let written = format!("{value:.3}").replace('.', &mark.symbol().to_string());
            Some(format!(
                "{written:?} is read as {value}, with a decimal {name}: give {} if the {name} separates thousands, \
                 or {} to confirm",
                mark.other().flag(),
                mark.flag(),
                name = mark.name()
            ))
        })
    }
}
