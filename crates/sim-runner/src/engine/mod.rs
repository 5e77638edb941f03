//! The Monte-Carlo engine: a plan is cut into jobs, workers do them in any order, and tallies take them in order.

mod abandoned;
mod cache;
mod cluster;
mod job;
mod launcher;
mod lead;
mod log;
mod pace;
mod pool;
mod progress;
#[cfg(feature = "mpi")]
mod ranks;
mod scheduler;
mod slot;
mod splitter;
mod warm_start;
mod worker;

pub use cluster::Cluster;
pub use lead::run;
pub use progress::Progress;
pub(crate) use warm_start::WarmStarts;
pub use warm_start::warm_up;
