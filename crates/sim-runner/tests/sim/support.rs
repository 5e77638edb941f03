use std::cell::RefCell;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Once;

use sim_runner::{Code, Error, Experiment, FrameSource, Frames, Options, Results, run};

/// A code and a schedule on which a few hundred errors take milliseconds.
pub const SMALL: &str = "--length 32 --payload 12 --crc crc6";
pub const SHORT: &str = "min_iterations=3,max_iterations=8";

/// The pairs of `--name value --name value`.
pub fn flags(line: &str) -> Vec<(&str, &str)> {
    let flags = line.trim_start_matches("--").split(" --");
    flags.map(|flag| flag.split_once(' ').unwrap()).collect()
}

pub fn experiment(line: &str) -> Experiment {
    Experiment::from_flags(&flags(line)).unwrap()
}

pub fn code(line: &str) -> Code {
    Code::from_flags(&flags(line)).unwrap()
}

pub fn threads(count: usize) -> Options {
    let mut options = Options::default();
    options.threads = Some(count);
    options
}

pub fn into(folder: &Path) -> Options {
    let mut options = threads(2);
    options.out = Some(folder.to_owned());
    options
}

pub fn simulate(line: &str) -> Results {
    run(&experiment(line), &threads(2), |_| {}).unwrap()
}

/// The results of a run in `folder`, and how many frames it had to make.
pub fn simulate_in(folder: &Path, line: &str) -> Result<(Results, u64), Error> {
    let mut frames = 0;
    let results = run(&experiment(line), &into(folder), |progress| frames = progress.frames)?;
    Ok((results, frames))
}

/// A flag that gives the small code another frozen set.
pub fn other_frozen_set(folder: &Path) -> String {
    let file = folder.join("frozen.txt");
    let code = polar_code::PolarCode::from_frozen(32, 0..14).unwrap();
    std::fs::write(&file, code.frozen_set_text()).unwrap();
    format!("--construction file:{}", file.display())
}

/// The blocks of a source, in order.
pub fn blocks(source: FrameSource) -> impl Iterator<Item = Frames> {
    (0..).map(move |block| {
        let mut frames = Frames::default();
        source.fill(block, &mut frames);
        frames
    })
}

/// The result of `work`, and the warnings that it logs on this thread, a line for each.
pub fn with_warnings<T>(work: impl FnOnce() -> T) -> (T, String) {
    thread_local!(static LOG: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) });
    struct ThreadLog;
    impl Write for ThreadLog {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            LOG.with_borrow_mut(|log| log.write(bytes))
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    // A subscriber for this thread alone would miss a warning that another test had reached first.
    static START: Once = Once::new();
    START.call_once(|| {
        let lines = tracing_subscriber::fmt().without_time().with_max_level(tracing::Level::WARN);
        lines.with_writer(|| ThreadLog).init();
    });
    LOG.take();
    (work(), String::from_utf8(LOG.take()).unwrap())
}

#[track_caller]
pub fn assert_mentions(message: impl ToString, parts: &[&str]) {
    let message = message.to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{parts:?} not all in: {message}");
}

/// Asserts that a count is within four deviations of a binomial's mean.
#[track_caller]
pub fn assert_rate(count: u64, trials: u64, probability: f64) {
    let expected = trials as f64 * probability;
    let allowed = 4.0 * (expected * (1.0 - probability)).sqrt();
    assert!((count as f64 - expected).abs() <= allowed, "{count} of {trials}, expected {expected}");
}
