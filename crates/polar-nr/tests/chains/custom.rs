//! Systematic, bit-reversed and PAC codes and dynamic frozen bits, against their definitions.

use polar_code::bit_algebra::BitMatrix;
use polar_code::{AffineChecks, CheckedCode, Decoded, PolarCode, transform};
use polar_nr::{
    BitVec, Chain, ChainSettings, Construction, Convolution, Crc, Encoded, Error, Parameter,
    RateMatching,
};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn settings(length: usize, payload: usize, edit: impl FnOnce(&mut ChainSettings)) -> ChainSettings {
    let mut settings = ChainSettings::new(length, payload);
    edit(&mut settings);
    settings
}

/// Sends a random payload, and checks that a decoder's right answer passes and gives it back.
/// Returns the payload with its CRC, and the mother codeword.
fn send(chain: &Chain, rng: &mut ChaCha8Rng) -> (BitVec, BitVec) {
    let mut data = BitVec::from_fn(chain.payload_len(), |_| rng.random()).unwrap();
    let mut encoded = Encoded::default();
    chain.encode_into(&data, &mut encoded).unwrap();
    let block = &encoded.blocks()[0];
    assert_eq!(chain.code().checks().hold_for(&block.bits), Ok(true));

    let received: Vec<f32> =
        encoded.codeword.iter().map(|bit| if bit { -1.0 } else { 1.0 }).collect();
    let mut llrs = vec![0.0; block.codeword.len()];
    chain.recover_llrs(&received, &mut llrs).unwrap();
    assert!(llrs.iter().zip(block.codeword.iter()).all(|(&l, bit)| l == 0.0 || (l < 0.0) == bit));

    let (mut decoded, mut returned) = (Decoded::default(), BitVec::default());
    decoded.bits = block.bits.clone();
    chain.payload_into(&[decoded], &mut returned).unwrap();
    assert_eq!(returned, data);
    chain.crc_polynomial().inspect(|crc| crc.append(&mut data));
    (data, block.codeword.clone())
}

fn on_information_set(chain: &Chain, word: &BitVec) -> BitVec {
    chain.rate_profile().non_frozen().iter().map(|&position| word.get(position)).collect()
}

fn input_of(mut codeword: BitVec) -> BitVec {
    transform(&mut codeword).unwrap();
    codeword
}

/// The bits v for which u_i = Σ c_j v_(i−j).
fn deconvolved(input: &BitVec, polynomial: u64) -> BitVec {
    let taps: BitVec = format!("{polynomial:b}").parse().unwrap();
    let mut v = BitVec::default();
    for (i, u) in input.iter().enumerate() {
        v.push(taps.ones().filter(|&j| 0 < j && j <= i).fold(u, |sum, j| sum ^ v.get(i - j)));
    }
    v
}

#[test]
fn known_systematic_codewords() {
    for (payload, codeword) in [("1011", "00110011"), ("00011111", "1010000001011111")] {
        let settings = settings(codeword.len(), payload.len(), |s| s.systematic = true);
        let sent = Chain::new(&settings).unwrap().encode(&payload.parse().unwrap()).unwrap();
        assert_eq!(sent.to_string(), codeword);
    }
}

#[test]
fn systematic_encoding_is_right_for_any_information_set() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    for length in (1..=11).flat_map(|stages| [1 << stages; 12]).chain([32768]) {
        let mut order: Vec<usize> = (0..length).collect();
        order.shuffle(rng);
        let dimension = rng.random_range(1..=length);
        let crc = (dimension > 8).then(|| "8:0xD5".parse().unwrap());
        let settings = settings(length, dimension - crc.as_ref().map_or(0, |_| 8), |s| {
            (s.construction, s.crc) = (Construction::ReliabilityOrder(order), crc);
            s.systematic = true;
        });
        let chain = Chain::new(&settings).unwrap();
        for _ in 0..4 {
            let (data, codeword) = send(&chain, rng);
            assert_eq!(on_information_set(&chain, &codeword), data);
        }
    }
}

#[test]
fn a_pac_codeword_is_the_transform_of_the_convolution() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    for (length, payload) in [(16, 2), (128, 64), (256, 20), (1024, 512)] {
        for polynomial in [1, 0o133, 0o3211, 0o10, u64::MAX - 6] {
            for (systematic, crc) in
                [(false, None), (false, Some(Crc::Crc6)), (true, Some(Crc::Crc6))]
            {
                let settings = settings(length, payload, |s| {
                    s.pac = Some(Convolution::new(polynomial).unwrap());
                    (s.systematic, s.crc) = (systematic, crc.map(Into::into));
                });
                let chain = Chain::new(&settings).unwrap();
                let (data, codeword) = send(&chain, rng);
                let v = deconvolved(&input_of(codeword.clone()), polynomial);
                assert!(chain.rate_profile().frozen().all(|position| !v.get(position)));
                let carrier = if systematic { &codeword } else { &v };
                assert_eq!(on_information_set(&chain, carrier), data);
                // The checks let no other word pass.
                assert_eq!(Chain::from_code(chain.code().clone()).unwrap().payload_len(), payload);
            }
        }
    }
}

#[test]
fn pac_and_systematic_codes_take_every_kind_of_rate_matching() {
    use RateMatching::{Puncturing, Repetition, Shortening};
    let rng = &mut ChaCha8Rng::seed_from_u64(3);
    for (payload, coded, mode) in
        [(30, 100, Puncturing), (60, 90, Shortening), (60, 300, Repetition)]
    {
        for (systematic, pac) in [(true, None), (false, Some("133")), (true, Some("133"))] {
            let settings = settings(128, payload, |s| {
                (s.crc, s.coded_len) = (Some(Crc::Crc6.into()), Some(coded));
                (s.systematic, s.pac) = (systematic, pac.map(|pac| pac.parse().unwrap()));
            });
            let chain = Chain::new(&settings).unwrap();
            assert_eq!(chain.rate_matching(), Some(mode));
            for _ in 0..10 {
                let (data, codeword) = send(&chain, rng);
                assert_eq!(on_information_set(&chain, &codeword) == data, systematic);
            }
        }
    }
}

#[test]
fn bit_reversal_only_reorders_the_codeword() {
    let rng = &mut ChaCha8Rng::seed_from_u64(4);
    for stages in [1, 3, 7, 15] {
        let plain =
            settings(1 << stages, 1 << (stages - 1), |s| s.construction = Construction::ReedMuller);
        let mut reversed = plain.clone();
        reversed.bit_reversed = true;
        let chain = Chain::new(&reversed).unwrap();
        let (payload, _) = send(&chain, rng);
        let natural = Chain::new(&plain).unwrap().encode(&payload).unwrap();
        let source = |place: usize| place.reverse_bits() >> (usize::BITS - stages);
        let expected = BitVec::from_fn(natural.len(), |place| natural.get(source(place)));
        assert_eq!(chain.encode(&payload).unwrap(), expected.unwrap());
    }
}

#[test]
fn named_bits_are_left_out_of_a_word_that_keeps_its_order() {
    let rng = &mut ChaCha8Rng::seed_from_u64(7);
    let reversed = |place: usize| place.reverse_bits() >> (usize::BITS - 6);
    let ga = Construction::GaussianApproximation { design_ebn0_db: 2.0 };
    let patterns: [(bool, Vec<usize>); 4] = [
        (true, (45..64).collect()),
        (true, (0..64).filter(|place| place % 4 == 3).collect()),
        (false, (0..19).collect()),
        (false, vec![5, 17, 18, 40, 63]),
    ];
    for (is_shortened, unsent) in &patterns {
        for variant in 0..32 {
            let is_set = |bit: u32| variant >> bit & 1 == 1;
            let settings = settings(64, 20, |s| {
                *(if *is_shortened { &mut s.shortened } else { &mut s.punctured }) = unsent.clone();
                (s.bit_reversed, s.bit_reversed_payload) = (is_set(0), is_set(1));
                s.systematic = is_set(2) && !is_set(3);
                s.pac = is_set(3).then(|| Convolution::new(0o133).unwrap());
                s.construction = if is_set(4) { ga.clone() } else { Construction::Nr };
                s.crc = Some(Crc::Crc6.into());
            });
            let chain = Chain::new(&settings).unwrap();
            let (mut payload, mother) = send(&chain, rng);
            payload.truncate(20);
            let bit = |place| mother.get(if is_set(0) { reversed(place) } else { place });
            let sent: BitVec = (0..64).filter(|place| !unsent.contains(place)).map(bit).collect();
            assert_eq!(chain.encode(&payload).unwrap(), sent, "{settings:?}");
            assert!(!is_shortened || !unsent.iter().copied().any(bit), "{settings:?}");
        }
    }
}

#[test]
fn puncturing_freezes_the_position_that_it_erases() {
    // Whichever one bit is punctured, the first decision is a guess.
    let order = Construction::ReliabilityOrder(vec![1, 2, 3, 0]);
    let settings = settings(4, 3, |s| (s.punctured, s.construction) = (vec![3], order));
    assert_eq!(Chain::new(&settings).unwrap().rate_profile().non_frozen(), [1, 2, 3]);
}

#[test]
fn reversing_the_positions_the_payload_and_the_codeword_gives_the_same_encoder() {
    let rng = &mut ChaCha8Rng::seed_from_u64(8);
    let reversed = |position: usize| position.reverse_bits() >> (usize::BITS - 8);
    let frozen = PolarCode::nr(256, 111).unwrap().frozen().map(reversed).collect();
    for systematic in [false, true] {
        let natural =
            settings(256, 100, |s| (s.crc, s.systematic) = (Some(Crc::Crc11.into()), systematic));
        let (mut as_listed, mut all_reversed) = (natural.clone(), natural);
        as_listed.construction = Construction::FrozenSet(Vec::clone(&frozen));
        (all_reversed.bit_reversed, all_reversed.bit_reversed_payload) = (true, true);
        let chain = Chain::new(&all_reversed).unwrap();
        let (mut payload, _) = send(&chain, rng);
        payload.truncate(100);
        assert_eq!(chain.encode(&payload), Chain::new(&as_listed).unwrap().encode(&payload));
    }
}

#[test]
fn dynamic_frozen_bits_are_the_sums_asked_for() {
    let rng = &mut ChaCha8Rng::seed_from_u64(5);
    let profile = PolarCode::nr(512, 100 + 11).unwrap();
    let mut sums = |position| (0..position).filter(|_| rng.random_bool(0.2)).collect::<Vec<_>>();
    let bits: Vec<_> = profile.frozen().map(|position| (position, sums(position))).collect();
    for systematic in [false, true] {
        let settings = settings(512, 100, |s| {
            (s.crc, s.systematic) = (Some(Crc::Crc11.into()), systematic);
            s.dynamic_frozen_bits = bits.iter().rev().cloned().collect();
        });
        let chain = Chain::new(&settings).unwrap();
        assert!(chain.code().dynamic_frozen_bits() > 200 && chain.rate_profile() == &profile);
        let (data, codeword) = send(&chain, rng);
        let input = input_of(codeword.clone());
        assert_eq!(on_information_set(&chain, if systematic { &codeword } else { &input }), data);
        for (position, summed) in &bits {
            assert_eq!(
                input.get(*position),
                summed.iter().fold(false, |sum, &at| sum ^ input.get(at))
            );
        }
    }
}

#[test]
fn any_checked_code_is_sent_with_a_payload_of_k_less_the_rank() {
    let rng = &mut ChaCha8Rng::seed_from_u64(6);
    let dci = Chain::dci(40, 216, 0x4601).unwrap();
    let repeated = dci.code().checks().with_redundancy();
    let code = CheckedCode::new(dci.code().polar().clone(), repeated).unwrap();
    let chain = Chain::from_code(code).unwrap();
    assert_eq!((chain.payload_len(), chain.coded_len()), (40, 256));
    send(&chain, rng);

    let with_target = |target: &str| {
        let matrix = BitMatrix::from_fn(2, 1, |_, _| true).unwrap();
        let checks = AffineChecks::new(matrix, target.parse().unwrap()).unwrap();
        Chain::from_code(CheckedCode::new(PolarCode::nr(2, 1).unwrap(), checks).unwrap())
    };
    assert_eq!(with_target("11"), Err(Error::NoPayload));
    assert!(with_target("10").unwrap_err().to_string().contains("contradict"));
}

#[test]
fn settings_that_do_not_combine_are_refused_with_the_reason() {
    use Parameter::{BitReversed, DynamicFrozenBits, Pac, Systematic};
    let pac = Convolution::new(0o133).ok();
    let dynamic = |position, summed: usize, coded_len| {
        settings(8, 4, |s| {
            (s.dynamic_frozen_bits, s.coded_len) = (vec![(position, vec![summed])], coded_len)
        })
    };
    let odd_set = Construction::FrozenSet(vec![0, 2, 3, 4]);
    for (settings, reason, parameter) in [
        (
            settings(8, 4, |s| (s.bit_reversed, s.coded_len) = (true, Some(8))),
            "order of its own",
            BitReversed,
        ),
        (
            settings(2048, 4, |s| (s.pac, s.construction) = (pac, Construction::ReedMuller)),
            "at most 1024",
            Pac,
        ),
        (
            settings(8, 4, |s| (s.pac, s.systematic, s.construction) = (pac, true, odd_set)),
            "freeze 1",
            Systematic,
        ),
        (
            settings(8, 4, |s| (s.pac, s.dynamic_frozen_bits) = (pac, vec![(4, vec![3])])),
            "not both",
            DynamicFrozenBits,
        ),
        (dynamic(5, 3, None), "in the information set", DynamicFrozenBits),
        (dynamic(4, 4, None), "only earlier", DynamicFrozenBits),
        (dynamic(7, 6, Some(7)), "shortening needs", DynamicFrozenBits),
    ] {
        let error = Chain::new(&settings).unwrap_err();
        assert!(error.to_string().contains(reason), "{error}");
        assert_eq!(error.parameter(), parameter, "{error}");
    }
}
