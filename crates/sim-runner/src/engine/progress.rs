//! How far a run has come, and how long the rest will take.

use std::time::Duration;

use super::log::describe;
use super::scheduler::Scheduler;
use crate::plan::{Count, CurvePointId};

const HOUR: Duration = Duration::from_secs(3600);
/// A point that has no error after this time will need at least a hundred times as long.
const LONG_WITHOUT_ERRORS: Duration = Duration::from_secs(3);

/// How far a run has come.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The share of this process's work that is done, from 0 to 1. It is an estimate, and may fall.
    pub fraction: f64,
    /// An estimate, which is too low while a point has no errors yet.
    pub time_left: Option<Duration>,
    /// The frames made since this process began the run.
    pub frames: u64,
    /// The curve points that are complete or left out. Each is one decoder at one point in one run, or a warm-up.
    pub cells_done: usize,
    /// All curve points.
    pub cells: usize,
    /// The count that has furthest to go, such as `5.5 dB: 37/100 errors`.
    pub activity: String,
    /// Whether counting may take hours where [`Method::Splitting`](crate::Method::Splitting) would not.
    pub suggests_splitting: bool,
}

impl Scheduler<'_> {
    pub fn progress(&self, elapsed: Duration) -> Progress {
        let spent = self.seconds_spent();
        let left: f64 = self.active.iter().map(|&stream| self.seconds_left(stream)).sum();
        // A stream that has not started is taken to cost as much as the average one that has.
        let started = self.streams.iter().filter(|stream| stream.seconds_spent > 0.0).count();
        let left = left + self.waiting.len() as f64 * (spent + left) / started as f64;
        let curve_points = self.plan.curve_points.len();
        let open = self.active.iter().flat_map(|&stream| self.open_curve_points(stream));
        let slowest = open.max_by_key(|&id| self.frames_left(id));
        let (fraction, time_left) = match slowest {
            None => (1.0, Some(Duration::ZERO)),
            Some(_) if started == 0 => (0.0, None),
            Some(_) => {
                let seconds = elapsed.as_secs_f64() * left / spent;
                (spent / (spent + left), Duration::try_from_secs_f64(seconds).ok())
            }
        };
        let activity = |id: CurvePointId| describe(self.plan, id, &self.slots[id].state.tally);
        let is_slow = |id: CurvePointId| {
            let planned = &self.plan.curve_points[id];
            let has_no_error = self.slots[id].state.tally.errors == 0
                && self.streams[planned.stream].seconds_spent > LONG_WITHOUT_ERRORS.as_secs_f64();
            planned.goal.count == Count::Errors && (has_no_error || time_left > Some(HOUR))
        };
        Progress {
            suggests_splitting: slowest.is_some_and(is_slow) && self.plan.experiment.can_split(),
            fraction,
            time_left,
            frames: self.frames_decoded,
            cells_done: (0..curve_points).filter(|&id| self.is_met(id)).count(),
            cells: curve_points,
            activity: slowest.map(activity).unwrap_or_default(),
        }
    }

    /// Says what limits the cores that this run can use.
    pub fn log_serial_shares(&self, tallying: f64) {
        let longest = self.slots.iter().map(|slot| slot.seconds_spent).fold(0.0, f64::max);
        if tallying.is_finite() {
            tracing::info!(
                "serial shares of the work: {:.2}% for rank 0's tallying, {:.2}% for the busiest learner",
                100.0 * tallying,
                100.0 * longest / self.seconds_spent()
            );
        }
    }

    fn seconds_spent(&self) -> f64 {
        self.streams.iter().map(|stream| stream.seconds_spent).sum()
    }

    fn seconds_left(&self, stream: usize) -> f64 {
        let frames =
            self.open_curve_points(stream).map(|id| self.frames_left(id)).max().unwrap_or(0);
        let learning =
            |id: CurvePointId| self.frames_left(id) as f64 * self.slots[id].seconds_per_frame;
        frames as f64 * self.streams[stream].seconds_per_frame
            + self.open_curve_points(stream).map(learning).sum::<f64>()
    }
}
