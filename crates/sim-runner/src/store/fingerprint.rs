//! How a folder recognises a decoder from outside, which has no keys to compare: by its answers to some frames.

use polar_codec::keys::digest;
use serde::{Deserialize, Serialize};

use crate::experiment::Curve;
use crate::frames::{block_frames, code_at};
use crate::limits::MAX_EBN0_DB;
use crate::{Backend, Channel, Decoded, Error, Experiment, FrameSource, Frames};

/// How much noisier than the curve's noisiest point each share of the frames is, from 0 to 1.
///
/// All decoders agree on a frame that they get right, so it is mostly the failures that tell them apart.
const EXTRA_NOISE: [f64; 7] = [0.0, 0.05, 0.1, 0.2, 0.3, 0.5, 0.8];
/// The loss of Eb/N0 that an extra noise of 1 stands for.
const FULL_LOSS_DB: f64 = 10.0;

/// A digest of a decoder's answers to one block of frames.
///
/// Saved folders hold these, so the frames and the digest must never change.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Fingerprint {
    span: Span,
    digest: String,
}

/// The ends of a curve. Most frames come from the noisy end and beyond. The rest come from the clean end, where the
/// LLRs are largest, so that a change in how they overflow shows too.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
struct Span {
    noisiest: f64,
    cleanest: f64,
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
        Ok(self.take(saved.span)?.as_ref() == Some(saved))
    }

    /// The fingerprint for the curve's points. A `matching` one is reused if it covers the same points.
    ///
    /// A decoder has none unless it answers the same frames in the same way twice.
    pub fn renew(&self, matching: Option<Fingerprint>) -> Result<Option<Fingerprint>, Error> {
        let points = self.curve.points.iter().copied();
        let [lowest, highest] = [f64::min, f64::max]
            .map(|end| points.clone().reduce(end).expect("a curve has a point"));
        let span = match self.experiment.channel.has_ebn0() {
            true => Span { noisiest: lowest, cleanest: highest },
            false => Span { noisiest: highest, cleanest: lowest },
        };
        if matching.as_ref().is_some_and(|matching| matching.span == span) {
            return Ok(matching);
        }
        let Some(fingerprint) = self.take(span)? else { return Ok(None) };
        Ok(self.matches(&fingerprint)?.then_some(fingerprint))
    }

    fn take(&self, span: Span) -> Result<Option<Fingerprint>, Error> {
        let Experiment { codes, channel, seed, .. } = self.experiment;
        let scheme = self.experiment.scheme();
        let code = code_at(&codes[self.curve.code].code, scheme, span.noisiest)?;
        let mut decoder = self.curve.spec.build(&code, self.backend)?;
        if decoder.has_memory() {
            return Ok(None);
        }
        let noisy = EXTRA_NOISE.map(|extra| with_extra_noise(*channel, span.noisiest, extra));
        let points = [&noisy[..], &[span.cleanest]].concat();
        let share = block_frames(code.chain()) / points.len();
        let (mut frames, mut llrs) = (Frames::default(), Vec::new());
        for &point in &points {
            let source = FrameSource::with_scheme(&code, scheme, point, *seed)?;
            source.fill_first(0, share, &mut frames);
            llrs.extend(frames.llrs());
        }
        let mut decoded = vec![Decoded::default(); points.len() * share * code.chain().blocks()];
        decoder.decode_batch(&llrs, &mut decoded)?;
        let answers = decoded
            .iter()
            .flat_map(|block| block.bits.iter().map(u8::from).chain(block.status.name().bytes()));
        Ok(Some(Fingerprint { span, digest: digest(answers) }))
    }
}

fn with_extra_noise(channel: Channel, point: f64, extra: f64) -> f64 {
    match channel {
        Channel::Bsc => point + extra * (0.5 - point),
        Channel::Bec => point + extra * (1.0 - point),
        _ => (point - extra * FULL_LOSS_DB).max(-MAX_EBN0_DB),
    }
}
