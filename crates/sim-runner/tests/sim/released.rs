//! Folders and learner files of the released programs open, and resume to the counts that those get.
//!
//! A decoder that has been corrected since keeps its saved counts, and gets a warning.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use sim_runner::{DecoderSpec, Experiment, Method, Results, Study, run};
use tempfile::tempdir;

use crate::resume::{copy_of, released_file};
use crate::support::{assert_mentions, into, simulate_in, with_warnings};

/// What differs from the released program's tables.
#[derive(Clone, Copy, Default)]
struct Corrected {
    /// Curves whose further counts may differ in any way, as the warning names them.
    curves: &'static [&'static str],
    /// Columns whose released values were wrong.
    columns: &'static [&'static str],
}

macro_rules! studies {
    ($($test:ident: $folder:literal $(, $field:ident $corrected:expr)?;)*) => {$(
        #[test]
        fn $test() {
            assert_resumes($folder, Corrected { $($field: &$corrected,)? ..Corrected::default() });
        }
    )*};
}

studies! {
    every_kind_resumes: "v1/studies/kinds", curves [
        r#""bp-osd:preset=strong""#,
        r#""bp-osd:preset=fast""#,
        r#""bp-osd:graphs=2,max_iterations=5,order=1,precision=f32,reject_above=0.1""#,
    ];
    every_policy_resumes: "v1/studies/policies";
    every_learner_file_loads_and_resumes: "v1/studies/loaded-learners";
    rewards_resume: "v1/studies/reward";
    false_alarms_resume: "v1/studies/false-alarm", curves [r#""bp-osd""#];
    uci_on_a_fading_channel_resumes: "v1/studies/uci-rayleigh";
    dci_resumes: "v1/studies/dci", curves [r#""bp-osd""#];
    bch_resumes: "v1/studies/bch";
    the_symmetric_channel_resumes: "v1/studies/bsc";
    // Version 1 let a word with undecided bits pass, which an erasure channel makes common.
    the_erasure_channel_resumes: "v1/studies/bec", columns ["undetected_errors", "failed_frames"];

    the_kinds_of_version_2_resume: "v2/studies/kinds", curves [
        r#""scan""#,
        r#""scan:check_nodes=exact""#,
        r#""near-ml""#,
        r#""bp-osd""#,
        r#""cabp:check_nodes=exact""#,
        r#""cabp:precision=i8""#,
    ];
    several_codes_resume: "v2/studies/codes";
    qam_resumes: "v2/studies/qam";
    splitting_resumes: "v2/studies/splitting";
    ties_resume: "v2/studies/bsc", curves [r#""sc-flip""#, r#""scan""#];
    repetition_resumes: "v2/studies/bec-repetition", curves [r#""sc" on "coded=70""#];
    the_learner_of_a_systematic_code_loads_and_resumes: "v2/studies/loaded-learner";
}

fn assert_resumes(name: &str, corrected: Corrected) {
    let study = released_file(name);
    let (saved, resumed) = (study.join("saved"), study.join("resumed"));
    let mut experiment = Experiment::from_file(study.join("experiment.toml")).unwrap();
    assert!(Results::read(&saved).unwrap().complete);

    let (folder, mut new_frames) = (copy_of(&saved), 0);
    let (_, warnings) = with_warnings(|| {
        run(&experiment, &into(folder.path()), |progress| new_frames = progress.frames).unwrap()
    });
    assert_eq!(new_frames, 0, "saved work was done again");
    assert_same_tables(folder.path(), &saved, Corrected::default());
    assert_mentions(&warnings, corrected.curves);
    // Version 1 also has curves that get a warning although these few frames do not show their correction.
    if name.starts_with("v2") {
        let quotes = |text: &str| text.matches('"').count();
        assert_eq!(quotes(&warnings), quotes(&corrected.curves.concat()), "{warnings}");
    }

    raise_limits(&mut experiment);
    let fresh = tempdir().unwrap();
    for (folder, expected_warnings) in [(folder.path(), warnings.as_str()), (fresh.path(), "")] {
        let (_, warnings) = with_warnings(|| run(&experiment, &into(folder), |_| {}).unwrap());
        assert_eq!(warnings, expected_warnings);
        assert_same_tables(folder, &resumed, corrected);
    }
}

/// As `make.sh` does.
fn raise_limits(experiment: &mut Experiment) {
    let mut stop = experiment.stop();
    match (experiment.study(), experiment.method()) {
        (Study::Reward, _) => (stop.steps, stop.runs) = (30, 3),
        (_, Method::Splitting) => experiment.set_relative_error(0.1).unwrap(),
        _ => stop.frame_errors = 40,
    }
    experiment.set_stop(stop).unwrap();
}

#[test]
fn a_point_with_a_rounding_error_resumes_on_its_own_frames_by_either_spelling() {
    let study = released_file("v2/studies/rounded-point");
    for point in ["3.3", "3.3000000000000003"] {
        let folder = copy_of(&study.join("saved"));
        let line =
            format!("--length 32 --payload 16 --ebn0 3.2,{point} --frame-errors 40 --decoder sc");
        simulate_in(folder.path(), &line).unwrap();
        assert_same_tables(folder.path(), &study.join("resumed"), Corrected::default());

        let twin = format!("{line} --decoder sc:label=twin");
        let rows = simulate_in(folder.path(), &twin).unwrap().0.fer;
        assert_eq!((rows[3].point, rows[3].frames), (3.3000000000000003, rows[1].frames));
    }
}

#[test]
fn a_decoder_that_is_added_to_an_older_folder_gets_no_warning() {
    let study = released_file("v2/studies/bsc");
    let mut experiment = Experiment::from_file(study.join("experiment.toml")).unwrap();
    let added = DecoderSpec::parse("sc-flip:label=added", experiment.code()).unwrap();
    experiment.add_decoder(added).unwrap();
    let (folder, mut warnings) = (copy_of(&study.join("saved")), Vec::new());
    for force in [false, false, true] {
        let mut options = into(folder.path());
        options.force = force;
        warnings.push(with_warnings(|| run(&experiment, &options, |_| {}).unwrap()).1);
    }
    assert!(warnings[0].contains("\"sc-flip\"") && !warnings[0].contains("added"), "{warnings:?}");
    assert_eq!(warnings[1..], [&warnings[0], ""]);
}

#[test]
fn counts_of_version_1_keep_their_warning_after_version_2_has_resumed_them() {
    let experiment =
        Experiment::from_file(released_file("v1/studies/bec/experiment.toml")).unwrap();
    let folder = copy_of(&released_file("v2/resumed-from-v1"));
    for _ in 0..2 {
        let warnings = with_warnings(|| run(&experiment, &into(folder.path()), |_| {}).unwrap()).1;
        assert_mentions(warnings, &["\"sc\", \"ca-scl\"", "undecided bit"]);
    }
}

/// Our tables may have further columns, after the released ones.
fn assert_same_tables(ours: &Path, released: &Path, corrected: Corrected) {
    let files = fs::read_dir(released).unwrap().map(|entry| entry.unwrap().path());
    let tables: Vec<_> = files.filter(|file| file.extension() == Some("csv".as_ref())).collect();
    assert!(!tables.is_empty());
    for table in tables {
        let (header, rows) = read_table(&ours.join(table.file_name().unwrap()));
        let (released_header, released_rows) = read_table(&table);
        assert!(header.starts_with(&released_header), "{header:?}");
        assert_eq!(rows.len(), released_rows.len());
        for (row, released_row) in rows.iter().zip(&released_rows) {
            let name = match row.get("code") {
                None => format!("{:?}", row["decoder"]),
                Some(code) => format!("{:?} on {code:?}", row["decoder"]),
            };
            let is_kept = |(column, value): (&String, &String)| {
                let tolerance =
                    if column == "mean_iterations" && has_rounding_ties(row) { 1e-3 } else { 1e-9 };
                corrected.curves.contains(&name.as_str())
                    || corrected.columns.contains(&column.as_str())
                    || is_same_value(&row[column], value, tolerance)
            };
            assert!(released_row.iter().all(is_kept), "{row:?}\nwas\n{released_row:?}");
        }
    }
}

/// In `i16`, rounding leaves a bit undecided now and then. Such a word passed an iteration sooner than it does now.
fn has_rounding_ties(row: &BTreeMap<String, String>) -> bool {
    row["decoder"].contains("precision=i16")
}

fn read_table(file: &Path) -> (Vec<String>, Vec<BTreeMap<String, String>>) {
    let mut reader = csv::Reader::from_path(file).unwrap();
    let header = reader.headers().unwrap().iter().map(str::to_owned).collect();
    (header, reader.deserialize().map(Result::unwrap).collect())
}

/// Intervals may differ in their last digits between platforms. No count here is large enough to hide in that.
fn is_same_value(ours: &str, released: &str, tolerance: f64) -> bool {
    match (ours.parse::<f64>(), released.parse::<f64>()) {
        (Ok(ours), Ok(released)) => (ours - released).abs() <= tolerance * released.abs(),
        _ => ours == released,
    }
}
