//! The rule by which a decoder combines two LLRs at a check node.

use std::fmt;

/// How a decoder computes the LLR of the sum of two bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CheckNodes {
    /// The product of the signs times the smaller magnitude. Decisions do not depend on the LLRs' scale.
    #[default]
    MinSum,
    /// The sum-product rule 2 atanh(tanh(a / 2) tanh(b / 2)), which needs LLRs at their true scale.
    Exact,
}

impl CheckNodes {
    /// Every rule.
    pub const ALL: &[Self] = &[Self::MinSum, Self::Exact];
}

impl fmt::Display for CheckNodes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::MinSum => "min-sum",
            Self::Exact => "exact",
        })
    }
}
