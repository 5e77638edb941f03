//! The stage that runs ordered-statistics decoding (OSD) directly on the channel LLRs.

use bp_ensemble::cabp::Backend;
use polar_code::{BitVec, CheckedCode, Decoded, PolarCode, Status, transform};
use polar_scl::Metrics;

use crate::settings::Error;

/// OSD on the generator matrix of the polar code and its checks together. It therefore corrects errors with the CRC,
/// whereas a list decoder uses the CRC only to choose a path.
#[derive(Clone, Debug)]
pub(crate) struct ChannelOsd {
    code: PolarCode,
    osd: osd::Decoder,
    input_bits: BitVec,
}

impl ChannelOsd {
    pub(crate) fn new(code: &CheckedCode, order: usize, backend: Backend) -> Result<Self, Error> {
        let (generator, offset) = code.generator()?;
        let mut osd_settings = osd::Settings::with_order(order);
        osd_settings.max_vector_bits = backend.vector_bits();
        let osd = osd::Decoder::new(&generator, &offset, &osd_settings)?;
        Ok(Self { code: code.polar().clone(), osd, input_bits: offset })
    }

    /// Decodes a frame for each element of `out`. In `metrics`, the untried codewords play the part of dropped paths.
    pub(crate) fn decode(&mut self, llrs: &[f32], out: &mut [Decoded], metrics: &mut [Metrics]) {
        for ((llrs, out), metrics) in llrs.chunks_exact(self.code.length()).zip(out).zip(metrics) {
            let best = self.osd.decode(llrs).expect("SC has checked the LLRs");
            self.input_bits.clone_from(&best.codeword);
            metrics.word = best.distance;
            metrics.least_dropped = self.osd.least_untried_distance();
            transform(&mut self.input_bits).expect("a codeword's length is a power of two");
            self.code.extract_into(&self.input_bits, &mut out.bits).expect("a codeword has N bits");
            out.status = if self.osd.is_ambiguous() { Status::Failed } else { Status::Repaired };
            out.iterations = 0;
        }
    }
}
