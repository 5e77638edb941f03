//! A code and its encoder.

use std::collections::BTreeMap;

use numpy::{PyReadonlyArrayDyn, PyReadwriteArrayDyn};
use polar_codec::keys::Table;
use polar_codec::{FrameEncoder, InputError};
use pyo3::prelude::*;

use crate::errors::refusal;
use crate::keys::{Pairs, as_flags};

#[pyclass(frozen, module = "polarlab._native")]
pub(crate) struct Code {
    pub code: polar_codec::Code,
    /// A code that is designed anew at each point can only be simulated. Any other use of it raises this error.
    error_outside_study: Option<InputError>,
}

impl Code {
    /// The code, unless its frozen set depends on the point.
    pub fn fixed(&self) -> PyResult<&polar_codec::Code> {
        self.error_outside_study.as_ref().map_or(Ok(&self.code), |cause| Err(refusal(cause)))
    }
}

#[pymethods]
impl Code {
    #[new]
    fn new(py: Python<'_>, keys: Pairs) -> PyResult<Self> {
        let table = Table::from_flags(&as_flags(&keys));
        let code = py.detach(|| polar_codec::Code::for_study(&table)).map_err(refusal)?;
        let fixed = code.is_designed_at_each_point().then(|| polar_codec::Code::from_table(&table));
        Ok(Self { code, error_outside_study: fixed.and_then(Result::err) })
    }

    /// The payload length A, the code length N and the number of sent bits E.
    fn sizes(&self) -> (usize, usize, usize) {
        let chain = self.code.chain();
        (chain.payload_len(), chain.code().polar().length(), chain.coded_len())
    }

    fn information_set(&self) -> PyResult<Vec<usize>> {
        Ok(self.fixed()?.chain().rate_profile().non_frozen().to_vec())
    }

    /// The keys that saved files record. Equal codes have equal keys.
    fn record(&self) -> BTreeMap<String, String> {
        self.code.keys().clone()
    }

    fn encode(
        &self,
        payloads: PyReadonlyArrayDyn<'_, u8>,
        mut codewords: PyReadwriteArrayDyn<'_, u8>,
    ) -> PyResult<()> {
        let (py, mut encoder) = (payloads.py(), FrameEncoder::new(self.fixed()?));
        let (payloads, codewords) = (payloads.as_slice()?, codewords.as_slice_mut()?);
        py.detach(|| encoder.encode(payloads, codewords)).map_err(refusal)
    }

    fn __str__(&self) -> String {
        self.code.to_string()
    }
}
