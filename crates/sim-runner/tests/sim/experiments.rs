use sim_runner::{Channel, DecoderSpec, Experiment, Study};

use crate::support::*;

pub const FILE: &str = r#"title = "A study"
seed = 3

[code]
length = 128
payload = 64
crc = "crc16"

[channel]
kind = "awgn"
ebn0_db = [4.5, 5.0]

[stop]
max_frames = 50_000

[[decoder]]
kind = "rl-cabp"
policy = "ucb"
c = [0.125, 0.25]
"#;

fn labels(experiment: &Experiment) -> Vec<&str> {
    experiment.decoders().map(DecoderSpec::label).collect()
}

#[test]
fn a_file_and_flags_give_the_same_experiment() {
    let file = Experiment::from_toml(FILE).unwrap();
    assert_eq!(labels(&file), ["rl-cabp:policy=ucb,c=0.125", "rl-cabp:policy=ucb,c=0.25"]);
    assert_eq!((file.study(), file.channel(), file.seed()), (Study::Fer, Channel::Awgn, 3));
    assert_eq!((file.stop().frame_errors, file.stop().max_frames), (100, 50_000));
    let flags = experiment(
        "--title A study --seed 3 --length 128 --payload 64 --crc CRC16 --ebn0 4.5:0.5:5 --max-frames 5e4 \
         --decoder RL-CABP:Policy=UCB,c=.125 --decoder rl_cabp: policy = ucb, c = 0.250",
    );
    assert_eq!(labels(&flags), labels(&file));
    assert_eq!(
        (flags.code(), flags.points(), flags.stop()),
        (file.code(), file.points(), file.stop())
    );
}

#[test]
fn a_file_reads_the_same_in_any_case_and_encoding() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("study.toml");
    let windows = format!(
        "\u{feff}{}",
        FILE.to_uppercase().replace("A STUDY", "A study").replace('\n', "\r\n")
    );
    let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [windows.clone().into_bytes(), utf16] {
        std::fs::write(&path, bytes).unwrap();
        let (read, clean) = (Experiment::from_file(&path), Experiment::from_toml(FILE));
        assert_eq!(format!("{read:?}"), format!("{clean:?}"));
    }
}

#[test]
fn a_mistake_names_its_line_its_cause_and_its_fix() {
    let cases: [(&str, &str, &[&str]); 27] = [
        ("length = 128", "lenght = 128", &["line 5", "unknown key", "did you mean length"]),
        ("length = 128", "length = 100", &["line 5", "power of two"]),
        ("length = 128", "length = 12.5", &["line 5", "whole number"]),
        ("length = 128", "length = []", &["line 5", "the list is empty"]),
        ("length = 128", "", &["line 4", "length is missing", "length = 128"]),
        ("length = 128", "length = 128\nLength = 64", &["line 6", "twice"]),
        ("payload = 64", "payload = 120", &["line 6", "120"]),
        ("\"crc16\"", "\"crc61\"", &["line 7", "crc24c"]),
        ("\"crc16\"", "crc16", &["line 7", "\"text\""]),
        ("\"crc16\"", "“crc16”", &["line 7", "curly"]),
        ("seed = 3", "seed =\u{a0}3", &["line 2", "no-break"]),
        ("[code]\n", "", &["line 4", "\"length\"", "move it under [code]"]),
        ("policy = \"ucb\"", "seed = 4", &["line 18", "above the first table"]),
        ("[4.5, 5.0]", "4.5:0.5:5", &["line 11", "range in quotes"]),
        ("crc = \"crc16\"", r#"construction = "file:sets\new""#, &["line 7", "single quotes"]),
        ("policy = \"ucb\"", "scale = 0", &["line 18", "scale"]),
        ("[stop]", "[stopp]", &["line 13", "did you mean stop"]),
        ("[4.5, 5.0]", "[4.5, nan]", &["line 11", "finite"]),
        ("[4.5, 5.0]", "1000", &["line 11", "-100 to 100"]),
        ("\"awgn\"", "\"bsc\"", &["line 11", "takes probability"]),
        ("max_frames = 50_000", "max_frames = 0", &["line 14", "from 1"]),
        ("max_frames = 50_000", "steps = 5", &["line 14", "reward study"]),
        ("policy = \"ucb\"", "epsilon = 1.5", &["line 18", "epsilon", "1.5"]),
        ("policy = \"ucb\"", "graphs = 6000", &["line 18", "graphs"]),
        ("policy = \"ucb\"", "list = 8", &["line 18", "unknown key"]),
        ("[0.125, 0.25]", "[]", &["line 19", "empty"]),
        ("[0.125, 0.25]", "[0.25, 0.250]", &["line 16", "two decoders"]),
    ];
    for (right, wrong, parts) in cases {
        assert_mentions(Experiment::from_toml(&FILE.replace(right, wrong)).unwrap_err(), parts);
    }
}

#[test]
fn a_mistake_names_its_flag() {
    let cases: [(&str, &[&str]); 15] = [
        ("--decoder sc", &["--ebn0 is missing"]),
        ("--ebn0 1", &["no decoder"]),
        ("--ebn0 1:2 --decoder sc", &["--ebn0 1:2", "FIRST:STEP:LAST"]),
        ("--ebn0 1:0:2 --decoder sc", &["do not lead"]),
        ("--ebn0 1:1e-9:2 --decoder sc", &["1000 points"]),
        ("--ebn0 1 --decoder scl", &["--decoder scl", "ca-scl"]),
        ("--ebn0 1 --decoder ca-scl:8", &["key=value"]),
        ("--ebn0 1 --decoder ca-scl:list=1e9", &["list"]),
        ("--ebn0 1 --decoder rp-cabp:graphs=121", &["120"]),
        ("--ebn0 1,2 --decoder rl-cabp:save=x", &["one point"]),
        ("--ebn0 1 --decoder rl-cabp:save=.", &["plain file"]),
        ("--ebn0 1 --decoder rl-cabp:save=new/", &["plain file"]),
        ("--ebn0 1 --decoder ca-scl:label=\"a,list=2", &["not closed"]),
        ("--ebn0 1 --decoder sc --study reward", &["no rewards"]),
        ("--ebn0 1 --decoder rl-cabp --study reward --runs 1e5", &["split the experiment"]),
    ];
    for (rest, parts) in cases {
        assert_mentions(
            Experiment::from_flags(&flags(&format!("{SMALL} {rest}"))).unwrap_err(),
            parts,
        );
    }
}

#[test]
fn a_learner_counts_towards_the_limit_by_its_actions_and_graphs() {
    let line = |points| format!("{SMALL} --ebn0 1:1:{points} --decoder rl-cabp:actions=200000");
    assert_eq!(experiment(&line(18)).points().len(), 18);
    assert_mentions(Experiment::from_flags(&flags(&line(19))).unwrap_err(), &["30000000 values"]);
}

#[test]
fn ranges_give_the_numbers_that_one_would_type() {
    let points =
        |text| experiment(&format!("{SMALL} --decoder sc --ebn0 {text}")).points().to_vec();
    assert_eq!(points("0.1:0.1:0.4"), [0.1, 0.2, 0.3, 0.4]);
    assert_eq!(points("-1:0.75:1, 3,-1"), [-1.0, -0.25, 0.5, 3.0]);
    assert_eq!(points("2:-1:0"), [2.0, 1.0, 0.0]);
    assert_eq!(points("1e-13:1e-13:3e-13"), [1e-13, 2e-13, 3e-13]);
    assert_eq!(points("0:1:0"), [0.0]);
}

#[test]
fn a_range_in_pythons_order_gets_a_warning_or_advice() {
    let read = |points: &str| {
        with_warnings(|| Experiment::from_flags(&flags(&format!("{SMALL} --decoder sc {points}"))))
    };
    for (points, advice) in [
        ("--ebn0 0:5:1", "the point 0 alone"),
        ("--ebn0 1:5:1", "write 1:1:5"),
        ("--esn0 -4:2:1", "only 3 points, 2 apart"),
        ("--channel bec --probability 0.1:0.5:0.1", "write 0.1:0.1:0.5"),
    ] {
        assert_mentions(read(points).1, &[advice]);
    }
    assert_mentions(read("--ebn0 1:5:0.5").0.unwrap_err(), &["write 1:0.5:5"]);
    assert_mentions(read("--ebn0 5:0:-1").0.unwrap_err(), &["write 5:-1:0"]);
    for points in ["0:1:5", "0:2:5", "-5:1:0", "-5:2:1", "-3:2:0", "3:0.5:3", "0:1:0", "5:-2:0"] {
        assert_eq!(read(&format!("--ebn0 {points}")).1, "", "{points}");
    }
}

#[test]
fn a_point_loses_its_rounding_error_and_nothing_else() {
    let read = |points: &str| experiment(&format!("{SMALL} --decoder sc {points}"));
    let points =
        read("--ebn0 3.3000000000000003,3.3,-2.220446049250313e-16,-0.09999999999999964,3.3000001");
    assert_eq!(points.points(), [3.3, 0.0, -0.1, 3.3000001]);
    let points = read("--ebn0 0.3333333333333333,0.33333333333333337");
    assert_eq!(points.points(), [1.0 / 3.0]);
    let points = read("--channel bsc --probability 0.5000000000000001,9.999999999999999e-17,2e-16");
    assert_eq!(points.points(), [0.5, 1e-16, 2e-16]);

    let mut extended = read("--ebn0 3.3 --frame-errors 5");
    for point in [1.1 * 3.0, 0.1 + 0.2] {
        extended.add_point("sc", point).unwrap();
    }
    let typed = simulate(&format!("{SMALL} --decoder sc --ebn0 3.3,0.3 --frame-errors 5"));
    assert_eq!(sim_runner::run(&extended, &threads(1), |_| {}).unwrap(), typed);
}

#[test]
fn a_quoted_label_may_look_like_keys() {
    let line = format!("{SMALL} --ebn0 1 --decoder ca-scl:label=\"L=2, c=3\",list=2");
    assert_eq!(labels(&experiment(&line)), ["L=2, c=3"]);
}

#[test]
fn every_integer_of_toml_is_a_number() {
    for seed in ["0b1_010", "0o12", "0xA", "+10"] {
        let text = FILE.replace("seed = 3", &format!("seed = {seed}"));
        assert_eq!(Experiment::from_toml(&text).unwrap().seed(), 10);
    }
}

/// Filled in first, this label would take 40 GB.
#[test]
fn a_long_label_is_refused_before_it_is_filled_in() {
    let keys =
        format!("save = [{:?}]\nlabel = {:?}", "a".repeat(400_000), "{save}".repeat(100_000));
    let text = FILE.replace("policy = \"ucb\"", &keys);
    assert_mentions(Experiment::from_toml(&text).unwrap_err(), &["line 19", "500 characters"]);
}

#[test]
fn sweeps_multiply_and_fill_in_labels() {
    let swept = FILE.replace("\"ucb\"", "[\"ucb\", \"thompson\"]\nlabel = \"RL, c = {c},\"");
    let expected = [
        "0.125, policy=ucb",
        "0.25, policy=ucb",
        "0.125, policy=thompson",
        "0.25, policy=thompson",
    ];
    assert_eq!(
        labels(&Experiment::from_toml(&swept).unwrap()),
        expected.map(|end| format!("RL, c = {end}"))
    );
    let list = format!("{:?}", (1..=40).collect::<Vec<_>>());
    let huge = FILE.replace("[0.125, 0.25]", &format!("{list}\nactions = {list}"));
    assert_mentions(Experiment::from_toml(&huge).unwrap_err(), &["line 20", "1000 decoders"]);
}

#[test]
fn a_decoder_can_have_points_of_its_own() {
    let text = r#"
        code = { length = 8, payload = 4 }
        channel = { ebn0_db = 1 }
        decoder = [{ kind = "sc" }, { kind = "bp", ebn0_db = "2:1:3" }]
    "#;
    let mut experiment = Experiment::from_toml(text).unwrap();
    experiment.add_point("sc", 0.0).unwrap();
    assert!(
        experiment.add_point("cabp", 0.0).is_err() && experiment.add_point("sc", f64::NAN).is_err()
    );
    let rows = sim_runner::run(&experiment, &threads(1), |_| {}).unwrap().fer;
    let cells: Vec<(&str, f64)> =
        rows.iter().map(|row| (row.decoder.as_str(), row.point)).collect();
    assert_eq!(cells, [("sc", 1.0), ("sc", 0.0), ("bp", 2.0), ("bp", 3.0)]);
}

#[test]
fn a_frozen_set_is_found_beside_its_experiment() {
    let folder = tempfile::tempdir().unwrap();
    let designed = code("--length 128 --payload 64 --crc crc16 --construction GA:-3");
    let polar = designed.chain().code().polar();
    std::fs::write(folder.path().join("Set.txt"), polar.frozen_set_text()).unwrap();
    let path = folder.path().join("study.toml");
    std::fs::write(&path, FILE.replace("[code]", "[code]\nconstruction = \"FILE:Set.txt\""))
        .unwrap();
    assert_eq!(Experiment::from_file(path).unwrap().code().chain().code().polar(), polar);
}

#[test]
fn a_spec_for_another_code_is_refused() {
    let mut experiment = Experiment::from_toml(FILE).unwrap();
    let spec = DecoderSpec::parse("sc", &code(SMALL)).unwrap();
    assert_mentions(experiment.add_decoder(spec).unwrap_err(), &["another code"]);
    assert_eq!(experiment.decoders().len(), 2);
}
