//! A Python function as a decoder of a simulation.
//!
//! The simulator hands a decoder each block's N LLRs, and expects its K information bits. The Python function
//! instead takes the E received LLRs of a frame and returns its A payload bits, so this module converts both ways.

use std::sync::{Arc, OnceLock};

use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2};
use polar_code::{BitVec, Decoded, Decoder, FrameError, Status};
use polar_codec::{Code, DecoderSpec};
use polar_nr::Encoded;
use pyo3::prelude::*;

use crate::errors::refusal;
use crate::outputs::STATUSES;

/// The first exception that a function raised. The run raises it again once it has stopped.
pub(crate) type Raised = Arc<OnceLock<PyErr>>;

#[derive(Clone)]
struct Function {
    /// The user's function, wrapped so that it returns validated arrays of payloads and statuses.
    call: Arc<Py<PyAny>>,
    code: Code,
    raised: Raised,
    encoded: Encoded,
}

pub(crate) fn spec(label: String, call: Py<PyAny>, code: &Code, raised: &Raised) -> DecoderSpec {
    let (call, code, raised) = (Arc::new(call), code.clone(), raised.clone());
    let function = Function { call, code, raised, encoded: Encoded::default() };
    DecoderSpec::custom(label, move |_| Ok::<_, FrameError>(function.clone()))
}

impl Function {
    /// Builds received frames that give `llrs` when their rate matching is undone. The first copy of a repeated bit
    /// gets the full LLR, and the other copies get zero.
    fn received(&self, llrs: &[f32]) -> Vec<f32> {
        let chain = self.code.chain();
        let mut llrs = llrs.to_vec();
        let frames = llrs.chunks_exact_mut(chain.blocks() * chain.code().polar().length());
        let received = frames.flat_map(|frame| {
            let sources = (0..chain.coded_len()).map(|sent| chain.source_of(sent));
            sources.map(|source| source.map_or(0.0, |place| std::mem::take(&mut frame[place])))
        });
        received.collect()
    }

    fn call(&mut self, py: Python<'_>, received: Vec<f32>, out: &mut [Decoded]) -> PyResult<()> {
        let chain = self.code.chain();
        let shape = [out.len() / chain.blocks(), chain.coded_len()];
        let answer = self.call.call1(py, (PyArray1::from_vec(py, received).reshape(shape)?,))?;
        let (payloads, statuses): (PyReadonlyArray2<u8>, PyReadonlyArray1<u8>) =
            answer.extract(py)?;
        let answers = payloads.as_slice()?.chunks(chain.payload_len()).zip(statuses.as_slice()?);
        for ((payload, &status), blocks) in answers.zip(out.chunks_mut(chain.blocks())) {
            let payload: BitVec = payload.iter().map(|&bit| bit == 1).collect();
            chain.encode_into(&payload, &mut self.encoded).map_err(refusal)?;
            for (decoded, block) in blocks.iter_mut().zip(self.encoded.blocks()) {
                decoded.bits.clone_from(&block.bits);
                decoded.status =
                    STATUSES.get(usize::from(status)).copied().unwrap_or(Status::Failed);
            }
        }
        Ok(())
    }
}

impl Decoder for Function {
    fn decode_batch(&mut self, llrs: &[f32], out: &mut [Decoded]) -> Result<(), FrameError> {
        if !out.len().is_multiple_of(self.code.chain().blocks()) {
            return Err(FrameError::Other("a Python function takes both blocks of a frame".into()));
        }
        if out.is_empty() {
            return Ok(());
        }
        let received = self.received(llrs);
        Python::attach(|py| {
            self.call(py, received, out).map_err(|error| {
                let message = error.to_string();
                _ = self.raised.set(error);
                FrameError::Other(message)
            })
        })
    }
}
