//! What is legal, but probably not meant.

use crate::frames::{Sent, feed, lines_for};
use crate::hints::rows_after_advice;
use crate::lab::{Lab, REWARDS, RUN, column};
use crate::support::advice_after;

/// Standard error of a command that must succeed.
#[track_caller]
fn log_of(lab: &Lab, line: &str) -> String {
    let output = lab.command(line).output().unwrap();
    let log = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{line}: {log}");
    log
}

#[test]
fn a_decoder_that_finds_an_rnti_in_noise_is_told_of_reject_above() {
    let lab = Lab::with("");
    let noise = (0..108_u32).map(|index| format!("{} ", (index * index * 37 % 101) as f32 - 49.5));
    lab.write("noise.txt", &noise.collect::<String>());
    for (rntis, decoder, is_warned) in [
        ("7,9", "near-ml", true),
        ("any", "bp-osd", true),
        ("7,9", "near-ml:reject_above=0.9", false),
        ("7,9", "ca-scl", false),
        ("7", "near-ml", false),
    ] {
        let code = format!("--nr dci --payload 30 --coded 108 --rnti {rntis}");
        let log = log_of(&lab, &format!("decode {code} --decoder {decoder} noise.txt"));
        assert_eq!(log.contains("set reject_above"), is_warned, "{decoder}: {log}");
    }
}

#[test]
fn a_file_that_leaves_the_worst_position_unfrozen_gets_a_warning() {
    let lab = Lab::with("");
    for command in ["code", "sim --decoder sc --ebn0 1 --quiet"] {
        let line = format!("{command} --length 8 --payload 4 --construction file:set.txt");
        for (text, fix) in [
            ("0 1 2 4", ""),
            ("1 2 3 5", "counted from 0"),
            ("8\nawgn\n0.5\n0 1 2 4 3 5 6 7", "most reliable position first"),
        ] {
            lab.write("set.txt", text);
            let log = log_of(&lab, &line);
            assert!(log.contains(fix) && log.is_empty() == fix.is_empty(), "{text}: {log}");
        }
    }
}

#[test]
fn a_key_without_effect_gets_a_warning_unless_a_sweep_needs_it() {
    let lab = Lab::with(&format!("{REWARDS}c = 0.5"));
    let line = format!("{RUN} --steps 5 --quiet --force");
    let log = log_of(&lab, &line);
    assert_eq!(log.matches("c has no effect without policy=ucb").count(), 1, "{log}");
    lab.write("lab.toml", &format!("{REWARDS}c = 0.5\npolicy = ['ucb', 'thompson']"));
    assert_eq!(log_of(&lab, &line), "");
}

#[test]
fn a_warm_up_that_gives_up_says_so_in_decode() {
    let lab = Lab::with("");
    lab.write("llrs.txt", "1 1 1 1\n");
    let spec = "rl-cabp:max_iterations=2,warmup_steps=1,warmup_ebn0_db=50";
    let log = log_of(&lab, &format!("decode llrs.txt --length 4 --payload 2 --decoder {spec}"));
    assert!(log.contains("stopped short"), "{log}");
}

#[test]
fn a_reward_study_that_runs_out_of_frames_says_so() {
    let lab = Lab::with(REWARDS);
    assert!(log_of(&lab, &format!("{RUN} --max-frames 50 --quiet")).contains("max_frames"));
    let steps = column(&lab.read("out/reward.csv"), "steps");
    assert!(steps.iter().all(|steps| steps.parse::<u32>().unwrap() <= 50));
}

#[test]
fn cabp_that_never_runs_the_crc_graph_gets_a_warning() {
    let lab = Lab::with("");
    for (spec, warns) in [
        ("cabp:max_iterations=50", true),
        ("rl-cabp:max_iterations=20", true),
        ("cabp:max_iterations=50,min_iterations=25", false),
        ("cabp:max_iterations=50,schedule=fast", false),
        ("bp:max_iterations=50", false),
    ] {
        let code = "--length 32 --payload 12 --crc crc6";
        let log =
            log_of(&lab, &format!("sim {code} --decoder {spec} --ebn0 1 --max-frames 1 --quiet"));
        assert_eq!(log.contains("plain BP: set min_iterations="), warns, "{spec}: {log}");
    }
}

#[test]
fn a_launcher_with_one_task_is_no_obstacle() {
    let line = "sim --length 8 --payload 4 --decoder sc --ebn0 1 --quiet";
    let slurm = [("PMI_SIZE", "1"), ("PMI_RANK", "0"), ("PMIX_RANK", "0"), ("SLURM_NTASKS", "1")];
    let output = Lab::with("").command(line).envs(slurm).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn a_file_that_can_be_read_two_ways_names_the_flag_that_settles_it() {
    let lab = Lab::with("");
    let order = polar_code::nr_reliability_order(64).unwrap();
    let rank = |position| order.iter().position(|&listed| listed == position).unwrap();
    let reversed = order[..32].iter().map(|position| position.reverse_bits() >> (usize::BITS - 6));
    let code = "code --length 64 --payload 32";
    for (numbers, warning, flag) in [
        (reversed.collect::<Vec<_>>(), "bit reversal", "--frozen-order bit-reversed"),
        (order[32..].to_vec(), "information set", "--frozen-holds information"),
        ((0..64).map(rank).collect(), "rank", "--frozen-holds reliabilities"),
        (
            order[..32].iter().map(|position| position + 1).collect(),
            "position 0",
            "--frozen-base 1",
        ),
    ] {
        lab.write("set.txt", &format!("{numbers:?}"));
        let line = format!("{code} --construction file:set.txt");
        let log = log_of(&lab, &line);
        assert!(log.contains(warning) && log.contains(flag), "{log}");
        assert_eq!(log_of(&lab, &format!("{line} {flag}")), "");
        let frozen = |line: &str| lab.stdout(line).split_once('#').unwrap().1.to_owned();
        assert_eq!(frozen(&format!("{line} {flag}")), frozen(code));
    }
}

/// The text of a mask, from position 0 on.
fn mask(length: usize, dimension: usize, is_frozen: char, is_not: char) -> String {
    let code = polar_code::PolarCode::nr(length, dimension).unwrap();
    (0..length).map(|position| if code.is_frozen(position) { is_frozen } else { is_not }).collect()
}

#[test]
fn the_first_advice_on_a_mask_or_on_values_gives_the_code_that_was_meant() {
    let lab = Lab::with("");
    let backwards = |mask: String| mask.chars().rev().collect::<String>();
    let order = polar_code::nr_reliability_order(64).unwrap();
    let rank = |position| order.iter().position(|&listed| listed == position).unwrap();
    let values: String = (0..64).rev().map(|position| format!("{}.5\n", rank(position))).collect();
    for (payload, text, flags, warning) in [
        (32, backwards(mask(64, 32, '1', '0')), "", "with position 0 first"),
        (32, backwards(mask(64, 32, '0', '1')), "", "with position 0 first"),
        (20, backwards(mask(64, 20, '1', '0')), "", "is read with position 0 last"),
        (20, backwards(mask(64, 20, '1', '0')), "--frozen-holds frozen", "position 0 last"),
        (20, values, "--frozen-holds reliabilities", "position 0 last"),
    ] {
        lab.write("set.txt", &text);
        let code = format!("code --length 64 --payload {payload}");
        let line = format!("{code} --construction file:set.txt {flags}");
        let log = log_of(&lab, &line);
        assert!(log.contains(warning), "{log}");
        let mended = format!("{line} {}", advice_after(&log, "give"));
        assert_eq!(
            (lab.stdout(&mended), log_of(&lab, &mended)),
            (lab.stdout(&code), String::new())
        );
    }
    // Only one reading fits, both give the same code, or a flag has chosen.
    for (length, payload, flags) in [
        (64, 20, ""),
        (8, 4, ""),
        (64, 32, "--frozen-holds frozen"),
        (64, 32, "--frozen-direction ascending"),
    ] {
        lab.write("set.txt", &mask(length, payload, '1', '0'));
        let code = format!("code --length {length} --payload {payload}");
        let line = format!("{code} --construction file:set.txt {flags}");
        assert_eq!((lab.stdout(&line), log_of(&lab, &line)), (lab.stdout(&code), String::new()));
    }
}

#[test]
fn the_frozen_set_of_a_rate_matched_code_reads_back_with_no_warning() {
    let lab = Lab::with("");
    for unsent in
        ["--coded 48", "--coded 60", "--shortened 48-63", "--shortened 40-63", "--punctured 0-15"]
    {
        let code = format!("code --length 64 --payload 24 {unsent}");
        let shown = lab.stdout(&format!("{code} --write-frozen set.txt"));
        let line = format!("{code} --construction file:set.txt");
        assert_eq!((lab.stdout(&line), log_of(&lab, &line)), (shown, String::new()));
    }
}

#[test]
fn an_order_that_is_given_as_values_gets_a_warning() {
    let lab = Lab::with("");
    lab.write("set.txt", &format!("{:?}", polar_code::nr_reliability_order(64).unwrap()));
    let line =
        "code --length 64 --payload 32 --construction file:set.txt --frozen-holds reliabilities";
    assert!(log_of(&lab, line).contains("remove --frozen-holds"));
}

#[test]
fn the_values_of_a_longer_code_get_a_warning_that_hides_no_other() {
    let lab = Lab::with("");
    lab.write("set.txt", "0 1 2 9 3 12 15 32");
    let line = "code --length 4 --payload 2 --construction file:set.txt --frozen-holds error-rates";
    let log = log_of(&lab, line);
    assert!(
        log.contains("positions 0 to 3") && log.contains("--frozen-holds reliabilities"),
        "{log}"
    );
}

#[test]
fn the_advice_on_a_set_in_bit_reversed_decoding_order_gives_the_payloads() {
    let lab = Lab::with("");
    let frozen = polar_code::PolarCode::nr(64, 32).unwrap();
    let reversed = frozen.frozen().map(|position| position.reverse_bits() >> (usize::BITS - 6));
    lab.write("set.txt", &format!("{:?}", reversed.collect::<Vec<_>>()));
    for more in ["--payload 32", "--payload 26 --crc crc6 --systematic"] {
        let code =
            format!("--length 64 {more} --construction file:{}", lab.path("set.txt").display());
        let (sent, decode) = (Sent::new(&code, 5), format!("decode {code} --decoder sc"));
        assert_eq!(rows_after_advice(&decode, "give", &sent.text("2")), sent.all_ok());

        let half_way = format!("{decode} --frozen-order bit-reversed --bit-reversed");
        assert_eq!(rows_after_advice(&half_way, "give", &sent.text("2")), sent.all_ok());

        let sent = Sent::new(&format!("{code} --bit-reversed"), 5);
        let log = String::from_utf8(feed(&format!("{decode} --bit-reversed"), "").stderr).unwrap();
        assert!(log.contains("and remove --bit-reversed"), "{log}");
        let mended = format!("{decode} {}", advice_after(&log, "give"));
        assert_eq!(lines_for(&mended, sent.text("2")), sent.all_ok());
    }
}

#[test]
fn a_polynomial_in_another_notation_is_named_in_ours() {
    let lab = Lab::with("");
    for (flag, advice) in [
        ("--crc 32:0xEDB88320", "reflected notation, write 32:0x04C11DB7"),
        ("--crc 32:0x82608EDB", "Koopman's notation, write 32:0x04C11DB7"),
        ("--crc 16:0xA001", "reflected notation, write 16:0x8005"),
        ("--crc 16:0x8810", "Koopman's notation, write crc16"),
        ("--crc 8:0x06", "check it and its width"),
        ("--crc 8:0xD5", ""),
        ("--crc 8:0xA7", ""),
        ("--pac 1011011", "write \"0b1011011\""),
        ("--pac 0b1011011", ""),
        ("--pac 0o1011011", ""),
        ("--pac 133", ""),
    ] {
        let log = log_of(&lab, &format!("code --length 64 --payload 8 {flag}"));
        assert!(log.contains(advice) && log.is_empty() == advice.is_empty(), "{flag}: {log}");
    }
}

#[test]
fn an_experiment_file_takes_binary_taps_and_unsent_bits_and_warns_of_each_swept_value() {
    let run = |keys: &str| {
        let rest = "[channel]\nebn0_db = 1\n[stop]\nmax_frames = 200\n[[decoder]]\nkind = 'sc'";
        let lab = Lab::with(&format!("[code]\nlength = 32\npayload = 12\n{keys}\n{rest}"));
        (log_of(&lab, &format!("{RUN} --quiet")), lab.read("out/fer.csv"), lab.read("out/run.json"))
    };
    let (log, rates, record) = run("pac = 0b1011\nshortened = '24-31'");
    assert!(log.is_empty() && record.contains("(24, 12) shortened PAC-13 code"), "{log}{record}");
    assert!(column(&rates, "frame_errors")[0].parse::<u32>().unwrap() < 150, "{rates}");
    assert_eq!(run("pac = [101, 111]").0.matches("is read as octal").count(), 2);
    assert_eq!(run("punctured = [0, 1]").0.matches("one text").count(), 1);
}

#[test]
fn counts_from_before_the_rule_on_undecided_bits_keep_their_warning() {
    let lab = Lab::with("");
    let line =
        "sim --length 8 --payload 4 --decoder sc --channel bec --probability 0.3 --out out -q";
    assert_eq!(log_of(&lab, line), "");
    let old = lab.read("out/state.json").replace("\"format_version\":3", "\"format_version\":1");
    lab.write("out/state.json", &old);
    for errors in [150, 200] {
        assert!(log_of(&lab, &format!("{line} --frame-errors {errors}")).contains("undecided bit"));
    }
}

#[test]
fn a_decoder_that_cannot_compute_a_punctured_dynamic_frozen_bit_gets_a_warning() {
    let lab = Lab::with("");
    for (coded, decoder, is_warned) in [(80, "bp", true), (80, "cabp", false), (128, "bp", false)] {
        let code = format!("--length 128 --payload 15 --coded {coded} --pac 133");
        let log = log_of(&lab, &format!("sim {code} --decoder {decoder} --ebn0 1 --max-frames 1"));
        assert_eq!(log.contains("may not be reported as ok"), is_warned, "{decoder}: {log}");
    }
}

#[test]
fn punctured_bits_get_a_warning_until_a_construction_is_chosen() {
    let lab = Lab::with("");
    let code = "code --length 64 --payload 16 --punctured 0-27";
    assert!(log_of(&lab, code).contains("--construction ga:2"));
    for construction in ["ga:2", "5g"] {
        assert_eq!(log_of(&lab, &format!("{code} --construction {construction}")), "");
    }
}

#[test]
fn bp_on_a_pac_code_gets_a_warning() {
    let lab = Lab::with("");
    let rest = "--decoder bp --ebn0 1 --max-frames 1 -q";
    let pac =
        log_of(&lab, &format!("sim --length 32 --payload 16 --construction rm --pac 133 {rest}"));
    assert!(pac.contains("dynamic frozen bits"), "{pac}");
    assert_eq!(log_of(&lab, &format!("sim --nr uci --payload 12 --coded 64 {rest}")), "");
}
