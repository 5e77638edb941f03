//! The row of `bench.csv`.

use polar_codec::Backend;
use serde::{Serialize, Serializer};

use crate::Channel;
use crate::table::{columns, to_csv};

/// One decoder's speed at one point.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BenchRow {
    /// The decoder's label.
    pub decoder: String,
    /// The back end that it ran on.
    #[serde(serialize_with = "by_name")]
    pub backend: Backend,
    /// Throughput of the batch call.
    pub frames_per_s: f64,
    /// BP iterations per frame, over all attempts.
    pub mean_iterations: f64,
    /// The time divided by the iterations, for a decoder that iterates.
    pub ns_per_iteration: Option<f64>,
    /// The median time of the one-frame call.
    pub latency_median_ns: f64,
    /// Its 99th percentile.
    pub latency_p99_ns: f64,
    /// The time for a frame's payload, encoding and noise, which the other columns leave out.
    pub ns_to_make_frame: f64,
    /// Eb/N0 in dB, or the channel's probability.
    pub point: f64,
    /// The code's label. The column is left out where that is empty.
    pub code: String,
    /// The point as Es/N0 in dB, on a channel that has one.
    pub esn0_db: Option<f64>,
    #[serde(skip)]
    channel: Channel,
}

fn by_name<S: Serializer>(backend: &Backend, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(backend)
}

impl Default for BenchRow {
    fn default() -> Self {
        Self {
            decoder: String::new(),
            backend: Backend::Scalar,
            frames_per_s: 0.0,
            mean_iterations: 0.0,
            ns_per_iteration: None,
            latency_median_ns: 0.0,
            latency_p99_ns: 0.0,
            ns_to_make_frame: 0.0,
            point: 0.0,
            code: String::new(),
            esn0_db: None,
            channel: Channel::Awgn,
        }
    }
}

impl BenchRow {
    /// A blank row whose point is one of this channel's.
    pub fn on(channel: Channel) -> Self {
        Self { channel, ..Self::default() }
    }

    /// A header and a line for each row.
    pub fn to_csv(rows: &[Self]) -> String {
        to_csv(rows, rows.first().map_or(Channel::Awgn, |row| row.channel))
    }
}

columns!(BenchRow: decoder, backend, frames_per_s, mean_iterations, ns_per_iteration, latency_median_ns, latency_p99_ns,
    ns_to_make_frame, point, code, esn0_db; not channel);
