//! A run over MPI ranks. Rank 0 leads: it schedules, tallies and writes. Every rank has a pool of workers.
//!
//! A follower sends a message and then waits for the reply, and the leader sends only replies. So two ranks never wait
//! for each other to receive.

mod follower;
mod leader;
mod message;

use mpi::Threading;
use mpi::environment::Universe;
use mpi::traits::Communicator;

use self::follower::follow;
use self::leader::Followers;
use self::message::LEADER;
use crate::engine::lead::lead;
use crate::{Error, Experiment, Options, Progress, Results};

pub(super) struct Ranks(Universe);

impl Ranks {
    pub fn join() -> Result<Self, Error> {
        // Only the thread that joins ever calls MPI.
        let joined = mpi::initialize_with_threading(Threading::Funneled);
        let twice = || Error::Workers("a process can join a cluster only once".to_owned());
        let (universe, granted) = joined.ok_or_else(twice)?;
        if granted < Threading::Funneled {
            let message = "this MPI library allows no threads beside the one that calls it: use one that \
                           grants MPI_THREAD_FUNNELED, or start the program without a launcher";
            return Err(Error::Workers(message.to_owned()));
        }
        Ok(Self(universe))
    }

    pub fn is_leader(&self) -> bool {
        self.0.world().rank() == LEADER
    }

    pub fn count(&self) -> usize {
        self.0.world().size() as usize
    }

    pub fn run(
        &self,
        experiment: &Experiment,
        options: &Options,
        progress: impl FnMut(&Progress),
    ) -> Result<Option<Results>, Error> {
        let world = self.0.world();
        if self.is_leader() {
            lead(experiment, options, Some(&mut Followers::new(&world)), progress).map(Some)
        } else {
            follow(&world, experiment, options).map(|()| None)
        }
    }
}
