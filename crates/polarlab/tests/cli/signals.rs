//! Ctrl-C, SIGTERM and streams that close.

use crate::lab::{ERROR_RATES, Lab, RUN, Running, column, send};

#[test]
fn signals_print_the_results_so_far_and_change_no_count() {
    let (lab, run) = (Lab::with(ERROR_RATES), format!("{RUN} --frame-errors 1200"));
    let expected = Lab::with(ERROR_RATES).stdout(&run);
    let mut frames = 0;
    for signal in ["INT", "TERM"] {
        let line = format!("{run} --threads 1 --save-every 0.01");
        let mut running = Running::start(&mut lab.command(&line));
        lab.await_progress();
        send(signal, running.child().id());
        let output = running.finish();
        let [partial, log] = [output.stdout, output.stderr].map(|o| String::from_utf8(o).unwrap());
        assert_eq!(output.status.code(), Some(1), "{log}");
        assert!(log.contains("the same command resumes from out"), "{log}");
        assert_eq!(lab.read("out/fer.csv"), partial);
        assert!(lab.read("out/fer.svg").contains("unfinished"));
        assert!((frames..total_frames(&expected)).contains(&total_frames(&partial)));
        frames = total_frames(&partial);
    }
    assert!(frames > 0);
    assert_eq!(lab.stdout(&run), expected);
}

#[test]
fn a_signal_stops_the_design_of_codes() {
    let (lab, code) = (Lab::with(""), "--length 32768 --payload 16384 --construction ga");
    let line = format!("sim {code} --decoder sc --ebn0 1:0.005:5 --out out");
    let mut running = Running::start(&mut lab.command(&line));
    // The handlers are in place before the folder is made.
    while !lab.path("out").exists() && running.child().try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    send("INT", running.child().id());
    let output = running.finish();
    let log = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.code() == Some(1) && log.contains("interrupted"), "{log}");
    assert_eq!(lab.state(), None, "it went on until it could count");
}

#[test]
fn closed_pipes_end_a_run_quietly_with_its_files_written() {
    let lab = Lab::with(ERROR_RATES);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output =
        lab.command(RUN).arg("--quiet").stdout(writer.try_clone().unwrap()).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
    assert!(lab.path("out/fer.svg").exists());
    assert!(lab.command(RUN).stderr(writer).output().unwrap().status.success());
}

#[cfg(target_os = "linux")]
#[test]
fn results_that_cannot_be_printed_are_a_failure() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let lab = Lab::with(ERROR_RATES);
    crate::support::assert_stops(lab.command(RUN).stdout(full), 1, &["standard output"]);
}

fn total_frames(csv: &str) -> u64 {
    column(csv, "frames").iter().map(|cell| cell.parse::<u64>().unwrap()).sum()
}
