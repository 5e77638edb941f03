//! Short BP attempts on several graphs, finished by ordered-statistics decoding.
//!
//! Source: Y. Urman, G. Mogilevsky and D. Burshtein, "Efficient Belief Propagation List Ordered Statistics Decoding of
//! Polar Codes", arXiv:2107.05965.

mod attempt;
mod repair;
mod settings;
mod spread;

use polar_code::{CheckedCode, Decoded, FrameError, StagePermutation, check_frames};

use crate::Error;
use attempt::Attempt;
use repair::Repair;
pub use settings::{BpOsdPlan, BpOsdSettings, Preset};

/// Short BP attempts on several graphs, finished by ordered-statistics decoding (OSD).
///
/// The graphs are fixed, and are tried a few at a time. An attempt that passes ends the frame as `Ok`. If none of them
/// passes, OSD searches around the soft output of each. Decoding stops as soon as a codeword is closer to the received
/// LLRs than a random codeword is likely to be. Otherwise the next graphs are tried.
///
/// OSD's codewords pass the checks whether they are right or wrong, so they are marked `Repaired`. Without
/// [`reject_above`](BpOsdSettings::reject_above), even pure noise is repaired. A frame then fails only if its erasures
/// (the LLRs of zero) leave more than one codeword possible.
///
/// ```
/// use bp_ensemble::polar_code::{CheckedCode, PolarCode, Status};
/// use bp_ensemble::{BpOsd, BpOsdSettings, Crc};
///
/// let code = CheckedCode::new(PolarCode::nr(64, 43)?, Crc::Crc11.checks(32)?)?;
/// let mut decoder = BpOsd::new(&code, &BpOsdSettings::default())?;
/// assert_eq!(decoder.decode(&[3.0; 64])?.status, Status::Ok);
/// assert_eq!(decoder.decode(&[0.0; 64])?.status, Status::Failed);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct BpOsd {
    attempt: Attempt,
    graphs: Vec<StagePermutation>,
    length: usize,
    /// The soft output of each attempt of a round.
    posteriors: Vec<f32>,
    repair: Repair,
    decoded: Decoded,
}

impl BpOsd {
    /// A decoder for `code`. It refuses what [`BpOsdSettings::check`] does, and an order too high for the code.
    pub fn new(code: &CheckedCode, settings: &BpOsdSettings) -> Result<Self, Error> {
        let (polar, plan) = (code.polar(), settings.plan(code.polar())?);
        let decoded = Decoded::for_code(polar);
        Ok(Self {
            attempt: Attempt::new(code, &plan.bp)?,
            graphs: spread::spread_graphs(polar, plan.graphs),
            length: polar.length(),
            posteriors: vec![0.0; plan.graphs_per_round * polar.length()],
            repair: Repair::new(code, &plan)?,
            decoded,
        })
    }

    /// Decodes one frame of N LLRs.
    pub fn decode(&mut self, llrs: &[f32]) -> Result<&Decoded, FrameError> {
        let Self { attempt, graphs, length, posteriors, repair, decoded } = self;
        decoded.iterations = 0;
        for (round, graphs) in graphs.chunks(posteriors.len() / *length).enumerate() {
            for (graph, soft) in graphs.iter().zip(posteriors.chunks_exact_mut(*length)) {
                if attempt.run(llrs, graph, decoded, soft)? {
                    return Ok(decoded);
                }
            }
            if round == 0 {
                repair.start(llrs);
            }
            if posteriors.chunks_exact(*length).take(graphs.len()).any(|soft| repair.search(soft)) {
                break;
            }
        }
        repair.finish(decoded);
        Ok(decoded)
    }

    /// Decodes one frame for each entry of `out`, with the results of [`decode`](Self::decode).
    pub fn decode_batch(&mut self, llrs: &[f32], out: &mut [Decoded]) -> Result<(), FrameError> {
        check_frames(llrs, self.length, out.len())?;
        for (llrs, decoded) in llrs.chunks_exact(self.length).zip(out) {
            decoded.clone_from(self.decode(llrs)?);
        }
        Ok(())
    }
}

impl polar_code::Decoder for BpOsd {
    fn decode_batch(&mut self, llrs: &[f32], out: &mut [Decoded]) -> Result<(), FrameError> {
        Self::decode_batch(self, llrs, out)
    }

    fn decode(&mut self, llrs: &[f32], out: &mut Decoded) -> Result<(), FrameError> {
        Self::decode(self, llrs).map(|decoded| out.clone_from(decoded))
    }
}
