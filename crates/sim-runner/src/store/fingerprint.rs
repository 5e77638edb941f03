//! How a folder recognises a decoder from outside, which has no keys to compare: by its answers to some frames.

use polar_codec::keys::digest;
use serde::{Deserialize, Serialize};

use crate::experiment::Curve;
use crate::frames::{block_frames, code_at};
use crate::limits::MAX_EBN0_DB;
use crate::{Backend, Channel, Decoded, Error, Experiment, FrameSource, Frames};

/// How much noisier than the curve's point each share of the frames is, from 0 to 1.
///
/// All decoders agree on a frame that they get right, so it is mostly the failures that tell them apart.
const EXTRA_NOISE: [f64; 8] = [0.0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 0.8];
/// The loss of Eb/N0 that an extra noise of 1 stands for.
const FULL_LOSS_DB: f64 = 10.0;

/// A digest of a decoder's answers to one block of frames, from `point` and from noisier points.
///
/// Saved folders hold these, so the frames and the digest must never change.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Fingerprint {
    point: f64,
    digest: String,
}

/// Takes the fingerprints of one curve's decoder.
pub(super) struct Probe<'a> {
    pub experiment: &'a Experiment,
    pub curve: &'a Curve,
    pub backend: Backend,
}

impl Probe<'_> {
    /// Whether the decoder still gives the answers of `saved`.
    pub fn matches(&self, saved: &Fingerprint) -> Result<bool, Error> {
        Ok(self.take(saved.point)?.as_ref() == Some(saved))
    }

    /// The fingerprint at the curve's noisiest point, for which a `matching` one may serve.
    ///
    /// A decoder has none unless it answers the same frames in the same way twice.
    pub fn renew(&self, matching: Option<Fingerprint>) -> Result<Option<Fingerprint>, Error> {
        let noisier = if self.experiment.channel.has_ebn0() { f64::min } else { f64::max };
        let points = self.curve.points.iter().copied();
        let point = points.reduce(noisier).expect("a curve has a point");
        if matching.as_ref().is_some_and(|own| own.point == point) {
            return Ok(matching);
        }
        let Some(fingerprint) = self.take(point)? else { return Ok(None) };
        Ok(self.matches(&fingerprint)?.then_some(fingerprint))
    }

    fn take(&self, point: f64) -> Result<Option<Fingerprint>, Error> {
        let Experiment { codes, channel, seed, .. } = self.experiment;
        let scheme = self.experiment.scheme();
        let code = code_at(&codes[self.curve.code].code, scheme, point)?;
        let mut decoder = self.curve.spec.build(&code, self.backend)?;
        if decoder.has_memory() {
            return Ok(None);
        }
        let share = block_frames(code.chain()) / EXTRA_NOISE.len();
        let (mut frames, mut llrs) = (Frames::default(), Vec::new());
        for extra in EXTRA_NOISE {
            let point = with_extra_noise(*channel, point, extra);
            FrameSource::with_scheme(&code, scheme, point, *seed)?.fill_first(
                0,
                share,
                &mut frames,
            );
            llrs.extend(frames.llrs());
        }
        let mut decoded =
            vec![Decoded::default(); EXTRA_NOISE.len() * share * code.chain().blocks()];
        decoder.decode_batch(&llrs, &mut decoded)?;
        let answers = decoded
            .iter()
            .flat_map(|block| block.bits.iter().map(u8::from).chain(block.status.name().bytes()));
        Ok(Some(Fingerprint { point, digest: digest(answers) }))
    }
}

fn with_extra_noise(channel: Channel, point: f64, extra: f64) -> f64 {
    match channel {
        Channel::Bsc => point + extra * (0.5 - point),
        Channel::Bec => point + extra * (1.0 - point),
        _ => (point - extra * FULL_LOSS_DB).max(-MAX_EBN0_DB),
    }
}
