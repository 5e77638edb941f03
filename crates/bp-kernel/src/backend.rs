//! The instruction sets that a kernel can run on.

use std::fmt;

use instruction_set::{Level, widest_within};

/// An instruction set. All give the same results, so the choice is one of speed alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// The plain reference, on any processor.
    Scalar,
    /// 256-bit vectors on x86.
    Avx2,
    /// 512-bit vectors on x86, from Ice Lake and Zen 4 on.
    Avx512,
    /// 128-bit vectors on 64-bit ARM.
    Neon,
}

impl Backend {
    /// Slowest first.
    pub(crate) const ALL: [Self; 4] = [Self::Scalar, Self::Neon, Self::Avx2, Self::Avx512];

    /// The fastest back end that this processor has.
    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self::Scalar)
    }

    /// The back ends that this processor has, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|backend| backend.is_available())
    }

    /// The width of its vectors in bits, or 0 if it has none.
    pub fn vector_bits(self) -> usize {
        match self {
            Self::Scalar => 0,
            Self::Neon => 128,
            Self::Avx2 => 256,
            Self::Avx512 => 512,
        }
    }

    /// The widest instruction set of this processor that is no wider than the back end.
    pub(crate) fn level(self) -> Level {
        widest_within(self.vector_bits() as u32)
    }

    /// Whether this processor has the back end.
    pub fn is_available(self) -> bool {
        match self {
            Self::Scalar => true,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => self.level().as_avx2().is_some(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => self.level().as_avx512().is_some(),
            #[cfg(target_arch = "aarch64")]
            Self::Neon => self.level().as_neon().is_some(),
            _ => false,
        }
    }
}

/// The fastest back end that this processor has.
impl Default for Backend {
    fn default() -> Self {
        Self::best()
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Scalar => "scalar",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Neon => "neon",
        })
    }
}
