//! The files of the keys `load` and `save`.

use std::path::{Path, PathBuf};

use bp_ensemble::{Policy, Selector, Settings};
use serde::{Deserialize, Serialize};

use super::{LoadedLearner, SavedLearner};
use crate::files::{Format, Header, readable_json, replace};
use crate::keys::{Keys, digest, key_difference, shortened};
use crate::limits::MAX_LEARNER_BYTES;
use crate::{Code, Error, text};

const FORMAT: Format = Format { name: "polarlab-learner", version: 1 };

#[derive(Serialize, Deserialize)]
struct LearnerFile {
    #[serde(flatten, skip_deserializing)]
    header: Header,
    code: Keys,
    seed: u64,
    epsilon: Option<f64>,
    c: Option<f64>,
    /// For people: what the learner tries when it does not explore.
    #[serde(skip_deserializing)]
    best_graphs: Vec<String>,
    learner: SavedLearner,
}

/// The part of a learner's file that tells whether replacing it would lose anything.
#[derive(Deserialize)]
struct Summary {
    code: Keys,
    learner: Training,
}

#[derive(Deserialize)]
struct Training {
    steps: u64,
}

/// Reads a learner that was trained on `code`.
pub(crate) fn load(path: &Path, code: &Code) -> Result<LoadedLearner, String> {
    let text = text::read_file(path, MAX_LEARNER_BYTES).map_err(|cause| cause.to_string())?;
    let damaged = |cause| format!("{cause}. Load a file that `save` wrote");
    let file: LearnerFile = FORMAT.parse(&text).map_err(damaged)?;
    if let Some(difference) = key_difference(&file.code, code.keys()) {
        let difference = shortened(&difference);
        return Err(format!(
            "it was trained on another code ({difference}): use that code, or train anew"
        ));
    }
    let (epsilon, c, state) = (file.epsilon, file.c, file.learner.into_state().map_err(damaged)?);
    Ok(LoadedLearner { path: path.to_owned(), digest: digest(text.bytes()), epsilon, c, state })
}

/// Refuses a path that cannot be a learner's file, or whose file holds something else, which would be lost.
pub(crate) fn check_save_path(path: &Path) -> Result<(), String> {
    let is_folder = path.to_string_lossy().ends_with(std::path::is_separator);
    if is_folder || (path.exists() && !path.is_file()) || path.parent().is_some_and(Path::is_file) {
        return Err(format!("{} cannot be a plain file: name one", path.display()));
    }
    let is_empty = path.metadata().map_or(true, |file| file.len() == 0);
    let is_learner = |text: String| text.contains(&format!("{:?}", FORMAT.name));
    if is_empty || text::read_file(path, MAX_LEARNER_BYTES).is_ok_and(is_learner) {
        return Ok(());
    }
    Err(format!(
        "{} is not a learner file, and would be lost: remove it, or name another",
        path.display()
    ))
}

/// Writes what `selector` has learned, if it learns. `seed` is the experiment's.
///
/// An old file is kept under another name if it holds a learner of another code, or one with more training.
pub(crate) fn save(
    path: &Path,
    settings: &Settings,
    selector: &Selector,
    code: &Code,
    seed: u64,
) -> Result<(), Error> {
    let Some(learner) = SavedLearner::of(selector) else { return Ok(()) };
    let file = LearnerFile {
        header: FORMAT.header(),
        code: code.keys().clone(),
        seed,
        epsilon: (settings.policy == Policy::EpsilonGreedy).then_some(settings.epsilon),
        c: (settings.policy == Policy::Ucb).then_some(settings.c),
        best_graphs: selector.best_graphs().iter().map(ToString::to_string).collect(),
        learner,
    };
    let loss = loss_by_replacing(path, code, selector.steps());
    let kept = loss.map(|loss| (loss, unused_name_beside(path)));
    replace(path, readable_json(&file).as_bytes(), kept.as_ref().map(|(_, name)| name.as_path()))?;
    if let Some((loss, name)) = kept {
        tracing::warn!("{} held {loss}, which is now in {}", path.display(), name.display());
    }
    Ok(())
}

/// What would be lost if a learner of `code` with so many steps replaced the file.
fn loss_by_replacing(path: &Path, code: &Code, steps: u64) -> Option<String> {
    path.metadata().ok().filter(|file| file.is_file() && file.len() > 0)?;
    let text = text::read_file(path, MAX_LEARNER_BYTES).unwrap_or_default();
    match FORMAT.parse::<Summary>(&text) {
        Ok(old) if old.code != *code.keys() => Some("a learner of another code".to_owned()),
        Ok(old) => (old.learner.steps > steps).then(|| {
            format!("a learner with more training ({} steps against {steps})", old.learner.steps)
        }),
        Err(_) => Some("something that cannot be read as a learner".to_owned()),
    }
}

/// For `learner.json`, the first of `learner.replaced-1.json`, `learner.replaced-2.json` and so on that is free.
fn unused_name_beside(path: &Path) -> PathBuf {
    let ending =
        path.extension().map(|ending| format!(".{}", ending.display())).unwrap_or_default();
    let name = |number: u64| path.with_extension(format!("replaced-{number}{ending}"));
    (1..).map(name).find(|name| name.symlink_metadata().is_err()).expect("the names never end")
}
