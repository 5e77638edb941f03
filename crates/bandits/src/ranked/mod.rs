//! A learner of ranked lists.
//!
//! Source of the cascade model: B. Kveton, C. Szepesvári, Z. Wen and A. Ashkan, "Cascading Bandits: Learning to Rank in
//! the Cascade Model", arXiv:1502.02763.

mod belief;
mod model;

use rand::{Rng, RngExt};

use crate::{Error, MAX_SLOTS};
use model::Model;

/// The list may change once in this many steps.
const STEPS_PER_SEARCH: u64 = 8;
const PROPOSALS_PER_SEARCH: usize = 40;
/// The probability that a proposal swaps two places. Otherwise it replaces an item by a neighbour.
const SWAP_PROBABILITY: f64 = 0.2;
/// The search's first temperature. It accepts a list whose failure probability is higher by about this fraction.
const FIRST_TEMPERATURE: f64 = 0.015;
/// After this many steps, the temperature falls as 1 / sqrt(steps), as the model's estimation errors do.
const WARM_STEPS: f64 = 1000.0;

/// The items that a [`Ranked`] list is made of. There may be far too many to list.
pub trait Catalogue {
    /// One item.
    type Item: Copy + PartialEq;

    /// The number of features, which are numbered from 0.
    fn feature_count(&self) -> usize;

    /// Calls `visit` with the number and the size of each feature that `item` has. The size is roughly how far the
    /// feature might move the log odds of success, either way. What is learned about an item carries over to the items
    /// that share its features.
    fn features(&self, item: Self::Item, visit: impl FnMut(usize, f64));

    /// How alike two items are, from 0 to 1. Similar items are expected to fail together.
    fn similarity(&self, a: Self::Item, b: Self::Item) -> f64;

    /// A random item that differs a little from `item`. Repeated steps should be able to reach every item.
    fn neighbour(&self, item: Self::Item, rng: &mut dyn Rng) -> Self::Item;

    /// A first guess at the log odds that `item` succeeds. Learning corrects it.
    fn prior(&self, _item: Self::Item) -> f64 {
        0.0
    }
}

/// Learns a list of items that are tried in order until one succeeds, so that all of them fail as seldom as possible.
///
/// Each attempt trains a Bayesian logistic model of the probability that an item succeeds *after the items before it
/// have failed*. The model's inputs are the item's features, its place, and its similarity to the failed items. So the
/// model can rate any list, and it prefers good items that fail on different occasions.
///
/// The list follows a Metropolis walk on that rating. It explores among the lists that are rated nearly best, and
/// settles as the temperature falls. Learning does not allocate, and its time is quadratic in the number of features.
#[derive(Clone, Debug)]
pub struct Ranked<C: Catalogue> {
    list: Vec<C::Item>,
    model: Model<C>,
    steps: u64,
    /// During a search, a cache of [`Model::item_term`] for each listed item.
    item_terms: Vec<f64>,
}

impl<C: Catalogue> Ranked<C> {
    /// A learner that starts from `list` and has no experience.
    pub fn new(catalogue: C, list: Vec<C::Item>) -> Result<Self, Error> {
        let slots = list.len();
        if slots > MAX_SLOTS || (0..slots).any(|slot| list[..slot].contains(&list[slot])) {
            return Err(Error::List);
        }
        Ok(Self { list, model: Model::new(catalogue)?, steps: 0, item_terms: vec![0.0; slots] })
    }

    /// A learner that resumes from another's [`list`](Self::list), [`weights`](Self::weights) and
    /// [`steps`](Self::steps).
    pub fn resume(
        catalogue: C,
        list: Vec<C::Item>,
        weights: &[f64],
        steps: u64,
    ) -> Result<Self, Error> {
        let mut ranked = Self::new(catalogue, list)?;
        ranked.model.belief.load(weights)?;
        Ok(Self { steps, ..ranked })
    }

    /// The items to try now, in order.
    pub fn list(&self) -> &[C::Item] {
        &self.list
    }

    /// Learns that the list's first success was in the place `success`, or that there was none. The list may change.
    pub fn update(&mut self, success: Option<usize>, rng: &mut dyn Rng) -> Result<(), Error> {
        let count = self.list.len();
        let tried = match success {
            Some(index) if index >= count => return Err(Error::Outside { index, count }),
            Some(index) => index + 1,
            None => count,
        };
        for slot in 0..tried {
            self.model.learn(&self.list[..slot], self.list[slot], success == Some(slot));
        }
        self.steps = self.steps.saturating_add(1);
        if self.steps.is_multiple_of(STEPS_PER_SEARCH) && count > 0 {
            self.search(rng);
        }
        Ok(())
    }

    /// The model's numbers, for [`resume`](Self::resume).
    pub fn weights(&self) -> Vec<f64> {
        self.model.belief.save()
    }

    /// The number of updates so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    fn search(&mut self, rng: &mut dyn Rng) {
        let temperature = FIRST_TEMPERATURE / (1.0 + self.steps as f64 / WARM_STEPS).sqrt();
        for (log_odds, &item) in self.item_terms.iter_mut().zip(&self.list) {
            *log_odds = self.model.item_term(item);
        }
        let mut rating = self.rating();
        for _ in 0..PROPOSALS_PER_SEARCH {
            let slot = rng.random_range(0..self.list.len());
            let item = if rng.random_bool(SWAP_PROBABILITY) {
                self.list[rng.random_range(0..self.list.len())]
            } else {
                self.model.catalogue.neighbour(self.list[slot], rng)
            };
            let replaced = self.put(slot, item);
            let proposed = self.rating();
            if proposed > rating + temperature * rng.random::<f64>().ln() {
                rating = proposed;
            } else {
                self.put(slot, replaced);
            }
        }
    }

    /// Puts `item` in `slot`, by a swap if it is already listed. Returns the replaced item: putting that back undoes
    /// the change.
    fn put(&mut self, slot: usize, item: C::Item) -> C::Item {
        let replaced = self.list[slot];
        if let Some(listed) = self.list.iter().position(|&listed| listed == item) {
            self.list.swap(slot, listed);
            self.item_terms.swap(slot, listed);
        } else {
            self.list[slot] = item;
            self.item_terms[slot] = self.model.item_term(item);
        }
        replaced
    }

    /// Minus the logarithm of the modelled probability that the whole list fails.
    fn rating(&self) -> f64 {
        let log_odds = self.list.iter().enumerate().map(|(slot, &item)| {
            self.item_terms[slot] + self.model.list_term(&self.list[..slot], item)
        });
        log_odds.map(|log_odds| log_odds.exp().ln_1p()).sum()
    }
}
