//! Starting the binary and reading what it says.

use std::process::Command;

/// The binary with the words of `line` as its arguments.
pub fn polarlab(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_polarlab"));
    command.args(line.split_whitespace());
    command
}

/// Standard output of a command that must succeed.
#[track_caller]
pub fn stdout_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Asserts that the command ends with `status`, and that its message has each of `parts`.
#[track_caller]
pub fn assert_stops(command: &mut Command, status: i32, parts: &[&str]) {
    let output = command.output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{command:?}: {message}");
    for part in parts {
        assert!(message.contains(part), "{command:?}: no {part:?} in {message:?}");
    }
}

/// The flags that `message` advises first after `lead`, each with its value, so that a test can follow the advice.
#[track_caller]
pub fn advice_after(message: &str, lead: &str) -> String {
    let rest = message.split_once(lead).unwrap_or_else(|| panic!("no {lead:?} in {message:?}")).1;
    let mut advice: Vec<&str> = Vec::new();
    for word in rest.split_whitespace().skip_while(|word| !word.starts_with("--")) {
        if !word.starts_with("--") && !advice.last().is_some_and(|last| last.starts_with("--")) {
            break;
        }
        advice.push(word.trim_end_matches(['.', ',']));
        if word.ends_with(['.', ',']) {
            break;
        }
    }
    advice.join(" ")
}
