use std::fs;
use std::path::Path;

use serde_json::Value;
use sim_runner::{Channel, DecoderSpec, Experiment, FrameSource, StreamDecoder};
use tempfile::tempdir;

use crate::resume::fixture;
use crate::support::*;

fn json(path: &Path) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

/// Decodes some blocks of one stream with a new decoder.
fn decode(spec: &str, range: std::ops::Range<usize>) {
    let code = code(SMALL);
    let spec = DecoderSpec::parse(spec, &code).unwrap();
    let mut decoder = StreamDecoder::new(&code, &spec, 5, &threads(2)).unwrap();
    let source = FrameSource::new(&code, Channel::Awgn, 2.0, 1).unwrap();
    for frames in blocks(source).take(range.end).skip(range.start) {
        decoder.decode(frames.received(), &mut Vec::new()).unwrap();
    }
    decoder.finish().unwrap();
}

#[test]
fn saving_and_loading_halfway_changes_nothing() {
    let folder = tempdir().unwrap();
    let (whole, parts) = (folder.path().join("whole.json"), folder.path().join("new/parts.json"));
    for keys in ["epsilon=0.5", "policy=ucb,c=2", "policy=thompson", "policy=ranked"] {
        let start = format!("rl-cabp:{SHORT},graphs=4,actions=9,{keys}");
        decode(&format!("{start},save={}", whole.display()), 0..4);
        decode(&format!("{start},save={}", parts.display()), 0..2);
        assert_ne!(json(&parts)["learner"], json(&whole)["learner"]);
        decode(&format!("rl-cabp:{SHORT},load={0},save={0}", parts.display()), 2..4);
        assert_eq!(json(&parts), json(&whole));
        assert_eq!(json(&whole)["best_graphs"].as_array().unwrap().len(), 3);
    }
}

#[test]
fn a_warm_up_takes_its_steps_before_the_frames_that_count() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("learner.json");
    let spec = format!("rl-cabp:{SHORT},warmup_steps=77,warmup_ebn0_db=1,save={}", file.display());
    let row =
        simulate(&format!("{SMALL} --ebn0 50 --max-frames 10 --decoder {spec}")).fer.remove(0);
    assert_eq!(
        (row.frames, row.frame_errors, &json(&file)["learner"]["steps"]),
        (10, 0, &77.into())
    );
}

#[test]
fn a_run_is_not_resumed_with_another_learner_file() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("learner.json");
    let line =
        format!("{SMALL} --ebn0 2 --decoder rl-cabp:{SHORT},label=x,load={}", file.display());
    let train = |blocks| decode(&format!("rl-cabp:{SHORT},save={}", file.display()), 0..blocks);
    train(1);
    simulate_in(folder.path(), &line).unwrap();
    train(2);
    assert_mentions(simulate_in(folder.path(), &line).unwrap_err(), &["load has changed"]);
}

#[test]
fn a_learner_of_format_version_1_loads_for_its_own_code_alone() {
    let folder = tempdir().unwrap();
    let (old, new) = (fixture("learner.json"), folder.path().join("learner.json"));
    let spec = format!("rl-cabp:load={}", old.display());
    decode(&format!("{spec},save={}", new.display()), 0..0);
    assert_eq!(json(&new)["learner"], json(&old)["learner"]);

    let refusal =
        |flags: &str, more| DecoderSpec::parse(&format!("{spec}{more}"), &code(flags)).unwrap_err();
    assert_mentions(refusal(&SMALL.replace("12", "11"), ""), &["another code", "payload was 12"]);
    assert_mentions(
        refusal(&format!("{SMALL} {}", other_frozen_set(folder.path())), ""),
        &["another frozen set"],
    );
    assert_mentions(refusal(SMALL, ",policy=thompson"), &["policy", "ucb"]);
}

#[test]
fn a_run_that_saves_over_its_learner_resumes_by_any_spelling_of_the_path() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("learner.json");
    decode(&format!("rl-cabp:{SHORT},save={}", file.display()), 0..1);
    fs::create_dir(folder.path().join("aside")).unwrap();
    let same = folder.path().join("aside").join("..").join("learner.json");
    let keys = format!("label=x,load={},save={}", file.display(), same.display());
    let line = format!("{SMALL} --ebn0 2 --decoder rl-cabp:{SHORT},{keys}");
    let (results, _) = simulate_in(folder.path(), &line).unwrap();
    assert_eq!(simulate_in(folder.path(), &line).unwrap(), (results, 0));
}

#[test]
fn save_spares_a_file_that_holds_something_else() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("llrs.csv");
    fs::write(&file, "1,2,3\n").unwrap();
    let spec = format!("rl-cabp:save={}", file.display());
    assert_mentions(DecoderSpec::parse(&spec, &code(SMALL)).unwrap_err(), &["would be lost"]);
}

#[test]
fn save_keeps_a_learner_with_more_training_or_of_another_code_under_another_name() {
    let folder = tempdir().unwrap();
    let file = |name: &str| folder.path().join(format!("learner{name}.json"));
    let spec = format!("rl-cabp:{SHORT},actions=4,save={}", file("").display());
    let train = |blocks| {
        let warnings = with_warnings(|| decode(&spec, 0..blocks)).1;
        (json(&file("")), warnings)
    };
    train(1);
    let (longest, warnings) = train(3);
    assert_eq!((warnings.as_str(), file(".replaced-1").exists()), ("", false));
    let (shorter, warnings) = train(2);
    assert_mentions(warnings, &["more training", "learner.replaced-1.json"]);

    let other_code = format!("{} --ebn0 0 --frame-errors 400", SMALL.replace("12", "11"));
    let warnings = with_warnings(|| simulate(&format!("{other_code} --decoder {spec}"))).1;
    assert_mentions(warnings, &["another code", "learner.replaced-2.json"]);
    assert_eq!([json(&file(".replaced-1")), json(&file(".replaced-2"))], [longest, shorter]);
}

#[test]
fn an_endless_action_is_refused_before_it_is_read() {
    let (folder, mut learner) = (tempdir().unwrap(), json(&fixture("learner.json")));
    learner["learner"]["arms"][0]["graphs"] = "0 ".repeat(1000).into();
    let file = folder.path().join("learner.json");
    fs::write(&file, learner.to_string()).unwrap();
    let spec = format!("rl-cabp:load={}", file.display());
    assert_mentions(
        DecoderSpec::parse(&spec, &code(SMALL)).unwrap_err(),
        &["more than 256 graphs"],
    );
}

#[test]
fn two_spellings_of_one_file_cannot_hold_two_learners() {
    let folder = tempdir().unwrap();
    fs::create_dir(folder.path().join("inner")).unwrap();
    let [first, second] = ["learner.json", "inner/../learner.json"]
        .map(|name| format!("--decoder rl-cabp:save={}", folder.path().join(name).display()));
    let line = format!("{SMALL} --ebn0 2 {first} {second},policy=ucb");
    let refusal = Experiment::from_flags(&flags(&line)).unwrap_err();
    assert_mentions(refusal, &["save to one file"]);
}
