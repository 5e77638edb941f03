//! `spectrum`, `required-snr` and the bounds of a code in plots.

use crate::lab::{Lab, column};
use crate::support::{assert_stops, polarlab, stdout_of};

fn spectrum(flags: &str) -> String {
    stdout_of(&mut polarlab(&format!("spectrum {flags} --format csv")))
}

#[test]
fn the_spectrum_of_the_pac_code_is_the_published_one() {
    let csv = spectrum("--length 128 --payload 64 --construction rm --pac 133 --max-weight 18");
    assert_eq!(csv, "weight,count,exact,probability_complete\n16,3120,true,1\n18,2696,true,1\n");
}

#[test]
fn a_spectrum_says_what_is_proved_and_what_is_not() {
    let code = "--length 128 --payload 64 --crc crc16";
    let none = stdout_of(&mut polarlab(&format!("spectrum {code} --max-weight 10")));
    assert!(none.contains("no codeword has a weight from 1 to 10"), "{none}");
    let low_effort = spectrum(&format!("{code} --max-weight 16 --effort 0.002"));
    assert!(low_effort.ends_with(",false,0.0000\n"), "{low_effort}");
    assert_stops(
        &mut polarlab("spectrum --length 8192 --payload 9 --construction ga:1"),
        2,
        &["4096"],
    );
    assert_stops(&mut polarlab(&format!("spectrum {code} --max-weight 0")), 2, &["1 or more"]);
}

#[test]
#[ignore = "needs the reference files in POLARLAB_SHARED"]
fn shared_spectra() {
    let folder = std::env::var("POLARLAB_SHARED").unwrap();
    let text = std::fs::read_to_string(format!("{folder}/curves/spectra.csv")).unwrap();
    let rows: Vec<Vec<&str>> = text.lines().skip(1).map(|row| row.split(',').collect()).collect();
    for rows in rows.chunk_by(|a, b| a[0] == b[0]) {
        let csv = spectrum(&format!("{} --max-weight {}", rows[0][0], rows[rows.len() - 1][1]));
        for (name, index) in [("weight", 1), ("count", 2)] {
            assert!(column(&csv, name).iter().eq(rows.iter().map(|row| row[index])), "{csv}");
        }
    }
}

#[test]
fn each_code_of_a_folder_has_its_required_snr() {
    let lab = Lab::with(
        r#"
        code = { length = 8, payload = [1, 4] }
        channel = { ebn0_db = "2:1:5" }
        stop = { frame_errors = 2000 }
        decoder = [{ kind = "sc" }]
        "#,
    );
    lab.stdout("run lab.toml --out out");
    let csv = lab.stdout("required-snr out --fer 0.02,1e-9 --format csv");
    assert!(csv.starts_with("decoder,fer,ebn0_db,ebn0_low,ebn0_high,"), "{csv}");
    assert_eq!(column(&csv, "code"), ["payload=1", "payload=4"].repeat(2));
    // The repetition code has the error rate of one uncoded bit: Q(sqrt(2 Eb/N0)) is 0.02 at 3.24 dB.
    let required = column(&csv, "ebn0_db");
    assert!((required[0].parse::<f64>().unwrap() - 3.24).abs() < 0.1 && required[2].is_empty());
    assert_eq!(column(&csv, "note")[2], "add a point above 5.00 dB, or lower any min_fer");
    assert_stops(&mut lab.command("required-snr out --fer 2"), 2, &["between 0 and 1"]);
    lab.stdout("sim --length 8 --payload 4 --decoder sc --channel bec --probability 0.5 --out bec");
    assert_stops(&mut lab.command("required-snr bec --fer 0.1"), 2, &["bec", "probabilities"]);
}

#[test]
fn the_bounds_of_a_code_are_drawn_for_bpsk_and_refused_for_qam() {
    let lab = Lab::with("");
    let sim = "sim --length 32 --payload 16 --decoder ca-scl";
    for (name, points) in [("awgn", "--esn0 -1,0"), ("bsc", "--channel bsc --probability 0.1,0.45")]
    {
        lab.stdout(&format!("{sim} {points} --out {name}"));
        lab.stdout(&format!("plot {name} --union-bound --ml-bound"));
        let figure = lab.read(&format!("{name}/fer.svg"));
        assert!(figure.contains("union bound, to weight 12") && figure.contains("ML lower bound"));
        assert!(!figure.contains("NaN"));
    }
    lab.stdout(&format!("{sim} --modulation qam16 --ebn0 3 --out qam"));
    for flag in
        ["--ml-bound", "--union-bound", "--rcu", "--meta-converse", "--normal-approximation"]
    {
        assert_stops(&mut lab.command(&format!("plot qam {flag}")), 2, &[flag, "BPSK"]);
    }
}

/// The points of the one bound in a figure of `folder`, and what the command wrote to standard error.
fn drawn_bound(lab: &Lab, folder: &str, flag: &str) -> (Vec<(f64, f64)>, String) {
    let output = lab.command(&format!("plot {folder} {flag} --out bound.tex")).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    let tex = lab.read("bound.tex");
    let table = tex.split("\n\n% ").find(|curve| curve.lines().next().unwrap().contains("bound"));
    let point = |line: &str| {
        let mut numbers = line.split_whitespace().map(str::parse);
        Some((numbers.next()?.ok()?, numbers.next()?.ok()?))
    };
    (
        table.unwrap_or("").lines().filter_map(point).collect(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn the_truncated_union_bound_ends_where_heavier_codewords_matter() {
    let lab = Lab::with("");
    lab.stdout("sim --length 64 --payload 32 --crc crc6 --decoder ca-scl --ebn0 2,6 --max-frames 2e4 --out out");
    let (points, stderr) = drawn_bound(&lab, "out", "--union-bound");
    assert!(lab.read("bound.tex").contains("truncated union bound, to weight 12"));
    assert!(
        (3.0..5.0).contains(&points[0].0) && stderr.contains("leaves out matter"),
        "{points:?} {stderr}"
    );
}

#[test]
fn the_converse_is_drawn_only_where_its_approximation_holds() {
    let lab = Lab::with("");
    for payload in [63, 48] {
        lab.stdout(&format!(
            "sim --length 64 --payload {payload} --decoder sc --ebn0 0,4 --out {payload}"
        ));
    }
    let (points, stderr) = drawn_bound(&lab, "63", "--meta-converse");
    assert!(points.is_empty() && stderr.contains("not drawn at this size"), "{points:?} {stderr}");
    let (points, stderr) = drawn_bound(&lab, "48", "--meta-converse");
    assert!(
        (0.15..=0.2).contains(&points[0].1) && stderr.contains("above a FER of 0.2"),
        "{points:?} {stderr}"
    );
}

#[test]
fn an_ml_bound_that_was_not_measured_says_so() {
    let lab = Lab::with("");
    let table = lab.stdout(
        "sim --length 16 --payload 8 --decoder sc --channel bec --probability 0.5 --out bec",
    );
    assert!(table.contains("unknown  ml_errors"), "{table}");
    let (points, stderr) = drawn_bound(&lab, "bec", "--ml-bound");
    assert!(points.is_empty() && stderr.contains("did not measure ml_errors"), "{stderr}");
}
