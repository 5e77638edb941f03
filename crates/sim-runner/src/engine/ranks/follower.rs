//! A follower's side: its threads do jobs while the thread that joined fetches more.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use mpi::topology::SimpleCommunicator;
use mpi::traits::Communicator;
use polar_codec::SavedLearner;
use result_tables::Record;

use super::message::{FromFollower, FromLeader, LEADER, VERSION, receive, send};
use crate::engine::abandoned::Abandoned;
use crate::engine::job::{Job, JobResult};
use crate::engine::worker::Worker;
use crate::plan::{Designs, Plan};
use crate::store::{align_points, keep_points};
use crate::{Error, Experiment, Options};

/// Each thread has a second job waiting, which hides the latency of asking the leader.
const JOBS_PER_THREAD: usize = 2;
/// How soon to ask again when the leader had too few jobs.
const RETRY: Duration = Duration::from_millis(3);
/// How long to go without asking, and so without hearing that the run is over.
const SILENCE: Duration = Duration::from_millis(100);

type Done = Result<JobResult<SavedLearner>, Error>;

/// Works for the leader until it says stop. A failure here is the leader's to report.
pub(super) fn follow(
    world: &SimpleCommunicator,
    experiment: &Experiment,
    options: &Options,
) -> Result<(), Error> {
    match serve(world, experiment, options) {
        Ok(()) => Ok(()),
        Err(cause) => {
            ask(world, &FromFollower::Failed(format!("rank {}: {cause}", world.rank()))).map(drop)
        }
    }
}

fn ask(world: &SimpleCommunicator, message: &FromFollower) -> Result<FromLeader, Error> {
    send(world, LEADER, message);
    receive(world, LEADER)
}

fn serve(
    world: &SimpleCommunicator,
    experiment: &Experiment,
    options: &Options,
) -> Result<(), Error> {
    let pool = options.thread_pool()?;
    let threads = pool.current_num_threads();
    let hello = FromFollower::Hello { threads, version: VERSION.to_owned() };
    let FromLeader::Begin(record) = ask(world, &hello)? else { return Ok(()) };
    let record: Record =
        serde_json::from_str(&record).map_err(|cause| Error::Workers(cause.to_string()))?;
    let mut experiment = experiment.clone();
    align_points(&record, &mut experiment);
    keep_points(&record, &mut experiment);
    if experiment.record() != record {
        return Err(Error::Workers(
            "its experiment is not rank 0's: give all ranks the same".to_owned(),
        ));
    }

    let Some(designs) = Designs::of(&experiment, |_, _| !options.is_stopped())? else {
        return ask(world, &FromFollower::Interrupted).map(drop);
    };
    let (plan, halt) = (Plan::new(&experiment, designs, options.backend)?, AtomicBool::new(false));
    let ((jobs, queue), (done, finished)) = (channel(), channel());
    let queue = Mutex::new(queue);
    pool.in_place_scope(|scope| {
        scope.spawn_broadcast(|_, _| take_jobs(&plan, Worker::new(&plan, &halt), &queue, &done));
        let ended = fetch_jobs(world, options, threads * JOBS_PER_THREAD, jobs, &finished);
        halt.store(true, Ordering::Relaxed);
        ended
    })
}

fn fetch_jobs(
    world: &SimpleCommunicator,
    options: &Options,
    capacity: usize,
    jobs: Sender<Job<SavedLearner>>,
    finished: &Receiver<Done>,
) -> Result<(), Error> {
    let (mut held, mut results) = (0, Vec::new());
    loop {
        held -= results.len();
        let request = if options.is_stopped() {
            FromFollower::Interrupted
        } else {
            FromFollower::Request { results, wanted: capacity - held }
        };
        let FromLeader::Jobs(new) = ask(world, &request)? else { return Ok(()) };
        held += new.len();
        for job in new {
            jobs.send(job).expect("the queue outlives this call");
        }
        let first = finished.recv_timeout(if held < capacity { RETRY } else { SILENCE });
        results = first.into_iter().chain(finished.try_iter()).collect::<Result<_, _>>()?;
    }
}

fn take_jobs(
    plan: &Plan,
    mut worker: Worker,
    queue: &Mutex<Receiver<Job<SavedLearner>>>,
    done: &Sender<Done>,
) {
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).recv();
    while let Ok(job) = next() {
        // After a panic in an outside decoder, the leader would wait for this job for ever.
        let result = match catch_unwind(AssertUnwindSafe(|| worker.perform(job.restored(plan)?))) {
            Ok(Ok(result)) => Ok(result.saved()),
            Ok(Err(Abandoned::Halted)) => return,
            Ok(Err(Abandoned::Failed(error))) => Err(error),
            Err(_) => Err(Error::Decoder("it panicked".to_owned())),
        };
        done.send(result).expect("the receiver outlives the workers");
    }
}
