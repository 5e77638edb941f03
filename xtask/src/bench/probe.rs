//! The things that are timed.

use sim_runner::Backend;

/// A decoder at one point of one code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct DecoderCase {
    /// The flags of the code and the point.
    pub code: &'static str,
    pub decoder: &'static str,
    pub backend: Backend,
}

/// One of the times that `polarlab bench` reports for a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Timing {
    Iteration,
    FrameInBatch,
    MedianLatency,
    TailLatency,
    MakingAFrame,
}

/// The work whose time fills one cell of the speed table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Probe {
    Bench(DecoderCase, Timing),
    /// A simulation's total time, divided by its frames.
    SimulatedFrame {
        case: DecoderCase,
        threads: usize,
    },
    /// A reward study's total time, divided by its steps.
    RewardStep {
        threads: usize,
    },
    /// Choosing graphs and learning from them. No command times this, so it runs inside the task.
    Selection {
        policy: &'static str,
        actions: Option<usize>,
    },
}

impl Probe {
    /// The heading of the probe's column.
    pub fn heading(self) -> &'static str {
        match self {
            Self::Bench(_, Timing::Iteration | Timing::FrameInBatch) => "In a batch",
            Self::Bench(_, Timing::MedianLatency) => "Alone",
            Self::Bench(_, Timing::TailLatency) => "Alone, 99th percentile",
            _ => "Time",
        }
    }
}
