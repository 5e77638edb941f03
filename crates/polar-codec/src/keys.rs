//! Keys as users write them, from [`key_table`], and as saved files record them.

use std::collections::BTreeMap;

pub use key_table::{
    Entry, Key, Syntax, Table, check_label, fill_label, key_name, parse_number, shortened, unknown,
};

/// Settings by name, as text.
pub type Keys = BTreeMap<String, String>;

/// Describes every key whose value differs.
pub fn key_difference(old: &Keys, new: &Keys) -> Option<String> {
    let value = |keys: &Keys, key: &str| keys.get(key).cloned().unwrap_or("not set".to_owned());
    let keys = old.keys().chain(new.keys().filter(|key| !old.contains_key(*key)));
    let mut changed: Vec<&String> = keys.filter(|key| old.get(*key) != new.get(*key)).collect();
    // Any other change to a code changes its frozen set too, and is the more useful one to report.
    if changed.len() > 1 {
        changed.retain(|key| *key != "frozen_set");
    }
    let describe = |key: &String| match key.as_str() {
        "frozen_set" => "construction gives another frozen set".to_owned(),
        "loaded_state" => "the file of load has changed".to_owned(),
        _ => format!("{key} was {} and is now {}", value(old, key), value(new, key)),
    };
    let changes: Vec<String> = changed.into_iter().map(describe).collect();
    (!changes.is_empty()).then(|| changes.join(", "))
}

/// The 64-bit FNV-1a hash in hexadecimal. Unlike the standard library's, it will never change.
pub fn digest(bytes: impl IntoIterator<Item = u8>) -> String {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", bytes.into_iter().fold(0xcbf2_9ce4_8422_2325, step))
}
