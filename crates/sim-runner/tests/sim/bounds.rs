//! What is worked out from results: the required SNR, the ML lower bound and the code's spectrum.

use code_bounds::{Search, pairwise_error};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rand_distr::{Binomial, Distribution};
use sim_runner::{
    Channel, CodeInfo, DecoderInfo, FerRow, RequiredSnr, Results, clopper_pearson, ml_lower_bound,
};

use crate::support::{assert_mentions, code, simulate, simulate_in};

fn row(point: f64, errors: u64, frames: u64) -> FerRow {
    let mut row = FerRow::default();
    (row.point, row.frames, row.ml_errors) = (point, frames, errors);
    row.fer = errors as f64 / frames as f64;
    (row.fer_low, row.fer_high) = clopper_pearson(errors, frames);
    row
}

fn required(rows: &[FerRow], fer: f64) -> RequiredSnr {
    let mut results = Results::default();
    (results.codes, results.decoders) =
        (vec![CodeInfo::default()], vec![DecoderInfo::new(String::new(), "")]);
    results.fer = rows.to_vec();
    results.required_snr(fer).unwrap().remove(0)
}

#[test]
fn the_required_snr_lies_between_the_points_and_never_beyond_them() {
    let rows = [row(4.0, 100, 1_000_000), row(3.0, 100, 10_000), row(5.0, 0, 1_000_000)];
    let found = required(&rows, 1e-3);
    assert!((found.ebn0_db.unwrap() - 3.5).abs() < 1e-9 && found.note.is_empty());
    assert!(found.ebn0_low < Some(3.47) && found.ebn0_high > Some(3.53));
    assert_eq!(required(&rows[..2], 1e-4).ebn0_db, Some(4.0));
    for (rows, fer, note) in [
        (&rows[..], 0.1, "below 3.00 dB"),
        (&rows, 1e-5, "no error at 5.00 dB"),
        (&rows[..2], 1e-5, "above 4.00 dB"),
    ] {
        let found = required(rows, fer);
        assert_eq!(found.ebn0_db, None);
        assert_mentions(found.note, &[note]);
    }
}

#[test]
fn a_crossing_from_lower_limits_is_a_lower_limit() {
    for (limited_point, is_limit) in [(0, false), (1, true), (2, true), (3, true)] {
        let mut rows = [2, 3, 4, 5].map(|point| row(point.into(), 100, 10u64.pow(point + 1)));
        rows[limited_point].lower_limit = true;
        let found = required(&rows, 3e-3);
        assert!((found.ebn0_db.unwrap() - 3.523).abs() < 1e-3 && found.ebn0_low.is_some());
        let marks =
            [found.lower_limit, found.ebn0_high.is_none(), found.note.contains("lower limit")];
        assert_eq!(marks, [is_limit; 3], "{found:?}");
    }
}

#[test]
fn the_interval_holds_the_true_crossing_of_a_waterfall_and_of_a_fading_curve() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for (channel, errors) in
        [(Channel::Awgn, 30.0), (Channel::Awgn, 1e4), (Channel::Rayleigh, 30.0)]
    {
        let truth = |ebn0_db| 10.0 * pairwise_error(channel, 12, ebn0_db, 0.5);
        let holds = |_: &usize| {
            let rows = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0].map(|point| {
                let frames = (errors / truth(point)) as u64;
                row(point, Binomial::new(frames, truth(point)).unwrap().sample(&mut rng), frames)
            });
            let found = required(&rows, truth(3.4));
            let (low, high) = (found.ebn0_low.unwrap(), found.ebn0_high.unwrap());
            assert!(high - low < 1.2, "{channel}: {low} to {high}");
            (low..high).contains(&3.4)
        };
        assert!((0..100).filter(holds).count() >= 95, "{channel}");
    }
}

#[test]
fn the_required_snr_of_a_code_with_two_words_is_its_closed_form() {
    let results = simulate("--length 8 --payload 1 --decoder sc --ebn0 -1,-0.5 --frame-errors 4e4");
    // Q(sqrt(2 Eb/N0)) is 0.1 at -0.856 dB. These counts give a deviation of 0.016 dB.
    let found = results.required_snr(0.1).unwrap().remove(0);
    assert!((found.ebn0_db.unwrap() + 0.856).abs() < 0.06, "{found:?}");
    assert!((found.ebn0_db.unwrap() - found.esn0_db.unwrap() - 9.031).abs() < 1e-3);
    assert!(results.required_snr(1.0).is_err());
}

#[test]
fn the_ml_bound_stays_below_the_truth_however_many_decoders_count() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let mut too_high = 0;
    for _ in 0..200 {
        let counts = Binomial::new(1_000_000, 2e-5).unwrap().sample_iter(&mut rng).take(12);
        let rows: Vec<FerRow> = counts.map(|errors| row(4.0, errors, 1_000_000)).collect();
        let (_, bound) = ml_lower_bound(&rows)[0];
        assert!(bound > 0.8e-5);
        too_high += usize::from(bound > 2e-5);
    }
    assert!(too_high <= 15, "{too_high}");
    assert!(ml_lower_bound(&[row(4.5, 3, 1000), row(4.5, 9, 1000)]).is_empty());
}

#[test]
fn a_folder_gives_the_spectrum_of_the_words_that_are_sent() {
    for flags in [
        "--length 32 --payload 4 --crc crc6 --coded 27",
        "--length 32 --payload 9 --crc crc6 --coded 22",
        "--nr uci --payload 12 --coded 300",
    ] {
        let (code, folder) = (code(flags), tempfile::tempdir().unwrap());
        let (chain, mut counts) = (code.chain(), std::collections::BTreeMap::new());
        for word in 1..1usize << chain.payload_len() {
            let payload = (0..chain.payload_len()).map(|bit| word >> bit & 1 == 1).collect();
            *counts.entry(chain.encode(&payload).unwrap().weight()).or_default() += 1;
        }
        simulate_in(folder.path(), &format!("{flags} --decoder sc --ebn0 1 --max-frames 1"))
            .unwrap();
        let found = Results::read(folder.path()).unwrap().spectrum(&Search::up_to(300)).unwrap();
        assert!(found.terms().iter().map(|term| (term.weight, term.count)).eq(counts), "{flags}");
    }
}
