//! The speed of decoders on one thread.

use std::time::{Duration, Instant};

use cabp::Backend;
use polar_code::Decoded;
use polar_nr::Chain;
use result_tables::SnrAxes;

use crate::engine::WarmStarts;
use crate::plan::counted_key;
use crate::{BenchRow, Decoder, Error, Experiment, FrameSource, Frames, Options};

/// Enough for a 99th percentile, and a bound on memory.
const MAX_LATENCIES: usize = 200_000;

/// How to measure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BenchOptions {
    /// The widest vector instructions that decoders may use.
    pub backend: Backend,
    /// The time for a row's throughput. Its latencies take half as long again.
    pub duration: Duration,
}

impl Default for BenchOptions {
    fn default() -> Self {
        Self { backend: Backend::best(), duration: Duration::from_millis(500) }
    }
}

/// Times each of the experiment's decoders at each of its points, after any warm-up.
///
/// Each block of frames is made before the clock starts on it, and no block is decoded twice.
pub fn bench(experiment: &Experiment, options: &BenchOptions) -> Result<Vec<BenchRow>, Error> {
    let Experiment { codes, channel, seed, study, curves, .. } = experiment;
    let BenchOptions { backend, duration } = *options;
    let training = Options { backend, ..Options::default() };
    let starts = WarmStarts::train(experiment, &training.thread_pool()?, &training)?;
    let mut rows = Vec::new();
    for (index, curve) in curves.iter().enumerate() {
        for &point in &curve.points {
            let key = counted_key(*study, point, 0);
            let source = FrameSource::keyed(
                &codes[curve.code].code,
                experiment.scheme(),
                *seed,
                key,
                backend,
            )?;
            let code = &source.code().clone();
            let decoder = match curve.spec.ensemble().zip(starts.selector(index, point)?) {
                Some((ensemble, selector)) => Box::new(ensemble.whole(code, selector, backend)?),
                None => curve.spec.build(code, backend)?,
            };
            let mut timer =
                Timer { chain: code.chain(), decoder, source, frames: Frames::default(), block: 0 };
            let mut row = BenchRow::on(*channel);
            (row.decoder, row.backend) = (curve.spec.label().to_owned(), backend);
            (row.code, row.point) = (codes[curve.code].label.clone(), point);
            let axes = SnrAxes::new(experiment.scheme(), code.chain().rate());
            row.esn0_db = axes.map(|axes| axes.esn0_db(point));
            // Latency goes first, which also warms the caches.
            (row.latency_median_ns, row.latency_p99_ns) = timer.latency(duration / 2)?;
            timer.throughput(duration, &mut row)?;
            rows.push(row);
        }
    }
    Ok(rows)
}

struct Timer<'a> {
    chain: &'a Chain,
    decoder: Box<dyn Decoder>,
    source: FrameSource,
    frames: Frames,
    block: u64,
}

impl Timer<'_> {
    fn next_block(&mut self) {
        self.source.fill(self.block, &mut self.frames);
        self.block += 1;
    }

    /// Fills in the columns of the batch call.
    fn throughput(&mut self, duration: Duration, row: &mut BenchRow) -> Result<(), Error> {
        let (mut making, mut decoding) = (Duration::ZERO, Duration::ZERO);
        let (mut frames, mut iterations) = (0.0, 0.0);
        let mut decoded = Vec::new();
        while frames == 0.0 || making + decoding < duration {
            let start = Instant::now();
            self.next_block();
            let count = self.frames.payloads().len();
            decoded.resize_with(count * self.chain.blocks(), Decoded::default);
            let made = Instant::now();
            self.decoder.decode_batch(self.frames.llrs(), &mut decoded)?;
            decoding += made.elapsed();
            making += made - start;
            frames += count as f64;
            iterations += decoded.iter().map(|block| f64::from(block.iterations)).sum::<f64>();
        }
        row.frames_per_s = frames / decoding.as_secs_f64();
        row.mean_iterations = iterations / frames;
        row.ns_per_iteration = (iterations > 0.0).then(|| decoding.as_nanos() as f64 / iterations);
        row.ns_to_make_frame = making.as_nanos() as f64 / frames;
        Ok(())
    }

    /// The median and the 99th percentile of the one-frame call, in nanoseconds.
    fn latency(&mut self, duration: Duration) -> Result<(f64, f64), Error> {
        let length = self.chain.code().polar().length();
        let (mut times, mut decoded) = (Vec::new(), Decoded::default());
        let begun = Instant::now();
        while times.is_empty() || (begun.elapsed() < duration && times.len() < MAX_LATENCIES) {
            self.next_block();
            for frame in self.frames.llrs().chunks(length * self.chain.blocks()) {
                let start = Instant::now();
                frame
                    .chunks(length)
                    .try_for_each(|block| self.decoder.decode(block, &mut decoded))?;
                times.push(start.elapsed());
            }
        }
        times.sort_unstable();
        let percentile =
            |percent: usize| times[(times.len() * percent).div_ceil(100) - 1].as_nanos() as f64;
        Ok((percentile(50), percentile(99)))
    }
}
