//! A curve point's runs of splitting, which are performed in any order and tallied in their own.

use std::collections::BTreeMap;

use splitting::Run;

use crate::plan::{Goal, Tally};

#[derive(Default)]
pub(super) struct RunQueue {
    handed_out: u64,
    /// Finished runs that wait for earlier ones.
    inbox: BTreeMap<u64, Run>,
}

impl RunQueue {
    /// The number of the next run, unless those that are out are expected to meet the goal.
    pub fn next(&mut self, tally: &Tally, goal: &Goal) -> Option<u64> {
        let number = self.handed_out.max(tally.runs());
        (number < tally.runs() + goal.runs_left(tally)).then(|| {
            self.handed_out = number + 1;
            number
        })
    }

    /// Tallies the runs that come next, up to the goal.
    pub fn deliver(&mut self, number: u64, run: Run, tally: &mut Tally, goal: &Goal) {
        self.inbox.insert(number, run);
        while !goal.is_met(tally)
            && let Some(run) = self.inbox.remove(&tally.runs())
        {
            tally.add_run(&run);
        }
    }
}
