//! A decoder that Python threads may share.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, TryLockError};

use numpy::prelude::*;
use numpy::{Element, PyArray1, PyArrayDyn, PyReadonlyArrayDyn};
use polar_code::StagePermutation;
use polar_codec::{Backend, CallOptions, DecoderOptions, DecoderSpec, Llrs, ParallelDecoder};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::code::Code;
use crate::errors::{exception, refusal};
use crate::keys::{Pairs, read_backend, read_spec};
use crate::outputs::FlatOutputs;
use crate::share_size;
use crate::signals::{Signals, until_interrupted};
use crate::turns::Turns;

/// The number of the next frame, and what a learner has learned, as JSON.
type Memory = (u64, Option<String>);

/// The payloads and the posterior LLRs in the batch's shape, followed by flat arrays of statuses, iterations and RNTIs.
#[derive(IntoPyObject)]
struct Outcomes<'py>(
    Bound<'py, PyArrayDyn<u8>>,
    Option<Bound<'py, PyArrayDyn<f32>>>,
    Bound<'py, PyArray1<u8>>,
    Bound<'py, PyArray1<u32>>,
    Option<Bound<'py, PyArray1<i32>>>,
);

#[pyclass(frozen, module = "polarlab._native")]
pub(crate) struct Decoder {
    code: polar_codec::Code,
    spec: DecoderSpec,
    backend: Backend,
    /// A thread uses the fields below only while it has its turn.
    turns: Turns,
    decoder: ParallelDecoder,
    /// The most frames that a thread decodes between two checks for Ctrl-C. It is measured in the first call that is
    /// long enough to need it. Each call holds the lock until it returns.
    max_share: Mutex<Option<usize>>,
}

#[pymethods]
impl Decoder {
    #[new]
    fn new(
        py: Python<'_>,
        code: &Code,
        spec: &str,
        keys: Pairs,
        seed: u64,
        backend: Option<&str>,
        memory: Memory,
    ) -> PyResult<Self> {
        let (code, (next_frame, learned)) = (code.fixed()?, memory);
        let spec = read_spec(spec, &keys, code)?;
        let mut run_options = sim_runner::Options::default();
        run_options.backend = read_backend(backend)?;
        let mut options = DecoderOptions::default();
        (options.seed, options.backend) = (seed, run_options.backend);
        if let Some(json) = learned {
            let saved = serde_json::from_str(&json).map_err(refusal)?;
            options.selector =
                Some(spec.selector(code, (seed, 0), Some(saved)).map_err(exception)?);
        } else if spec.warm_up().is_some() {
            let warm_up = || sim_runner::warm_up(code, &spec, seed, &run_options);
            options = until_interrupted(py, &run_options.stop, warm_up)?.map_err(exception)?;
        }
        let decoder = ParallelDecoder::new(code, &spec, &options).map_err(exception)?;
        decoder.seek(next_frame);
        let (turns, max_share) = Default::default();
        Ok(Self { code: code.clone(), spec, backend: options.backend, turns, decoder, max_share })
    }

    /// The decoder's label, its kind, and the value of each key, defaults included.
    fn info(&self) -> (&str, &str, BTreeMap<String, String>) {
        let info = self.spec.info();
        (&info.label, &info.kind, info.keys.clone())
    }

    fn memory(&self, py: Python<'_>) -> PyResult<Memory> {
        let _turn = self.turns.take(py)?;
        py.detach(|| {
            let json = self.decoder.learner().as_ref().map(serde_json::to_string).transpose();
            let json = json.map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?;
            Ok((self.decoder.next_frame(), json))
        })
    }

    fn save(&self, py: Python<'_>) -> PyResult<()> {
        let _turn = self.turns.take(py)?;
        py.detach(|| self.decoder.save()).map_err(exception)
    }

    /// Returns `None` and decodes nothing unless `llrs` is an array of complete frames that can be read in place.
    fn decode<'py>(
        &self,
        llrs: &Bound<'py, PyAny>,
        threads: usize,
        is_soft: bool,
        graph: Option<Vec<u8>>,
    ) -> PyResult<Option<Outcomes<'py>>> {
        let (py, chain) = (llrs.py(), self.code.chain());
        let (single, double);
        let (llrs, shape) = if let Some(array) = plain_frames(llrs, chain.coded_len()) {
            single = array;
            (Llrs::F32(single.as_slice()?), single.shape())
        } else if let Some(array) = plain_frames(llrs, chain.coded_len()) {
            double = array;
            (Llrs::F64(double.as_slice()?), double.shape())
        } else {
            return Ok(None);
        };
        let graph = graph.as_deref().map(StagePermutation::new).transpose().map_err(refusal)?;
        let batch_shape = &shape[..shape.len() - 1];
        let frames = batch_shape.iter().product();
        let payloads = PyArrayDyn::zeros(py, [batch_shape, &[chain.payload_len()]].concat(), false);
        let posteriors = is_soft.then(|| PyArrayDyn::zeros(py, shape, false));
        let (mut bits, mut soft) =
            (payloads.readwrite(), posteriors.as_ref().map(|array| array.readwrite()));
        let (mut statuses, mut iterations) = (vec![0; frames], vec![0; frames]);
        let mut rntis = chain.blind_rntis().map(|_| vec![0; frames]);
        let outputs = FlatOutputs {
            payload_len: chain.payload_len(),
            payloads: bits.as_slice_mut()?,
            statuses: &mut statuses,
            iterations: &mut iterations,
            rntis: rntis.as_deref_mut().unwrap_or_default(),
        };
        let soft = soft.as_mut().map_or(Ok(&mut [][..]), |array| array.as_slice_mut())?;
        let turn = self.turns.take(py)?;
        py.detach(|| self.decode_into(llrs, outputs, soft, graph, threads))?;
        drop(turn);
        let rntis = rntis.map(|rntis| PyArray1::from_vec(py, rntis));
        let (statuses, iterations) =
            (PyArray1::from_vec(py, statuses), PyArray1::from_vec(py, iterations));
        Ok(Some(Outcomes(payloads, posteriors, statuses, iterations, rntis)))
    }
}

/// Borrows `values` if it is an aligned `ndarray` of `T` in C order, whose last axis has the length `width`. Subclasses
/// of `ndarray` are not accepted.
fn plain_frames<'py, T: Element>(
    values: &Bound<'py, PyAny>,
    width: usize,
) -> Option<PyReadonlyArrayDyn<'py, T>> {
    let array = values.cast_exact::<PyArrayDyn<T>>().ok()?;
    let is_plain = array.is_c_contiguous() && array.is_aligned();
    (is_plain && array.shape().last() == Some(&width)).then(|| array.try_readonly().ok())?
}

impl Decoder {
    /// During this thread's turn, the lock can only be held by one of its own calls that a signal handler interrupted.
    fn lock(&self) -> PyResult<MutexGuard<'_, Option<usize>>> {
        match self.max_share.try_lock() {
            Ok(guard) => Ok(guard),
            Err(TryLockError::Poisoned(guard)) => Ok(guard.into_inner()),
            Err(TryLockError::WouldBlock) => Err(PyRuntimeError::new_err(
                "a signal handler cannot decode with the decoder that it has interrupted: use another",
            )),
        }
    }

    /// Decodes without the GIL, and runs Python's signal handlers at intervals.
    fn decode_into(
        &self,
        llrs: Llrs,
        outputs: FlatOutputs,
        posteriors: &mut [f32],
        graph: Option<StagePermutation>,
        threads: usize,
    ) -> PyResult<()> {
        let mut max_share = self.lock()?;
        if max_share.is_none() && outputs.statuses.len() > share_size::SHORT_CALL {
            let measured = share_size::measure(&self.code, &self.spec, self.backend);
            *max_share = Some(measured.map_err(exception)?);
        }
        let (mut signals, mut raised) = (Signals::watch(), Ok(()));
        let mut is_interrupted = || {
            raised = signals.check();
            raised.is_err()
        };
        let mut call = CallOptions::default();
        (call.threads, call.posteriors, call.graph) = (threads, posteriors, graph);
        call.max_share = *max_share;
        call.is_interrupted = Some(&mut is_interrupted);
        let decoded = self.decoder.decode(llrs, outputs, call);
        raised.and(decoded.map_err(exception))
    }
}
