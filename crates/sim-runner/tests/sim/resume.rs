use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::time::Duration;

use sim_runner::{Error, Results, run};
use tempfile::{TempDir, tempdir};

use crate::support::*;

fn study(rest: &str) -> String {
    let learner = format!("rl-cabp:actions=20,{SHORT},warmup_steps=50,warmup_ebn0_db=1");
    format!("{SMALL} --decoder sc --decoder {learner} {rest}")
}

/// A file or folder that a released program wrote.
pub fn released_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(path)
}

/// One of those of format version 1.
pub fn fixture(name: &str) -> PathBuf {
    released_file("v1").join(name)
}

/// The flags that made the fixture's folder.
pub const FIXTURE: &str = "--length 32 --payload 12 --crc crc6 --ebn0 2,3 --frame-errors 50 --decoder sc \
                           --decoder rl-cabp:actions=4,graphs=3,policy=ucb,warmup_steps=20";

pub fn copy_of_fixture() -> TempDir {
    copy_of(&fixture("run"))
}

pub fn copy_of(saved: &Path) -> TempDir {
    let folder = tempdir().unwrap();
    for entry in fs::read_dir(saved).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
    }
    folder
}

#[test]
fn an_interrupted_run_ends_with_the_counts_of_an_unbroken_one() {
    let learners = ["thompson", "ranked"]
        .map(|policy| format!("--decoder rl-cabp:policy={policy},actions=20,{SHORT}"));
    let rewards =
        format!("{SMALL} --study reward --ebn0 2 --steps 2500 --runs 2 {}", learners.join(" "));
    for line in [study("--ebn0 2,4 --frame-errors 3000"), rewards] {
        let (experiment, folder) = (experiment(&line), tempdir().unwrap());
        let mut breaks = 0;
        let results = loop {
            let options = into(folder.path());
            let stop = options.stop.clone();
            // Each attempt is given longer, so a slow machine ends too.
            let signal = |_: &_| {
                std::thread::sleep(Duration::from_micros(200 * breaks));
                stop.store(true, Ordering::Relaxed);
            };
            let results = run(&experiment, &options, signal).unwrap();
            assert_eq!(Results::read(folder.path()).unwrap().complete, results.complete);
            if results.complete {
                break results;
            }
            breaks += 1;
        };
        assert!(breaks > 0);
        assert_eq!(results, simulate(&line));
        assert_eq!(simulate_in(folder.path(), &line).unwrap(), (results, 0));
    }
}

#[test]
fn a_run_stops_while_its_codes_are_designed_and_keeps_what_was_saved() {
    let line =
        |points| format!("--length 32 --payload 12 --construction ga --decoder sc --ebn0 {points}");
    let folder = tempdir().unwrap();
    let stop_at_once = |points| {
        let (options, mut activities) = (into(folder.path()), Vec::new());
        let results = run(&experiment(&line(points)), &options, |progress| {
            activities.push(progress.activity.clone());
            options.stop.store(true, Ordering::Relaxed);
        });
        (results.unwrap(), activities)
    };
    let (results, activities) = stop_at_once("1,2");
    assert_eq!((results.complete, results.fer.len()), (false, 0));
    assert_eq!(activities, ["0/2 codes designed"]);

    let (saved, _) = simulate_in(folder.path(), &line("1,2")).unwrap();
    let (results, _) = stop_at_once("1,2,3");
    assert_eq!((results.complete, results.fer), (false, Results::read(folder.path()).unwrap().fer));
    assert_eq!(simulate_in(folder.path(), &line("1,2")).unwrap(), (saved, 0));
}

#[test]
fn a_point_resumes_by_any_spelling() {
    let (folder, line) = (tempdir().unwrap(), |point| study(&format!("--ebn0 {point}")));
    let (saved, _) = simulate_in(folder.path(), &line("0.3333333333333333,1.2")).unwrap();
    let respelled = line("0.33333333333333337,1.2000000000000002");
    assert_eq!(simulate_in(folder.path(), &respelled).unwrap(), (saved, 0));
}

#[test]
fn raised_limits_and_additions_reuse_the_work() {
    let folder = tempdir().unwrap();
    let steps = [
        "--ebn0 3 --frame-errors 900 --max-frames 7001",
        "--ebn0 3 --frame-errors 900 --max-frames 7500",
        "--ebn0 3 --frame-errors 950 --max-frames 7500",
        "--ebn0 0,3 --frame-errors 950 --max-frames 7500",
        "--ebn0 0,3 --frame-errors 950 --max-frames 7500 --decoder bp:max_iterations=1",
    ];
    for (index, rest) in steps.into_iter().enumerate() {
        let (results, frames) = simulate_in(folder.path(), &study(rest)).unwrap();
        let (fresh, fresh_frames) = simulate_in(tempdir().unwrap().path(), &study(rest)).unwrap();
        assert_eq!(results, fresh);
        assert!(index == 0 || frames < fresh_frames * 2 / 3, "{rest}: {frames} of {fresh_frames}");
    }
    let rewards =
        |size| study(&format!("--study reward --ebn0 2 {size}")).replace("--decoder sc ", "");
    let folder = tempdir().unwrap();
    for size in ["--steps 135 --runs 2", "--steps 300 --runs 3"] {
        assert_eq!(simulate_in(folder.path(), &rewards(size)).unwrap().0, simulate(&rewards(size)));
    }
}

#[test]
fn any_other_change_is_refused_by_name_until_it_is_forced() {
    let (folder, line) =
        (tempdir().unwrap(), study("--ebn0 1,2 --seed 1 --frame-errors 20 --title T"));
    let (before, _) = simulate_in(folder.path(), &line).unwrap();
    let changes = [
        ("--seed 1", "--seed 2", "seed was 1 and is now 2"),
        ("--payload 12", "--payload 13", "payload was 12 and is now 13"),
        ("--seed 1", &other_frozen_set(folder.path()), "another frozen set"),
        ("--seed 1", "--coded 32", "interleaved was not set"),
        ("--seed 1", "--channel rayleigh", "channel was awgn and is now rayleigh"),
        ("--seed 1", "--study false-alarm", "study was fer"),
        ("--frame-errors 20", "--frame-errors 19", "frame_errors was 20"),
        ("1,2", "2,3", "ebn0_db = 1 was removed"),
        ("--decoder sc ", "", "\"sc\" was removed"),
        ("actions=20", "actions=21", "actions was 20 and is now 21"),
        ("--decoder sc", "--decoder bp:label=sc", "kind was sc and is now bp"),
        ("--title T", "--title U", "title"),
    ];
    for (old, new, difference) in changes {
        let error = simulate_in(folder.path(), &line.replace(old, new)).unwrap_err();
        assert!(error.is_bad_input());
        assert_mentions(error, &[difference, "--force"]);
    }
    let mut options = into(folder.path());
    options.keep_points = true;
    assert_eq!(run(&experiment(&line.replace("1,2", "1")), &options, |_| {}).unwrap(), before);

    options.force = true;
    let other = line.replace("--seed 1", "--study false-alarm");
    assert_eq!(run(&experiment(&other), &options, |_| {}).unwrap(), simulate(&other));
    assert!(!folder.path().join("fer.csv").exists());
}

#[test]
fn results_without_their_state_give_way_to_the_same_experiment_alone() {
    let folder = copy_of_fixture();
    fs::remove_file(folder.path().join("state.json")).unwrap();
    let refusal = simulate_in(folder.path(), &format!("{FIXTURE} --seed 2")).unwrap_err();
    assert_mentions(refusal, &["seed was 1", "--force"]);
    assert_eq!(Results::read(folder.path()).unwrap(), Results::read(fixture("run")).unwrap());
    assert_eq!(simulate_in(folder.path(), FIXTURE).unwrap().0, simulate(FIXTURE));
}

#[test]
fn a_damaged_state_falls_back_on_the_one_before_or_is_refused() {
    let sound = fs::read_to_string(fixture("run/state.json")).unwrap();
    let miscounted = sound.replacen("\"errors\":50", "\"errors\":49", 1);
    for damaged in ["", &sound[..sound.len() / 2], &miscounted] {
        let folder = copy_of_fixture();
        fs::write(folder.path().join("state.json"), damaged).unwrap();
        assert_mentions(
            simulate_in(folder.path(), FIXTURE).unwrap_err(),
            &["state.json", "damaged", "--force"],
        );
        fs::write(folder.path().join("state.previous.json"), &sound).unwrap();
        assert_eq!(simulate_in(folder.path(), FIXTURE).unwrap().1, 0);
    }
}

#[test]
fn the_state_of_a_later_version_is_left_alone() {
    let folder = copy_of_fixture();
    let state = folder.path().join("state.json");
    let later = fs::read_to_string(&state)
        .unwrap()
        .replace("\"format_version\":1", "\"format_version\":99");
    fs::rename(&state, folder.path().join("state.previous.json")).unwrap();
    fs::write(&state, &later).unwrap();
    assert_mentions(simulate_in(folder.path(), FIXTURE).unwrap_err(), &["version 99"]);
    assert_eq!(fs::read_to_string(state).unwrap(), later);
}

#[test]
fn a_second_run_cannot_enter_the_folder() {
    let (folder, line) = (tempdir().unwrap(), study("--ebn0 1"));
    let mut second = Vec::new();
    run(&experiment(&line), &into(folder.path()), |_| {
        second.push(simulate_in(folder.path(), &line))
    })
    .unwrap();
    assert!(
        !second.is_empty() && second.iter().all(|tried| matches!(tried, Err(Error::Locked(_))))
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_loses_nothing_that_was_saved() {
    let (short, long) = (study("--ebn0 2 --frame-errors 50"), study("--ebn0 2 --frame-errors 80"));
    for draft in ["state.json.part", "fer.csv.part", "run.json.part"] {
        let folder = tempdir().unwrap();
        simulate_in(folder.path(), &short).unwrap();
        std::os::unix::fs::symlink("/dev/full", folder.path().join(draft)).unwrap();
        // The other two files can be written again from the state, and so stop nothing.
        let cause = simulate_in(folder.path(), &long).err().map(|error| match error {
            Error::Io { cause, .. } => cause.kind(),
            other => panic!("{other}"),
        });
        assert_eq!(cause, draft.starts_with("state").then_some(std::io::ErrorKind::StorageFull));
        let kept = Results::read(folder.path()).unwrap().fer;
        assert!(kept.len() == 2 && kept.iter().all(|row| row.frame_errors >= 50));
        assert_eq!(simulate_in(folder.path(), &long).unwrap().0, simulate(&long));
    }
}

/// Its last line also fails when a decoder's results change, since a resumed run would then mix old and new ones.
#[test]
fn a_folder_of_format_version_1_opens_and_goes_on() {
    let folder = copy_of_fixture();
    let saved = Results::read(fixture("run")).unwrap();
    let (resumed, frames) = simulate_in(folder.path(), FIXTURE).unwrap();
    // The intervals may differ in their last digits between platforms.
    let counts = |results: &Results| -> Vec<[u64; 3]> {
        results.fer.iter().map(|row| [row.frames, row.frame_errors, row.bit_errors]).collect()
    };
    assert_eq!((counts(&resumed), resumed.fer.len(), frames), (counts(&saved), 4, 0));
    let longer = FIXTURE.replace("--frame-errors 50", "--frame-errors 90");
    assert_eq!(simulate_in(folder.path(), &longer).unwrap().0, simulate(&longer));
}

/// Edits the saved state as text, and mends its checksum.
fn edit_state(folder: &Path, from: &str, to: &str) {
    let path = folder.join("state.json");
    let text = fs::read_to_string(&path).unwrap();
    let old = text.split_once("\"state\":").unwrap().1.trim_end().strip_suffix('}').unwrap();
    assert!(old.contains(from), "{old}");
    let new = old.replace(from, to);
    let [old_sum, new_sum] = [old, &new].map(|state| polar_codec::keys::digest(state.bytes()));
    fs::write(path, text.replace(old, &new).replace(&old_sum, &new_sum)).unwrap();
}

#[test]
fn a_key_that_the_folder_does_not_know_must_have_its_default() {
    let folder = tempdir().unwrap();
    let line = |keys: &str| format!("{SMALL} --ebn0 2 --decoder cabp:label=one{keys}");
    let (results, _) = simulate_in(folder.path(), &line("")).unwrap();
    for keys in ["", ",scale=0.9375"] {
        edit_state(folder.path(), "\"scale\":\"0.9375\",", "");
        let refusal = simulate_in(folder.path(), &line(",scale=0.5")).unwrap_err();
        assert_mentions(refusal, &["scale was not set and is now 0.5"]);
        assert_eq!(simulate_in(folder.path(), &line(keys)).unwrap().0.fer, results.fer);
    }
}

#[test]
fn a_retuned_preset_does_not_mix_counts() {
    let (folder, line) =
        (tempdir().unwrap(), format!("{SMALL} --ebn0 0 --decoder bp-osd:preset=fast"));
    simulate_in(folder.path(), &line).unwrap();
    edit_state(folder.path(), "\"order\":\"2\"", "\"order\":\"1\"");
    assert_mentions(simulate_in(folder.path(), &line).unwrap_err(), &["order was 1 and is now 2"]);
}

#[test]
fn a_result_file_that_cannot_be_replaced_does_not_stop_the_run() {
    let (folder, line) = (tempdir().unwrap(), study("--ebn0 2"));
    let obstacle = folder.path().join("fer.csv");
    fs::create_dir(&obstacle).unwrap();
    let (results, _) = simulate_in(folder.path(), &line).unwrap();
    assert_eq!(results, simulate(&line));
    fs::remove_dir(&obstacle).unwrap();
    assert_eq!(simulate_in(folder.path(), &line).unwrap().1, 0);
    assert_eq!(Results::read(folder.path()).unwrap(), results);
}
