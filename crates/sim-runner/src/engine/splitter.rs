//! One thread's means to perform runs of splitting for the curves that share a first attempt.

use std::sync::atomic::AtomicBool;

use bp_ensemble::Selector;
use cabp::Backend;
use code_bounds::Word;
use polar_codec::{Retry, decoder_input};

use super::abandoned::Abandoned;
use super::pace::Pace;
use crate::plan::{CurvePointId, Plan};
use crate::splitting::{LightWords, Run, Trial, lightest_words, perform_run};
use crate::{Decoded, Decoder, Error, InputError};

pub(super) struct Splitter {
    backend: Backend,
    first_attempt: Box<dyn Decoder>,
    lightest_words: Vec<Word>,
    llrs: Vec<f32>,
}

impl Splitter {
    pub fn new(plan: &Plan, id: CurvePointId, backend: Backend) -> Result<Self, Error> {
        let (spec, code) = (plan.spec(id), plan.code(id));
        let first_attempt = spec.build(code, backend)?;
        if first_attempt.has_memory() {
            return Err(InputError::new(format!(
                "{} has memory, but splitting needs a frame's result to depend on that frame alone: \
                 freeze the decoder, or use the method count",
                spec.label()
            ))
            .into());
        }
        let lightest_words = lightest_words(code);
        Ok(Self { backend, first_attempt, lightest_words, llrs: Vec::new() })
    }

    /// Performs a run. An ensemble keeps the best graphs of `learner`, or without one those that it starts with.
    pub fn run(
        &mut self,
        plan: &Plan,
        id: CurvePointId,
        number: u64,
        learner: Option<Selector>,
        halt: &AtomicBool,
    ) -> Result<Run, Abandoned> {
        let source = &plan.streams[plan.curve_points[id].stream].source;
        let (chain, link, point) = (source.code().chain(), source.link(), plan.key(id).point);
        let mut further_graphs = match plan.spec(id).ensemble() {
            Some(ensemble) => {
                let selector = learner.map_or_else(|| plan.selector(id, None), Ok)?;
                Some((Retry::new(ensemble, source.code(), self.backend)?, selector.frozen()))
            }
            None => None,
        };
        let mut pace = Pace::new(plan.spec(id));
        let mut decode = |received: &[f32], numbers: &[u64], decoded: &mut [Decoded]| {
            let llrs = decoder_input(chain, received, &mut self.llrs);
            pace.decode(&mut *self.first_attempt, source.code(), llrs, decoded, halt)?;
            if let Some((retry, selector)) = &mut further_graphs {
                let frames =
                    received.chunks(chain.coded_len()).zip(decoded.chunks_mut(chain.blocks()));
                for ((received, blocks), &number) in frames.zip(numbers) {
                    Abandoned::check(halt)?;
                    retry.step(selector, number, received, blocks)?;
                }
            }
            Ok(())
        };
        let light_words = LightWords::new(chain, link, point, &self.lightest_words);
        let trial = Trial::new(chain, link, point, &light_words, &mut decode);
        perform_run(trial, number, source.splitting_generator(number))
    }
}
