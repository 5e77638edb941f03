//! The corrections that have changed a decoder's counts, and the warning for a folder that is older than one.

use crate::experiment::Curve;
use crate::{Channel, Experiment};

/// The format version of a folder's state. A release that corrects any counts raises it, and adds to [`CORRECTIONS`].
pub(super) const FORMAT_VERSION: u32 = 3;

struct Correction {
    /// The first format version that has it.
    version: u32,
    affects: fn(&Subject) -> bool,
    /// What was wrong before.
    fault: &'static str,
}

const CORRECTIONS: &[Correction] = &[
    Correction {
        version: 2,
        affects: |curve| {
            curve.is_on(&[Channel::Bsc, Channel::Bec]) || curve.has("precision", "i16")
        },
        fault: "a word with an undecided bit could pass",
    },
    Correction {
        version: 3,
        affects: |curve| curve.is_kind(&["near-ml"]),
        fault: "the search could end before it had found the most likely codeword",
    },
    Correction {
        version: 3,
        affects: |curve| curve.is_kind(&["bp-osd"]),
        fault: "a few very large LLRs could distort the measure of a frame's LLRs",
    },
    Correction {
        version: 3,
        // SCAN's messages can cancel on any channel.
        affects: |curve| {
            curve.is_kind(&["scan"])
                || curve.is_kind(&["sc-flip"]) && curve.is_on(&[Channel::Bsc, Channel::Bec])
        },
        fault: "a tie between LLRs was treated as an erasure",
    },
    Correction {
        version: 3,
        affects: |curve| curve.has("precision", "i8"),
        fault: "a few very small LLRs could distort the scaling to 8 bits",
    },
    Correction {
        version: 3,
        affects: |curve| {
            curve.is_kind(&["bp", "cabp", "cp-cabp", "rp-cabp", "rl-cabp", "bp-osd"])
                && curve.has("check_nodes", "exact")
        },
        fault: "the messages of exact check nodes could underflow",
    },
    Correction {
        version: 3,
        affects: |curve| curve.repeats_bits() && curve.is_on(&[Channel::Bec]),
        fault: "repetition made a known bit uncertain, so a wrong word could pass",
    },
];

/// A curve, as a correction sees it. The experiment also has the method and the modulation.
struct Subject<'a> {
    experiment: &'a Experiment,
    curve: &'a Curve,
}

impl Subject<'_> {
    fn is_kind(&self, kinds: &[&str]) -> bool {
        kinds.contains(&self.curve.spec.info().kind.as_str())
    }

    fn has(&self, key: &str, value: &str) -> bool {
        self.curve.spec.info().keys.get(key).is_some_and(|saved| saved == value)
    }

    fn is_on(&self, channels: &[Channel]) -> bool {
        channels.contains(&self.experiment.channel)
    }

    fn repeats_bits(&self) -> bool {
        let chain = self.experiment.codes[self.curve.code].code.chain();
        chain.coded_len() / chain.blocks() > chain.code().polar().length()
    }
}

/// Warns once for each correction that some saved counts lack. `versions` has that of each curve's oldest counts.
pub(super) fn warn_of_older_counts(experiment: &Experiment, versions: &[u32]) {
    for Correction { version, affects, fault } in CORRECTIONS {
        let names: Vec<String> = (experiment.curves.iter().zip(versions))
            .filter(|&(curve, oldest)| oldest < version && affects(&Subject { experiment, curve }))
            .map(|(curve, _)| experiment.name_of(curve))
            .collect();
        if !names.is_empty() {
            tracing::warn!(
                "this folder has counts from before a correction to {}, and mixes any new counts with them. \
                 The fault was this: {fault}. To count with the corrected decoder alone, choose another folder \
                 or start over with --force",
                names.join(", ")
            );
        }
    }
}
