//! The unit of the speed table: one iteration of min-sum BP, written as plainly as it can be.
//!
//! It shares no code with the decoders, so it stays the same while they change.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// The length of the code.
pub(super) const LENGTH: usize = 128;
const STAGES: usize = LENGTH.ilog2() as usize;
const ITERATIONS: u32 = 50;

type Llrs = [f32; LENGTH];

/// Decodes for about `duration`, and returns the time of one iteration in nanoseconds.
pub(super) fn time_iteration(duration: Duration) -> f64 {
    // Any noise will do, since the work does not depend on it.
    let channel = std::array::from_fn(|position| (position * 37 % 11) as f32 - 1.5);
    let (start, mut iterations) = (Instant::now(), 0.0);
    while iterations == 0.0 || start.elapsed() < duration {
        black_box(decode(black_box(&channel)));
        iterations += f64::from(ITERATIONS);
    }
    start.elapsed().as_secs_f64() * 1e9 / iterations
}

/// The posterior LLRs of a frame of the (128, 64) Reed-Muller code.
fn decode(channel: &Llrs) -> Llrs {
    let (mut leftward, mut rightward) = ([[0.0; LENGTH]; STAGES + 1], [[0.0; LENGTH]; STAGES + 1]);
    leftward[STAGES] = *channel;
    rightward[0] = std::array::from_fn(|row| if row.count_ones() < 4 { 1e6 } else { 0.0 });
    for _ in 0..ITERATIONS {
        for stage in (0..STAGES).rev() {
            leftward[stage] = update_stage(stage, &leftward[stage + 1], &rightward[stage]);
        }
        for stage in 0..STAGES {
            rightward[stage + 1] = update_stage(stage, &rightward[stage], &leftward[stage + 1]);
        }
    }
    std::array::from_fn(|position| channel[position] + rightward[STAGES][position])
}

/// The messages that leave a stage, computed from the `incoming` messages, which travel in the same direction, and
/// the `opposite` ones.
fn update_stage(stage: usize, incoming: &Llrs, opposite: &Llrs) -> Llrs {
    let check_node = |a: f32, b: f32| a.abs().min(b.abs()).copysign(a * b);
    let (mut out, span) = ([0.0; LENGTH], 1 << stage);
    for block in (0..LENGTH).step_by(2 * span) {
        for (upper, lower) in (block..block + span).zip(block + span..) {
            out[upper] = check_node(incoming[upper], incoming[lower] + opposite[lower]);
            out[lower] = incoming[lower] + check_node(incoming[upper], opposite[upper]);
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_corrects_errors() {
        // The vector of all ones is a codeword.
        let channel = std::array::from_fn(|position| if position % 50 == 7 { 1.0 } else { -3.0 });
        assert!(decode(&channel).iter().all(|&llr| llr < 0.0));
    }
}
