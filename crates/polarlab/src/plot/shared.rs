//! What the charts of all studies have in common.

use std::collections::HashMap;
use std::hash::Hash;

use super::chart::{Chart, Scale};
use super::folder::Folder;

/// A chart with no curves yet, headed by what all the folders have in common.
pub(super) fn blank_chart(folders: &[Folder], x: (String, Scale), y: (&str, Scale)) -> Chart {
    let common = |of: fn(&Folder) -> String| {
        let first = of(&folders[0]);
        (!first.is_empty() && folders.iter().all(|folder| of(folder) == first)).then_some(first)
    };
    let unfinished = folders.iter().any(|folder| !folder.results.complete);
    let title = common(|folder| folder.results.title.clone()).unwrap_or_else(|| y.0.to_owned());
    let notes = [
        common(|folder| folder.results.code.clone()).filter(|code| *code != title),
        common(Folder::channel_name).filter(|_| folders.iter().all(Folder::knows_channel)),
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
pub(super) fn grouped<K: Clone + Eq + Hash, V>(
    pairs: impl IntoIterator<Item = (K, V)>,
) -> Vec<(K, Vec<V>)> {
    let (mut groups, mut places) = (Vec::new(), HashMap::new());
    for (key, value) in pairs {
        let place = *places.entry(key).or_insert_with_key(|key| {
            groups.push((key.clone(), Vec::new()));
            groups.len() - 1
        });
        groups[place].1.push(value);
    }
    groups
}
