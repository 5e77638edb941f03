//! The crates depend strictly downward, and the lower ones stay light.

use std::process::Command;

use serde_json::Value;

/// Lowest first.
const LAYERS: [&[&str]; 10] = [
    &["bit-algebra", "bandits", "array-files", "llr-rules", "instruction-set"],
    &["polar-code", "crc5g", "osd", "modem"],
    &["bp-kernel", "polar-scl", "polar-nr", "code-bounds"],
    &["cabp", "sc-variants"],
    &["bp-ensemble"],
    &["near-ml"],
    &["polar-codec"],
    &["sim-runner", "polarlab-c"],
    &["polarlab"],
    &["xtask", "polarlab-py"],
];
/// Libraries that whoever imports a decoder should not have to build, and the lowest crate that may use each.
const LOWEST_USERS: [(&str, &str); 5] = [
    ("serde", "polar-codec"),
    ("clap", "sim-runner"),
    ("toml", "sim-runner"),
    ("csv", "sim-runner"),
    ("rayon", "sim-runner"),
];

fn layer(name: &str) -> Option<usize> {
    LAYERS.iter().position(|crates| crates.contains(&name))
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
            let is_heavy = LOWEST_USERS.iter().any(too_low) && dependency["optional"] == false;
            assert!(!is_heavy, "{name} must not use {used}");
        }
    }
}
