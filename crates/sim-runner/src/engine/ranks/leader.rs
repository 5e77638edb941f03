//! The leader's side: it answers each follower's results with new jobs.

use std::collections::BTreeSet;
use std::time::Instant;

use mpi::Rank;
use mpi::topology::SimpleCommunicator;
use mpi::traits::Communicator;
use polar_codec::files::readable_json;

use super::message::{FromFollower, FromLeader, VERSION, poll, receive, send};
use crate::engine::lead::Remote;
use crate::engine::pool::Board;
use crate::plan::Count;
use crate::{Error, Experiment};

pub(super) struct Followers<'w> {
    world: &'w SimpleCommunicator,
    /// The followers that have not been told to stop.
    working: BTreeSet<Rank>,
    /// The time that the followers have worked, and that this thread has spent on their messages.
    follower_seconds: f64,
    leader_seconds: f64,
}

impl<'w> Followers<'w> {
    pub fn new(world: &'w SimpleCommunicator) -> Self {
        Self {
            world,
            working: (1..world.size()).collect(),
            follower_seconds: 0.0,
            leader_seconds: 0.0,
        }
    }

    fn dismiss(&mut self, rank: Rank) {
        send(self.world, rank, &FromLeader::Stop);
        self.working.remove(&rank);
    }

    /// The reply to a message during the run. There is none for a follower that was interrupted.
    fn answer(
        &mut self,
        message: FromFollower,
        board: &Board,
    ) -> Result<Option<FromLeader>, Error> {
        let (results, wanted) = match message {
            FromFollower::Request { results, wanted } => (results, wanted),
            FromFollower::Failed(cause) => return Err(Error::Workers(cause)),
            FromFollower::Interrupted | FromFollower::Hello { .. } => return Ok(None),
        };
        let plan = board.scheduler().plan;
        for result in results {
            let (_, seconds) = result.contents;
            self.follower_seconds += seconds;
            board.complete(result.restored(plan)?);
        }
        // In a warm-up or a reward study, learning is most of the work, so it must be spread over the ranks. When errors
        // are counted, it is a small share that the whole stream waits for, so it stays with the leader.
        let may_learn = |stream: usize| {
            plan.curve_points[plan.streams[stream].curve_points[0]].goal.count != Count::Errors
        };
        let jobs = std::iter::from_fn(|| board.scheduler().next_job(may_learn));
        Ok(Some(FromLeader::Jobs(jobs.take(wanted).map(|job| job.saved()).collect())))
    }
}

impl Remote for Followers<'_> {
    fn begin(&mut self, experiment: &Experiment) -> Result<usize, Error> {
        let hellos: Vec<_> =
            self.working.iter().map(|&rank| (rank, receive(self.world, rank))).collect();
        let threads = hellos.into_iter().map(|(rank, hello)| match hello? {
            FromFollower::Hello { threads, version } if version == VERSION => Ok(threads),
            FromFollower::Failed(cause) => Err(Error::Workers(cause)),
            _ => Err(Error::Workers(format!("rank {rank} does not run version {VERSION}"))),
        });
        let threads: Result<usize, Error> = threads.sum();
        let begin = FromLeader::Begin(readable_json(&experiment.record()));
        for rank in self.working.clone() {
            if threads.is_ok() { send(self.world, rank, &begin) } else { self.dismiss(rank) }
        }
        threads
    }

    fn exchange(&mut self, board: &Board) -> Result<bool, Error> {
        // One round at most, so that the supervisor gets to its other duties.
        for _ in 0..self.working.len() {
            let start = Instant::now();
            let Some((rank, message)) = poll(&self.world.any_process()) else { break };
            match message.and_then(|message| self.answer(message, board)) {
                Ok(Some(reply)) => send(self.world, rank, &reply),
                end => {
                    self.dismiss(rank);
                    return end.map(|_| false);
                }
            }
            self.leader_seconds += start.elapsed().as_secs_f64();
        }
        Ok(true)
    }

    fn serial_share(&self) -> f64 {
        self.leader_seconds / self.follower_seconds
    }
}

/// However the leader's run ends, no follower is left waiting.
impl Drop for Followers<'_> {
    fn drop(&mut self) {
        while let Some(&rank) = self.working.first() {
            drop(receive::<FromFollower>(self.world, rank));
            self.dismiss(rank);
        }
    }
}
