//! Faults that users of polar-code software often meet.

use crate::frames::{DECODERS, PAPER_CODE, Sent, feed, lines_for, raw};
use crate::support::{assert_stops, polarlab, stdout_of};

const TINY_CODE: &str = "--length 8 --payload 4";

const CHAINS: &[&str] = &[
    "--nr uci --payload 12 --coded 21",
    "--nr uci --payload 17 --coded 99",
    "--nr uci --payload 19 --coded 215",
    "--nr uci --payload 32 --coded 70",
    "--nr uci --payload 361 --coded 1089",
    "--nr dci --payload 5 --coded 108 --rnti 65535",
    "--nr dci --payload 40 --coded 216 --rnti 17921",
    "--nr bch --payload 32 --coded 864",
    "--length 256 --payload 100 --coded 200 --construction bhattacharyya:0.3",
    "--length 2048 --payload 300 --crc crc24a --coded 1500 --construction ga:3",
    "--length 64 --payload 20 --crc crc6 --shortened 45-63 --bit-reversed --payload-order bit-reversed",
    "--length 64 --payload 16 --crc crc6 --punctured 0-11,16 --construction ga:2",
];

/// The cell of the first row in the named column.
fn cell(csv: &str, column: &str) -> f64 {
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let index = reader.headers().unwrap().iter().position(|name| name == column).unwrap();
    reader.records().next().unwrap().unwrap()[index].parse().unwrap()
}

#[test]
fn tiny_codes_decode_with_every_decoder() {
    assert_eq!(lines_for(&format!("encode {TINY_CODE}"), "1011"), ["10100101"]);
    for length in [2, 4, 8, 16, 32] {
        let code = format!("--length {length} --payload {}", length / 2);
        let sent = Sent::new(&code, 8);
        for decoder in DECODERS {
            let decoded = lines_for(&format!("decode {code} --decoder {decoder}"), sent.text("4"));
            assert_eq!(decoded, sent.all_ok(), "{code} {decoder}");
        }
    }
    assert_stops(
        &mut polarlab(&format!("decode {TINY_CODE} --decoder rp-cabp:graphs=7")),
        2,
        &["graphs", "permutations"],
    );
}

#[test]
fn huge_llrs_do_not_overflow_in_any_precision() {
    let sent = Sent { payloads: vec![], codewords: vec!["10100101".to_owned()] };
    let text = ["127", "1e30", "1e308", "inf"].map(|size| sent.text(size)).concat();
    for decoder in DECODERS {
        let decoded = lines_for(&format!("decode {TINY_CODE} --decoder {decoder}"), text.clone());
        assert_eq!(decoded[1..], ["1011,ok"; 4], "{decoder}");
    }
}

#[test]
fn no_noise_gives_no_errors_for_any_decoder_on_any_chain() {
    for code in CHAINS {
        let sent = Sent::new(code, 3);
        for decoder in DECODERS {
            let decoded = lines_for(
                &format!("decode {code} --decoder {decoder}"),
                sent.text("5") + &sent.text("inf"),
            );
            assert_eq!(decoded[..4], sent.all_ok(), "{code} {decoder}");
            assert_eq!(decoded[1..4], decoded[4..], "{code} {decoder}");
        }
    }
}

#[test]
fn every_decoder_corrects_errors_on_every_kind_of_chain() {
    // At each deviation, most frames arrive with some wrong bits.
    for (code, deviation) in
        [(CHAINS[1], 0.9), (CHAINS[3], 0.5), (CHAINS[4], 0.75), (CHAINS[6], 0.75), (CHAINS[7], 1.8)]
    {
        let sent = Sent::new(code, 60);
        for decoder in DECODERS {
            let line = format!("decode {code} --decoder {decoder} --input-format f32");
            let errors = sent.errors_in(&lines_for(&line, raw(&sent.noisy(deviation))));
            assert!(errors <= 6, "{code} {decoder}: {errors} errors");
        }
    }
}

#[test]
fn a_shortened_code_has_no_errors_on_a_perfect_bsc() {
    for decoder in DECODERS {
        let csv = stdout_of(&mut polarlab(&format!(
            "sim {PAPER_CODE} --coded 100 --decoder {decoder} --channel bsc --probability 0 --max-frames 200 --format csv"
        )));
        assert_eq!((cell(&csv, "frames"), cell(&csv, "frame_errors")), (200.0, 0.0), "{decoder}");
    }
}

#[test]
fn any_coded_length_goes_out_and_comes_in() {
    let code = "--length 256 --payload 100 --coded 200";
    let sent = Sent::new(code, 2);
    assert!(sent.codewords.iter().all(|word| word.len() == 200));
    assert_eq!(lines_for(&format!("decode {code} --decoder sc"), sent.text("1")), sent.all_ok());
    assert_eq!(
        feed(&format!("decode {code} --decoder sc"), "1 ".repeat(256)).status.code(),
        Some(2)
    );
}

#[test]
fn the_noise_follows_the_rate_of_payload_to_coded_bits() {
    use sim_runner::{Channel, Code, FrameSource, Frames};
    for flags in [
        &[("length", "256"), ("payload", "100"), ("coded", "200")],
        &[("length", "128"), ("payload", "64"), ("crc", "crc16")],
    ] {
        let code = Code::from_flags(flags).unwrap();
        let source = FrameSource::new(&code, Channel::Awgn, 0.0, 1).unwrap();
        let (mut frames, mut encoded) = (Frames::default(), polar_nr::Encoded::default());
        // Each sent bit's LLR, with the sign that makes a right one positive.
        let mut llrs: Vec<f64> = Vec::new();
        for block in 0.. {
            source.fill(block, &mut frames);
            let length = code.chain().code().polar().length();
            for (payload, frame) in frames.payloads().iter().zip(frames.llrs().chunks(length)) {
                code.chain().encode_into(payload, &mut encoded).unwrap();
                let sent = frame
                    .iter()
                    .zip(encoded.blocks()[0].codeword.iter())
                    .filter(|(llr, _)| llr.is_finite());
                llrs.extend(sent.map(|(&llr, bit)| f64::from(if bit { -llr } else { llr })));
            }
            if llrs.len() > 200_000 {
                break;
            }
        }
        // At variance 1, an LLR is twice what was received.
        let mean =
            |of: fn(f64) -> f64| llrs.iter().copied().map(of).sum::<f64>() / llrs.len() as f64;
        assert!((mean(|llr| (llr / 2.0 - 1.0).powi(2)) - 1.0).abs() < 0.015, "{flags:?}");
        assert!((mean(|llr| f64::from(llr < 0.0)) - 0.159).abs() < 0.004, "{flags:?}");
    }
}

#[test]
fn the_wrong_sign_gets_a_hint_and_the_flag_mends_it() {
    let sent = Sent::new(PAPER_CODE, 20);
    let right = sent.noisy(0.5);
    let wrong: Vec<f32> = right.iter().map(|llr| -llr).collect();
    for decoder in ["sc", "ca-scl", "cabp", "bp-osd"] {
        let run = |flag: &str, llrs: &[f32]| {
            let output = feed(
                &format!("decode {PAPER_CODE} --decoder {decoder} --input-format f32 {flag}"),
                raw(llrs),
            );
            assert!(output.status.success());
            (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
        };
        let (_, hint) = run("", &wrong);
        assert!(
            ["sign convention", "add --flip-sign", "--crc"].iter().all(|part| hint.contains(part)),
            "{hint}"
        );
        assert!(run("--flip-sign", &right).1.contains("try without"));
        assert_eq!(run("--flip-sign", &wrong), (sent.all_ok().join("\n") + "\n", String::new()));
    }
}

#[test]
fn a_dci_for_another_rnti_fails() {
    let sent = Sent::new(CHAINS[6], 5);
    for decoder in ["ca-scl", "cabp", "rp-cabp:schedule=fast"] {
        let line =
            format!("decode --nr dci --payload 40 --coded 216 --rnti 17920 --decoder {decoder}");
        assert!(
            lines_for(&line, sent.text("3"))[1..].iter().all(|row| row.ends_with(",failed")),
            "{decoder}"
        );
    }
}

#[test]
fn an_unknown_rnti_is_found_and_gets_a_column() {
    let (sent, code) = (Sent::new(CHAINS[6], 1), "--nr dci --payload 40 --coded 216 --rnti");
    for (rntis, end) in [("any", ",ok,17921"), ("5,17921", ",ok,17921"), ("5,6", ",failed,")] {
        let rows = lines_for(&format!("decode {code} {rntis} --decoder sc"), sent.text("3"));
        assert_eq!(rows, ["payload,status,rnti".to_owned(), sent.payloads[0].clone() + end]);
    }
    assert_stops(&mut polarlab(&format!("encode {code} any")), 2, &["RNTI"]);
}
