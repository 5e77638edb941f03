//! How a kernel computes, and what is refused.

use std::str::FromStr;

use polar_code::CheckNodes;

use crate::{Backend, Error, Precision};

const DEFAULT_SCALE: f32 = 0.9375;

/// How a [`Kernel`](crate::Kernel) computes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The rule at the check nodes, of the polar graph and of the outer checks. The default is min-sum. The exact rule
    /// needs [`Precision::F32`], and LLRs of their true size, which it cuts off at ±41.6.
    pub check_nodes: CheckNodes,
    /// The factor on every min-sum message: above 0 and at most 1. The default is 0.9375. Exact check nodes are not
    /// scaled, and refuse any value but the default and 1.
    pub scale: f32,
    /// The share of its last value that an outer check's message keeps: at least 0 and below 1. The default is 0.
    pub check_damping: f32,
    /// Whether the first and the second half of the outer checks take turns, one half in a pass. The default is not.
    pub checks_alternate: bool,
    /// The number type of the messages.
    pub precision: Precision,
    /// The instruction set. The default is the fastest that the processor has.
    pub backend: Backend,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            check_nodes: CheckNodes::default(),
            scale: DEFAULT_SCALE,
            check_damping: 0.0,
            checks_alternate: false,
            precision: Precision::default(),
            backend: Backend::default(),
        }
    }
}

impl Settings {
    /// Refuses the settings that no kernel can be built from.
    pub fn check(&self) -> Result<(), Error> {
        if !(self.scale > 0.0 && self.scale <= 1.0) {
            return Err(Error::Scale(self.scale));
        }
        if !(0.0..1.0).contains(&self.check_damping) {
            return Err(Error::CheckDamping(self.check_damping));
        }
        self.number_format()?;
        if !self.backend.is_available() {
            return Err(Error::Unavailable(self.backend));
        }
        Ok(())
    }

    pub(crate) fn number_format(&self) -> Result<NumberFormat, Error> {
        match (self.check_nodes, self.precision) {
            (CheckNodes::MinSum, Precision::F32) => Ok(NumberFormat::Float),
            (CheckNodes::MinSum, Precision::I16) => Ok(NumberFormat::Fixed16),
            (CheckNodes::MinSum, Precision::I8) => Ok(NumberFormat::Fixed8),
            (CheckNodes::Exact, _) if ![DEFAULT_SCALE, 1.0].contains(&self.scale) => {
                Err(Error::ExactScale(self.scale))
            }
            (CheckNodes::Exact, Precision::F32) => Ok(NumberFormat::Ratio),
            (CheckNodes::Exact, integers) => Err(Error::ExactPrecision(integers)),
            (unknown, _) => Err(Error::CheckNodes(unknown)),
        }
    }

    pub(crate) fn check_factors(&self) -> CheckFactors {
        let scale = if self.check_nodes == CheckNodes::MinSum { self.scale } else { 1.0 };
        CheckFactors {
            on_new: scale * (1.0 - self.check_damping),
            on_last: (self.check_damping > 0.0).then_some(self.check_damping),
        }
    }

    /// The number of passes in which every outer check has one turn.
    pub(crate) fn check_turns(&self) -> usize {
        1 + usize::from(self.checks_alternate)
    }
}

/// The arithmetic that implements a check-node rule at a precision.
#[derive(Clone, Copy)]
pub(crate) enum NumberFormat {
    Float,
    Fixed16,
    Fixed8,
    Ratio,
}

/// The factors on an outer check's new message and, with damping, on its last message.
#[derive(Clone, Copy)]
pub(crate) struct CheckFactors {
    pub(crate) on_new: f32,
    pub(crate) on_last: Option<f32>,
}

impl FromStr for Backend {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        named(&Self::ALL, name).ok_or_else(|| Error::UnknownBackend(name.to_owned()))
    }
}

impl FromStr for Precision {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        named(Self::ALL, name).ok_or_else(|| Error::UnknownPrecision(name.to_owned()))
    }
}

fn named<T: Copy + ToString>(choices: &[T], name: &str) -> Option<T> {
    choices.iter().copied().find(|choice| choice.to_string().eq_ignore_ascii_case(name))
}
