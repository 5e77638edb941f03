//! A code's low-weight codewords, as they are sent.

use code_bounds::{Search, Spectrum};

use super::Code;
use crate::InputError;

impl Code {
    /// Counts the low-weight codewords of one block, taking its checks and its rate matching into account.
    ///
    /// Refuses a code that is designed at each point, and what [`code_bounds::spectrum`] refuses.
    ///
    /// ```
    /// let code = polar_codec::Code::parse("length=128,payload=64,crc=crc6")?;
    /// let lowest = code.spectrum(&code_bounds::Search::up_to(8))?.terms()[0];
    /// assert_eq!((lowest.weight, lowest.count), (8, 19));
    /// # Ok::<(), polar_codec::InputError>(())
    /// ```
    pub fn spectrum(&self, search: &Search) -> Result<Spectrum, InputError> {
        if let Some(design) = &self.design {
            return Err(design.needs_a_point());
        }
        let mut search = search.clone();
        search.copies = self.copies();
        code_bounds::spectrum(self.chain().code(), &search).map_err(InputError::new)
    }

    /// With rate matching, how often each of a block's N coded bits is sent.
    pub fn copies(&self) -> Option<Vec<usize>> {
        let chain = self.chain();
        chain.rate_matching()?;
        let length = chain.code().polar().length();
        let mut sums = vec![0.0; chain.blocks() * length];
        chain.recover_llrs(&vec![1.0; chain.coded_len()], &mut sums).expect("both hold one frame");
        // A shortened bit is known without being sent.
        let copies = |&sum: &f32| if sum.is_finite() { sum as usize } else { 0 };
        Some(sums[..length].iter().map(copies).collect())
    }
}
