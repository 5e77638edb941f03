//! What a kind's settings must be able to do.

use cabp::Backend;
use polar_code::{CheckedCode, Decoder};
use polar_nr::RateMatching;

use super::EnsembleSettings;
use crate::keys::Table;
use crate::{Code, InputError};

/// A decoder, or the reason why there is none.
pub(crate) type Built = Result<Box<dyn Decoder>, String>;

/// A decoder's settings, from which each thread builds its own. Only `build` is required.
pub(crate) trait Settings: Send + Sync + 'static {
    /// Builds the decoder. For a kind that retries, this is only the first attempt.
    fn build(&self, code: &CheckedCode, backend: Backend) -> Built;

    /// Refuses settings that do not suit `code`. A sweep may ask a thousand times, so override this if building is slow.
    fn check(&self, code: &Code) -> Result<(), String> {
        self.build(code.chain().code(), Backend::best()).map(drop)
    }

    /// Runs after the check. It replaces the defaults that depend on the code by their values, so that a saved run
    /// records them, and it warns of keys that are probably not meant.
    fn resolve(&mut self, _code: &Code, _table: &Table) -> Result<(), InputError> {
        Ok(())
    }

    /// Whether the decoder ends its search as soon as a codeword passes the CRC.
    fn stops_early(&self) -> bool {
        false
    }

    /// Whether its results are the same when all LLRs are multiplied by one factor.
    fn takes_any_scale(&self) -> bool {
        true
    }

    /// Whether it can compute a dynamic frozen bit from the other bits. If not, it only tests that bit afterwards.
    fn computes_dynamic_frozen_bits(&self) -> bool {
        true
    }

    /// Whether puncturing may erase a dynamic frozen bit of `code` that the decoder cannot compute.
    fn may_miss_dynamic_frozen_bits(&self, code: &Code) -> bool {
        !self.computes_dynamic_frozen_bits()
            && relies_on_dynamic_frozen_bits(code)
            && code.chain().rate_matching() == Some(RateMatching::Puncturing)
    }

    /// The specs of the decoders that this one contains. A test holds that it is never clearly worse than they are.
    #[cfg(test)]
    fn simpler_decoders(&self) -> Vec<String> {
        Vec::new()
    }

    /// The BP settings of the attempt on the original graph, for the kinds that can share it.
    fn first_attempt(&self) -> Option<&cabp::Settings> {
        None
    }

    /// The settings of its retries, if it makes any.
    fn retries(&self) -> Option<&EnsembleSettings> {
        None
    }

    /// Roughly how many LLRs the decoder holds for each bit of the code.
    fn llrs_per_bit(&self) -> usize {
        64
    }
}

/// Whether `code` has dynamic frozen bits. The three parity-check bits of a short UCI do not count, since they are few
/// and never punctured.
pub(super) fn relies_on_dynamic_frozen_bits(code: &Code) -> bool {
    let chain = code.chain();
    chain.code().dynamic_frozen_bits() > chain.parity_check_positions().len()
}

pub(crate) fn boxed<D: Decoder + 'static>(built: Result<D, impl ToString>) -> Built {
    match built {
        Ok(decoder) => Ok(Box::new(decoder)),
        Err(cause) => Err(cause.to_string()),
    }
}
