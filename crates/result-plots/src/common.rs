//! What the charts of all studies have in common.

use std::collections::HashMap;
use std::hash::Hash;

use crate::chart::{Chart, Scale};
use crate::dataset::Dataset;

/// A chart with no curves yet, whose heading names the title, code and channel that all the datasets share.
pub(crate) fn blank_chart(datasets: &[Dataset], x: (String, Scale), y: (&str, Scale)) -> Chart {
    let common = |text_of: fn(&Dataset) -> String| {
        let first = text_of(&datasets[0]);
        (!first.is_empty() && datasets.iter().all(|dataset| text_of(dataset) == first))
            .then_some(first)
    };
    let unfinished = datasets.iter().any(|dataset| !dataset.results.complete);
    let title = common(|dataset| dataset.results.title.clone()).unwrap_or_else(|| y.0.to_owned());
    let notes = [
        common(|dataset| dataset.results.code.clone()).filter(|code| *code != title),
        common(Dataset::channel_name).filter(|_| datasets.iter().all(Dataset::knows_channel)),
        unfinished.then(|| "unfinished".to_owned()),
    ];
    Chart {
        title,
        notes: notes.into_iter().flatten().collect(),
        x,
        y: (y.0.to_owned(), y.1),
        curves: Vec::new(),
    }
}

/// Gathers values under their keys, in the order in which the keys first appear.
pub(crate) fn grouped<K: Clone + Eq + Hash, V>(
    pairs: impl IntoIterator<Item = (K, V)>,
) -> Vec<(K, Vec<V>)> {
    let (mut groups, mut indices) = (Vec::new(), HashMap::new());
    for (key, value) in pairs {
        let index = *indices.entry(key).or_insert_with_key(|key| {
            groups.push((key.clone(), Vec::new()));
            groups.len() - 1
        });
        groups[index].1.push(value);
    }
    groups
}
