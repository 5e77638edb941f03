//! Ordered-statistics decoding on the channel's own LLRs, as a stage.

use polar_code::{BitVec, CheckedCode, Decoded, PolarCode, Status, transform};
use polar_scl::Metrics;

use crate::settings::{Error, Settings};

/// OSD tries every pattern of a few flips on the joint generator of the polar code and its checks. Unlike a list, it
/// uses a long CRC to correct errors.
#[derive(Clone, Debug)]
pub(crate) struct ChannelOsd {
    code: PolarCode,
    osd: osd::Decoder,
    word: BitVec,
}

impl ChannelOsd {
    pub(crate) fn new(
        code: &CheckedCode,
        order: usize,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let (generator, offset) = code.generator()?;
        let mut osd_settings = osd::Settings::with_order(order);
        osd_settings.max_vector_bits = settings.backend.vector_bits();
        let osd = osd::Decoder::new(&generator, &offset, &osd_settings)?;
        Ok(Self { code: code.polar().clone(), osd, word: offset })
    }

    /// Decodes a frame for each element of `out`. The words that it did not try count as a list's dropped paths do.
    pub(crate) fn decode(&mut self, llrs: &[f32], out: &mut [Decoded], metrics: &mut [Metrics]) {
        for ((llrs, out), metrics) in llrs.chunks_exact(self.code.length()).zip(out).zip(metrics) {
            let best = self.osd.decode(llrs).expect("SC has checked the LLRs");
            self.word.clone_from(&best.codeword);
            metrics.word = best.distance;
            metrics.least_dropped = self.osd.least_untried_distance();
            transform(&mut self.word).expect("a codeword's length is a power of two");
            self.code.extract_into(&self.word, &mut out.bits).expect("a codeword has N bits");
            out.status = if self.osd.is_ambiguous() { Status::Failed } else { Status::Repaired };
            out.iterations = 0;
        }
    }
}
