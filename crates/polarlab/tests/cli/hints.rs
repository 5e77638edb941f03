//! Input that is not what its flags say: the hint, and the flag that mends it.

use crate::frames::{PAPER_CODE, Sent, feed, lines_for, raw};
use crate::support::advice_after;

const UCI: &str = "--nr uci --payload 40 --coded 108";

#[track_caller]
fn assert_hint(line: &str, input: impl Into<Vec<u8>>, hint: &str) {
    let log = String::from_utf8(feed(line, input).stderr).unwrap();
    assert!(
        log.contains(hint) && log.is_empty() == hint.is_empty(),
        "{line}: no {hint:?} in {log:?}"
    );
}

fn text(llrs: impl Iterator<Item = f32>) -> String {
    llrs.map(|llr| format!("{llr}\n")).collect()
}

#[test]
fn bits_and_probabilities_are_told_from_llrs() {
    let (sent, decode) = (Sent::new(UCI, 3), format!("decode {UCI} --decoder ca-scl"));
    let spaced = sent.codewords.join("\n").replace('0', "0 ").replace('1', "1 ");
    for bits in [spaced, sent.codewords.join("\n")] {
        assert_hint(&decode, bits.clone(), "--hard-bits");
        assert_eq!(lines_for(&format!("{decode} --hard-bits"), bits), sent.all_ok());
    }
    let llrs = sent.noisy(0.7).into_iter();
    assert_hint(&decode, text(llrs.clone().map(|llr| 1.0 / (1.0 + llr.exp()))), "probabilities");
    assert_hint(&decode, text(llrs.map(|llr| (128.0 + 20.0 * llr).clamp(0.0, 255.0))), "subtract");
}

#[test]
fn a_raw_file_of_another_type_is_named_by_trying_each() {
    let (sent, decode) = (Sent::new(UCI, 16), format!("decode {UCI} --decoder sc --input-format"));
    let llrs = sent.noisy(0.5);
    let files: [(&str, Vec<u8>); 3] = [
        ("i8", llrs.iter().map(|llr| (4.0 * llr) as i8 as u8).collect()),
        ("i16", llrs.iter().flat_map(|llr| ((64.0 * llr) as i16).to_le_bytes()).collect()),
        ("f32", raw(&llrs)),
    ];
    for (format, bytes) in &files {
        assert_eq!(lines_for(&format!("{decode} {format}"), bytes.clone()), sent.all_ok());
        for (other, _) in files.iter().filter(|(other, _)| other != format) {
            assert_hint(
                &format!("{decode} {other}"),
                bytes.clone(),
                &format!("--input-format {format}"),
            );
        }
    }
    let without_crc = "decode --length 16 --payload 8 --decoder sc --input-format f32";
    assert_hint(without_crc, files[0].1.clone(), "Is the format right?");
}

#[test]
fn llrs_that_do_not_fit_fixed_point_get_a_scale() {
    let sent = Sent::new(PAPER_CODE, 20);
    let decode = format!("decode {PAPER_CODE} --input-format f32 --decoder");
    for (factor, fate) in [(512.0, "saturate"), (1.0 / 4096.0, "vanish")] {
        let llrs = raw(&sent.noisy(0.55).iter().map(|llr| llr * factor).collect::<Vec<_>>());
        assert_hint(&format!("{decode} bp-osd:preset=fast"), llrs.clone(), fate);
        assert_hint(&format!("{decode} ca-scl"), llrs.clone(), "");
        let mended = format!("{decode} bp-osd:preset=fast --llr-scale {}", 1.0 / factor);
        assert_hint(&mended, llrs.clone(), "");
        assert_eq!(sent.errors_in(&lines_for(&mended, llrs)), 0);
    }
}

#[test]
fn the_wrong_sign_is_found_although_many_wrong_words_pass() {
    let code = "--length 64 --payload 26 --crc crc6";
    let llrs: Vec<f32> = Sent::new(code, 100).noisy(0.7).iter().map(|llr| -llr).collect();
    let decode = format!("decode {code} --decoder ca-scl:list=128 --input-format f32");
    assert!(lines_for(&decode, raw(&llrs)).iter().filter(|row| row.ends_with("ok")).count() > 30);
    assert_hint(&decode, raw(&llrs), "other sign convention: add --flip-sign");
}

#[test]
fn a_bad_channel_alone_gets_no_hint() {
    let sent = Sent::new(PAPER_CODE, 200);
    let decode = format!("decode {PAPER_CODE} --decoder ca-scl --input-format f32");
    assert!(sent.errors_in(&lines_for(&decode, raw(&sent.noisy(0.85)))) > 50);
    assert_hint(&decode, raw(&sent.noisy(0.85)), "");
}

#[test]
fn systematic_and_bit_reversed_words_are_found_by_their_crc() {
    for (sent_as, read_as, hint) in [
        ("--systematic", "", "as systematic codewords: add --systematic."),
        ("--bit-reversed", "", "as bit-reversed codewords: add --bit-reversed."),
        ("--bit-reversed", "--systematic", "leave out --systematic and add --bit-reversed."),
        ("--systematic", "--flip-sign", "add --systematic and try without --flip-sign."),
    ] {
        let llrs = raw(&Sent::new(&format!("{PAPER_CODE} {sent_as}"), 10).noisy(0.6));
        assert_hint(
            &format!("decode {PAPER_CODE} {read_as} --decoder sc --input-format f32"),
            llrs,
            hint,
        );
    }
}

/// The rows that `line` prints with the flags that it advises after `lead`. It must then have nothing more to say.
#[track_caller]
pub fn rows_after_advice(line: &str, lead: &str, input: &str) -> Vec<String> {
    let log = String::from_utf8(feed(line, input).stderr).unwrap();
    let mended = format!("{line} {}", advice_after(&log, lead));
    assert_hint(&mended, input, "");
    lines_for(&mended, input)
}

#[test]
fn one_short_frame_in_twos_complement_gets_its_width_and_base() {
    let code = "--length 8 --payload 4";
    let (sent, decode) = (Sent::new(code, 1), format!("decode {code} --decoder sc"));
    for (bits, radix) in [(4, 10), (6, 10), (32, 10), (6, 2), (8, 2), (16, 2), (8, 16), (32, 16)] {
        let word = |(index, bit): (usize, char)| {
            let size = 1 + index as i64 % 3;
            let word = (if bit == '1' { -size } else { size }) & ((1 << bits) - 1);
            match radix {
                2 => format!("{word:0bits$b} "),
                16 => format!("{word:0digits$x} ", digits = bits / 4),
                _ => format!("{word} "),
            }
        };
        let text: String = sent.codewords[0].chars().enumerate().map(word).collect();
        assert_eq!(rows_after_advice(&decode, "give", &text), sent.all_ok(), "{text}");
    }
}

#[test]
fn rate_matching_without_the_interleaver_is_found_by_the_crc() {
    let code = "--length 64 --payload 16 --crc crc11 --coded 48 --construction 5g";
    for unsent in ["--shortened 48-63", "--punctured 0-15"] {
        let sent = Sent::new(&format!("{code} {unsent}"), 8);
        let decode = format!("decode {code} --decoder sc");
        assert_eq!(rows_after_advice(&decode, "interleaver", &sent.text("2")), sent.all_ok());
    }
}
