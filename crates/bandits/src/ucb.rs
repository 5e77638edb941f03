//! The upper-confidence-bound policy.
//!
//! Source: as in N. Doan, S. A. Hashemi and W. J. Gross, "Decoding Polar Codes with Reinforcement Learning",
//! arXiv:2009.06796.

use rand::Rng;

use crate::tournament::{Entry, Tournament};
use crate::{Bandit, Error, Tally, tally};

/// Pulls the arm with the highest `mean + c · sqrt(ln t / trials)`, where t counts the steps from 1.
///
/// Untried arms come first, and ties go to the lowest arm. It uses no randomness.
///
/// Every score changes at every step, yet a step need not visit every arm. A score is linear in `sqrt(ln t)`, so an arm
/// that leads at both ends of a window of steps leads throughout the window. The policy keeps a tournament for each
/// end, and searches only the few subtrees in which the two winners differ.
#[derive(Clone, Debug)]
pub struct Ucb {
    c: f64,
    tallies: Vec<Tally>,
    step: u64,
    last_step_of_window: u64,
    ends: [WindowEnd; 2],
}

/// The arms' scores at one fixed step.
#[derive(Clone, Debug)]
struct WindowEnd {
    bonus: f64,
    scores: Tournament,
}

/// The score of an arm, where `bonus` is c · sqrt(ln t).
#[inline]
fn score(tally: Tally, bonus: f64) -> f64 {
    match tally.trials {
        0 => f64::INFINITY,
        trials => tally.mean() + bonus / (trials as f64).sqrt(),
    }
}

impl Ucb {
    /// A policy with this many untried `arms`.
    pub fn new(arms: usize, c: f64) -> Result<Self, Error> {
        Self::resume(tally::untried(arms)?, c)
    }

    /// A policy that resumes from these tallies.
    pub fn resume(tallies: Vec<Tally>, c: f64) -> Result<Self, Error> {
        tally::check(&tallies)?;
        if !(c.is_finite() && c >= 0.0) {
            return Err(Error::Exploration(c));
        }
        let step = 1 + tallies.iter().map(|tally| tally.trials).sum::<u64>();
        let end = WindowEnd { bonus: 0.0, scores: Tournament::new(tallies.len()) };
        let mut ucb = Self { c, tallies, step, last_step_of_window: 0, ends: [end.clone(), end] };
        ucb.open_window();
        Ok(ucb)
    }

    fn bonus(&self, step: u64) -> f64 {
        // The bonus is kept finite, so that untried arms still come first.
        (self.c * (step as f64).ln().sqrt()).min(f64::MAX)
    }

    /// Starts a new window, and scores every arm at both its ends. The window's length grows with the number of arms,
    /// so the cost per step stays constant.
    fn open_window(&mut self) {
        self.last_step_of_window = self.step + self.tallies.len() as u64 / 2 + self.step / 64;
        let bonuses = [self.step, self.last_step_of_window].map(|step| self.bonus(step));
        for (end, bonus) in self.ends.iter_mut().zip(bonuses) {
            end.bonus = bonus;
            end.scores.fill(|arm| score(self.tallies[arm], bonus));
        }
    }

    fn leader(&self, node: usize, bonus: f64) -> Entry {
        let [arm, arm_at_end] = self.ends.each_ref().map(|end| end.scores.winner(node));
        if arm == arm_at_end {
            let score =
                self.tallies.get(arm).map_or(f64::NEG_INFINITY, |&tally| score(tally, bonus));
            return Entry { score, arm };
        }
        self.leader(2 * node, bonus).or_later(self.leader(2 * node + 1, bonus))
    }
}

impl Bandit for Ucb {
    fn select(&self, _: &mut dyn Rng) -> usize {
        self.leader(Tournament::ROOT, self.bonus(self.step)).arm
    }

    fn update(&mut self, arm: usize, reward: bool) -> Result<(), Error> {
        let (before, tally) = tally::record(&mut self.tallies, arm, reward)?;
        self.step += tally.trials - before.trials;
        if self.step > self.last_step_of_window {
            self.open_window();
        } else {
            self.ends.iter_mut().for_each(|end| end.scores.set(arm, score(tally, end.bonus)));
        }
        Ok(())
    }

    fn tallies(&self) -> &[Tally] {
        &self.tallies
    }
}
