//! Payloads come back through every legal kind of chain.

use polar_code::{Decoded, PolarCode, Status};
use polar_nr::{BitVec, Chain, Construction, Crc, Encoded, RateMatching};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Successive cancellation where each bit is known or erased. It never guesses, so a weak position is a failure.
///
/// `bits` enters as the coded bits received, and leaves with all of them filled in.
fn cancel(code: &PolarCode, start: usize, bits: &mut [Option<bool>], decided: &mut BitVec) {
    if let [bit] = bits {
        if code.is_frozen(start) {
            assert_ne!(*bit, Some(true), "position {start} is frozen");
            *bit = Some(false);
        } else {
            decided.push(bit.unwrap_or_else(|| panic!("position {start} is erased")));
        }
        return;
    }
    let sum = |a: Option<bool>, b: Option<bool>| Some(a? != b?);
    let (upper, lower) = bits.split_at_mut(bits.len() / 2);
    let mut first: Vec<_> = upper.iter().zip(&*lower).map(|(&a, &b)| sum(a, b)).collect();
    cancel(code, start, &mut first, decided);
    (0..lower.len())
        .for_each(|index| lower[index] = lower[index].or(sum(upper[index], first[index])));
    cancel(code, start + upper.len(), lower, decided);
    (0..upper.len()).for_each(|index| upper[index] = sum(first[index], lower[index]));
}

fn round_trip(chain: &Chain) {
    let sizes = (chain.payload_len(), chain.coded_len());
    let mut rng = ChaCha8Rng::seed_from_u64((sizes.0 << 20 | sizes.1) as u64);
    let payload = BitVec::from_fn(sizes.0, |_| rng.random()).unwrap();
    let mut encoded = Encoded::default();
    chain.encode_into(&payload, &mut encoded).unwrap();
    assert_eq!(encoded.codeword.len(), sizes.1);
    let mother: BitVec = encoded.blocks().iter().flat_map(|block| block.codeword.iter()).collect();
    let sent_at = |place| chain.source_of(place).is_some_and(|source| mother.get(source));
    assert!(encoded.codeword.iter().eq((0..sizes.1).map(sent_at)), "{sizes:?}");

    let received: Vec<f32> =
        encoded.codeword.iter().map(|bit| if bit { -1.0 } else { 1.0 }).collect();
    let code = chain.code();
    let mut llrs = vec![f32::NAN; chain.blocks() * code.polar().length()];
    chain.recover_llrs(&received, &mut llrs).unwrap();
    let mut blocks = vec![Decoded::default(); chain.blocks()];
    for ((llrs, block), sent) in
        llrs.chunks(code.polar().length()).zip(&mut blocks).zip(encoded.blocks())
    {
        let mut known: Vec<_> = llrs.iter().map(|&llr| (llr != 0.0).then_some(llr < 0.0)).collect();
        cancel(code.polar(), 0, &mut known, &mut block.bits);
        assert!(
            block.bits == sent.bits && code.checks().hold_for(&block.bits).unwrap(),
            "{sizes:?}"
        );
        block.status = Status::Ok;
    }
    let mut returned = BitVec::default();
    assert_eq!(chain.payload_into(&blocks, &mut returned), Ok(Status::Ok), "{sizes:?}");
    assert_eq!(returned, payload, "{sizes:?}");
}

#[test]
fn uci_with_parity_check_bits_at_every_size_to_300() {
    for payload_len in 12..=19 {
        for coded_len in (payload_len + 9..=300).chain([8191, 8192]) {
            round_trip(&Chain::uci(payload_len, coded_len).unwrap());
        }
    }
}

#[test]
fn uci_at_every_payload_size() {
    for payload_len in 20..=1706_usize {
        let least = match payload_len {
            ..1013 => payload_len + 11,
            _ => 2 * (payload_len.div_ceil(2) + 11),
        };
        // The stride and its start vary, so that neighbouring payloads cover each other's gaps.
        let spread = (least + payload_len % 7..2300).step_by(3 + payload_len / 2);
        for coded_len in
            spread.chain([least, 16 * least / 7, 16 * least / 7 + 1, 8192 - payload_len])
        {
            round_trip(&Chain::uci(payload_len, coded_len).unwrap());
        }
    }
}

#[test]
fn the_largest_uci_and_a_full_block_are_legal() {
    for (payload_len, coded_len) in [(1706, 16384), (1706, 16385), (1706, 1728), (12, 21), (19, 28)]
    {
        round_trip(&Chain::uci(payload_len, coded_len).unwrap());
    }
}

#[test]
fn dci_at_every_payload_size_and_bch() {
    for payload_len in 1..=140 {
        let least = payload_len.max(12) + 24;
        for coded_len in (least..600).step_by(11).chain([864, 1728, 8192]) {
            let rnti = (payload_len * coded_len) as u16;
            round_trip(&Chain::dci(payload_len, coded_len, rnti).unwrap());
        }
    }
    round_trip(&Chain::bch(32, 864).unwrap());
}

fn computed_constructions() -> [Construction; 2] {
    [
        Construction::GaussianApproximation { design_ebn0_db: 2.0 },
        Construction::Bhattacharyya { erasure_probability: 0.3 },
    ]
}

#[test]
fn short_custom_codes_at_every_size() {
    let [_, erasure] = computed_constructions();
    for length in [2, 4, 8, 16, 32, 64] {
        for payload_len in 1..=length {
            for coded_len in (payload_len..length + 3).map(Some).chain([None]) {
                for construction in [&Construction::Nr, &erasure] {
                    round_trip(
                        &Chain::custom(construction, length, payload_len, None, coded_len).unwrap(),
                    );
                }
            }
        }
    }
}

#[test]
fn long_custom_codes_in_every_mode() {
    for construction in computed_constructions() {
        for (length, payload_len, coded_len) in [
            (256, 100, 200),
            (4096, 500, 1500),
            (32768, 8000, 25001),
            (32768, 16000, 20000),
            (2048, 999, 5000),
        ] {
            let crc = Some(Crc::Crc24A);
            round_trip(
                &Chain::custom(&construction, length, payload_len, crc, Some(coded_len)).unwrap(),
            );
        }
    }
}

#[test]
fn a_written_frozen_set_gives_the_same_chain() {
    for coded_len in [None, Some(70), Some(110), Some(300)] {
        let build = |construction| Chain::custom(construction, 128, 30, Some(Crc::Crc6), coded_len);
        let chain = build(&Construction::Nr).unwrap();
        let read = Construction::from_file_text(&chain.code().polar().frozen_set_text()).unwrap();
        assert_eq!(build(&read).unwrap(), chain);
    }
}

#[test]
fn a_frozen_set_gets_the_rate_matching_that_it_allows() {
    let mother = PolarCode::nr(128, 64).unwrap();
    let first_quarter = PolarCode::from_non_frozen(128, 16..32).unwrap();
    for (code, mode) in
        [(mother, RateMatching::Puncturing), (first_quarter, RateMatching::Shortening)]
    {
        let construction = Construction::FrozenSet(code.frozen().collect());
        let chain = Chain::custom(&construction, 128, code.dimension(), None, Some(100)).unwrap();
        assert_eq!((chain.code().polar(), chain.rate_matching()), (&code, Some(mode)));
        round_trip(&chain);
    }
}

#[test]
fn opposite_infinities_cancel_and_a_known_copy_makes_the_bit_known() {
    let chain = Chain::custom(&Construction::Nr, 2, 1, None, Some(6)).unwrap();
    let (infinity, mut llrs) = (f32::INFINITY, [0.0; 2]);
    chain
        .recover_llrs(&[infinity, f32::MAX, -infinity, f32::MAX, -1.0, -infinity], &mut llrs)
        .unwrap();
    assert_eq!(llrs, [-1.0, infinity]);
}

#[test]
fn a_wrong_filler_bit_or_a_failed_block_fails_the_frame() {
    let chain = Chain::uci(1013, 2000).unwrap();
    let mut block = Decoded::default();
    (block.bits, block.status) =
        (BitVec::zeros(chain.code().polar().dimension()).unwrap(), Status::Ok);
    let status_after = |edit: fn(&mut [Decoded; 2])| {
        let mut blocks = [block.clone(), block.clone()];
        edit(&mut blocks);
        chain.payload_into(&blocks, &mut BitVec::default()).unwrap()
    };
    assert_eq!(status_after(|blocks| _ = blocks[1].bits.set(0, true)), Status::Ok);
    assert_eq!(status_after(|blocks| _ = blocks[0].bits.set(0, true)), Status::Failed);
    assert_eq!(status_after(|blocks| blocks[1].status = Status::Repaired), Status::Repaired);
}
