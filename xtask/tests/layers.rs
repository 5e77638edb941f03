//! The crates depend strictly downward, and the lower ones stay light.

use std::process::Command;

use serde_json::Value;

/// Lowest first.
const LAYERS: [&[&str]; 11] = [
    &[
        "bit-algebra",
        "bandits",
        "array-files",
        "llr-rules",
        "instruction-set",
        "intervals",
        "key-table",
    ],
    &["polar-code", "crc5g", "osd", "modem"],
    &["bp-kernel", "polar-scl", "polar-nr", "code-bounds", "splitting"],
    &["cabp", "sc-variants"],
    &["bp-ensemble"],
    &["near-ml"],
    &["polar-codec"],
    &["result-tables", "polarlab-c"],
    &["sim-runner", "result-plots"],
    &["polarlab"],
    &["xtask", "polarlab-py"],
];
/// Libraries that whoever imports a decoder should not have to build, and the lowest crate that may use each.
const LOWEST_USERS: [(&str, &str); 5] = [
    ("serde", "polar-codec"),
    ("clap", "sim-runner"),
    ("toml", "sim-runner"),
    ("csv", "result-tables"),
    ("rayon", "sim-runner"),
];

fn layer(name: &str) -> Option<usize> {
    LAYERS.iter().position(|crates| crates.contains(&name))
}

#[test]
fn the_codec_without_its_default_features_needs_no_file_readers() {
    let tree = |features: &[&str]| {
        let arguments = ["tree", "--package=polar-codec", "--edges=normal", "--locked"];
        let output = Command::new(env!("CARGO")).args(arguments).args(features).output().unwrap();
        String::from_utf8(output.stdout).unwrap()
    };
    let (with_files, without_files) = (tree(&[]), tree(&["--no-default-features"]));
    assert!(without_files.contains("polar-scl"));
    for reader in ["array-files", "zip", "flate2", "serde_json", "tempfile"] {
        assert!(with_files.contains(reader) && !without_files.contains(reader), "{reader}");
    }
}

#[test]
fn dependencies_point_down() {
    let arguments = ["metadata", "--format-version=1", "--no-deps"];
    let output = Command::new(env!("CARGO")).args(arguments).output().unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let packages = metadata["packages"].as_array().unwrap();
    for package in packages {
        let name = package["name"].as_str().unwrap();
        let own = layer(name).unwrap_or_else(|| panic!("give {name} a layer"));
        for dependency in package["dependencies"].as_array().unwrap() {
            let used = dependency["name"].as_str().unwrap();
            assert!(layer(used).is_none_or(|below| below < own), "{name} must not use {used}");
            let too_low = |&(library, user)| library == used && Some(own) < layer(user);
            // Splitting is no decoder, and its estimates are made to be saved.
            let is_heavy = LOWEST_USERS.iter().any(too_low)
                && dependency["optional"] == false
                && name != "splitting";
            assert!(!is_heavy, "{name} must not use {used}");
        }
    }
}
