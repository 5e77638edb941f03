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

    /// Parses `field` with this mark as the decimal mark, and with the other mark as the thousands separator.
    pub(super) fn number(self, field: &str) -> Option<f64> {
        let (integer_part, fraction) = field.split_once(self.symbol()).unwrap_or((field, ""));
        let separator = self.other().symbol();
        if !field.contains(separator) {
            return text::number(field);
        }
        let is_valid = self.other().groups_thousands(integer_part) && !fraction.contains(separator);
        text::number(&field.replace(separator, "")).filter(|_| is_valid)
    }

    /// Whether `field` is an integer such as -12,000, with this mark as its thousands separator.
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

/// How one mark has been used in the numbers so far.
#[derive(Clone, Copy, Default, PartialEq)]
enum MarkUse {
    #[default]
    Absent,
    /// The mark has appeared only where it could also separate thousands. The value is the first such number, as read.
    Ambiguous(f32),
    Decimal,
}

/// How points and commas have been used in one row, or in all rows so far.
#[derive(Clone, Copy, Default)]
pub(crate) struct SeenMarks {
    uses: [MarkUse; 2],
    has_unmarked_number: bool,
}

impl SeenMarks {
    /// Records a field that was read as `value`. `may_have_comma` is false if Rust parsed it, which saves a search.
    pub(super) fn observe(&mut self, field: &str, value: f32, may_have_comma: bool) {
        let mark = if may_have_comma && field.contains(',') { Mark::Comma } else { Mark::Point };
        let mark_use = &mut self.uses[mark as usize];
        match *mark_use {
            MarkUse::Decimal => {}
            _ if !field.contains(mark.symbol()) => self.has_unmarked_number |= value.is_finite(),
            _ if !mark.groups_thousands(field) => *mark_use = MarkUse::Decimal,
            MarkUse::Absent => *mark_use = MarkUse::Ambiguous(value),
            MarkUse::Ambiguous(_) => {}
        }
    }

    pub(super) fn has_both(&self) -> bool {
        !self.uses.contains(&MarkUse::Absent)
    }

    /// Combines these marks with those of `later` rows.
    pub(super) fn followed_by(mut self, later: Self) -> Self {
        for (mark_use, later) in self.uses.iter_mut().zip(later.uses) {
            if *mark_use == MarkUse::Absent || later == MarkUse::Decimal {
                *mark_use = later;
            }
        }
        self.has_unmarked_number |= later.has_unmarked_number;
        self
    }

    /// A note that a mark was read as decimal although it could separate thousands. Each mark gets at most one note.
    pub(super) fn take_note(&mut self) -> Option<String> {
        Mark::BOTH.into_iter().find_map(|mark| {
            let MarkUse::Ambiguous(value) = self.uses[mark as usize] else { return None };
            // Many programs write every number with a point and three decimals, and such a file needs no note.
            let is_uniform = !self.has_unmarked_number && !self.has_both();
            if mark == Mark::Point && is_uniform {
                return None;
            }
            self.uses[mark as usize] = MarkUse::Decimal;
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
