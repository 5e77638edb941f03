//! A decoder's settings, and what is refused.

use std::fmt;
use std::str::FromStr;

use bp_kernel::{Backend, Error as KernelError, Precision, Rules};
use polar_code::{CheckNodes, CheckedCode};

/// The greatest [`Settings::max_iterations`].
pub const MAX_ITERATIONS: u32 = 10_000;

/// When a decoder stops, and how it uses the outer checks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Schedule {
    /// From iteration `min_iterations` on, stop when the checks pass. Each later iteration also runs one pass on the
    /// checks' graph, which keeps no messages from earlier passes.
    #[default]
    Paper,
    /// From the first iteration on, stop when the checks pass and the re-encoded bits equal the coded bits' decisions.
    /// The checks' graph is used early, with sparse checks and with damped messages that persist between iterations.
    Fast,
}

impl Schedule {
    /// Every schedule.
    pub const ALL: &[Self] = &[Self::Paper, Self::Fast];
}

impl fmt::Display for Schedule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Paper => "paper",
            Self::Fast => "fast",
        })
    }
}

impl FromStr for Schedule {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let named =
            Self::ALL.iter().find(|schedule| schedule.to_string().eq_ignore_ascii_case(name));
        named.copied().ok_or_else(|| Error::UnknownSchedule(name.to_owned()))
    }
}

/// How a [`Decoder`](crate::Decoder) works. The default is the paper's CABP.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The first iteration at which the paper's schedule may stop: 50. The fast schedule ignores it.
    pub min_iterations: u32,
    /// The iteration after which a frame has failed: 100.
    pub max_iterations: u32,
    /// The rule at the check nodes: min-sum. The exact rule gives sum-product BP, and needs [`Precision::F32`].
    pub check_nodes: CheckNodes,
    /// The factor on every min-sum message: 0.9375. Exact check nodes are not scaled, and refuse any other value but 1.
    pub scale: f32,
    /// The number type of the messages.
    pub precision: Precision,
    /// When to stop, and how to use the checks.
    pub schedule: Schedule,
    /// Whether the outer checks pass messages too. If not, this is plain BP, which uses them only to stop early.
    pub check_graph: bool,
    /// The instruction set, which changes no result.
    pub backend: Backend,
}

impl Default for Settings {
    fn default() -> Self {
        let kernel = bp_kernel::Settings::default();
        Self {
            min_iterations: 50,
            max_iterations: 100,
            check_nodes: kernel.check_nodes,
            scale: kernel.scale,
            precision: kernel.precision,
            schedule: Schedule::default(),
            check_graph: true,
            backend: kernel.backend,
        }
    }
}

impl Settings {
    /// Refuses the settings that no decoder can be built from.
    pub fn check(&self) -> Result<(), Error> {
        let (min, max) = (self.min_iterations, self.max_iterations);
        if !(1..=MAX_ITERATIONS).contains(&max) {
            return Err(Error::MaxIterations(max));
        }
        if self.schedule == Schedule::Paper && min > max {
            return Err(Error::MinIterations { min, max });
        }
        Ok(self.kernel().check()?)
    }

    /// The least `max_iterations` at which the outer checks' messages reach a decision. With fewer, CABP is plain BP.
    pub fn iterations_for_check_graph(&self) -> u32 {
        self.check_graph_from().saturating_add(1)
    }

    /// The first iteration in which the outer checks pass messages.
    fn check_graph_from(&self) -> u32 {
        match self.schedule {
            Schedule::Paper => self.min_iterations.saturating_add(1),
            Schedule::Fast => crate::fast::GRAPH_FROM,
        }
    }

    /// The kernel's rules for stopping. Without outer checks, the only possible test is that of re-encoding.
    pub(crate) fn rules(&self, code: &CheckedCode) -> Rules {
        let narrow = |iterations| u16::try_from(iterations).unwrap_or(u16::MAX);
        let (mut rules, has_checks) =
            (Rules::new(narrow(self.max_iterations)), !code.checks().is_empty());
        (rules.min_iterations, rules.needs_agreement) = match self.schedule {
            Schedule::Paper => (narrow(self.min_iterations), !has_checks),
            Schedule::Fast => (1, true),
        };
        rules.check_graph_from =
            (self.check_graph && has_checks).then(|| narrow(self.check_graph_from()));
        rules
    }

    /// The settings that are passed on to the kernel.
    pub fn kernel(&self) -> bp_kernel::Settings {
        let mut kernel = bp_kernel::Settings::default();
        (kernel.check_nodes, kernel.scale) = (self.check_nodes, self.scale);
        (kernel.precision, kernel.backend) = (self.precision, self.backend);
        kernel
    }
}

/// Why a decoder's settings were refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// `max_iterations` is out of range.
    #[error("max_iterations must be from 1 to {MAX_ITERATIONS}, not {0}")]
    MaxIterations(u32),
    /// `min_iterations` is above `max_iterations`.
    #[error(
        "min_iterations ({min}) is above max_iterations ({max}): lower the first or raise the second"
    )]
    MinIterations {
        /// `min_iterations`.
        min: u32,
        /// `max_iterations`.
        max: u32,
    },
    /// A name is not that of a schedule.
    #[error("{0:?} is not a schedule: use paper or fast")]
    UnknownSchedule(String),
    /// The check nodes, their scale or the back end are refused.
    #[error(transparent)]
    Kernel(#[from] KernelError),
}
