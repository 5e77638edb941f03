//! The scalar reference: the equations as they are written, on a graph whose stages really are permuted.
//!
//! Source: N. Doan, S. A. Hashemi and W. J. Gross, "Decoding Polar Codes with Reinforcement Learning",
//! arXiv:2009.06796.

use std::iter::repeat_n;

use polar_code::{BitVec, CheckedCode, StagePermutation};

use crate::arithmetic::Arithmetic;
use crate::arithmetic::fixed8::Fixed8;
use crate::arithmetic::fixed16::Fixed16;
use crate::arithmetic::float::Float;
use crate::arithmetic::ratio::Ratio;
use crate::engine::Engine;
use crate::outer::{self, EdgeList};
use crate::settings::{CheckFactors, NumberFormat, Settings};

pub(crate) fn build(
    code: &CheckedCode,
    format: NumberFormat,
    settings: &Settings,
) -> Box<dyn Engine> {
    match format {
        NumberFormat::Float => Box::new(Reference::<Float>::new(code, settings)),
        NumberFormat::Fixed16 => Box::new(Reference::<Fixed16>::new(code, settings)),
        NumberFormat::Fixed8 => Box::new(Reference::<Fixed8>::new(code, settings)),
        NumberFormat::Ratio => Box::new(Reference::<Ratio>::new(code, settings)),
    }
}

#[derive(Clone)]
struct Reference<A: Arithmetic> {
    code: CheckedCode,
    nodes: A,
    check_factors: CheckFactors,
    check_turns: Vec<Vec<EdgeList>>,
    check_passes: usize,
    graph: StagePermutation,
    gain: f32,
    /// `l[s][i]` and `r[s][i]` go left and right at node `i` of column `s`. Column 0 is the input and column n the channel.
    l: Vec<Vec<A::Message>>,
    r: Vec<Vec<A::Message>>,
    /// For each information bit, the sum of the outer checks' messages, counted as positive if they agree with its
    /// leftward message.
    support: Vec<A::Message>,
    /// For each bit of one check, the joint strength of the bits before it.
    before: Vec<A::Message>,
    decisions: BitVec,
    all_decided: bool,
    codeword: BitVec,
    posterior_sums: Vec<f32>,
}

/// The pairs of nodes that a stage joins.
fn pairs(length: usize, stage: u8) -> impl Iterator<Item = (usize, usize)> {
    let span = 1 << stage;
    (0..length / 2).map(move |pair| pair + (pair & !(span - 1))).map(move |i| (i, i + span))
}

impl<A: Arithmetic> Reference<A> {
    fn new(code: &CheckedCode, settings: &Settings) -> Self {
        let (polar, checks) = (code.polar(), code.checks());
        let columns = vec![vec![A::ZERO; polar.length()]; polar.stages() + 1];
        Self {
            code: code.clone(),
            nodes: A::new(settings.scale),
            check_factors: settings.check_factors(),
            check_turns: outer::edge_lists_by_turn(checks, settings.check_turns()),
            check_passes: 0,
            graph: StagePermutation::identity(polar),
            gain: 1.0,
            l: columns.clone(),
            r: columns,
            support: vec![A::ZERO; polar.dimension()],
            before: vec![A::ZERO; polar.dimension()],
            decisions: repeat_n(false, polar.dimension()).collect(),
            all_decided: false,
            codeword: repeat_n(false, polar.length()).collect(),
            posterior_sums: vec![0.0; polar.length()],
        }
    }

    fn update_leftward(&mut self) {
        let (l, r, nodes) = (&mut self.l, &self.r, self.nodes);
        for (s, &stage) in self.graph.order().iter().enumerate().rev() {
            for (i, j) in pairs(self.code.polar().length(), stage) {
                l[s][i] = nodes.check_node(l[s + 1][i], A::plus(l[s + 1][j], r[s][j]));
                l[s][j] = nodes.check_node_plus(l[s + 1][i], r[s][i], l[s + 1][j]);
            }
        }
    }

    fn posterior(&self, position: usize) -> A::Message {
        let n = self.code.polar().stages();
        A::plus(self.l[n][position], self.r[n][position])
    }
}

impl<A: Arithmetic> Engine for Reference<A> {
    fn load(&mut self, llrs: &[f32], graph: &StagePermutation) {
        let polar = self.code.polar();
        let gain = A::gain(llrs, polar.dimension() as f32 / polar.length() as f32);
        (self.graph, self.gain, self.check_passes, self.all_decided) = (*graph, gain, 0, false);
        self.l.iter_mut().chain(&mut self.r).for_each(|column| column.fill(A::ZERO));
        self.l[polar.stages()]
            .iter_mut()
            .zip(llrs)
            .for_each(|(l, llr)| *l = A::quantised(llr * gain));
        polar.frozen().for_each(|position| self.r[0][position] = A::FROZEN);
        self.decisions.edit_words(|words| words.fill(0));
        self.posterior_sums.fill(0.0);
    }

    fn iterate(&mut self, count: u16) {
        for _ in 0..count {
            self.update_leftward();
            self.pass_right();
        }
    }

    fn pass_left(&mut self) {
        self.update_leftward();
        self.all_decided = true;
        for (bit, &i) in self.code.polar().non_frozen().iter().enumerate() {
            let belief = A::plus(self.l[0][i], self.r[0][i]);
            self.decisions.set(bit, A::is_negative(belief));
            self.all_decided &= belief != A::ZERO;
        }
    }

    fn pass_right(&mut self) {
        let (l, r, nodes) = (&self.l, &mut self.r, self.nodes);
        for (s, &stage) in self.graph.order().iter().enumerate() {
            for (i, j) in pairs(self.code.polar().length(), stage) {
                r[s + 1][i] = nodes.check_node(r[s][i], A::plus(r[s][j], l[s + 1][j]));
                r[s + 1][j] = nodes.check_node_plus(r[s][i], l[s + 1][i], r[s][j]);
            }
        }
    }

    fn pass_checks(&mut self) {
        let (positions, l, r) = (self.code.polar().non_frozen(), &self.l[0], &mut self.r[0]);
        let input = |bit: u16| l[positions[usize::from(bit)]];
        self.support.fill(A::ZERO);
        for check in &self.check_turns[self.check_passes % self.check_turns.len()] {
            let (mut violated, mut so_far, mut after) = (check.target, A::CERTAIN, A::CERTAIN);
            for (&bit, before) in check.members.iter().zip(&mut self.before) {
                *before = so_far;
                so_far = A::joint_strength(so_far, A::strength(input(bit)));
                violated ^= A::is_negative(input(bit));
            }
            for (&bit, &before) in check.members.iter().zip(&self.before).rev() {
                let support = &mut self.support[usize::from(bit)];
                *support =
                    A::plus(*support, A::with_strength(A::joint_strength(before, after), violated));
                after = A::joint_strength(after, A::strength(input(bit)));
            }
        }
        self.check_passes += 1;
        // Damping each message is the same as damping their sum.
        let CheckFactors { on_new, on_last } = self.check_factors;
        for (&i, &support) in positions.iter().zip(&self.support) {
            let new = A::negated_if(A::is_negative(l[i]), A::scaled(support, on_new));
            r[i] = on_last.map_or(new, |on_last| A::plus(A::scaled(r[i], on_last), new));
        }
    }

    fn checks_hold(&self) -> bool {
        self.all_decided && self.code.checks().hold_for(&self.decisions) == Ok(true)
    }

    fn word_agrees(&mut self) -> bool {
        self.code.polar().encode_into(&self.decisions, &mut self.codeword).is_ok()
            && self
                .codeword
                .iter()
                .enumerate()
                .all(|(i, bit)| A::is_negative(self.posterior(i)) == bit)
    }

    fn word(&mut self, bits: &mut BitVec) {
        bits.clone_from(&self.decisions);
    }

    fn read_inputs(&self, messages: &mut [f32]) {
        for (message, &i) in messages.iter_mut().zip(self.code.polar().non_frozen()) {
            *message = A::to_llr(self.l[0][i]) / self.gain;
        }
    }

    fn add_posteriors(&mut self) {
        for i in 0..self.posterior_sums.len() {
            self.posterior_sums[i] += A::to_llr(self.posterior(i));
        }
    }

    fn read_posteriors(&self, sums: &mut [f32]) {
        let unit = self.gain.recip();
        sums.iter_mut().zip(&self.posterior_sums).for_each(|(sum, steps)| *sum = steps * unit);
    }

    fn read_extrinsics(&mut self, llrs: &mut [f32]) {
        for (llr, &message) in llrs.iter_mut().zip(&self.r[self.code.polar().stages()]) {
            *llr = A::to_llr(message) / self.gain;
        }
    }
}
