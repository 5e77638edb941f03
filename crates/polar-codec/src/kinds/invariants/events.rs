//! What can go wrong with a frame, and whether it goes wrong more often in one run than in another.

use super::Verdict;
use crate::Status;

#[derive(PartialEq)]
pub(super) struct Outcome {
    pub is_wrong: bool,
    pub status: Status,
}

pub(super) struct Event {
    name: &'static str,
    occurs: fn(&Outcome) -> bool,
}

pub(super) const ERRORS: Event = Event { name: "errors", occurs: |outcome| outcome.is_wrong };

pub(super) const ERRORS_OR_REJECTIONS: Event = Event {
    name: "errors or rejections",
    occurs: |outcome| outcome.is_wrong || outcome.status == Status::Failed,
};

pub(super) const WRONG_BUT_OK: Event = Event {
    name: "wrong words that are ok",
    occurs: |outcome| outcome.is_wrong && outcome.status == Status::Ok,
};

impl Event {
    pub fn count(&self, outcomes: &[Outcome]) -> usize {
        outcomes.iter().filter(|outcome| (self.occurs)(outcome)).count()
    }

    /// A sign test on the frames in which only one of the two runs has the event. Chance fails it about once in 10^6
    /// times.
    pub fn not_clearly_more(&self, outcomes: &[Outcome], baseline: &[Outcome]) -> Verdict {
        let (more, fewer) = (self.count(outcomes), self.count(baseline));
        let pairs = outcomes.iter().zip(baseline);
        let differing = pairs.filter(|(a, b)| (self.occurs)(a) != (self.occurs)(b)).count();
        if more.saturating_sub(fewer) as f64 <= 4.75 * (differing as f64).sqrt() {
            return Ok(());
        }
        Err(format!("{more} {} instead of {fewer}, in {} frames", self.name, outcomes.len()))
    }

    /// The same test, which also passes if the count is at most `factor` times the baseline's.
    pub fn at_most_times(
        &self,
        factor: usize,
        outcomes: &[Outcome],
        baseline: &[Outcome],
    ) -> Verdict {
        if self.count(outcomes) <= factor * self.count(baseline) {
            return Ok(());
        }
        self.not_clearly_more(outcomes, baseline)
    }
}
