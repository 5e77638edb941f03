//! Whole iterations of a group, while the outer checks pass no messages. An iteration equals this recursion:
//!
//! ```text
//! visit(node):
//!     compute the butterflies of the node's last stage leftward
//!     visit(upper half), visit(lower half)
//!     compute the same butterflies rightward
//! ```
//!
//! A *plan* lists these steps once for a code. Without the outer checks the priors are constants, so a rate-1 node,
//! which has no frozen bit, sends back only zeros. A plan leaves out each lower half that is a rate-1 node, or only
//! takes its decisions.

use polar_code::PolarCode;

use super::columns::Columns;
use crate::arithmetic::Arithmetic;
use crate::rules::FrameSet;
use crate::vector::butterfly::{
    butterflies, butterfly, cleared, halves, halves_mut, join_halves, join_halves_anew,
};
use crate::vector::lanes::{Block, Lanes};

/// Subgraphs of up to 2^5 rows fit the L1 cache. They are processed one stage at a time, so that consecutive steps are
/// independent and can overlap.
const CACHED_STAGES: usize = 5;

/// The butterflies to the left of `column`, on the rows `start..start + 2^column`.
#[derive(Clone, Copy)]
struct PlanStep {
    column: usize,
    start: usize,
    kind: StepKind,
}

#[derive(Clone, Copy)]
enum StepKind {
    Left,
    /// The lower half is a rate-1 node. It is left out, and keeps its zeros.
    LeftToUpperHalf,
    /// From column 2 to four input bits and back. The array tells which of the bits are frozen.
    TurnAround([bool; 4]),
    Right,
    RightFromUpperHalf,
}

/// What an iteration needs in order to be tested, and to take in new frames.
struct TestedIteration<'a, L: Lanes> {
    /// In these lanes the inner columns count as zeros.
    new: L::Mask,
    /// Receives the leftward messages at the information bits.
    inputs: &'a mut [L::Vector],
}

/// One plan visits upper halves first, and the other lower halves. Iterations alternate between them, so that each
/// begins with what the previous one left in the cache.
#[derive(Clone)]
pub(super) struct Plans([Vec<PlanStep>; 2]);

impl Plans {
    pub(super) fn new(code: &PolarCode) -> Self {
        Self([false, true].map(|upwards| plan(code, code.stages(), &[0], upwards)))
    }

    /// Runs `count` iterations that take no decisions.
    #[inline(always)]
    pub(super) fn iterate<L: Lanes>(&self, lanes: L, columns: &mut Columns<L>, count: u16) {
        let (vectors, stride) = columns.inner_and_channel();
        for plan in self.0.iter().cycle().take(count.into()) {
            for &step in plan {
                run_step(lanes, step, vectors, stride, None);
            }
        }
    }

    /// Runs one iteration, which starts the frames in the `new` lanes and writes the `inputs` of the information bits.
    #[inline(always)]
    pub(super) fn iterate_tested<L: Lanes>(
        &self,
        lanes: L,
        columns: &mut Columns<L>,
        new: FrameSet,
        inputs: &mut [L::Vector],
    ) {
        let ((vectors, stride), new) = (columns.inner_and_channel(), lanes.mask(new));
        for &step in &self.0[0] {
            let inputs = &mut inputs[step.start..][..1 << step.column];
            run_step(lanes, step, vectors, stride, Some(TestedIteration { new, inputs }));
        }
    }
}

/// One iteration on the subgraphs of 2^`column` rows that begin at `starts`. A code has at least 3 stages here.
fn plan(code: &PolarCode, column: usize, starts: &[usize], upwards: bool) -> Vec<PlanStep> {
    let step = |start, kind| PlanStep { column, start, kind };
    if column == 2 {
        let frozen = |start: usize| std::array::from_fn(|offset| code.is_frozen(start + offset));
        return starts
            .iter()
            .map(|&start| step(start, StepKind::TurnAround(frozen(start))))
            .collect();
    }
    let half = 1 << (column - 1);
    let (mut halves, mut steps, mut steps_back) = (Vec::new(), Vec::new(), Vec::new());
    for &start in starts {
        let [left, right] = if (start + half..start + 2 * half).any(|node| code.is_frozen(node)) {
            halves.extend(if upwards { [start + half, start] } else { [start, start + half] });
            [StepKind::Left, StepKind::Right]
        } else {
            halves.push(start);
            [StepKind::LeftToUpperHalf, StepKind::RightFromUpperHalf]
        };
        steps.push(step(start, left));
        steps_back.push(step(start, right));
    }
    let together = if column > CACHED_STAGES { 1 } else { halves.len() };
    steps
        .extend(halves.chunks(together).flat_map(|halves| plan(code, column - 1, halves, upwards)));
    if column < code.stages() {
        steps.extend(steps_back);
    }
    steps
}

#[inline(always)]
fn run_step<L: Lanes>(
    lanes: L,
    step: PlanStep,
    columns: &mut [L::Vector],
    stride: usize,
    tested: Option<TestedIteration<L>>,
) {
    let (left, right) = columns[(step.column - 2) * stride + step.start..].split_at_mut(stride);
    let len = 1 << step.column;
    let (left, right) = (&mut left[..len], &mut right[..len]);
    let new = tested.as_ref().map(|tested| tested.new);
    match step.kind {
        StepKind::Left => join_halves_anew(lanes, new, right, left),
        StepKind::Right => join_halves(lanes, left, right),
        StepKind::LeftToUpperHalf => {
            let ([i, j], [upper, _]) = (halves(right, len), halves_mut(left, len));
            if let Some(TestedIteration { inputs, .. }) = tested {
                let [_, rate_1] = halves_mut(inputs, len);
                for quad in 0..i.len() {
                    let (i, j, last) = (i[quad], j[quad], cleared(lanes, new, upper[quad]));
                    for node in 0..4 {
                        rate_1[quad][node] = lanes.check_node_plus(i[node], last[node], j[node]);
                        upper[quad][node] = lanes.check_node(i[node], j[node]);
                    }
                }
                through_rate_1(lanes, rate_1);
            } else {
                for quad in 0..i.len() {
                    upper[quad] = check_nodes(lanes, i[quad], j[quad]);
                }
            }
        }
        StepKind::RightFromUpperHalf => {
            let ([upper, _], [i, j]) = (halves(left, len), halves_mut(right, len));
            for quad in 0..i.len() {
                let (from_upper, last_i, last_j) = (upper[quad], i[quad], j[quad]);
                i[quad] = check_nodes(lanes, from_upper, last_j);
                for node in 0..4 {
                    j[quad][node] =
                        lanes.check_node_plus(from_upper[node], last_i[node], lanes.zero());
                }
            }
        }
        // Where the pattern is a constant, the compiler drops much of the arithmetic on the priors.
        StepKind::TurnAround(frozen) => match frozen {
            [true, true, true, true] => {
                turn_around(lanes, [true, true, true, true], left, right, tested)
            }
            [true, true, true, false] => {
                turn_around(lanes, [true, true, true, false], left, right, tested)
            }
            [true, true, false, false] => {
                turn_around(lanes, [true, true, false, false], left, right, tested)
            }
            [true, false, false, false] => {
                turn_around(lanes, [true, false, false, false], left, right, tested)
            }
            _ => turn_around(lanes, frozen, left, right, tested),
        },
    }
}

#[inline(always)]
fn check_nodes<L: Lanes>(lanes: L, mut a: Block<L, 4>, b: Block<L, 4>) -> Block<L, 4> {
    for (a, b) in a.iter_mut().zip(b) {
        *a = lanes.check_node(*a, b);
    }
    a
}

/// Carries the leftward messages of a rate-1 node from its right edge to its inputs.
#[inline(always)]
fn through_rate_1<L: Lanes>(lanes: L, quads: &mut [Block<L, 4>]) {
    for stage in (0..quads.len().ilog2()).rev() {
        for pair in 0..quads.len() / 2 {
            let upper = pair + (pair >> stage << stage);
            quads[upper] = check_nodes(lanes, quads[upper], quads[upper + (1 << stage)]);
        }
    }
    for quad in quads {
        for (i, j) in [(0, 2), (1, 3), (0, 1), (2, 3)] {
            quad[i] = lanes.check_node(quad[i], quad[j]);
        }
    }
}

#[inline(always)]
fn turn_around<L: Lanes>(
    lanes: L,
    frozen: [bool; 4],
    left: &mut [L::Vector],
    right: &mut [L::Vector],
    mut tested: Option<TestedIteration<L>>,
) {
    let (Some(left), Some(right)) = (left.first_chunk_mut(), right.first_chunk_mut()) else {
        return;
    };
    let new = tested.as_ref().map(|tested| tested.new);
    let leftward: [_; 4] = butterflies(lanes, 2, *right, &cleared(lanes, new, *left));
    let prior = |node: usize| if frozen[node] { L::Scalar::FROZEN } else { L::Scalar::ZERO };
    let mut rightward = [lanes.zero(); 4];
    for (i, j) in [(0, 1), (2, 3)] {
        let (along, priors) =
            ([leftward[i], leftward[j]], [lanes.splat(prior(i)), lanes.splat(prior(j))]);
        // Two priors of zero send back zeros.
        if frozen[i] || frozen[j] {
            [rightward[i], rightward[j]] = butterfly(lanes, priors, along);
        }
        if let Some(TestedIteration { inputs, .. }) = &mut tested {
            let [upper, lower] = butterfly(lanes, along, priors);
            if !frozen[i] {
                inputs[i] = upper;
            }
            if !frozen[j] {
                inputs[j] = if frozen[i] { lower } else { along[1] };
            }
        }
    }
    (*left, *right) = (rightward, butterflies(lanes, 2, rightward, right));
}
