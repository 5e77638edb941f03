//! The time of choosing graphs and learning from them, without the decoding attempts.

use std::convert::Infallible;
use std::hint::black_box;
use std::time::Instant;

use bp_ensemble::{Selector, Settings};
use polar_code::PolarCode;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::Result;

const BATCHES: usize = 50;
const STEPS_PER_BATCH: usize = 200;
/// About the share of failed frames that six more graphs rescue at 4 dB.
const REWARD_RATE: f64 = 0.6;

/// The median time of a step, in microseconds.
///
/// Every step tries all its graphs, because Table I counts the worst case. A random draw decides whether the last
/// graph passes.
pub(crate) fn time_selection(code: &PolarCode, settings: &Settings) -> Result<f64> {
    let mut selector = Selector::new(code, settings)?;
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let (mut frame, mut times) = (0, Vec::new());
    for _ in 0..BATCHES {
        let rewards: [bool; STEPS_PER_BATCH] =
            std::array::from_fn(|_| rng.random_bool(REWARD_RATE));
        let started = Instant::now();
        for reward in rewards {
            let mut graphs_left = selector.graphs() - 1;
            selector.rescue(frame, |graph| {
                black_box(graph);
                graphs_left -= 1;
                Ok::<_, Infallible>(reward && graphs_left == 0)
            })?;
            frame += 1;
        }
        times.push(microseconds_since(started) / STEPS_PER_BATCH as f64);
    }
    median(times)
}

pub(crate) fn microseconds_since(start: Instant) -> f64 {
    start.elapsed().as_secs_f64() * 1e6
}

pub(crate) fn median(mut times: Vec<f64>) -> Result<f64> {
    times.sort_by(f64::total_cmp);
    Ok(*times
        .get(times.len() / 2)
        .ok_or("either no attempt passed or none failed, so one of the times is unknown")?)
}
