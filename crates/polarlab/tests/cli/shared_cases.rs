//! Users' own files, from the folder that `POLARLAB_SHARED` names.

use std::path::PathBuf;

use crate::support::{advice_after, polarlab};

const C8: &str = "--length 8 --payload 4";
const C32: &str = "decode --length 32 --payload 10 --crc crc6 --decoder ca-scl";

fn cases() -> PathBuf {
    PathBuf::from(std::env::var_os("POLARLAB_SHARED").expect("set POLARLAB_SHARED")).join("cases")
}

fn expected_rows(name: &str) -> String {
    let payloads = std::fs::read_to_string(cases().join(format!("{name}.expected"))).unwrap();
    format!("payload,status\n{}", payloads.replace('\n', ",ok\n"))
}

/// Standard output and standard error.
fn run(line: &str) -> [String; 2] {
    let output = polarlab(line).current_dir(cases()).output().unwrap();
    [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
}

#[test]
#[ignore = "needs POLARLAB_SHARED"]
fn shared_files_decode_to_their_payloads() {
    for (name, flags) in [
        ("hard-bits", "hard-bits.txt --nr uci --payload 20 --coded 64 --hard-bits"),
        ("int8", "int8.npy --nr bch"),
        ("int8", "int8.raw --nr bch --input-format i8"),
        ("llrs-bit-reversed", "llrs-bit-reversed.txt --length 64 --payload 32 --bit-reversed"),
        (
            "shortened",
            "shortened.llrs.txt --length 64 --payload 24 --coded 48 --construction file:shortened.frozen.txt \
             --shortened 48-63",
        ),
    ] {
        let [rows, log] = run(&format!("decode {flags} --decoder ca-scl"));
        assert_eq!((rows, log), (expected_rows(name), String::new()));
    }
}

#[test]
#[ignore = "needs POLARLAB_SHARED"]
fn shared_files_decode_to_their_payloads_once_the_advice_is_followed() {
    let with_set = |name: &str, set: &str| {
        format!("{name}.llrs.txt --length 64 --payload 32 --construction file:{name}.{set}")
    };
    let words = |file: &str| format!("{file} --length 32 --payload 16");
    for (name, flags) in [
        ("mask-position-0-last", with_set("mask-position-0-last", "txt")),
        ("reversed-order", with_set("reversed-order", "frozen.txt")),
        ("twos-complement", words("twos-complement.txt")),
        ("twos-complement", words("twos-complement-hex.txt")),
        ("twos-complement", words("twos-complement-binary.txt")),
    ] {
        let line = format!("decode {flags} --decoder ca-scl");
        let [rows, log] = run(&format!("{line} {}", advice_after(&run(&line)[1], "give")));
        assert_eq!(rows, expected_rows(name), "{line}");
        assert!(log.lines().all(|line| line.contains("one value a line")), "{line}: {log}");
    }
}

#[test]
#[ignore = "needs POLARLAB_SHARED"]
fn shared_ranks_in_column_pairs_give_the_5g_code() {
    let code = "code --length 64 --payload 32";
    assert_eq!(run(&format!("{code} --construction file:ranks-in-column-pairs.csv")), run(code));
}

#[test]
#[ignore = "needs POLARLAB_SHARED"]
fn shared_files_give_their_result_or_name_their_fix() {
    let decode = |flags: &str| format!("decode --decoder ca-scl {flags}");
    let code = |file: &str| format!("code {C8} --construction file:{file}");
    let frozen = [
        "mask-frozen-is-1.txt",
        "mask-info-is-1.npy",
        "order-bare.txt",
        "order-ranked.csv",
        "order-longer.pc",
        "order-channel-0.pc",
    ];
    let others = [
        (decode("hard-bits.txt --nr uci --payload 20 --coded 64"), "--hard-bits"),
        (decode("int8.raw --nr bch --input-format f32"), "--input-format i8"),
        (decode(&format!("one-llr-a-line.txt {C8}")), "1011,ok"),
        (decode("wrong-sign.npy --nr uci --payload 40 --coded 108"), "add --flip-sign"),
        (
            decode("unknown-rnti.txt --nr dci --payload 39 --coded 216 --rnti any"),
            "0101100111,ok,18977",
        ),
        (format!("{C32} frames-in-columns.csv"), "--frames-in-columns"),
        (format!("{C32} frames-in-columns.csv --frames-in-columns"), "status\n1000011100,ok"),
        (format!("{C32} frames-in-the-middle.npy"), "moveaxis"),
        (format!("{C32} two-variables.txt"), r#""llr", "y""#),
        (format!("{C32} two-variables.txt --variable llr"), "status\n1000011100,ok"),
        (format!("encode {C8} payloads.npy"), "10100101"),
        (decode(&format!("octave-struct-field.mat {C8} --variable llr")), "1011,ok"),
        (decode(&format!("version-4.mat {C8}")), "1011,ok"),
        (code("octave-range.mat"), "0 1 2 3\n"),
        (decode(&format!("thousands.tsv {C8}")), r#""2,000" is read as 2, "#),
        (decode(&format!("thousands.tsv {C8} --decimal-mark point")), "1011,ok"),
        (format!("decode exact-sc.txt {C8} --decoder sc:check_nodes=exact"), "1000,ok"),
        (format!("decode exact-sc.txt {C8} --decoder sc"), "1110,ok"),
        (
            "code --length 64 --payload 32 --construction file:frozen-bit-reversed.txt".into(),
            "bit reversal",
        ),
    ];
    for (line, wanted) in frozen.map(|file| (code(file), "0 1 2 4\n")).into_iter().chain(others) {
        let said = run(&line).concat();
        assert!(said.contains(wanted), "{line}: no {wanted:?} in {said:?}");
    }
}
