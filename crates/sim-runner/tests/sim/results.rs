use std::fs;

use sim_runner::{Channel, Results};

use crate::resume::fixture;
use crate::support::*;

#[test]
fn every_study_reads_back_as_it_was_written() {
    let studies = [
        (
            "--ebn0 -1,2",
            "fer.csv",
            "decoder,ebn0_db,frames,frame_errors,undetected_errors,bit_errors,fer,fer_low,fer_high,ber,mean_iterations,",
        ),
        ("--channel bec --probability 0.5", "fer.csv", "decoder,probability,frames,"),
        (
            "--study reward --ebn0 2 --steps 50 --runs 2",
            "reward.csv",
            "decoder,ebn0_db,runs,steps,average_reward,reward_low,reward_high,esn0_db\n",
        ),
        ("--study false-alarm --ebn0 2", "false-alarm.csv", "decoder,ebn0_db,frames,false_alarms,"),
    ];
    for (study, file, header) in studies {
        let folder = tempfile::tempdir().unwrap();
        let (results, _) =
            simulate_in(folder.path(), &format!("{SMALL} {study} --decoder rp-cabp:{SHORT}"))
                .unwrap();
        assert_eq!(Results::read(folder.path()).unwrap(), results);
        assert_eq!(fs::read_to_string(folder.path().join(file)).unwrap(), results.to_csv());
        assert!(results.to_csv().starts_with(header), "{}", results.to_csv());
    }
}

#[test]
fn labels_stay_text() {
    let labels = ["=1+1", "+x", "-x", "@x", "'=x", "'x", "a, \"b\" <c>", "../x"];
    let decoders = labels.map(|label| format!("--decoder sc:label={label}")).join(" ");
    let folder = tempfile::tempdir().unwrap();
    let (results, _) = simulate_in(folder.path(), &format!("{SMALL} --ebn0 0 {decoders}")).unwrap();
    let text = results.to_csv();
    for record in csv::Reader::from_reader(text.as_bytes()).records() {
        assert!(!record.unwrap()[0].starts_with(['=', '+', '-', '@']));
    }
    let read = Results::read(folder.path()).unwrap();
    assert_eq!(read.fer.iter().map(|row| &row.decoder).collect::<Vec<_>>(), labels);
}

#[test]
fn a_bare_table_is_read_and_a_broken_one_names_its_line() {
    let folder = tempfile::tempdir().unwrap();
    assert_mentions(Results::read(folder.path()).unwrap_err(), &["no fer.csv"]);
    let results = simulate(&format!("{SMALL} --channel bsc --probability 0.1,0.2 --decoder sc"));
    let file = folder.path().join("fer.csv");
    fs::write(&file, format!("\u{feff}{}", results.to_csv().replace('\n', "\r\n"))).unwrap();
    let read = Results::read(folder.path()).unwrap();
    assert_eq!((&read.fer, read.channel, read.decoders.len()), (&results.fer, Channel::Bsc, 1));
    fs::write(&file, results.to_csv().replace("sc,0.2", "sc,high")).unwrap();
    assert_mentions(Results::read(folder.path()).unwrap_err(), &["fer.csv", "line: 3"]);
}

#[test]
fn a_zero_that_was_not_measured_is_named() {
    for (flags, unmeasured) in [
        ("--ebn0 1", ""),
        ("--ebn0 1 --coded 50 --channel rayleigh --modulation qpsk", ""),
        ("--channel bsc --probability 0.2", ""),
        ("--ebn0 1 --modulation qam16", "ml_errors"),
        ("--channel bec --probability 0.6", "ml_errors"),
        ("--ebn0 1 --method splitting", "undetected_errors bit_errors ml_errors failed_frames"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let (results, _) =
            simulate_in(folder.path(), &format!("{SMALL} --decoder ca-scl {flags}")).unwrap();
        let row = &results.fer[0];
        assert_eq!(row.unmeasured, unmeasured, "{flags}");
        assert_eq!(row.is_measured("ml_errors"), row.ml_errors > 0, "{row:?}");
        assert_eq!(results.to_csv().contains("unmeasured"), !unmeasured.is_empty());
        for file in ["run.json", "state.json"] {
            fs::remove_file(folder.path().join(file)).unwrap();
            let read = Results::read(folder.path()).unwrap();
            assert_eq!((&read.fer, read.channel), (&results.fer, results.channel), "{flags}");
        }
    }
}

#[test]
fn a_column_that_a_table_lacks_was_not_measured_and_a_spreadsheet_may_respell_a_mark() {
    let folder = tempfile::tempdir().unwrap();
    let table = "decoder,ebn0_db,frames,frame_errors,undetected_errors,bit_errors,fer,fer_low,fer_high,ber,\
                 mean_iterations,lower_limit\nmine,1,10,1,0,2,0.1,0.01,0.4,0.02,0,TRUE\n";
    fs::write(folder.path().join("fer.csv"), table).unwrap();
    let row = Results::read(folder.path()).unwrap().fer.remove(0);
    assert_eq!((row.unmeasured.as_str(), row.lower_limit), ("ml_errors failed_frames", true));
}

#[test]
fn a_released_table_of_probabilities_gets_its_own_channel_or_is_refused() {
    let saved = fixture("studies/bec/saved");
    let table = fs::read_to_string(saved.join("fer.csv")).unwrap();
    let read = |table: &str, others: &[&str]| {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("fer.csv"), table).unwrap();
        for file in others {
            fs::copy(saved.join(file), folder.path().join(file)).unwrap();
        }
        Results::read(folder.path()).map(|results| results.channel)
    };
    let naming = |channel: &str| {
        table.replace('\n', &format!(",{channel}\n")).replacen(channel, "channel", 1)
    };
    assert_eq!(read(&table, &["state.json"]).unwrap(), Channel::Bec);
    assert_mentions(
        read(&table, &[]).unwrap_err(),
        &["fer.csv", "BSC or the BEC", "column channel"],
    );
    assert_eq!(read(&naming("BEC"), &[]).unwrap(), Channel::Bec);
    assert_mentions(read(&naming("awgn"), &[]).unwrap_err(), &["ebn0_db"]);
    assert_eq!(read(&table.replace("sc,0.4,", "sc,0.6,"), &[]).unwrap(), Channel::Bec);
    assert_eq!(read(&table.replace(",0,0\n", ",1,0\n"), &[]).unwrap(), Channel::Bsc);
}
