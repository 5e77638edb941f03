//! How many frames a thread may decode between two checks for Ctrl-C. Such a group of frames is called a share.
//!
//! The time of the last frames is not a safe guide, since a decoder that stops early can be a thousand times slower on the
//! next ones. So the limit comes from the time that the decoder takes on pure noise.

use std::time::{Duration, Instant};

use polar_codec::{Backend, Code, DecoderSpec, Error, FrameDecoder};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A call with no more frames than this is not worth a measurement.
pub(crate) const SHORT_CALL: usize = 32;
/// The time that a share of pure noise may take.
const WORST_SHARE_TIME: Duration = Duration::from_millis(300);
const TIMED_FRAMES: usize = 4;

/// The most frames in a share. A learner must not learn from the noise, so only first attempts are timed.
pub(crate) fn measure(code: &Code, spec: &DecoderSpec, backend: Backend) -> Result<usize, Error> {
    let attempts = if spec.retries() { spec.selector(code, (0, 0), None)?.graphs() } else { 1 };
    let mut decoder = FrameDecoder::first_attempts(code, spec, backend)?;
    let (mut rng, mut times) = (ChaCha8Rng::seed_from_u64(0), Vec::new());
    let mut llrs = vec![0.0; code.chain().coded_len()];
    while times.len() < TIMED_FRAMES && times.iter().sum::<Duration>() < WORST_SHARE_TIME {
        llrs.fill_with(|| rng.random_range(-4.0..4.0));
        let start = Instant::now();
        decoder.decode_each(&llrs, |_, _| {})?;
        times.push(start.elapsed());
    }
    // The slowest frame may have waited for a core, so the time of the second slowest is used.
    times.sort();
    let frames = WORST_SHARE_TIME.div_duration_f64(times[times.len().saturating_sub(2)]);
    Ok(1 << (frames as usize / attempts).max(1).ilog2())
}
