//! Thompson sampling.
//!
//! Source: as in N. Doan, S. A. Hashemi and W. J. Gross, "Decoding Polar Codes with Reinforcement Learning",
//! arXiv:2009.06796.

use rand::{Rng, RngExt};
use rand_distr::{Beta, Distribution};

use crate::{Bandit, Error, Tally, tally};

/// Draws from each arm's posterior, Beta(1 + successes, 1 + failures), and pulls the arm with the highest draw.
///
/// Arms with equal tallies have the same posterior. So the policy draws only the maximum of each such group, and then a
/// random member of the winning group. Each arm is as likely to be chosen as it is with one draw for every arm.
#[derive(Debug)]
pub struct Thompson {
    tallies: Vec<Tally>,
    /// The arms, sorted by tally and then by number.
    sorted: Vec<u32>,
    /// The runs of equal tallies in `sorted`.
    groups: Vec<EqualArms>,
}

/// A group of `size` arms that have the same tally. The *tail* at x is the probability that one arm's draw exceeds x.
#[derive(Clone, Copy, Debug)]
struct EqualArms {
    tally: Tally,
    size: usize,
}

impl EqualArms {
    /// With more trials, the sum for the tail is slow and could underflow. Each member then makes its own draw.
    const MAX_SUMMED_TRIALS: u64 = 256;

    /// The highest of the members' draws, if it beats `best`.
    fn draw_above(self, best: f64, rng: &mut dyn Rng) -> Option<f64> {
        let Tally { trials, successes } = self.tally;
        if trials > Self::MAX_SUMMED_TRIALS {
            let beta = Beta::new(1.0 + successes as f64, 1.0 + (trials - successes) as f64).ok()?;
            return (0..self.size).map(|_| beta.sample(rng)).filter(|&x| x > best).reduce(f64::max);
        }
        // The maximum of m draws is the value whose tail is 1 − (1 − u)^(1/m), for a uniform u. That tail is at least u
        // / m, so a cheap bound dismisses most groups.
        let (uniform, size) = (rng.random::<f64>(), self.size as f64);
        if uniform >= size * self.tail_bound(best) {
            return None;
        }
        let tail = -((-uniform).ln_1p() / size).exp_m1();
        (tail < self.tail_and_density(best).0).then(|| self.value_with_tail(tail, best))
    }

    /// An upper bound on the tail at `x`. A Beta tail equals a binomial one, so Hoeffding's inequality applies.
    fn tail_bound(self, x: f64) -> f64 {
        let count = 1.0 + self.tally.trials as f64;
        let gap = (count * x - self.tally.successes as f64).max(0.0);
        (-2.0 * gap * gap / count).exp()
    }

    /// The probability that one member's draw exceeds `x`, and the density at `x`.
    fn tail_and_density(self, x: f64) -> (f64, f64) {
        let (trials, successes) = (self.tally.trials as u32, self.tally.successes as u32);
        let failures = trials - successes;
        // Computes (1 − x)^failures by squaring, because the rounding of `powi` may differ between builds.
        let (mut term, mut square) = (1.0, 1.0 - x);
        for bit in 0..u32::BITS - failures.leading_zeros() {
            term *= if failures >> bit & 1 == 1 { square } else { 1.0 };
            square *= square;
        }
        let mut sum = term;
        for index in 1..=successes {
            term *= x * f64::from(failures + index) / f64::from(index);
            sum += term;
        }
        (sum * (1.0 - x), term * f64::from(trials + 1))
    }

    /// The value above `low` that has this tail. The tail's logarithm is concave, so Newton's method converges.
    fn value_with_tail(self, tail: f64, low: f64) -> f64 {
        let mut x = low.max((self.tally.successes + 1) as f64 / (self.tally.trials + 2) as f64);
        for _ in 0..64 {
            let (tail_here, density) = self.tail_and_density(x);
            let step = ((tail_here / tail).ln() * tail_here / density).min((1.0 - x) * 0.9);
            x += step;
            // The remaining error is about the square of the step.
            if step.abs() < 1e-4 * (1.0 - x) {
                break;
            }
        }
        x
    }
}

impl Thompson {
    /// A policy with this many untried `arms`.
    pub fn new(arms: usize) -> Result<Self, Error> {
        Self::resume(tally::untried(arms)?)
    }

    /// A policy that resumes from these tallies.
    pub fn resume(tallies: Vec<Tally>) -> Result<Self, Error> {
        tally::check(&tallies)?;
        let tally_of = |arm: u32| tallies[arm as usize];
        let mut sorted: Vec<u32> = (0..tallies.len() as u32).collect();
        sorted.sort_by_key(|&arm| tally_of(arm));
        let mut groups = Vec::with_capacity(tallies.len());
        let runs = sorted.chunk_by(|&a, &b| tally_of(a) == tally_of(b));
        groups.extend(runs.map(|run| EqualArms { tally: tally_of(run[0]), size: run.len() }));
        Ok(Self { tallies, sorted, groups })
    }

    /// Moves one arm from the group of the tally `from` to that of `to`.
    fn regroup(&mut self, from: Tally, to: Tally) {
        let old = self.groups.partition_point(|group| group.tally < from);
        self.groups[old].size -= 1;
        if self.groups[old].size == 0 {
            self.groups.remove(old);
        }
        match self.groups.binary_search_by_key(&to, |group| group.tally) {
            Ok(new) => self.groups[new].size += 1,
            Err(new) => self.groups.insert(new, EqualArms { tally: to, size: 1 }),
        }
    }
}

// A derived `clone` would drop the capacity of `groups`, so that learning would allocate.
impl Clone for Thompson {
    fn clone(&self) -> Self {
        let mut groups = Vec::with_capacity(self.tallies.len());
        groups.extend(&self.groups);
        Self { tallies: self.tallies.clone(), sorted: self.sorted.clone(), groups }
    }
}

impl Bandit for Thompson {
    fn select(&self, rng: &mut dyn Rng) -> usize {
        let (mut best, mut members) = (0.0, 0..self.sorted.len());
        let mut end = self.sorted.len();
        // The most tried arms tend to draw high, which lets later groups be dismissed cheaply.
        for group in self.groups.iter().rev() {
            if let Some(draw) = group.draw_above(best, rng) {
                (best, members) = (draw, end - group.size..end);
            }
            end -= group.size;
        }
        self.sorted[rng.random_range(members)] as usize
    }

    fn update(&mut self, arm: usize, reward: bool) -> Result<(), Error> {
        let (before, after) = tally::record(&mut self.tallies, arm, reward)?;
        let key = |other: usize| (if other == arm { before } else { self.tallies[other] }, other);
        let from = self.sorted.partition_point(|&other| key(other as usize) < (before, arm));
        let past = self.sorted.partition_point(|&other| key(other as usize) <= (after, arm));
        self.sorted[from..past].rotate_left(1);
        self.regroup(before, after);
        Ok(())
    }

    fn tallies(&self) -> &[Tally] {
        &self.tallies
    }
}
