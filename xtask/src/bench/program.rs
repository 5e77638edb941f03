//! Times a build of the `polarlab` command. It uses only flags that every release has, so that releases can be compared.

use std::collections::HashMap;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

use bp_ensemble::{Scheme, Settings};
use polar_code::PolarCode;

use super::probe::{DecoderCase, Probe, Timing};
use crate::Result;
use crate::selection::time_selection;

const SIMULATED_FRAMES: u32 = 100_000;
const REWARD_RUNS: u32 = 4;
const REWARD_STEPS: u32 = 1000;

/// The exit code for a flag, kind or key that the command does not know.
const REFUSED: i32 = 2;

/// A row of the CSV output of `polarlab bench`, as a map from column name to cell.
type BenchCells = HashMap<String, String>;

pub(super) struct Program {
    /// Another build's command. Without one, the task runs itself as the command.
    other: Option<PathBuf>,
    duration: Duration,
    /// The output for each case that has run in this round. It is `None` if the command refused the case.
    lines: HashMap<DecoderCase, Option<BenchCells>>,
}

impl Program {
    pub fn new(other: Option<PathBuf>, duration: Duration) -> Self {
        Self { other, duration, lines: HashMap::new() }
    }

    pub fn start_round(&mut self) {
        self.lines.clear();
    }

    /// The probe's time in nanoseconds, or `None` if this is another build that cannot run the probe.
    pub fn measure(&mut self, probe: Probe) -> Result<Option<f64>> {
        match probe {
            Probe::Bench(case, timing) => self.bench(case, timing),
            Probe::SimulatedFrame { case, threads } => {
                let stop =
                    format!("--max-frames {SIMULATED_FRAMES} --frame-errors {SIMULATED_FRAMES}");
                let flags = format!("sim {} --threads {threads} {stop}", flags(case));
                self.time_each(self.command(&flags)?, SIMULATED_FRAMES)
            }
            Probe::RewardStep { threads } => {
                let folder = tempfile::tempdir()?;
                let study = folder.path().join("reward.toml");
                std::fs::write(&study, reward_study())?;
                let mut command = self.command(&format!("run --threads {threads} --out"))?;
                command.arg(folder.path().join("out")).arg(study);
                self.time_each(command, REWARD_RUNS * REWARD_STEPS)
            }
            Probe::Selection { .. } if self.other.is_some() => Ok(None),
            Probe::Selection { policy, actions } => {
                let mut settings = Settings::new(Scheme::Learned);
                (settings.policy, settings.actions) = (policy.parse()?, actions);
                Ok(Some(1e3 * time_selection(&PolarCode::nr(128, 80)?, &settings)?))
            }
        }
    }

    fn bench(&mut self, case: DecoderCase, timing: Timing) -> Result<Option<f64>> {
        if !self.lines.contains_key(&case) {
            let seconds = self.duration.as_secs_f64();
            let flags = format!("bench {} --format csv --seconds {seconds}", flags(case));
            let table = self.output(self.command(&flags)?)?.unwrap_or_default();
            let line = csv::Reader::from_reader(&table[..]).deserialize().next().transpose()?;
            self.lines.insert(case, line);
        }
        let Some(line) = &self.lines[&case] else { return Ok(None) };
        let number = |heading: &str| -> Result<f64> {
            let number = line.get(heading).and_then(|cell| cell.parse().ok());
            Ok(number.ok_or_else(|| format!("`bench` gave no {heading} for {}", case.decoder))?)
        };
        Ok(Some(match timing {
            Timing::Iteration => number("ns_per_iteration")?,
            Timing::FrameInBatch => 1e9 / number("frames_per_s")?,
            Timing::MedianLatency => number("latency_median_ns")?,
            Timing::TailLatency => number("latency_p99_ns")?,
            Timing::MakingAFrame => number("ns_to_make_frame")?,
        }))
    }

    /// Runs `command`, and divides its time in nanoseconds by `items`.
    fn time_each(&self, command: Command, items: u32) -> Result<Option<f64>> {
        let start = Instant::now();
        Ok(self.output(command)?.map(|_| start.elapsed().as_secs_f64() * 1e9 / f64::from(items)))
    }

    fn command(&self, flags: &str) -> Result<Command> {
        let mut command = Command::new(self.other.clone().map_or_else(std::env::current_exe, Ok)?);
        command.args(self.other.is_none().then_some("polarlab")).args(flags.split(' '));
        Ok(command)
    }

    /// The standard output of `command`, or `None` if this is another build and it refuses the flags.
    fn output(&self, mut command: Command) -> Result<Option<Vec<u8>>> {
        let name = command.get_program().display().to_string();
        let output = command.output().map_err(|cause| format!("cannot run {name}: {cause}"))?;
        let stderr = String::from_utf8_lossy(&output.stderr);
        match output.status.code() {
            Some(0) => Ok(Some(output.stdout)),
            Some(REFUSED) if self.other.is_some() => Ok(None),
            _ => Err(format!("{command:?} failed: {}", stderr.trim()).into()),
        }
    }
}

fn flags(DecoderCase { code, decoder, backend }: DecoderCase) -> String {
    format!("{code} --decoder {decoder} --backend {backend}")
}

fn reward_study() -> String {
    format!(
        "study = 'reward'
         code = {{ length = 128, payload = 64, crc = 'crc16' }}
         channel = {{ kind = 'awgn', ebn0_db = 3 }}
         stop = {{ runs = {REWARD_RUNS}, steps = {REWARD_STEPS} }}
         decoder = [{{ kind = 'rl-cabp' }}]"
    )
}
