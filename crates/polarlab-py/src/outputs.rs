//! The flat arrays that take the results of a call.

use polar_codec::{DecodedPayload, Outputs, Status};

/// A status reaches Python as its index in this list.
pub(crate) const STATUSES: [Status; 3] = [Status::Ok, Status::Repaired, Status::Failed];

pub(crate) struct FlatOutputs<'a> {
    pub payload_len: usize,
    pub payloads: &'a mut [u8],
    pub statuses: &'a mut [u8],
    pub iterations: &'a mut [u32],
    /// Empty unless the code is a blind DCI.
    pub rntis: &'a mut [i32],
}

impl Outputs for FlatOutputs<'_> {
    fn frames(&self) -> usize {
        self.statuses.len()
    }

    fn take_first(&mut self, frames: usize) -> Self {
        Self {
            payload_len: self.payload_len,
            payloads: self.payloads.split_off_mut(..frames * self.payload_len).unwrap_or_default(),
            statuses: self.statuses.split_off_mut(..frames).unwrap_or_default(),
            iterations: self.iterations.split_off_mut(..frames).unwrap_or_default(),
            rntis: self.rntis.split_off_mut(..frames).unwrap_or_default(),
        }
    }

    #[inline]
    fn store(&mut self, index: usize, frame: &DecodedPayload) {
        frame.write_payload(&mut self.payloads[index * self.payload_len..][..self.payload_len]);
        self.statuses[index] = frame.status as u8;
        self.iterations[index] = frame.iterations;
        if let Some(rnti) = self.rntis.get_mut(index) {
            *rnti = frame.rnti.map_or(-1, i32::from);
        }
    }
}
