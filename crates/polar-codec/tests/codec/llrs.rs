//! Known bits, erasures, ties and extreme LLRs, each where a decoder is most likely to mistake them.

use modem::{BitVec, Channel, Link};
use polar_codec::{Code, DecoderOptions, DecoderSpec, FrameDecoder, Status};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

struct Sample {
    code: Code,
    payloads: Vec<BitVec>,
    codewords: Vec<BitVec>,
    llrs: Vec<f32>,
}

#[derive(Debug, Default, PartialEq)]
struct Counts {
    errors: usize,
    wrong_but_ok: usize,
    failed: usize,
}

impl Sample {
    fn new(code: &str, channel: Channel, point: f64, frames: usize) -> Self {
        let (code, mut rng) = (Code::parse(code).unwrap(), ChaCha8Rng::seed_from_u64(3));
        let (chain, link) = (code.chain(), Link::new(channel, point, code.chain().rate()).unwrap());
        let mut payload = || (0..chain.payload_len()).map(|_| rng.random::<bool>()).collect();
        let payloads: Vec<BitVec> = (0..frames).map(|_| payload()).collect();
        let codewords: Vec<_> = payloads.iter().map(|bits| chain.encode(bits).unwrap()).collect();
        let mut llrs = vec![0.0; frames * chain.coded_len()];
        for (codeword, llrs) in codewords.iter().zip(llrs.chunks_mut(chain.coded_len())) {
            link.transmit(codeword, &mut rng, llrs).unwrap();
        }
        Self { code, payloads, codewords, llrs }
    }

    /// Replaces each LLR by a function of its place in the frame, its value and the correct sign.
    fn change(&mut self, change: impl Fn(usize, f32, f32) -> f32) {
        let bits = self.codewords.iter().flat_map(|codeword| codeword.iter().enumerate());
        for (llr, (place, one)) in self.llrs.iter_mut().zip(bits) {
            *llr = change(place, *llr, if one { -1.0 } else { 1.0 });
        }
    }

    fn count(&self, spec: &str) -> Counts {
        let spec = DecoderSpec::parse(spec, &self.code).unwrap();
        let mut decoder = FrameDecoder::new(&self.code, &spec, &DecoderOptions::default()).unwrap();
        let mut counts = Counts::default();
        let decoded = decoder.decode_each(&self.llrs, |index, frame| {
            let is_wrong = frame.payload != self.payloads[index];
            counts.errors += usize::from(is_wrong);
            counts.wrong_but_ok += usize::from(is_wrong && frame.status == Status::Ok);
            counts.failed += usize::from(frame.status == Status::Failed);
        });
        decoded.unwrap();
        counts
    }
}

#[test]
fn a_known_bit_stays_known_through_repetition() {
    let sample = Sample::new("length=64,payload=30,crc=crc6,coded=70", Channel::Bec, 0.45, 4000);
    for spec in ["sc", "ca-scl", "sc-flip", "scan"] {
        let counts = sample.count(spec);
        assert!(counts.errors > 200 && counts.wrong_but_ok == 0, "{spec}: {counts:?}");
    }
}

#[test]
fn scan_passes_no_wrong_guess_at_an_erased_dynamic_frozen_bit() {
    let code = "length=16,payload=5,pac=133,construction=bhattacharyya:0.4";
    let counts = Sample::new(code, Channel::Bec, 0.6, 4000).count("scan");
    assert!(counts.errors > 200 && counts.wrong_but_ok == 0, "{counts:?}");
}

#[test]
fn near_ml_guesses_as_well_as_osd_where_erasures_leave_several_words() {
    let sample = Sample::new("length=64,payload=24,crc=crc24c", Channel::Bec, 0.6, 600);
    let (near_ml, osd) = (sample.count("near-ml"), sample.count("bp-osd"));
    assert!(near_ml.failed == osd.failed && osd.errors > 100, "{near_ml:?}, and OSD {osd:?}");
    assert!(10 * near_ml.errors < 11 * osd.errors, "{near_ml:?}, and OSD {osd:?}");
}

#[test]
fn one_large_llr_rejects_no_correct_word() {
    let mut sample = Sample::new("length=128,payload=60,crc=crc16", Channel::Awgn, 3.5, 500);
    sample.change(|place, llr, sign| if place == 17 { 1e5 * sign } else { llr });
    for spec in ["near-ml:reject_above=0.9", "bp-osd:reject_above=0.9"] {
        let counts = sample.count(spec);
        assert!(counts.errors == 0 && counts.failed <= 2, "{spec}: {counts:?}");
    }
}

#[test]
fn i8_keeps_up_with_f32_beside_tiny_or_huge_llrs_and_at_any_scale() {
    let changes: [fn(usize, f32, f32) -> f32; 3] = [
        |place, llr, _| if place < 24 { llr * 1e-6 } else { llr },
        |place, llr, sign| if place % 3 == 0 { 1e4 * sign } else { llr },
        |_, llr, _| llr * 1e-11,
    ];
    for (change, ebn0) in changes.into_iter().zip([4.0, 0.5, 3.0]) {
        let mut sample = Sample::new("length=128,payload=60,crc=crc16", Channel::Awgn, ebn0, 3000);
        sample.change(change);
        let [float, byte] = ["f32", "i8"]
            .map(|precision| sample.count(&format!("cabp:schedule=fast,precision={precision}")));
        assert!(float.errors > 50 && 4 * byte.errors < 5 * float.errors, "{byte:?} for {float:?}");
    }
}

#[test]
fn sc_flip_gains_over_sc_where_llrs_tie() {
    let code = "length=128,payload=60,crc=crc16";
    let mut integers = Sample::new(code, Channel::Awgn, 4.0, 4000);
    integers.change(|_, llr, _| (llr / 3.0).round() + 0.0);
    for sample in [Sample::new(code, Channel::Bsc, 0.025, 4000), integers] {
        let [sc, flip] = ["sc", "sc-flip"].map(|spec| sample.count(spec));
        assert!(sc.errors > 60 && 2 * flip.errors < sc.errors, "{flip:?} for {sc:?}");
    }
}

#[test]
fn scan_gains_over_sc_where_llrs_tie_and_passes_no_wrong_word() {
    let sample = Sample::new("length=128,payload=64,crc=crc16", Channel::Bsc, 0.02, 20_000);
    let (sc, scan) = (sample.count("sc"), sample.count("scan"));
    assert!(10 * scan.errors < 9 * sc.errors && scan.wrong_but_ok == 0, "{scan:?}, and SC {sc:?}");
}

#[test]
fn noiseless_frames_of_a_long_code_with_few_frozen_bits_decode_with_exact_check_nodes() {
    let (full, high) = ("length=1024,payload=1018,crc=crc6", "length=512,payload=440,crc=crc6");
    for (code, size) in [(full, 0.5), (full, 4.0), (high, 0.5)] {
        let mut sample = Sample::new(code, Channel::Bec, 0.0, 20);
        sample.change(|_, _, sign| sign * size);
        for kind in ["sc", "ca-scl", "scan", "bp", "cabp", "rp-cabp", "bp-osd"] {
            let counts = sample.count(&format!("{kind}:check_nodes=exact"));
            assert_eq!(counts, Counts::default(), "{kind} with LLRs of ±{size}");
        }
    }
}
