//! Soft cancellation (SCAN): belief propagation in the order of SC.
//!
//! Source: U. U. Fayyaz and J. R. Barry, "Low-Complexity Soft-Output Decoding of Polar Codes", 2014.

mod systematic;
mod walk;

use std::array;

use fearless_simd::Simd;
use instruction_set::{Level, dispatch, widest_within};
use polar_code::{CheckNodes, CheckedCode, Decoded, Decoder, FrameError, Status, check_frames};

use crate::Error;
use crate::error::check_few_dynamic_frozen_bits;
use crate::rows::LANES;
use systematic::SystematicDecision;
use walk::ScanWalk;

/// The greatest number of SCAN's iterations.
pub const MAX_ITERATIONS: u32 = 1000;

/// The settings of a [`Scan`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScanSettings {
    /// The most passes through the tree, from 1 to [`MAX_ITERATIONS`]. The default is 4.
    pub max_iterations: u32,
    /// The rule at check nodes. Min-sum, the default, does not scale its messages.
    pub check_nodes: CheckNodes,
    /// Whether the code is systematic, so that its data appear in the codeword. If the last decisions then contradict
    /// the posteriors, the posteriors' signs on the information set decide, which leaves fewer data bits wrong. The
    /// default is false.
    pub systematic: bool,
    /// The widest vectors to use, in bits. It never changes a result. The default is no limit.
    pub max_vector_bits: u32,
}

impl Default for ScanSettings {
    fn default() -> Self {
        Self {
            max_iterations: 4,
            check_nodes: CheckNodes::MinSum,
            systematic: false,
            max_vector_bits: u32::MAX,
        }
    }
}

impl ScanSettings {
    /// Refuses what [`Scan::new`] would, without building a decoder.
    pub fn check(&self, code: &CheckedCode) -> Result<(), Error> {
        if !(1..=MAX_ITERATIONS).contains(&self.max_iterations) {
            return Err(Error::Iterations(self.max_iterations));
        }
        check_few_dynamic_frozen_bits(code)
    }
}

/// A SCAN decoder: SC that passes LLRs back up the tree in place of bits, and so has a soft output.
///
/// It stops once its decisions pass the checks and their codeword agrees with the sign of every posterior. After the
/// last iteration, the result is `Ok` if it passes the checks. Eight frames of a batch take the time of one.
///
/// SCAN decides each bit on its own, so bits with an LLR of zero would all read as zeros, and zeros pass a CRC. A
/// result with such a bit is therefore never `Ok`. When an iteration first leaves such a bit, each of the frame's LLRs
/// is enlarged by a different amount below 0.1%, which breaks the ties in later iterations. Erasures stay zero.
///
/// ```
/// use sc_variants::polar_code::{Decoded, Decoder, PolarCode};
/// use sc_variants::{Scan, ScanSettings};
///
/// let mut scan = Scan::new(&PolarCode::nr(8, 4)?.into(), &ScanSettings::default())?;
/// let (mut decoded, mut posteriors) = (Decoded::default(), [0.0; 8]);
/// scan.decode_soft(&[-2., 2., -2., -1., 2., -2., 2., -2.], &mut decoded, &mut posteriors)?;
/// assert_eq!(decoded.bits.to_string(), "1011");
/// assert!(posteriors[3] > 0.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scan {
    code: CheckedCode,
    max_iterations: u32,
    level: Level,
    walk: ScanWalk,
    systematic: Option<SystematicDecision>,
}

impl Scan {
    /// Builds a decoder. It refuses a code that relies on dynamic frozen bits, such as a PAC code.
    pub fn new(code: &CheckedCode, settings: &ScanSettings) -> Result<Self, Error> {
        settings.check(code)?;
        Ok(Self {
            code: code.clone(),
            max_iterations: settings.max_iterations,
            level: widest_within(settings.max_vector_bits),
            walk: ScanWalk::new(code.polar(), settings.check_nodes),
            systematic: settings.systematic.then(|| SystematicDecision::new(code)),
        })
    }

    /// Decodes up to one frame in each lane. Each frame keeps the result of the iteration at which it would stop alone.
    #[inline(always)]
    fn decode_lanes<S: Simd>(&mut self, simd: S, llrs: &[f32], out: &mut [Decoded]) {
        let length = self.code.polar().length();
        let frames = array::from_fn(|lane| &llrs[lane % out.len() * length..][..length]);
        self.walk.start(simd, frames);
        let (mut stopped, mut is_perturbed) = ([false; LANES], [false; LANES]);
        for iteration in 1..=self.max_iterations {
            let agrees = self.walk.iterate(simd);
            for (lane, out) in out.iter_mut().enumerate() {
                if !stopped[lane] && (agrees[lane] || iteration == self.max_iterations) {
                    self.decide(lane, agrees[lane], out);
                    out.iterations = iteration;
                    stopped[lane] = out.status == Status::Ok || iteration == self.max_iterations;
                }
                if !stopped[lane] && !is_perturbed[lane] && self.walk.codewords.has_guess(lane) {
                    self.walk.perturb(lane);
                    is_perturbed[lane] = true;
                }
            }
            if !stopped[..out.len()].contains(&false) {
                break;
            }
        }
    }

    /// Writes one lane's bits and status. `agrees` tells whether the codeword from the leaves has the posteriors'
    /// signs.
    #[inline(always)]
    fn decide(&mut self, lane: usize, agrees: bool, out: &mut Decoded) {
        let has_guess = match &mut self.systematic {
            Some(decision) if !agrees => {
                decision.write(&self.code, self.walk.posteriors(lane), out)
            }
            _ => {
                self.walk.codewords.write(&self.code, lane, out);
                self.walk.codewords.has_guess(lane)
            }
        };
        if has_guess {
            out.status = Status::Failed;
        }
    }
}

impl Decoder for Scan {
    fn decode_batch(&mut self, llrs: &[f32], out: &mut [Decoded]) -> Result<(), FrameError> {
        let length = self.code.polar().length();
        check_frames(llrs, length, out.len())?;
        for (llrs, out) in llrs.chunks(LANES * length).zip(out.chunks_mut(LANES)) {
            dispatch!(self.level, simd => self.decode_lanes(simd, llrs, out));
        }
        Ok(())
    }

    fn decode_soft(
        &mut self,
        llrs: &[f32],
        out: &mut Decoded,
        posteriors: &mut [f32],
    ) -> Result<(), FrameError> {
        let (expected, found) = (self.code.polar().length(), posteriors.len());
        if found != expected {
            return Err(FrameError::Length { expected, found });
        }
        self.decode(llrs, out)?;
        posteriors.iter_mut().zip(self.walk.posteriors(0)).for_each(|(out, llr)| *out = llr);
        Ok(())
    }
}
