//! A decoder that Python threads may share.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, TryLockError};

use numpy::prelude::*;
use numpy::{Element, PyArray1, PyArrayDyn, PyReadonlyArrayDyn};
use polar_code::{FrameError, StagePermutation};
use polar_codec::{DecoderOptions, DecoderSpec, FrameDecoder, SavedLearner};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::batch::{Batch, Llrs};
use crate::code::Code;
use crate::errors::{exception, refusal};
use crate::keys::{Pairs, read_backend, read_spec};
use crate::signals::{Signals, until_interrupted};
use crate::turns::Turns;
use crate::workers::{self, FULL_LANES, SharedDecoder, Worker};

/// The number of the next frame, and what a learner has learned, as JSON.
type Memory = (u64, Option<String>);

/// The payloads and the posterior LLRs. Then, flat, each frame's status, iterations and RNTI.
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
    options: DecoderOptions,
    /// The rest is used only during a turn.
    turns: Turns,
    /// The first worker's decoder, which holds what a learner has learned.
    whole: SharedDecoder,
    next_frame: AtomicU64,
    /// Locked for the whole of a call of `decode`.
    state: Mutex<State>,
}

struct State {
    /// The first is the whole decoder. The others are built when threads need them: for a learner, they only make first attempts.
    workers: Vec<Worker>,
    /// It is measured in the first call that is long enough to need it.
    longest_share: Option<usize>,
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
        match (spec.ensemble(), learned) {
            (Some(ensemble), Some(json)) => {
                let saved: SavedLearner = serde_json::from_str(&json).map_err(refusal)?;
                let state = saved.into_state().map_err(refusal)?;
                let selector = ensemble.selector(code, (seed, 0), Some(&state));
                options.selector = Some(selector.map_err(exception)?);
            }
            (Some(ensemble), None) if ensemble.warm_up().is_some() => {
                let warm_up = || sim_runner::warm_up(code, &spec, seed, &run_options);
                options = until_interrupted(py, &run_options.stop, warm_up)?.map_err(exception)?;
            }
            _ => {}
        }
        let first = Worker::new(FrameDecoder::new(code, &spec, &options).map_err(exception)?);
        Ok(Self {
            code: code.clone(),
            spec,
            options,
            turns: Turns::default(),
            whole: first.decoder.clone(),
            next_frame: next_frame.into(),
            state: Mutex::new(State { workers: vec![first], longest_share: None }),
        })
    }

    /// Its label, its kind, and the value that each key came to.
    fn info(&self) -> (&str, &str, BTreeMap<String, String>) {
        let info = self.spec.info();
        (&info.label, &info.kind, info.keys.clone())
    }

    fn memory(&self, py: Python<'_>) -> PyResult<Memory> {
        let _turn = self.turns.take(py)?;
        py.detach(|| {
            let learner = self.whole.lock().selector().and_then(SavedLearner::of);
            let json = learner.as_ref().map(serde_json::to_string).transpose();
            Ok((
                self.next_frame.load(Ordering::Relaxed),
                json.map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?,
            ))
        })
    }

    fn save(&self, py: Python<'_>) -> PyResult<()> {
        let _turn = self.turns.take(py)?;
        py.detach(|| self.whole.lock().save()).map_err(exception)
    }

    /// Gives `None`, and decodes nothing, unless `llrs` are whole frames that can be read in place.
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
            (Llrs::Single(single.as_slice()?), single.shape())
        } else if let Some(array) = plain_frames(llrs, chain.coded_len()) {
            double = array;
            (Llrs::Double(double.as_slice()?), double.shape())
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
        let batch = Batch {
            llrs,
            start: 0,
            payloads: bits.as_slice_mut()?,
            statuses: &mut statuses,
            iterations: &mut iterations,
            rntis: rntis.as_deref_mut().unwrap_or_default(),
            posteriors: soft.as_mut().map_or(Ok(&mut [][..]), |array| array.as_slice_mut())?,
        };
        let turn = self.turns.take(py)?;
        py.detach(|| self.decode_batch(batch, graph, threads))?;
        drop(turn);
        let rntis = rntis.map(|rntis| PyArray1::from_vec(py, rntis));
        let (statuses, iterations) =
            (PyArray1::from_vec(py, statuses), PyArray1::from_vec(py, iterations));
        Ok(Some(Outcomes(payloads, posteriors, statuses, iterations, rntis)))
    }
}

/// `values`, if they are an aligned array of `T` in C order with `width` on the last axis, and of no subclass.
fn plain_frames<'py, T: Element>(
    values: &Bound<'py, PyAny>,
    width: usize,
) -> Option<PyReadonlyArrayDyn<'py, T>> {
    let array = values.cast_exact::<PyArrayDyn<T>>().ok()?;
    let is_plain = array.is_c_contiguous() && array.is_aligned();
    (is_plain && array.shape().last() == Some(&width)).then(|| array.try_readonly().ok())?
}

impl Decoder {
    /// During a turn, only an interrupted call of the same thread can hold the lock.
    fn lock(&self) -> PyResult<MutexGuard<'_, State>> {
        match self.state.try_lock() {
            Ok(state) => Ok(state),
            Err(TryLockError::Poisoned(state)) => Ok(state.into_inner()),
            Err(TryLockError::WouldBlock) => Err(PyRuntimeError::new_err(
                "a signal handler cannot decode with the decoder that it has interrupted: use another",
            )),
        }
    }

    /// A learner must not learn from the noise, so it is judged by a first attempt for each of its graphs.
    fn measure_longest_share(&self) -> PyResult<usize> {
        let mut whole = self.whole.lock();
        match whole.selector().filter(|selector| selector.learns()).map(|own| own.graphs()) {
            None => workers::longest_share(&mut whole, 1),
            Some(graphs) => {
                let first =
                    FrameDecoder::first_attempts(&self.code, &self.spec, self.options.backend);
                workers::longest_share(&mut first.map_err(exception)?, graphs)
            }
        }
    }

    fn decode_batch(
        &self,
        mut batch: Batch<'_>,
        graph: Option<StagePermutation>,
        threads: usize,
    ) -> PyResult<()> {
        let (llrs, frames) = (batch.llrs, batch.frames());
        let refuse_nan = || match llrs.first_nan() {
            Some(index) => {
                let coded_len = self.code.chain().coded_len();
                let cause = FrameError::NotANumber(index % coded_len);
                Err(refusal(format!("frame {}: {cause}", index / coded_len)))
            }
            None => Ok(()),
        };
        let learns = self.spec.ensemble().is_some_and(|ensemble| ensemble.learns());
        // Decoders look for NaN themselves, but a learner must not learn from a call that is refused.
        if learns {
            refuse_nan()?;
        }
        let threads = threads.min(frames).max(1);
        let retries_apart = learns && threads > 1;
        let used = usize::from(retries_apart)..usize::from(retries_apart) + threads;

        let State { workers, longest_share } = &mut *self.lock()?;
        while workers.len() < used.end {
            let decoder = match learns {
                true => FrameDecoder::first_attempts(&self.code, &self.spec, self.options.backend),
                false => FrameDecoder::new(&self.code, &self.spec, &self.options),
            };
            workers.push(Worker::new(decoder.map_err(exception)?));
        }
        for worker in &mut workers[..used.end] {
            worker.decoder.lock().set_graph(graph).map_err(exception)?;
        }
        if longest_share.is_none() && frames > FULL_LANES {
            *longest_share = Some(self.measure_longest_share()?);
        }
        let (longest, next_frame) =
            (longest_share.unwrap_or(FULL_LANES), self.next_frame.load(Ordering::Relaxed));
        workers::decode(&mut workers[used], batch.reborrow(), next_frame, longest)
            .or_else(|error| refuse_nan().and(Err(error)))?;
        if retries_apart {
            let mut signals = Signals::watch();
            while let Some(frame) = batch.take(1) {
                if frame.starts_with_failure() {
                    workers[0].decode(frame, next_frame)?;
                    signals.check()?;
                }
            }
        }
        self.next_frame.store(next_frame + frames as u64, Ordering::Relaxed);
        Ok(())
    }
}
