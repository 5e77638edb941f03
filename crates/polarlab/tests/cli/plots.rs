//! The figures. SVG is read back as XML.

use std::collections::HashSet;

use crate::lab::{Lab, REWARDS, RUN, column};
use crate::support::{assert_stops, stdout_of};

const SIM: &str = "sim --length 32 --payload 12 --crc crc6 --max-frames 2000";

/// Asserts that the file is well-formed, and that each of `wanted` is the whole text of an element.
#[track_caller]
fn assert_shows(lab: &Lab, file: &str, wanted: &[&str]) {
    let svg = lab.read(file);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    let texts: Vec<&str> = texts.filter_map(|node| node.text()).map(str::trim).collect();
    for text in wanted {
        assert!(texts.contains(text), "no {text:?} in {texts:?}");
    }
}

#[test]
fn plots_need_nothing_but_the_result_files() {
    let lab = Lab::with("");
    lab.stdout(&format!("{SIM} --decoder sc --ebn0 0,3,20 --out out"));
    assert_shows(&lab, "out/fer.svg", &["sc", "Eb/N0 (dB)", "10⁻²", "no errors: upper limit"]);
    let drawn = lab.read("out/fer.svg");
    for file in ["out/fer.svg", "out/state.json"] {
        std::fs::remove_file(lab.path(file)).unwrap();
    }
    assert_eq!(lab.stdout("plot out").trim().replace('\\', "/"), "out/fer.svg");
    assert_eq!(lab.read("out/fer.svg"), drawn);
}

#[test]
fn ten_curves_have_ten_colours() {
    let lab = Lab::with("");
    let decoders: String = (1..=10).map(|list| format!(" --decoder ca-scl:list={list}")).collect();
    lab.stdout(&format!("{SIM} {decoders} --ebn0 0,1 --frame-errors 5 --out out"));
    let svg = lab.read("out/fer.svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let lines = document.descendants().filter(|node| node.attribute("stroke-width") == Some("2"));
    let colours: HashSet<_> = lines.filter_map(|node| node.attribute("stroke")).collect();
    assert_eq!(colours.len(), 10);
}

#[test]
fn folders_bounds_published_points_and_times_are_laid_over_each_other() {
    let lab = Lab::with("");
    for (seed, out) in [(1, "a"), (2, "b")] {
        lab.stdout(&format!("{SIM} --decoder ca-scl --ebn0 1 --seed {seed} --out {out}"));
    }
    lab.write("a/bench.csv", "decoder,frames_per_s,ebn0_db\nca-scl,1e5,1\n");
    lab.write("theirs.csv", "\u{FEFF}decoder,ebn0_db,fer\r\na: ca-scl,1,0.1\r\nturbo,1,0.2\r\n");
    lab.stdout("plot a b --ml-bound --normal-approximation --published theirs.csv --title Both");
    let legend = ["a: ca-scl", "b: ca-scl", "ML lower bound", "normal approximation"];
    assert_shows(&lab, "results/overlay/fer.svg", &legend);
    assert_shows(&lab, "results/overlay/fer.svg", &["Both", "published", "turbo, published"]);
    assert_shows(&lab, "results/overlay/fer-time-1.svg", &["a: ca-scl", "10"]);
}

#[test]
fn a_timed_run_is_plotted_against_time() {
    let lab = Lab::with("");
    lab.stdout(&format!("{SIM} --decoder sc:label==sc --ebn0 2.5 --out out --time"));
    assert_shows(&lab, "out/fer-time-2.5.svg", &["=sc", "Time a frame on one thread (µs)"]);
}

#[test]
fn a_reward_study_is_plotted_against_its_swept_key_and_against_the_step() {
    let lab = Lab::with(REWARDS);
    lab.stdout(RUN);
    assert_shows(&lab, "out/reward.svg", &["actions", "Average reward"]);
    assert_shows(&lab, "out/learning.svg", &["Step"]);
}

#[test]
fn false_alarms_are_plotted_without_bounds() {
    let lab = Lab::with(
        "study = 'false-alarm'\ncode = { length = 32, payload = 12, crc = 'crc6' }\n\
         channel = { ebn0_db = [0, 2] }\ndecoder = [{ kind = ['sc', 'ca-scl'] }]",
    );
    lab.stdout(RUN);
    assert_shows(&lab, "out/false-alarm.svg", &["sc", "ca-scl", "False alarms on pure noise"]);
    assert_stops(&mut lab.command("plot out --ml-bound"), 2, &["--ml-bound", "false-alarm"]);
}

#[test]
fn labels_and_titles_stay_text_and_choose_no_path() {
    let (title, label) = ("../../<b>A & B</b>", "=1+1,\"</text><script>/../x");
    let lab = Lab::with(&format!(
        "title = '{title}'\n[code]\nlength = 8\npayload = 4\n[channel]\nebn0_db = [0]\n\
         [[decoder]]\nkind = 'sc'\nlabel = '{label}'"
    ));
    let csv = lab.stdout("run lab.toml --format csv");
    assert_eq!(column(&csv, "decoder"), [format!("'{label}")]);
    assert_eq!(lab.list("."), ["lab.toml", "results"]);
    assert_eq!(lab.list("results"), ["lab"]);
    assert_shows(&lab, "results/lab/fer.svg", &[title, label]);
    stdout_of(lab.command("plot results/lab --title").arg("bell\u{7}s"));
    assert_shows(&lab, "results/lab/fer.svg", &["bell s"]);
}

#[test]
fn what_cannot_be_plotted_is_refused() {
    let lab = Lab::with(REWARDS);
    lab.stdout(RUN);
    lab.stdout(&format!("{SIM} --decoder sc --channel bec --probability 0.4 --out bec"));
    lab.write("gap.csv", "decoder,probability,fer\nsc,0.4,\n");
    lab.stdout(&format!("{SIM} --decoder sc --channel bsc --probability 0.1 --out bsc"));
    let cases: [(&str, &[&str]); 10] = [
        ("bec bsc", &["BEC", "BSC", "apart"]),
        ("bec --axis esn0", &["leave out --axis"]),
        ("bec --metric ber --ml-bound", &["--ml-bound", "frame error rate"]),
        ("bec --out figure.png", &[".svg, .pdf or .tex"]),
        ("nowhere", &["nowhere"]),
        ("out bec", &["out and bec", "apart"]),
        ("out --ml-bound", &["--ml-bound", "reward"]),
        ("bec --normal-approximation", &["--normal-approximation", "awgn"]),
        ("bec --published lab.toml", &["lab.toml", "header"]),
        ("bec --published gap.csv", &["gap.csv", "line 2, column 3"]),
    ];
    for (arguments, parts) in cases {
        assert_stops(&mut lab.command(&format!("plot {arguments}")), 2, parts);
    }
}

#[test]
fn a_figure_shows_either_rate_against_either_ratio() {
    let lab = Lab::with("");
    let csv =
        lab.stdout("sim --length 32 --payload 8 --decoder sc --ebn0 1,2 --out out --format csv");
    lab.write("theirs.csv", "decoder,esn0_db,ebn0_db,fer,ber\nturbo,-4.5,1.5,0.25,0.03125\n");
    for (flags, metric, offset, theirs) in [
        ("", "fer", 0.0, [1.5, 0.25]),
        ("--metric ber --axis esn0", "ber", -6.0206, [-4.5, 0.03125]),
    ] {
        lab.stdout(&format!("plot out --published theirs.csv --out figure.tex {flags}"));
        let tex = lab.read("figure.tex");
        let numbers = |line: &str| line.split(' ').filter_map(|word| word.parse().ok()).collect();
        let rows: Vec<Vec<f64>> =
            tex.lines().map(numbers).filter(|row: &Vec<f64>| row.len() > 1).collect();
        let ours = [2.0 + offset, column(&csv, metric)[1].parse().unwrap()];
        for [x, y] in [ours, theirs] {
            let is_the_point =
                |row: &Vec<f64>| (row[0] - x).abs() < 1e-4 && (row[1] / y - 1.0).abs() < 1e-4;
            assert!(rows.iter().any(is_the_point), "no {x}, {y} in {tex}");
        }
    }
    lab.stdout("plot out --metric ber --axis esn0");
    assert_shows(&lab, "out/ber.svg", &["Bit error rate", "Es/N0 (dB)"]);
}

#[test]
fn a_figure_is_one_file_in_the_format_of_its_name() {
    let lab = Lab::with("");
    lab.stdout(&format!("{SIM} --decoder ca-scl:label=a_b&50%#${{\\}}~^ε极 --ebn0 1,2 --out out"));
    for name in ["figures/a.svg", "a.PDF", "a.tex"] {
        assert_eq!(
            lab.stdout(&format!("plot out --rcu --meta-converse --out {name}")).trim(),
            name
        );
    }
    assert_shows(
        &lab,
        "figures/a.svg",
        &["a_b&50%#${\\}~^ε极", "RCU bound", "meta-converse bound"],
    );
    let pdf = String::from_utf8_lossy(&std::fs::read(lab.path("a.PDF")).unwrap()).into_owned();
    assert!(pdf.starts_with("%PDF") && pdf.contains("/FontFile2") && pdf.contains("DejaVuSans"));
    let label = r"a\_b\&50\%\#\$\{\textbackslash{}\}\textasciitilde{}\textasciicircum{}$\varepsilon$[U+6781]";
    assert!(lab.read("a.tex").contains(&format!("\\addlegendentry{{{{{label}}}}}")));
}

#[test]
fn several_codes_have_a_curve_each_and_a_table_of_80_columns() {
    let lab = Lab::with(
        "[[code]]\nlabel = 'short'\nlength = 16\npayload = 8\n[[code]]\nlabel = 'long'\nlength = 32\npayload = 16\n\
         [channel]\nebn0_db = [0, 1]\n[[decoder]]\nkind = 'ca-scl'\nlist = 4\nadaptive = false",
    );
    let table = lab.stdout("run lab.toml --out out");
    let labels = ["short: ca-scl:list=4,adaptive=false", "long: ca-scl:list=4,adaptive=false"];
    assert!(table.lines().all(|line| line.chars().count() <= 80), "{table}");
    assert!(labels.iter().all(|label| table.contains(label)), "{table}");
    assert_shows(&lab, "out/fer.svg", &labels);
}

#[test]
fn estimates_and_symbols_of_several_bits_are_marked_in_tables_and_plots() {
    let lab = Lab::with("");
    let sim = "sim --length 16 --payload 8 --decoder sc";
    let split = lab
        .stdout(&format!("{sim} --ebn0 8,9 --method splitting --relative-error 0.9 --out split"));
    let qam = lab.stdout(&format!("{sim} --esn0 5,6 --modulation qam16 --out qam"));
    assert!(
        split.contains("within 90%")
            && qam.contains("Eb/N0  Es/N0")
            && qam.contains(" 1.99      5"),
        "{qam}"
    );
    lab.stdout("plot split qam --out both.svg");
    assert_shows(
        &lab,
        "both.svg",
        &["estimated by splitting", "split, AWGN: sc", "qam, AWGN, 16-QAM: sc"],
    );
    assert!(!lab.read("qam/fer.svg").contains("estimated"));
}

#[test]
fn lower_limits_are_marked_in_the_table_the_figures_and_the_required_snr() {
    let lab = Lab::with("");
    let decoders = "--decoder ca-scl:label=plain --decoder ca-scl:adaptive=true,label=early";
    let table = lab.stdout(&format!("{SIM} {decoders} --ebn0 2,5 --method splitting --out out"));
    let required = lab.stdout("required-snr out --fer 1e-2");
    for (text, marked_rows) in [(table, 2), (required, 1)] {
        let marked: Vec<&str> = text.lines().filter(|line| line.contains('≥')).collect();
        assert_eq!(marked.len(), marked_rows, "{text}");
        assert!(
            marked.iter().all(|line| line.starts_with("early") && line.contains("to ?")),
            "{text}"
        );
    }
    assert_eq!(
        column(&lab.stdout("required-snr out --fer 1e-2 --format csv"), "lower_limit"),
        ["false", "true"]
    );
    assert_shows(&lab, "out/fer.svg", &["lower limit: may be higher"]);
    for metric in ["fer", "ber"] {
        lab.stdout(&format!("plot out --metric {metric} --out figure.tex"));
        let tex = lab.read("figure.tex");
        let curves = tex.split("\n\n% ").skip(1);
        assert!(curves.map(|curve| curve.contains("mark=lower limit")).eq([false, true]), "{tex}");
    }
}

#[test]
fn long_labels_keep_what_sets_them_apart() {
    let lab = Lab::with(
        "code = [{ length = 64, payload = 20, crc = 'crc6' }, { length = 64, payload = 20, crc = 'crc11' }]\n\
         channel = { ebn0_db = 0 }\ndecoder = [{ kind = 'ca-scl', list = 2, adaptive = false }]",
    );
    lab.stdout(RUN);
    lab.stdout("plot out --out figure.svg");
    for file in ["figure.svg", "out/fer.svg"] {
        let svg = lab.read(file);
        assert_eq!(
            ["CRC6", "CRC11", "adaptive=false", "…"].map(|part| svg.matches(part).count()),
            [1, 1, 2, 0],
            "{svg}"
        );
    }
}

#[test]
fn a_bare_table_is_drawn_on_its_own_channel_and_claims_no_other() {
    let lab = Lab::with("");
    let draw = |name: &str, flags: &str| {
        std::fs::create_dir(lab.path(name)).unwrap();
        lab.write(
            &format!("{name}/fer.csv"),
            &lab.stdout(&format!("{SIM} --decoder sc {flags} --format csv")),
        );
        lab.stdout(&format!("plot {name}"));
        lab.read(&format!("{name}/fer.svg"))
    };
    assert!(draw("a", "--channel bec --probability 0.4").contains("Erasure probability"));
    assert!(draw("b", "--channel rayleigh --ebn0 1").contains("Rayleigh"));
    assert!(!draw("c", "--ebn0 1").contains("AWGN"));
}
