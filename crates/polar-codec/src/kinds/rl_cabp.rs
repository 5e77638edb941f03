//! `rl-cabp`.

use std::sync::Arc;

use bp_ensemble::{Policy, Scheme};
use modem::Channel;

use super::ensemble::{self, EnsembleSettings, NamedFile};
use super::key::{Choice, Key, Written};
use super::kind::Kind;
use crate::{InputError, learner};

pub(super) fn kind() -> Kind {
    type RlKey = Key<EnsembleSettings>;
    let learner_keys = [
        RlKey::field("policy", "epsilon-greedy, ucb, thompson or ranked", |rl| &mut rl.core.policy),
        RlKey::field("actions", "Sets of graphs to choose among; 500 if the code has them", |rl| {
            &mut rl.core.actions
        }),
        RlKey::field("epsilon", "How often epsilon-greedy explores", |rl| &mut rl.core.epsilon),
        RlKey::field("c", "The weight of UCB's exploration", |rl| &mut rl.core.c),
        RlKey::field("warmup_steps", "Failed frames to train on first", |rl| &mut rl.warm_up.steps),
        RlKey::field("warmup_ebn0_db", "Where to train, if not at the point itself", |rl| {
            &mut rl.warm_up.ebn0_db
        })
        .then(check_warm_up_point),
        RlKey::new("load", "A learner file to start from", load, |rl| {
            Some(rl.loaded.as_ref()?.0.clone())
        }),
        RlKey::new("save", "Where to write the learner at the end", save, |rl| {
            Some(rl.save.as_ref()?.written.clone())
        }),
    ];
    let help = "CABP, retried on the permutations that a bandit chooses";
    let keys = ensemble::keys().into_iter().chain(learner_keys);
    Kind::new("rl-cabp", help, EnsembleSettings::new(Scheme::Learned), keys)
}

impl Choice for Policy {
    const CHOICES: &[Self] = Self::ALL;
}

fn check_warm_up_point(_: &mut EnsembleSettings, written: &Written) -> Result<(), InputError> {
    needs_one_frozen_set(written)?;
    let point = written.entry.number()?;
    Channel::Awgn.check_point(point).map_err(|cause| written.entry.error(cause))
}

fn load(rl: &mut EnsembleSettings, written: &Written) -> Result<(), InputError> {
    let (Written { entry, table, code }, named) = (written, named_file(written)?);
    let file = learner::load(&named.path, code);
    let file = file.map_err(|cause| table.file_error(entry, &named.written, cause))?;
    // Keys that are not set are taken from the file.
    if table.get("policy").is_none() {
        rl.core.policy = file.state.policy;
    }
    if let Some(epsilon) = file.epsilon.filter(|_| table.get("epsilon").is_none()) {
        rl.core.epsilon = epsilon;
    }
    if let Some(c) = file.c.filter(|_| table.get("c").is_none()) {
        rl.core.c = c;
    }
    rl.loaded = Some((named.written, Arc::new(file)));
    Ok(())
}

fn save(rl: &mut EnsembleSettings, written: &Written) -> Result<(), InputError> {
    let named = named_file(written)?;
    learner::check_save_path(&named.path).map_err(|cause| written.entry.error(cause))?;
    rl.save = Some(named);
    Ok(())
}

fn named_file(written @ Written { entry, table, .. }: &Written) -> Result<NamedFile, InputError> {
    needs_one_frozen_set(written)?;
    match entry.text()? {
        "" => Err(entry.error(format!("{} needs the name of a file", entry.key))),
        name => Ok(NamedFile { written: name.to_owned(), path: table.path(name) }),
    }
}

fn needs_one_frozen_set(Written { entry, code, .. }: &Written) -> Result<(), InputError> {
    match code.is_designed_at_each_point() {
        false => Ok(()),
        true => Err(entry.error(format!(
            "a learner serves one frozen set, and this code has one for each point: remove {}, or give \
             the construction a value",
            entry.key
        ))),
    }
}
