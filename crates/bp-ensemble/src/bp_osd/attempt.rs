//! One short BP attempt, with the fast schedule's early termination and a soft output for OSD.

use bp_kernel::{Kernel, Rules};
use polar_code::{CheckedCode, Decoded, FrameError, StagePermutation, Status};

use crate::Error;

/// The first iteration that tests for early termination. Few frames converge sooner, and the test takes time.
const MIN_ITERATIONS: u16 = 3;

/// Unlike `cabp::Decoder`, this reads out either the decoded bits or the posteriors, never both. Most attempts are so
/// short that reading out takes much of their time.
#[derive(Clone, Debug)]
pub(super) struct Attempt {
    kernel: Kernel,
    rules: Rules,
}

impl Attempt {
    pub fn new(code: &CheckedCode, settings: &cabp::Settings) -> Result<Self, Error> {
        let kernel = Kernel::new(code, &settings.kernel()).map_err(cabp::Error::from)?;
        // `Settings::check` keeps `max_iterations` far below 2^16.
        let mut rules = Rules::new(settings.max_iterations as u16);
        rules.min_iterations = MIN_ITERATIONS;
        Ok(Self { kernel, rules })
    }

    /// Runs BP on `graph`, adds the iterations to `decoded`, and returns whether the checks passed. If so, `decoded`
    /// gets the bits. If not, `posteriors` gets the coded bits' posterior LLRs, summed over the iterations that were
    /// tested.
    pub fn run(
        &mut self,
        llrs: &[f32],
        graph: &StagePermutation,
        decoded: &mut Decoded,
        posteriors: &mut [f32],
    ) -> Result<bool, FrameError> {
        let (frame, untested) = (self.kernel.load(llrs, graph)?, self.rules.untested_iterations());
        frame.iterate(untested);
        decoded.iterations += u32::from(untested);
        for iteration in untested + 1..=self.rules.max_iterations {
            decoded.iterations += 1;
            if frame.iterate_and_test(&self.rules, iteration) {
                frame.word(&mut decoded.bits);
                decoded.status = Status::Ok;
                return Ok(true);
            }
            frame.add_posteriors();
        }
        frame.read_posteriors(posteriors)?;
        Ok(false)
    }
}
