//! The search through patterns of flips on one basis. It finds the same codeword as this loop:
//!
//! ```text
//! for each pattern of at most `order` basis positions:
//!     flip the hard decisions at those positions, and re-encode
//!     keep the codeword if it is the nearest so far
//! ```
//!
//! Re-encoding is incremental, since a flip adds one row of the tableau to the errors on the redundant positions. The
//! flips are sorted by cost, so a loop ends as soon as the cost on the basis alone reaches the best distance. The last
//! flip of each pattern goes through the [`Screen`] before its exact distance is computed.

use bit_algebra::BitVec;
use fearless_simd::prelude::*;

use crate::MAX_ORDER;
use crate::flip::{Flip, Pattern};
use crate::frame::{ReceivedFrame, ones, pack, weigh};
use crate::screen::Screen;
use crate::tableau::{MAX_LANES, Planes, Tableau};

/// The buffers and the state of one pass.
#[derive(Clone, Debug)]
pub(crate) struct PatternSearch {
    /// The flips, cheapest first. They are padded with one vector of flips that are never taken.
    flips: Vec<Flip>,
    /// Each flip's row of the tableau.
    rows: Planes,
    /// The weights of the redundant positions.
    weights: Vec<f32>,
    screen: Screen,
    /// For each pattern length, the redundant positions that then disagree with the channel.
    errors: [Vec<u64>; MAX_ORDER],
    /// Only codewords nearer than this bound are of interest.
    bound: f64,
    good_enough: f64,
    best: Option<Pattern>,
}

impl PatternSearch {
    pub(crate) fn new(tableau: &Tableau) -> Self {
        let (height, columns) = (tableau.basis.len() + MAX_LANES, tableau.redundant.len());
        Self {
            flips: vec![Flip::NEVER; height],
            rows: Planes::zeros(height, columns),
            weights: vec![0.0; columns],
            screen: Screen::new(height, columns),
            errors: std::array::from_fn(|_| vec![0; tableau.row_words()]),
            bound: 0.0,
            good_enough: 0.0,
            best: None,
        }
    }

    /// Looks for a codeword within `order` flips of the decisions that is at least as near as the frame's best.
    #[inline(always)]
    pub(crate) fn run<S: Simd>(
        &mut self,
        simd: S,
        pass: &PassInputs,
        order: usize,
        good_enough: f32,
    ) {
        (self.bound, self.good_enough, self.best) = (pass.frame.bound(), good_enough.into(), None);
        let on_basis = self.weigh_flips(pass);
        let off_basis = self.weigh_redundancy(pass);
        self.consider(Pattern::default(), on_basis + off_basis);
        if order > 0 && on_basis + off_basis > self.good_enough {
            self.sort_flips(pass.tableau);
            let errors: u32 = self.errors[0].iter().map(|word| word.count_ones()).sum();
            let typical = if off_basis > 0.0 { off_basis / f64::from(errors) } else { 1.0 };
            self.screen.round(simd, typical, &self.flips, &self.weights);
            self.extend(simd, Pattern::default(), 0, on_basis, order);
        }
    }

    /// Lists the flips, and returns the distance of the decisions on the basis.
    #[inline(always)]
    fn weigh_flips(&mut self, PassInputs { tableau, frame, decisions, .. }: &PassInputs) -> f64 {
        let mut distance = 0.0;
        for (row, (flip, &position)) in self.flips.iter_mut().zip(&tableau.basis).enumerate() {
            let mut cost = frame.weights[position];
            if decisions.get(position) != frame.signs.get(position) {
                distance += f64::from(cost);
                cost = -cost;
            }
            *flip = Flip::new(cost, row);
        }
        distance
    }

    /// Re-encodes the decisions, and returns that codeword's distance on the redundant positions.
    #[inline(always)]
    fn weigh_redundancy(
        &mut self,
        PassInputs { tableau, frame, decisions, offset }: &PassInputs,
    ) -> f64 {
        for (weight, &position) in self.weights.iter_mut().zip(&tableau.redundant) {
            *weight = frame.weights[position];
        }
        for (word, positions) in tableau.redundant.chunks(64).enumerate() {
            let mut errors = pack(positions.iter().map(|&at| frame.signs.get(at) ^ offset.get(at)));
            for (row, &at) in tableau.rows.plane(word).iter().zip(&tableau.basis) {
                errors ^= row * u64::from(decisions.get(at) ^ offset.get(at));
            }
            self.errors[0][word] = errors;
        }
        weigh(self.errors[0].iter().copied(), &self.weights)
    }

    #[inline(always)]
    fn sort_flips(&mut self, tableau: &Tableau) {
        let flips = &mut self.flips[..tableau.basis.len()];
        flips.sort_unstable();
        for word in 0..tableau.row_words() {
            let unsorted = tableau.rows.plane(word);
            for (row, flip) in self.rows.plane_mut(word).iter_mut().zip(&*flips) {
                *row = unsorted[flip.row()];
            }
        }
    }

    #[inline(always)]
    fn consider(&mut self, pattern: Pattern, distance: f64) {
        if distance < self.bound {
            self.best = Some(pattern);
            // An impossible bound ends every loop.
            self.bound = if distance <= self.good_enough { f64::NEG_INFINITY } else { distance };
        }
    }

    /// Tries `pattern` with up to `more` further flips from `first` on. `partial` is the pattern's distance on the
    /// basis.
    fn extend<S: Simd>(
        &mut self,
        simd: S,
        pattern: Pattern,
        first: usize,
        partial: f64,
        more: usize,
    ) {
        simd.vectorize(
            #[inline(always)]
            || {
                self.add_one_flip(simd, pattern, first, partial);
                if more == 1 {
                    return;
                }
                for flip in first.. {
                    let partial = partial + self.flips[flip].cost();
                    if partial + self.least_cost(flip + 1, more - 1) >= self.bound {
                        break;
                    }
                    for word in 0..self.errors[0].len() {
                        self.errors[pattern.len + 1][word] =
                            self.errors[pattern.len][word] ^ self.rows.plane(word)[flip];
                    }
                    if more == 2 {
                        self.add_one_flip(simd, pattern.with(flip), flip + 1, partial);
                    } else {
                        self.extend(simd, pattern.with(flip), flip + 1, partial, more - 1);
                    }
                }
            },
        );
    }

    /// The least that 1 to `most` flips from `first` on can cost.
    #[inline(always)]
    fn least_cost(&self, first: usize, most: usize) -> f64 {
        let gains = self.flips[first + 1..first + most].iter().map(|flip| flip.cost().min(0.0));
        gains.fold(self.flips[first].cost(), |sum, gain| sum + gain)
    }

    /// Tries `pattern` with each flip from `first` on, a vector of them at a time.
    #[inline(always)]
    fn add_one_flip<S: Simd>(&mut self, simd: S, pattern: Pattern, mut first: usize, partial: f64) {
        let limit = self.screen.steps_above(self.bound - partial);
        while partial + self.flips[first].cost() < self.bound {
            let errors = &self.errors[pattern.len];
            for lane in ones(self.screen.passing(simd, &self.rows, errors, first, limit)) {
                let flip = first + lane;
                let errors = self.errors[pattern.len].iter().enumerate();
                let errors = errors.map(|(word, errors)| errors ^ self.rows.plane(word)[flip]);
                let on_basis = partial + self.flips[flip].cost();
                self.consider(pattern.with(flip), on_basis + weigh(errors, &self.weights));
            }
            first += S::u64s::LEN;
        }
    }

    /// Writes the codeword that the pass found, and tells whether there is one.
    #[inline(always)]
    pub(crate) fn write_best(&self, pass: &PassInputs, codeword: &mut BitVec) -> bool {
        let Some(Pattern { flips, len }) = self.best else { return false };
        let PassInputs { tableau, frame, decisions, .. } = pass;
        let flips = flips[..len].iter().map(|&flip| usize::from(flip));
        codeword.clone_from(&frame.signs);
        codeword.edit_words(|words| {
            let mut toggle = |at: usize, bit: bool| words[at / 64] ^= u64::from(bit) << (at % 64);
            for &position in &tableau.basis {
                toggle(position, decisions.get(position) ^ frame.signs.get(position));
            }
            for flip in flips.clone() {
                toggle(tableau.basis[self.flips[flip].row()], true);
            }
            for (word, positions) in tableau.redundant.chunks(64).enumerate() {
                let rows = flips.clone().map(|flip| self.rows.plane(word)[flip]);
                let errors = rows.fold(self.errors[0][word], |errors, row| errors ^ row);
                ones(errors).for_each(|index| toggle(positions[index], true));
            }
        });
        true
    }
}

/// What a pass reads.
pub(crate) struct PassInputs<'a> {
    pub(crate) tableau: &'a Tableau,
    pub(crate) frame: &'a ReceivedFrame,
    /// The soft input's hard decisions.
    pub(crate) decisions: &'a BitVec,
    /// A codeword: the tableau describes the differences from it.
    pub(crate) offset: &'a BitVec,
}
