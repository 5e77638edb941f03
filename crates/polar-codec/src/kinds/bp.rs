//! `bp`, and what it shares with the other kinds of belief propagation.

use cabp::{Backend, KernelError, Precision, Schedule};
use polar_code::{CheckNodes, CheckedCode};

use super::key::{Choice, Key};
use super::kind::Kind;
use super::settings::{Built, Settings, boxed, relies_on_dynamic_frozen_bits};
use crate::keys::Table;
use crate::{Code, InputError};

pub(super) fn kind() -> Kind {
    let mut defaults = cabp::Settings::default();
    defaults.check_graph = false;
    Kind::new("bp", "Belief propagation, which stops when the CRC passes", defaults, keys())
}

pub(super) fn keys() -> Vec<Key<cabp::Settings>> {
    type BpKey = Key<cabp::Settings>;
    let max_iterations =
        BpKey::field("max_iterations", "Iterations of one attempt", |bp| &mut bp.max_iterations);
    let check_nodes =
        BpKey::field("check_nodes", "min-sum, or exact for sum-product", |bp| &mut bp.check_nodes);
    let scale = BpKey::field("scale", "The factor on min-sum messages", |bp| &mut bp.scale);
    vec![
        // The default minimum shrinks to fit. An explicit one is applied later.
        max_iterations.then(|bp, _| {
            bp.min_iterations = bp.min_iterations.min(bp.max_iterations);
            Ok(())
        }),
        BpKey::field("min_iterations", "Iterations before early termination", |bp| {
            &mut bp.min_iterations
        }),
        check_nodes.then(|bp, _| {
            if bp.check_nodes == CheckNodes::Exact {
                bp.scale = 1.0;
            }
            Ok(())
        }),
        // Only here can an explicit scale be told from the default, which exact check nodes ignore.
        scale.then(|bp, written| {
            if bp.check_nodes == CheckNodes::Exact && bp.scale != 1.0 {
                return Err(written.entry.error(KernelError::ExactScale(bp.scale)));
            }
            Ok(())
        }),
        BpKey::field("precision", "The type of messages: f32, i16 or i8", |bp| &mut bp.precision),
        BpKey::field("schedule", "When to stop: paper or fast", |bp| &mut bp.schedule),
    ]
}

impl Choice for Precision {
    const CHOICES: &[Self] = Self::ALL;
}

impl Choice for Schedule {
    const CHOICES: &[Self] = Self::ALL;
}

impl Settings for cabp::Settings {
    fn build(&self, code: &CheckedCode, backend: Backend) -> Built {
        let mut settings = *self;
        settings.backend = backend;
        boxed(cabp::Decoder::new(code, &settings))
    }

    fn resolve(&mut self, code: &Code, table: &Table) -> Result<(), InputError> {
        let (max, needed) = (self.max_iterations, self.iterations_for_check_graph());
        let has_checks = self.check_graph && !code.chain().code().checks().is_empty();
        let entry = table.get("min_iterations").or(table.get("max_iterations"));
        if let Some(entry) = entry.filter(|_| has_checks && max < needed) {
            let fix = match self.schedule {
                Schedule::Paper if max >= 4 => {
                    format!("set min_iterations={}, or schedule=fast", max / 2)
                }
                _ => format!("raise max_iterations to {needed} or more"),
            };
            entry.warn(format!(
                "the CRC graph never counts within {max} iterations, so this is plain BP: {fix}"
            ));
        }
        if let Some(entry) = table.get("kind").filter(|_| relies_on_dynamic_frozen_bits(code)) {
            entry.warn("BP makes little use of dynamic frozen bits, as of a PAC code: ca-scl or near-ml makes far fewer errors");
        }
        Ok(())
    }

    fn first_attempt(&self) -> Option<&cabp::Settings> {
        Some(self)
    }

    fn stops_early(&self) -> bool {
        true
    }

    fn computes_dynamic_frozen_bits(&self) -> bool {
        self.check_graph && self.max_iterations >= self.iterations_for_check_graph()
    }

    fn takes_any_scale(&self) -> bool {
        self.check_nodes == CheckNodes::MinSum && self.precision != Precision::I16
    }
}
