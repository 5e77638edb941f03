use polar_codec::{Code, DecoderSpec, Kind};

fn papers_code() -> Code {
    Code::parse("length=128,payload=64,crc=crc16").unwrap()
}

#[test]
fn the_defaults_in_the_help_are_those_that_a_spec_gets() {
    // Every kind takes this code: it has both a CRC and automorphisms.
    let code = Code::parse("length=128,payload=48,crc=crc16,construction=rm").unwrap();
    for kind in Kind::all() {
        let plain = DecoderSpec::parse(kind.name(), &code).unwrap();
        for key in kind.keys().iter().filter(|key| key.default.is_some()) {
            let written = format!("{}:{}={}", kind.name(), key.name, key.default.as_ref().unwrap());
            let spec = DecoderSpec::parse(&written, &code).unwrap();
            assert_eq!(spec.info().keys, plain.info().keys, "{written}");
            assert!(spec.is_at_default(key.name), "{written}");
        }
    }
}

#[test]
fn a_key_sets_its_own_value_and_no_other() {
    let code = papers_code();
    let plain = DecoderSpec::parse("rl-cabp", &code).unwrap().info().keys.clone();
    for (key, value) in
        [("scale", "0.5"), ("schedule", "fast"), ("graphs", "3"), ("epsilon", "0.5")]
    {
        let spec = DecoderSpec::parse(&format!("rl-cabp:{key}={value}"), &code).unwrap();
        let mut expected = plain.clone();
        expected.insert(key.to_owned(), value.to_owned());
        assert_eq!(spec.info().keys, expected);
        assert!(!spec.is_at_default(key));
    }
}

#[test]
fn a_preset_is_recorded_as_its_values() {
    let spec = DecoderSpec::parse("bp-osd:preset=fast", &papers_code()).unwrap();
    let values =
        ["graphs", "max_iterations", "order", "precision"].map(|key| &spec.info().keys[key]);
    assert_eq!(values, ["8", "10", "2", "i16"]);
    assert_eq!(spec.label(), "bp-osd:preset=fast");
}

#[test]
fn a_construction_without_a_value_is_refused_outside_a_study() {
    let refusal = Code::parse("length=64,payload=32,construction=ga").unwrap_err();
    assert!(refusal.to_string().contains("as in ga:2.5"), "{refusal}");
}
