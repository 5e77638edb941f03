//! The keys of a code, from their text to the bits that are sent and decoded.

use polar_codec::{
    Code, DecodedPayload, DecoderOptions, DecoderSpec, FrameDecoder, FrameEncoder, Status,
};

fn encode(code: &str, payload: &str) -> String {
    let code = Code::parse(code).unwrap();
    let payload: Vec<u8> = payload.bytes().map(|digit| digit - b'0').collect();
    let mut word = vec![0; code.chain().coded_len()];
    FrameEncoder::new(&code).encode(&payload, &mut word).unwrap();
    word.iter().map(u8::to_string).collect()
}

/// Decodes `word`, received with a weak error in its bit 5.
fn decode(code: &str, decoder: &str, word: &str) -> DecodedPayload {
    let mut llrs: Vec<f32> = word.chars().map(|bit| if bit == '1' { -4.0 } else { 4.0 }).collect();
    llrs[5] *= -0.25;
    let code = Code::parse(code).unwrap();
    let spec = DecoderSpec::parse(decoder, &code).unwrap();
    let mut decoder = FrameDecoder::new(&code, &spec, &DecoderOptions::default()).unwrap();
    let mut decoded = DecodedPayload::default();
    decoder.decode_each(&llrs, |_, frame| decoded.copy_from(frame)).unwrap();
    decoded
}

#[test]
fn known_codewords() {
    for (code, payload, word) in [
        ("length=8,payload=4,systematic=true", "1011", "00110011"),
        ("length=8,payload=4,bit_reversed=true", "1100", "01100110"),
        ("length=16,payload=8,systematic=true", "00011111", "1010000001011111"),
        (
            "length=32,payload=16,construction=rm,pac=133",
            "1011001110001111",
            "10111011110010101111100101110111",
        ),
        (
            "length=32,payload=16,construction=rm,pac=1,0,1,1,0,1,1",
            "1011001110001111",
            "10111011110010101111100101110111",
        ),
        // Rows 7 and 11 of the transform, without their last four bits.
        ("length=16,payload=2,shortened=12,13-15,construction=set:7,11", "11", "000011111111"),
        // Rows 14 and 15, without their first three bits.
        ("length=16,payload=2,punctured=0-2,coded=13", "11", "1010101010101"),
        // Reversed, the positions 3, 5, 6 and 7 are 6, 5, 3 and 7.
        ("length=8,payload=4,payload_order=bit-reversed", "1000", "10101010"),
        // Rows 7, 9 and 12 of the transform.
        (
            "length=16,payload=5,construction=rm,dynamic_frozen_bits=9:7 12:7+11",
            "10000",
            "1011011101001000",
        ),
    ] {
        assert_eq!(encode(code, payload), word, "{code}");
        assert_eq!(decode(code, "ca-scl", word).payload.to_string(), payload, "{code}");
    }
}

#[test]
fn a_systematic_codeword_shows_the_payload_and_its_crc() {
    let payload: String = b"123456789".iter().map(|byte| format!("{byte:08b}")).collect();
    let keys = "length=128,payload=72,crc=32:0x04C11DB7,systematic=true";
    let (code, word) = (Code::parse(keys).unwrap(), encode(keys, &payload));
    let shown: String =
        code.chain().rate_profile().non_frozen().iter().map(|&at| &word[at..=at]).collect();
    assert_eq!(shown, format!("{payload}{:032b}", 0x89A1_897F_u32));
}

/// The answers come from a separate SC decoder, written from the equations.
#[test]
fn exact_check_nodes_and_min_sum_each_have_their_known_answer() {
    let code = Code::parse("length=8,payload=4").unwrap();
    for (spec, payload) in [("sc:check_nodes=exact", "0010"), ("sc", "1110")] {
        let spec = DecoderSpec::parse(spec, &code).unwrap();
        let mut decoder = FrameDecoder::new(&code, &spec, &DecoderOptions::default()).unwrap();
        let mut decoded = String::new();
        let llrs = [-3.3, 4.1, 0.7, 1.6, 1.9, 0.7, -0.6, 2.9];
        decoder.decode_each(&llrs, |_, frame| decoded = frame.payload.to_string()).unwrap();
        assert_eq!(decoded, payload);
    }
}

#[test]
fn a_blind_decoder_names_the_receiver() {
    let (dci, payload) = ("nr=dci,payload=39,coded=216", "110".repeat(13));
    let word = encode(&format!("{dci},rnti=18977"), &payload);
    for decoder in ["sc", "ca-scl", "cabp", "bp-osd"] {
        for rntis in ["any", "7,0x4A21,65535"] {
            let frame = decode(&format!("{dci},rnti={rntis}"), decoder, &word);
            assert_eq!((frame.status, frame.rnti), (Status::Ok, Some(18977)), "{decoder}");
            assert_eq!(frame.payload.to_string(), payload);
        }
    }
    let frame = decode(&format!("{dci},rnti=7,65535"), "ca-scl", &word);
    assert_eq!((frame.status, frame.rnti), (Status::Failed, None));
    let refusal = Code::parse(&format!("{dci},rnti=any")).unwrap().check_can_encode().unwrap_err();
    assert!(refusal.to_string().contains("one RNTI"), "{refusal}");
}

#[test]
fn saved_keys_tell_codes_apart_and_omit_defaults() {
    let keys =
        |more: &str| Code::parse(&format!("length=32,payload=8,{more}")).unwrap().keys().clone();
    assert_eq!(
        keys("systematic=false,bit_reversed=false,pac=none,dynamic_frozen_bits=none"),
        keys("")
    );
    assert_eq!(keys("shortened=none,punctured=,payload_order=natural"), keys(""));
    assert_eq!(keys("shortened=31,28-30,coded=28"), keys("shortened=28-31"));
    assert_eq!(keys("pac=0b1011011"), keys("pac=133"));
    assert!(keys("").keys().eq(["coded", "crc", "frozen_set", "length", "payload"]));
    assert_eq!(keys("crc=16:0x1021"), keys("crc=crc16"));
    let unlike = [
        "",
        "systematic=true",
        "bit_reversed=true",
        "pac=133",
        "pac=131",
        "payload_order=bit-reversed",
        "coded=31",
        "punctured=0",
        "punctured=1",
        "shortened=31",
        "crc=16:0x8005",
        "crc=crc16",
        "dynamic_frozen_bits=24:15",
        "dynamic_frozen_bits=24:23",
    ]
    .map(keys);
    assert!((0..unlike.len()).all(|index| !unlike[..index].contains(&unlike[index])));
}

#[test]
fn a_bad_key_is_refused_at_its_flag_with_the_fix() {
    let c8 = "length 8 payload 4";
    let dci = "nr dci payload 40 coded 108";
    for (code, flag, fix) in [
        (c8, "crc crc8", "8:0xD5"),
        (c8, "crc 2:0x7", "without its leading 1"),
        (c8, "pac 91", "octal"),
        (c8, "pac 0b011", "the first is 1"),
        (c8, "shortened 2", "only if bit 3 is too"),
        (c8, "shortened 7-8", "positions start at 0"),
        (c8, "shortened 7-6", "0,1,4-7"),
        (c8, "punctured 0-1,1", "listed twice"),
        (c8, "punctured 0-4", "too few"),
        ("length 8 payload 4 coded 6", "punctured 2", "leaves 7 bits"),
        ("length 8 payload 4 punctured 0", "shortened 7", "keep one"),
        ("length 8 payload 2 coded 6", "construction set:1,7", "--shortened or --punctured"),
        (dci, "shortened 7", "remove --shortened"),
        (dci, "payload-order bit-reversed", "remove --payload-order"),
        (c8, "dynamic-frozen-bits 4=3", "12:7+11"),
        (c8, "dynamic-frozen-bits 5:3", "information set"),
        ("length 8 payload 4 coded 6", "bit-reversed true", "order of its own"),
        ("payload 1200", "length 2400", "--length 4096 --coded 2400 --construction ga:2"),
        (dci, "systematic true", "remove --systematic"),
        (dci, "pac 133", "remove --pac"),
        (dci, "rnti 1,65536", "0 to 65535"),
        (dci, "rnti all", "or any"),
    ] {
        let words: Vec<&str> = code.split(' ').chain(flag.split(' ')).collect();
        let flags: Vec<(&str, &str)> = words.chunks(2).map(|pair| (pair[0], pair[1])).collect();
        let message = Code::from_flags(&flags).unwrap_err().to_string();
        assert!(message.starts_with(&format!("--{flag}: ")) && message.contains(fix), "{message}");
    }
}
