//! Error rates too low to count, for any decoder.
//!
//! A run counts failing frames where the noise is strong enough to make them common. It then weakens the noise in
//! small steps. At each it weighs the frames by how much likelier their noise has become, and changes each one a
//! little, keeping the change only if the frame still fails. The product of the mean weights is the ratio of the two
//! error rates. The receiver stays that of the wanted point throughout, so the set of failing frames never changes,
//! even for a decoder that depends on the scale of its LLRs.
//!
//! Errors to the code's lightest words are rare at first and may dominate in the end, so a run samples those directly,
//! and splits only the rest. Independent runs give the interval.
//!
//! Source: P. Del Moral, A. Doucet and A. Jasra, "Sequential Monte Carlo samplers", 2006.

mod early_stop;
mod estimate;
mod frame;
mod light_words;
mod moves;
mod noise_level;
mod population;
mod run;
mod trial;

pub(crate) use early_stop::EarlyStop;
pub(crate) use estimate::{Estimate, MIN_RUNS};
pub(crate) use light_words::{LightWords, lightest_words};
pub(crate) use run::{Run, perform_run};
pub(crate) use trial::Trial;
