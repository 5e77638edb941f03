//! Ordered-statistics decoding on the joint generator of the polar code and its checks.

use bit_algebra::BitVec;
use osd::Margins;
use polar_code::{CheckedCode, Decoded, PolarCode, Status, transform};

use super::settings::BpOsdPlan;
use crate::Error;

/// The required margin is computed from at least this redundancy, since a margin of a bit or two proves nothing.
const LEAST_REDUNDANCY: f64 = 32.0;

/// Finds the codeword nearest to one frame's LLRs, among those that BP's soft outputs suggest.
#[derive(Clone, Debug)]
pub(super) struct Repair {
    code: PolarCode,
    osd: osd::Decoder,
    margins: Margins,
    margin_share: f64,
    reject_above: Option<f64>,
    /// The nearest codeword so far, and its distance.
    nearest: BitVec,
    distance: f32,
}

impl Repair {
    pub fn new(code: &CheckedCode, plan: &BpOsdPlan) -> Result<Self, Error> {
        let (generator, offset) = code.generator()?;
        Ok(Self {
            code: code.polar().clone(),
            osd: osd::Decoder::new(&generator, &offset, &plan.osd)?,
            margins: Margins::new(&generator),
            margin_share: plan.margin_share,
            reject_above: plan.reject_above,
            nearest: offset,
            distance: 0.0,
        })
    }

    /// Begins a frame.
    pub fn start(&mut self, llrs: &[f32]) {
        self.osd.start(llrs).expect("BP has checked the LLRs");
        self.margins.start(llrs);
    }

    /// Searches around the hard decisions of one attempt. Returns whether the nearest codeword so far is good enough.
    pub fn search(&mut self, posteriors: &[f32]) -> bool {
        let margin = self.margin_share * self.margins.redundancy().max(LEAST_REDUNDANCY);
        let good_enough = self.margins.distance_with_margin(margin);
        let best =
            self.osd.search(posteriors, good_enough).expect("BP gives N posteriors, and no NaN");
        self.nearest.clone_from(&best.codeword);
        self.distance = best.distance;
        // Each further search that finds the same codeword, and none nearer, lowers the required margin by half of its
        // first value. Similar graphs can also agree on a wrong codeword, so the margin never falls below zero.
        let margin = margin * (1.0 - (f64::from(best.hits) - 1.0) / 2.0).max(0.0);
        best.distance <= self.margins.distance_with_margin(margin).max(0.0)
    }

    /// Writes the nearest codeword to `decoded`. The frame fails if it is too far, or if erasures leave others
    /// possible.
    pub fn finish(&mut self, decoded: &mut Decoded) {
        transform(&mut self.nearest).expect("a codeword's length is a power of two");
        self.code.extract_into(&self.nearest, &mut decoded.bits).expect("a codeword has N bits");
        let is_beyond = |threshold| self.distance > self.margins.rejection_distance(threshold);
        let fails = self.reject_above.is_some_and(is_beyond) || self.osd.is_ambiguous();
        decoded.status = if fails { Status::Failed } else { Status::Repaired };
    }
}
