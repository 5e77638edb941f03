//! The log odds that an item succeeds after others have failed.

use super::Catalogue;
use super::belief::Belief;
use crate::{Error, MAX_FEATURES};

/// The indices of the weights: a bias, two for the similarities, one for each place, and then one for each feature.
const BIAS: usize = 0;
const SUMMED_SIMILARITY: usize = 1;
const GREATEST_SIMILARITY: usize = 2;
const FIRST_PLACE: usize = 3;
/// Later places share the last of these weights.
const PLACES: usize = 8;
const FIRST_FEATURE: usize = FIRST_PLACE + PLACES;

/// This value is subtracted from each similarity, to centre the model's inputs.
const USUAL_SIMILARITY: f64 = 0.32;
/// The first guess at the weight of the summed similarity: similar items fail together.
const SIMILARITY_PRIOR: f64 = -1.6;
/// The variance by which the bias may drift at each step. When all items start to do better or worse, the bias absorbs
/// the change, so that it is not attributed to the items that happen to be listed.
const DRIFT: f64 = 1e-5;

/// Models the log odds of success as the sum of a term for the item and a term for its context in the list.
#[derive(Debug)]
pub(super) struct Model<C> {
    pub catalogue: C,
    pub belief: Belief,
    features: usize,
    /// During an update, the index of each weight that affects the result, with its input.
    inputs: Vec<(usize, f64)>,
}

impl<C: Catalogue> Model<C> {
    pub fn new(catalogue: C) -> Result<Self, Error> {
        let features = catalogue.feature_count();
        if features > MAX_FEATURES {
            return Err(Error::Features(features));
        }
        let size = FIRST_FEATURE + features;
        Ok(Self {
            catalogue,
            belief: Belief::new(size),
            features,
            inputs: Vec::with_capacity(size),
        })
    }

    /// The term that depends on the item alone.
    pub fn item_term(&self, item: C::Item) -> f64 {
        let mut sum = self.catalogue.prior(item);
        self.catalogue.features(item, |feature, size| {
            if feature < self.features {
                sum += self.belief.mean(FIRST_FEATURE + feature) * size;
            }
        });
        sum
    }

    /// The term that depends on the item's place, and on the items that `failed` before it.
    pub fn list_term(&self, failed: &[C::Item], item: C::Item) -> f64 {
        let (offset, inputs) = self.context_inputs(failed, item);
        inputs.iter().fold(offset, |sum, &(weight, input)| sum + self.belief.mean(weight) * input)
    }

    pub fn learn(&mut self, failed: &[C::Item], item: C::Item, success: bool) {
        if failed.is_empty() {
            self.belief.add_variance(BIAS, DRIFT);
        }
        let (offset, context) = self.context_inputs(failed, item);
        self.inputs.clear();
        self.inputs.extend(context);
        self.catalogue.features(item, |feature, size| {
            if feature < self.features {
                self.inputs.push((FIRST_FEATURE + feature, size));
            }
        });
        self.belief.learn(offset + self.catalogue.prior(item), &self.inputs, success);
    }

    /// The first guess at the context's log odds, and the inputs of the weights that correct it.
    fn context_inputs(&self, failed: &[C::Item], item: C::Item) -> (f64, [(usize, f64); 4]) {
        let similarities =
            failed.iter().map(|&other| self.catalogue.similarity(item, other) - USUAL_SIMILARITY);
        let pairs = similarities.map(|similarity| (similarity, similarity));
        let (sum, max) = pairs.reduce(|a, b| (a.0 + b.0, a.1.max(b.1))).unwrap_or_default();
        // The sum grows only as a square root, because each further failure adds less information.
        let summed = sum / (failed.len().max(1) as f64).sqrt();
        let place = FIRST_PLACE + failed.len().min(PLACES - 1);
        let inputs =
            [(BIAS, 1.0), (SUMMED_SIMILARITY, summed), (GREATEST_SIMILARITY, max), (place, 1.0)];
        (SIMILARITY_PRIOR * summed, inputs)
    }
}

// A derived `clone` would drop the capacity of `inputs`, so that learning would allocate.
impl<C: Clone> Clone for Model<C> {
    fn clone(&self) -> Self {
        let inputs = Vec::with_capacity(self.inputs.capacity());
        Self { catalogue: self.catalogue.clone(), belief: self.belief.clone(), inputs, ..*self }
    }
}
