//! A run's output folder: its lock, its saved state and its result files.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use polar_codec::files;
use result_tables::Record;

use super::changes::obstacle;
use super::corrections::{FORMAT_VERSION, warn_of_older_counts};
use super::fingerprint::{Fingerprint, Probe};
use super::state::{FORMAT, Origin, State};
use crate::limits::MAX_STATE_BYTES;
use crate::plan::{Plan, PointState};
use crate::{Error, Experiment, Options, Results};

const STATE: &str = "state.json";
const PREVIOUS_STATE: &str = "state.previous.json";
const LOCK: &str = ".lock";

const SAVE_INTERVAL: Duration = Duration::from_secs(2);
/// A large state is saved less often, so that saving takes at most one part in this many of one thread's time.
const WORK_PER_SAVE: u32 = 25;

/// A folder that this process alone may write. The system frees the lock when the process ends, however it ends.
pub(crate) struct Folder {
    path: PathBuf,
    lock: File,
    /// The work that it held when it was opened, and the file that this came from.
    found: Option<(PathBuf, State)>,
    /// The experiment of that work, or else of results that have lost their state.
    experiment: Option<Record>,
    chosen_interval: Option<Duration>,
    interval: Duration,
    last_save: Instant,
    /// Whether the last try to write the result files failed.
    has_stale_results: bool,
    /// One for each curve, once the run has resumed.
    origins: Vec<Origin>,
}

impl Folder {
    /// Locks the folder and reads its state, unless the options say to discard that.
    pub fn open(path: &Path, options: &Options) -> Result<Self, Error> {
        fs::create_dir_all(path).map_err(io_error("create", path))?;
        let name = path.join(LOCK);
        let lock = File::options().write(true).create(true).truncate(false).open(&name);
        let lock = lock.map_err(io_error("write", &name))?;
        match lock.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => return Err(Error::Locked(path.to_owned())),
            Err(TryLockError::Error(cause)) => tracing::warn!(
                "cannot lock {}: {cause}. See to it that no other run writes this folder",
                name.display()
            ),
        }
        let mut folder = Self {
            path: path.to_owned(),
            lock,
            found: None,
            experiment: None,
            chosen_interval: options.save_interval,
            interval: Duration::ZERO,
            last_save: Instant::now(),
            has_stale_results: false,
            origins: Vec::new(),
        };
        if options.force {
            // The older state goes first, or a crash here would bring it back.
            let mut files =
                [PREVIOUS_STATE, STATE].into_iter().chain(Results::FILES.iter().copied());
            files.try_for_each(|name| folder.remove(name))?;
        }
        folder.found = folder.newest_intact_state()?;
        let saved = folder.found.as_ref().map(|(_, state)| state.experiment.clone());
        folder.experiment = saved.or_else(|| Record::read(path).ok());
        Ok(folder)
    }

    /// The experiment whose work was found.
    pub fn experiment(&self) -> Option<&Record> {
        self.experiment.as_ref()
    }

    /// Refuses an experiment that does not extend the one whose work was found.
    pub fn check(&self, experiment: &Experiment) -> Result<(), Error> {
        let obstacle = self.experiment().and_then(|old| obstacle(old, experiment));
        obstacle.map_or(Ok(()), |difference| Err(self.changed(difference)))
    }

    /// The state of each curve point of `plan`, with the work that was found. Its experiment has passed the check.
    pub fn resume(&mut self, plan: &Plan) -> Result<Vec<PointState>, Error> {
        let (experiment, backend, found) = (plan.experiment, plan.backend, self.found.take());
        let saved = match &found {
            Some((_, state)) => state.origins_for(experiment),
            None => vec![None; experiment.curves.len()],
        };
        let origins = experiment.curves.iter().zip(saved).map(|(curve, saved)| {
            let version = saved.as_ref().map_or(FORMAT_VERSION, |origin| origin.version);
            let fingerprint = self.recognise(&Probe { experiment, curve, backend }, saved)?;
            Ok(Origin { version, fingerprint })
        });
        self.origins = origins.collect::<Result<_, Error>>()?;
        let Some((file, state)) = found else { return Ok(plan.fresh_states()) };
        tracing::info!("resuming from the work saved in {}", self.path.display());
        let versions: Vec<u32> = self.origins.iter().map(|origin| origin.version).collect();
        warn_of_older_counts(experiment, &versions);
        state.restore(plan).map_err(|cause| Error::Unusable { file, cause })
    }

    /// The results of a run that was stopped before it could resume: those that the folder holds, or else `empty`.
    pub fn results_so_far(
        &self,
        experiment: &Experiment,
        empty: Results,
    ) -> Result<Results, Error> {
        if self.experiment.is_none() {
            empty.write(&self.path, &experiment.record())?;
        }
        let mut results = Results::read(&self.path).unwrap_or(empty);
        results.complete = false;
        Ok(results)
    }

    pub fn is_due(&self) -> bool {
        self.last_save.elapsed() >= self.interval
    }

    /// Replaces the state, and then the result files. The state can always give the result files again, so a failure to
    /// write them is only a warning.
    pub fn save(&mut self, plan: &Plan, states: &[PointState]) -> Result<(), Error> {
        let start = Instant::now();
        let (path, previous) = (self.path.join(STATE), self.path.join(PREVIOUS_STATE));
        let text = State::capture(plan, states, &self.origins).into_text();
        let text = text.map_err(|cause| io_error("write", &path)(cause.into()))?;
        files::replace(&path, text.as_bytes(), Some(&previous))?;
        let results = plan.results(states);
        let written = results.write(&self.path, &plan.experiment.record());
        if let Err(cause) = &written
            && (!self.has_stale_results || results.complete)
        {
            tracing::warn!(
                "{cause}. The counts are safe in {STATE}: close the file if it is open, and the next \
                 save or the same command writes it"
            );
        }
        self.has_stale_results = written.is_err();
        let affordable = SAVE_INTERVAL.max(start.elapsed() * WORK_PER_SAVE);
        (self.interval, self.last_save) =
            (self.chosen_interval.unwrap_or(affordable), Instant::now());
        Ok(())
    }

    /// The fingerprint of a decoder from outside. It refuses one that did not make its curve's `saved` counts.
    fn recognise(
        &self,
        probe: &Probe,
        saved: Option<Origin>,
    ) -> Result<Option<Fingerprint>, Error> {
        if !probe.curve.spec.info().is_custom() {
            return Ok(None);
        }
        let name = probe.experiment.name_of(probe.curve);
        match saved.map(|origin| origin.fingerprint) {
            None => probe.renew(None),
            Some(None) => {
                tracing::warn!(
                    "the saved counts of {name} are recognised by its name alone, because they are from an \
                     earlier release or its answers do not repeat. If it has changed, start over with --force"
                );
                probe.renew(None)
            }
            Some(Some(fingerprint)) if probe.matches(&fingerprint)? => {
                probe.renew(Some(fingerprint))
            }
            Some(Some(_)) => Err(self.changed(format!(
                "the decoder {name} has changed, and now gives other answers to the same frames"
            ))),
        }
    }

    fn changed(&self, difference: String) -> Error {
        Error::Changed { folder: self.path.clone(), difference }
    }

    fn newest_intact_state(&self) -> Result<Option<(PathBuf, State)>, Error> {
        let mut damage: Option<(PathBuf, String)> = None;
        for file in [STATE, PREVIOUS_STATE].map(|name| self.path.join(name)) {
            let cause = match read_state(&file) {
                Ok(text) => match (State::from_text(&text), &damage) {
                    (Ok(state), None) => return Ok(Some((file, state))),
                    (Ok(state), Some((damaged, cause))) => {
                        self.set_aside(damaged, cause)?;
                        return Ok(Some((file, state)));
                    }
                    // A later version's work is not damage, and must not be overwritten.
                    (Err(cause), _) if FORMAT.too_new(&text).is_some() => {
                        return Err(Error::Unusable { file, cause });
                    }
                    (Err(cause), _) => cause,
                },
                Err(_) if !file.exists() => continue,
                Err(cause) if cause.kind() == io::ErrorKind::PermissionDenied => {
                    return Err(io_error("read", &file)(cause));
                }
                Err(cause) => cause.to_string(),
            };
            damage.get_or_insert((file, cause));
        }
        damage.map_or(Ok(None), |(file, cause)| Err(Error::Unusable { file, cause }))
    }

    /// Moves a damaged state out of the way, so that it never replaces the intact one before it.
    fn set_aside(&self, damaged: &Path, cause: &str) -> Result<(), Error> {
        tracing::warn!("{}: {cause}. Resuming from {PREVIOUS_STATE}", damaged.display());
        fs::rename(damaged, self.path.join("state.damaged.json")).map_err(io_error("move", damaged))
    }

    fn remove(&self, name: &str) -> Result<(), Error> {
        let path = self.path.join(name);
        match fs::remove_file(&path) {
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => {
                Err(io_error("remove", &path)(cause))
            }
            _ => Ok(()),
        }
    }
}

fn io_error(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |cause| Error::Io { action, path: path.to_owned(), cause }
}

/// Unlike a user's text, a state can be large and needs no converting, so it is read without a copy.
fn read_state(path: &Path) -> io::Result<String> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() || metadata.len() > MAX_STATE_BYTES {
        return Err(io::Error::other(format!(
            "it is not a file of at most {MAX_STATE_BYTES} bytes"
        )));
    }
    fs::read_to_string(path)
}

impl Drop for Folder {
    fn drop(&mut self) {
        // Closing alone would leave the lock with a child that another thread has forked and not yet started.
        let _ = self.lock.unlock();
    }
}
