//! Estimates the error rate of the (7, 4) Hamming code on the binary symmetric channel, where the exact rate is known.

use std::convert::Infallible;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use splitting::{BitVec, Channel, Codec, Decision, Estimate, Estimator, Link};

/// Positions count from 1, so that the syndrome of a single error is its position. The other three hold parity bits.
const PAYLOAD_POSITIONS: [usize; 4] = [3, 5, 6, 7];

struct Hamming;

impl Codec for Hamming {
    type Error = Infallible;

    fn payload_len(&self) -> usize {
        4
    }

    fn encode(&mut self, payload: &BitVec, codeword: &mut BitVec) {
        let syndrome = payload.ones().fold(0, |sum, bit| sum ^ PAYLOAD_POSITIONS[bit]);
        let bit = |position| match PAYLOAD_POSITIONS.iter().position(|&known| known == position) {
            Some(bit) => payload.get(bit),
            None => syndrome & position != 0,
        };
        *codeword = (1..=7).map(bit).collect();
    }

    fn decode(&mut self, llrs: &[f32], _: &[u64], out: &mut [Decision]) -> Result<(), Infallible> {
        for (llrs, decision) in llrs.chunks(7).zip(out) {
            let is_one = |position: &usize| llrs[position - 1] < 0.0;
            let syndrome = (1..=7).filter(is_one).fold(0, |sum, position| sum ^ position);
            let corrected = |position| is_one(position) != (*position == syndrome);
            decision.payload = PAYLOAD_POSITIONS.iter().map(corrected).collect();
        }
        Ok(())
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for probability in [1e-2_f64, 1e-4, 1e-6] {
        let link = Link::new(Channel::Bsc, probability, 4.0 / 7.0)?;
        let (mut estimator, mut estimate) =
            (Estimator::new(Hamming, &link, &[])?, Estimate::default());
        while estimate.runs_left(0.1) > 0 {
            let number = estimate.runs();
            estimate.add(&estimator.run(number, ChaCha8Rng::seed_from_u64(number))?);
        }
        // The decoder fails whenever two or more bits are flipped.
        let flips =
            |count, ways: f64| ways * probability.powi(count) * (1.0 - probability).powi(7 - count);
        let exact: f64 = (2..)
            .zip([21.0, 35.0, 35.0, 21.0, 7.0, 1.0])
            .map(|(count, ways)| flips(count, ways))
            .sum();
        let (fer, (low, high)) = (estimate.fer(), estimate.interval());
        println!(
            "p = {probability:e}: FER {fer:.2e} ({low:.2e} to {high:.2e}), exactly {exact:.2e}"
        );
        assert!((fer / exact - 1.0).abs() < 0.2);
    }
    Ok(())
}

#[test]
fn the_estimates_match_the_exact_rates() {
    main().unwrap();
}

#[test]
fn low_weight_codewords_give_more_independent_failures_even_after_the_zero_codeword() {
    let payload = |number: u8| (0..4).map(|bit| number >> bit & 1 == 1).collect::<BitVec>();
    let mut payloads: Vec<BitVec> = (0..16).map(payload).collect();
    payloads.sort_by_key(|payload| {
        let mut codeword = BitVec::default();
        Hamming.encode(payload, &mut codeword);
        codeword.weight()
    });
    let link = Link::new(Channel::Bsc, 1e-4, 4.0 / 7.0).unwrap();
    let [plain, sampled] = [&[][..], &payloads].map(|payloads| {
        let run =
            Estimator::new(Hamming, &link, payloads).unwrap().run(0, ChaCha8Rng::seed_from_u64(1));
        let mut estimate = Estimate::default();
        estimate.add(&run.unwrap());
        estimate
    });
    assert!(sampled.independent_failures() > 2.0 * plain.independent_failures());
    assert!((sampled.fer() / 2.1e-7 - 1.0).abs() < 0.3, "{}", sampled.fer());
}

#[test]
fn what_splitting_cannot_estimate_is_refused() {
    let refusal = |channel, point, payloads: &[BitVec]| {
        Estimator::new(Hamming, &Link::new(channel, point, 0.5).unwrap(), payloads).err()
    };
    assert_eq!(refusal(Channel::Rayleigh, 3.0, &[]), Some(splitting::Error::Fading));
    assert_eq!(refusal(Channel::Bec, 0.0, &[]), Some(splitting::Error::Noiseless));
    assert_eq!(
        refusal(Channel::Awgn, 3.0, &[BitVec::default()]),
        Some(splitting::Error::PayloadLength)
    );
}
