//! Table I: the time that choosing graphs takes, compared with the time of a first attempt. The paper proposes to do
//! both in parallel.

use std::time::Instant;

use bp_ensemble::{Policy, Scheme, Settings};
use polar_code::Status;
use sim_runner::{Backend, Channel, Experiment, FrameSource, Frames};

use super::published::OPERATIONS;
use super::report::{Report, listed};
use crate::selection::{median, microseconds_since, time_selection};
use crate::{Result, machine};

/// The schemes, in the order of Table I's columns.
const SCHEMES: [(&str, Scheme, Policy); 5] = [
    ("Cyclic", Scheme::Cyclic, Policy::EpsilonGreedy),
    ("Random", Scheme::Random, Policy::EpsilonGreedy),
    ("ε-greedy", Scheme::Learned, Policy::EpsilonGreedy),
    ("UCB", Scheme::Learned, Policy::Ucb),
    ("Thompson", Scheme::Learned, Policy::Thompson),
];
const EBN0_DB: f64 = 4.0;
const FAILED_ATTEMPTS: usize = 200;
const MAX_BLOCKS: u64 = 1000;

/// Median times in microseconds, on the best back end.
pub(super) struct SelectionTimes {
    selections: Vec<f64>,
    passing_attempt: f64,
    failing_attempt: f64,
}

impl SelectionTimes {
    pub fn measure(experiment: &Experiment) -> Result<Self> {
        let code = experiment.code().chain().code();
        let selections = SCHEMES.iter().map(|&(_, scheme, policy)| {
            let mut settings = Settings::new(scheme);
            settings.policy = policy;
            time_selection(code.polar(), &settings)
        });
        let selections = selections.collect::<Result<_>>()?;

        let mut decoder = cabp::Decoder::new(code, &cabp::Settings::default())?;
        let source = FrameSource::new(experiment.code(), Channel::Awgn, EBN0_DB, 1)?;
        let (mut frames, mut passing, mut failing) = (Frames::default(), Vec::new(), Vec::new());
        for block in 0..MAX_BLOCKS {
            source.fill(block, &mut frames);
            for llrs in frames.llrs().chunks(code.polar().length()) {
                let started = Instant::now();
                let failed = decoder.decode(llrs)?.status == Status::Failed;
                let times = if failed { &mut failing } else { &mut passing };
                times.push(microseconds_since(started));
            }
            if failing.len() >= FAILED_ATTEMPTS {
                break;
            }
        }
        let (passing_attempt, failing_attempt) = (median(passing)?, median(failing)?);
        Ok(Self { selections, passing_attempt, failing_attempt })
    }

    pub fn write(&self, report: &mut Report) {
        let Self { selections, passing_attempt, failing_attempt } = self;
        let (backend, names) = (Backend::best(), SCHEMES.map(|(name, ..)| name));
        let measured = |name: &str, cell: &dyn Fn(f64) -> String| -> Vec<String> {
            std::iter::once(name.to_owned()).chain(selections.iter().map(|&t| cell(t))).collect()
        };
        let within = |limit: f64| move |time| if time <= limit { "yes" } else { "no" }.to_owned();
        let counted = OPERATIONS.iter().map(|(operation, counts)| {
            std::iter::once(operation).chain(counts).map(ToString::to_string).collect()
        });
        let rows = counted.chain([
            measured("Our selection and update (µs)", &|time| format!("{time:.3}")),
            measured("Within a first attempt that fails", &within(*failing_attempt)),
            measured("Within one that passes", &within(*passing_attempt)),
        ]);
        report.body.heading(2, "Table I: the cost of choosing graphs");
        report.body.paragraph(format!(
            "The operation counts are the paper's, for k actions and M graphs; our policies may do fewer. The times are ours, for k = 500 and \
             M = 7: medians on one thread of {} with the {backend} back end. A first CABP attempt on one frame at \
             {EBN0_DB} dB takes {passing_attempt:.1} µs when it passes and {failing_attempt:.1} µs when it fails.",
            machine::processor()
        ));
        report.body.table(&[&[""], &names[..]].concat(), rows);
        report.body.paragraph(
            "A selection is needed only once the first attempt has failed. So selecting in advance, on a second core, \
             adds no latency if it takes less time than an attempt that fails.",
        );

        let policies = SCHEMES.iter().zip(selections).filter(|(s, _)| s.1 == Scheme::Learned);
        let (hidden, exposed): (Vec<_>, Vec<_>) =
            policies.partition(|(_, t)| *t <= failing_attempt);
        let [hidden, exposed] = [hidden, exposed].map(|policies| {
            let named = policies.iter().map(|((name, ..), time)| format!("{name} ({time:.2} µs)"));
            listed(&named.collect::<Vec<_>>())
        });
        report.findings.push(format!(
            "Selecting in advance hides behind a failed first attempt ({failing_attempt:.1} µs) for {hidden}. \
             It adds latency for {exposed}."
        ));
    }
}
