//! What a user chooses, and the limits on it.

use fearless_simd::Level;
use polar_code::CheckNodes;

/// The greatest list size.
pub const MAX_LIST: usize = 4096;

/// The greatest product of list size and code length. It keeps a decoder within 300 MiB.
pub const MAX_LIST_TIMES_LENGTH: usize = 1 << 24;

/// How to decode. The default is a fixed list of 8.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The number of paths kept, from 1 to [`MAX_LIST`]. A list of 1 is SC.
    pub list: usize,
    /// Whether to try lists of 1, 2, 4 and so on up to `list`, until a path passes the checks.
    ///
    /// If all of a code's checks define dynamic frozen bits, no path can fail, so the decoder uses the full list at
    /// once.
    pub adaptive: bool,
    /// The rule at check nodes, which also chooses the path metric. Min-sum by default.
    pub check_nodes: CheckNodes,
    /// The widest vectors to use if the processor has them, in bits. It never changes a result.
    ///
    /// There is no limit by default. A limit of 256 rules out AVX-512. A lower limit leaves the baseline of the build:
    /// SSE2 on x86-64, and NEON on ARM64.
    pub max_vector_bits: u32,
}

/// Why a decoder could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The list is empty or too long.
    #[error("a list holds 1 to {MAX_LIST} paths, not {0}")]
    List(usize),
    /// The list is too long for a code of this length.
    #[error(
        "a list of {list} needs too much memory at length {length}: use at most {most}",
        most = MAX_LIST_TIMES_LENGTH / length.max(&1)
    )]
    Memory {
        /// The list size asked for.
        list: usize,
        /// The code's length.
        length: usize,
    },
}

impl Default for Settings {
    fn default() -> Self {
        Self::with_list(8)
    }
}

impl Settings {
    /// Successive cancellation: a list of 1.
    pub fn sc() -> Self {
        Self::with_list(1)
    }

    /// A fixed list of this size.
    pub fn with_list(list: usize) -> Self {
        Self { list, adaptive: false, check_nodes: CheckNodes::MinSum, max_vector_bits: u32::MAX }
    }

    /// Refuses settings that suit no code.
    pub fn check(&self) -> Result<(), Error> {
        if (1..=MAX_LIST).contains(&self.list) { Ok(()) } else { Err(Error::List(self.list)) }
    }

    pub(crate) fn check_for(&self, length: usize) -> Result<(), Error> {
        self.check()?;
        if self.list * length > MAX_LIST_TIMES_LENGTH {
            return Err(Error::Memory { list: self.list, length });
        }
        Ok(())
    }

    /// The instruction set that [`max_vector_bits`](Self::max_vector_bits) leaves on this processor.
    pub fn level(&self) -> Level {
        instruction_set::widest_within(self.max_vector_bits)
    }

    /// The list sizes to try in turn.
    pub(crate) fn lists(&self, can_fail: bool) -> Vec<usize> {
        let shorter = (0..).map(|power| 1 << power).take_while(|&list| list < self.list);
        shorter.filter(|_| self.adaptive && can_fail).chain([self.list]).collect()
    }
}
