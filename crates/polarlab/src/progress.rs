//! Progress and logs on standard error: a bar on a terminal, and plain lines anywhere else.

use std::io::{self, Write};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};
use sim_runner::Progress;
use tracing::Level;
use tracing_subscriber::filter::LevelFilter;
use tracing_subscriber::prelude::*;
use tracing_subscriber::reload::{self, Handle};
use tracing_subscriber::{Registry, fmt};

const BAR_STEPS: u64 = 1000;
const FIRST_LINE_AFTER: Duration = Duration::from_secs(1);
const MAX_LINE_INTERVAL: Duration = Duration::from_secs(60);

/// The part of the terminal that bars occupy. Log lines go above it.
static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// Sends logs to standard error, unless the process already has a subscriber. A later call only sets the log level.
pub(crate) fn start_logging(quiet: bool) {
    static LEVEL: LazyLock<Handle<LevelFilter, Registry>> = LazyLock::new(|| {
        let (level, handle) = reload::Layer::new(LevelFilter::WARN);
        let lines = fmt::layer().with_target(false).without_time().log_internal_errors(false);
        _ = Registry::default().with(level).with(lines.with_writer(|| AboveBars)).try_init();
        handle
    });
    _ = LEVEL.reload(if quiet { LevelFilter::WARN } else { LevelFilter::INFO });
}

/// Writes log lines to standard error without garbling the bars.
struct AboveBars;

impl Write for AboveBars {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        BARS.suspend(|| io::stderr().write_all(line)).map(|()| line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Shows how far one run has come.
pub(crate) struct Meter {
    bar: Option<ProgressBar>,
    started: Instant,
    next_line: Duration,
}

impl Meter {
    pub fn start() -> Self {
        let bar = (tracing::enabled!(Level::INFO) && !BARS.is_hidden()).then(|| {
            let style = ProgressStyle::with_template("[{bar:24}] {wide_msg}");
            let style = style.expect("the template is valid").progress_chars("=> ");
            BARS.add(ProgressBar::new(BAR_STEPS).with_style(style))
        });
        Self { bar, started: Instant::now(), next_line: FIRST_LINE_AFTER }
    }

    pub fn show(&mut self, progress: &Progress) {
        let elapsed = self.started.elapsed();
        if let Some(bar) = &self.bar {
            bar.set_position((progress.fraction * BAR_STEPS as f64) as u64);
            bar.set_message(describe(progress, elapsed));
        } else if elapsed >= self.next_line {
            tracing::info!("{}", describe(progress, elapsed));
            // The interval between lines grows, so that the log of a long run stays readable.
            self.next_line = elapsed + elapsed.min(MAX_LINE_INTERVAL);
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
            BARS.remove(bar);
        }
    }
}

fn describe(progress: &Progress, elapsed: Duration) -> String {
    let left = progress.time_left.map_or("?".to_owned(), clock);
    let advice = if progress.suggests_splitting { " (try --method splitting)" } else { "" };
    format!(
        "{:.0}%, {} gone, {left} left{advice}; {}/{} done; {}",
        (100.0 * progress.fraction).floor(),
        clock(elapsed),
        progress.cells_done,
        progress.cells,
        crate::output::one_line(&progress.activity),
    )
}

fn clock(time: Duration) -> String {
    match time.as_secs() {
        seconds @ ..3600 => format!("{}:{:02}", seconds / 60, seconds % 60),
        seconds => format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60),
    }
}
