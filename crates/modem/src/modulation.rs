//! The modulations and demappers, by name.

use std::fmt;

/// How bits become symbols. All have a mean energy of 1, and the Gray mappings of TS 38.211, 5.1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Modulation {
    /// One bit in a real symbol: +1 for 0, and -1 for 1.
    #[default]
    Bpsk,
    /// Two bits in a complex symbol.
    Qpsk,
    /// Four bits.
    Qam16,
    /// Six bits.
    Qam64,
    /// Eight bits.
    Qam256,
}

impl Modulation {
    /// Every modulation.
    pub const ALL: &[Self] = &[Self::Bpsk, Self::Qpsk, Self::Qam16, Self::Qam64, Self::Qam256];

    /// Its name in flags and files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bpsk => "bpsk",
            Self::Qpsk => "qpsk",
            Self::Qam16 => "qam16",
            Self::Qam64 => "qam64",
            Self::Qam256 => "qam256",
        }
    }

    /// Its name in a figure, such as `16-QAM`.
    pub fn title(self) -> String {
        match self {
            Self::Bpsk | Self::Qpsk => self.name().to_uppercase(),
            Self::Qam16 | Self::Qam64 | Self::Qam256 => {
                format!("{}-QAM", 1 << self.bits_per_symbol())
            }
        }
    }

    /// The number of bits that one symbol carries.
    #[inline]
    pub fn bits_per_symbol(self) -> usize {
        match self {
            Self::Bpsk => 1,
            Self::Qpsk => 2,
            Self::Qam16 => 4,
            Self::Qam64 => 6,
            Self::Qam256 => 8,
        }
    }

    /// The number of real samples in one symbol: 1 for BPSK, and otherwise 2, with the in-phase sample first.
    #[inline]
    pub fn samples_per_symbol(self) -> usize {
        self.bits_per_symbol().min(2)
    }

    #[inline]
    pub(crate) fn is_complex(self) -> bool {
        self.samples_per_symbol() == 2
    }

    /// The number of bits that share a real sample. Given a frame's bits, its LLRs are independent only if this is 1.
    #[inline]
    pub fn bits_per_sample(self) -> usize {
        self.bits_per_symbol().div_ceil(2)
    }

    /// Es/N0 minus Eb/N0, in dB, at a `rate` of payload bits over sent bits. Padding is not counted.
    ///
    /// ```
    /// assert!((modem::Modulation::Qam16.esn0_offset_db(0.5) - 3.0103).abs() < 1e-4);
    /// ```
    pub fn esn0_offset_db(self, rate: f64) -> f64 {
        10.0 * libm::log10(rate * self.bits_per_symbol() as f64)
    }
}

impl fmt::Display for Modulation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// How a sample becomes the LLRs of its bits. For BPSK and QPSK, the two are the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Demapper {
    /// Sums the likelihoods of all symbols with a 0, and of all with a 1.
    #[default]
    Exact,
    /// Takes only the nearest symbol with a 0, and the nearest with a 1.
    MaxLog,
}

impl Demapper {
    /// Every demapper.
    pub const ALL: &[Self] = &[Self::Exact, Self::MaxLog];
}

impl fmt::Display for Demapper {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Exact => "exact",
            Self::MaxLog => "max-log",
        })
    }
}
