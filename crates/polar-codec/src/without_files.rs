//! Without the feature `files`, these take the place of the functions that open files, and refuse the keys that name one.

use std::path::Path;

use bp_ensemble::{Selector, Settings};
use polar_nr::{ChainSettings, Construction};

use crate::keys::{Entry, Table};
use crate::learner::LoadedLearner;
use crate::{Code, Error, InputError};

const REFUSAL: &str = "this build opens no files: turn on the feature `files` of polar-codec";

pub(crate) fn read_frozen_file(
    _: &Table,
    entry: &Entry,
    _: &str,
    _: &ChainSettings,
) -> Result<Construction, InputError> {
    Err(entry.error(REFUSAL))
}

pub(crate) fn load(_: &Path, _: &Code) -> Result<LoadedLearner, String> {
    Err(REFUSAL.to_owned())
}

pub(crate) fn check_save_path(_: &Path) -> Result<(), String> {
    Err(REFUSAL.to_owned())
}

pub(crate) fn save(_: &Path, _: &Settings, _: &Selector, _: &Code, _: u64) -> Result<(), Error> {
    Err(InputError::new(REFUSAL).into())
}

#[test]
fn the_keys_that_name_files_are_refused() {
    let refusal = Code::parse("length=8,payload=4,construction=file:set.txt").unwrap_err();
    assert!(refusal.to_string().ends_with(REFUSAL));
    let code = Code::parse("length=64,payload=20,crc=crc11").unwrap();
    for spec in ["rl-cabp:load=learner.json", "rl-cabp:save=learner.json"] {
        assert!(crate::DecoderSpec::parse(spec, &code).unwrap_err().to_string().ends_with(REFUSAL));
    }
}
