//! Several threads give exactly the results of one decoder, and the parts of a retrying decoder fit together.

use polar_codec::{
    Backend, CallOptions, Code, DecodedPayload, DecoderOptions, DecoderSpec, Error, FrameDecoder,
    FrameEncoder, Llrs, ParallelDecoder, Retry, SavedLearner, Status,
};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const FRAMES: usize = 120;

/// From clean frames to hopeless ones.
fn noisy_frames(code: &Code) -> Vec<f32> {
    let (mut rng, chain) = (ChaCha8Rng::seed_from_u64(1), code.chain());
    let payloads: Vec<u8> =
        (0..FRAMES * chain.payload_len()).map(|_| rng.random_range(0..2)).collect();
    let mut codewords = vec![0; FRAMES * chain.coded_len()];
    FrameEncoder::new(code).encode(&payloads, &mut codewords).unwrap();
    let llr = |(index, &bit): (usize, &u8)| {
        let noise = 2.5 + (index / chain.coded_len() % 12) as f32 / 8.0;
        2.0 - 4.0 * f32::from(bit) + noise * rng.random_range(-1.0..1.0)
    };
    codewords.iter().enumerate().map(llr).collect()
}

#[test]
fn threads_change_no_payload_posterior_or_learner() {
    // The second code has two blocks, of which often only one is retried.
    for code in ["length=64,payload=20,crc=crc11", "nr=uci,payload=400,coded=1200"] {
        let code = Code::parse(code).unwrap();
        let llrs = noisy_frames(&code);
        let doubles: Vec<f64> = llrs.iter().map(|&llr| llr.into()).collect();
        for (kind, is_soft) in
            [("rl-cabp", true), ("rl-cabp", false), ("rp-cabp", true), ("cabp", false)]
        {
            let spec =
                DecoderSpec::parse(&format!("{kind}:max_iterations=12,min_iterations=4"), &code)
                    .unwrap();
            let mut single = FrameDecoder::new(&code, &spec, &DecoderOptions::default()).unwrap();
            let (mut expected, mut expected_soft) =
                (Vec::new(), vec![0.0; llrs.len() * usize::from(is_soft)]);
            let keep = |_, frame: &DecodedPayload| expected.push(frame.clone());
            match is_soft {
                true => single.decode_soft_each(&llrs, &mut expected_soft, keep).unwrap(),
                false => single.decode_each(&llrs, keep).unwrap(),
            }
            assert!(expected.iter().any(|frame| frame.status == Status::Ok), "{code} {kind}");
            assert!(expected.iter().any(|frame| frame.status == Status::Failed), "{code} {kind}");

            for (threads, llrs) in
                [(1, Llrs::F32(&llrs)), (3, Llrs::F32(&llrs)), (2, Llrs::F64(&doubles))]
            {
                let decoder =
                    ParallelDecoder::new(&code, &spec, &DecoderOptions::default()).unwrap();
                let (mut frames, mut soft) =
                    (vec![DecodedPayload::default(); FRAMES], vec![0.0; expected_soft.len()]);
                let mut call = CallOptions::default();
                (call.threads, call.posteriors) = (threads, &mut soft[..]);
                decoder.decode(llrs, &mut frames[..], call).unwrap();
                assert!(frames == expected && soft == expected_soft, "{code} {kind} {threads}");
                assert_eq!(decoder.learner(), single.selector().and_then(SavedLearner::of));
                assert_eq!(decoder.next_frame(), FRAMES as u64);
            }
        }
    }
}

#[test]
fn a_call_that_is_refused_or_interrupted_says_so() {
    let code = Code::parse("length=64,payload=20,crc=crc11").unwrap();
    let spec = DecoderSpec::parse("rl-cabp", &code).unwrap();
    let decoder = ParallelDecoder::new(&code, &spec, &DecoderOptions::default()).unwrap();
    let (mut llrs, mut frames) = (noisy_frames(&code), vec![DecodedPayload::default(); FRAMES]);
    let untrained = decoder.learner();

    let too_few = decoder.decode(Llrs::F32(&llrs), &mut frames[1..], CallOptions::default());
    assert!(too_few.unwrap_err().to_string().contains("room for 119 results"));
    llrs[100 * 64 + 3] = f32::NAN;
    let nan = decoder.decode(Llrs::F32(&llrs), &mut frames[..], CallOptions::default());
    assert!(nan.unwrap_err().to_string().starts_with("frame 100: LLR 3 is NaN"));
    assert_eq!(decoder.learner(), untrained);

    let (mut call, mut at_once) = (CallOptions::default(), || true);
    call.is_interrupted = Some(&mut at_once);
    let interrupted = decoder.decode(Llrs::F32(&llrs[..640]), &mut frames[..10], call);
    assert!(matches!(interrupted, Err(Error::Interrupted)));
}

#[test]
fn a_pool_without_threads_loses_no_frames() {
    let code = Code::parse("length=64,payload=20,crc=crc11").unwrap();
    let spec = DecoderSpec::parse("sc", &code).unwrap();
    let decoder = ParallelDecoder::new(&code, &spec, &DecoderOptions::default()).unwrap();
    let (mut frames, mut call) = (vec![DecodedPayload::default(); 10], CallOptions::default());
    call.threads = 2;
    call.pool = Some(&|_| {});
    decoder.decode(Llrs::F32(&[1.0; 640]), &mut frames[..], call).unwrap();
    assert!(frames.iter().all(|frame| frame.status == Status::Ok));
}

#[test]
fn a_decoder_without_retries_has_no_second_half() {
    let code = Code::parse("length=64,payload=20,crc=crc11").unwrap();
    let spec = DecoderSpec::parse("cabp", &code).unwrap();
    assert!(!spec.retries() && spec.selector(&code, (1, 0), None).is_err());
    assert!(Retry::new(&code, &spec, Backend::best()).is_err());
}

#[test]
fn building_a_learner_creates_no_folder_and_saving_it_does() {
    let (code, root) =
        (Code::parse("length=64,payload=20,crc=crc11").unwrap(), tempfile::tempdir().unwrap());
    let file = root.path().join("new/deeper/learner.json");
    let spec = DecoderSpec::parse(&format!("rl-cabp:save={}", file.display()), &code).unwrap();
    let decoder = FrameDecoder::new(&code, &spec, &DecoderOptions::default()).unwrap();
    assert_eq!(root.path().read_dir().unwrap().count(), 0);
    decoder.save().unwrap();
    assert!(file.is_file());
}
