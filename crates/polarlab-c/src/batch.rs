//! Decodes a batch of frames from safe slices, and stores the results in the form that C expects.

use polar_codec::{
    Chain, Code, DecodedPayload, DecoderOptions, DecoderSpec, Error, FrameDecoder, Status,
};

/// The decoder found a codeword that passes the checks.
pub const POLARLAB_STATUS_OK: u8 = 0;
/// The codeword was chosen among those that pass the checks, as OSD does, so the checks do not verify it.
pub const POLARLAB_STATUS_REPAIRED: u8 = 1;
/// No codeword passed the checks. The payload is the decoder's last guess.
pub const POLARLAB_STATUS_FAILED: u8 = 2;
/// The RNTI of a failed frame.
pub const POLARLAB_NO_RNTI: i32 = -1;

/// Integer LLRs are converted to floats this many frames at a time, which is enough to fill the lanes of a batch decoder.
const CONVERTED_FRAMES: usize = 32;

/// A decoder for one code.
pub struct Decoder {
    pub(crate) frames: FrameDecoder,
    pub(crate) llr_step: f32,
    converted: Vec<f32>,
}

/// The caller's buffers for the results of a batch.
pub(crate) struct OutputSlices<'a> {
    pub payloads: &'a mut [u8],
    pub statuses: &'a mut [u8],
    pub rntis: Option<&'a mut [i32]>,
}

impl OutputSlices<'_> {
    #[inline]
    fn write(&mut self, index: usize, frame: &DecodedPayload) {
        let len = frame.payload.len();
        frame.write_payload(&mut self.payloads[index * len..][..len]);
        self.statuses[index] = match frame.status {
            Status::Ok => POLARLAB_STATUS_OK,
            Status::Repaired => POLARLAB_STATUS_REPAIRED,
            Status::Failed => POLARLAB_STATUS_FAILED,
            other => unreachable!("the status {other} has no constant"),
        };
        if let Some(rntis) = &mut self.rntis {
            rntis[index] = frame.rnti.map_or(POLARLAB_NO_RNTI, i32::from);
        }
    }
}

impl Decoder {
    pub(crate) fn new(code: &str, decoder: &str) -> Result<Self, Error> {
        let code = Code::parse(code)?;
        let spec = DecoderSpec::parse(decoder, &code)?;
        Ok(Self {
            frames: FrameDecoder::new(&code, &spec, &DecoderOptions::default())?,
            llr_step: 1.0,
            converted: vec![0.0; CONVERTED_FRAMES * code.chain().coded_len()],
        })
    }

    pub(crate) fn chain(&self) -> &Chain {
        self.frames.code().chain()
    }

    pub(crate) fn decode_floats(
        &mut self,
        llrs: &[f32],
        mut results: OutputSlices,
    ) -> Result<(), Error> {
        self.frames.decode_each(llrs, |index, frame| results.write(index, frame))
    }

    pub(crate) fn decode_integers<T: Copy + Into<f32>>(
        &mut self,
        llrs: &[T],
        mut results: OutputSlices,
    ) -> Result<(), Error> {
        let step = self.llr_step;
        for (part, integers) in llrs.chunks(self.converted.len()).enumerate() {
            let floats = &mut self.converted[..integers.len()];
            floats.iter_mut().zip(integers).for_each(|(float, &llr)| *float = step * llr.into());
            let first = part * CONVERTED_FRAMES;
            self.frames.decode_each(floats, |index, frame| results.write(first + index, frame))?;
        }
        Ok(())
    }
}
