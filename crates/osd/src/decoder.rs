//! Ordered-statistics decoding: re-encoding from the most reliable basis, with a few of its bits flipped.
//!
//! Source: M. Fossorier and S. Lin, "Soft-decision decoding of linear block codes based on ordered statistics", 1995,
//! as the documentation of Sionna's `OSDecoder` describes it.

use bit_algebra::{BitMatrix, BitVec};
use fearless_simd::Simd;
use instruction_set::{Level, dispatch, widest_within};
use llr_rules::is_erased;

use crate::error::{check_length, check_llrs};
use crate::frame::{ReceivedFrame, pack_signs};
use crate::search::{PassInputs, PatternSearch};
use crate::tableau::Tableau;
use crate::{Candidate, Error, MAX_LENGTH, MAX_ORDER, Settings};

/// An ordered-statistics decoder for one code. It allocates only when it is built.
///
/// LLRs are positive for bit 0, on any scale. Every call refuses a NaN and a slice of another length than the code's.
#[derive(Clone, Debug)]
pub struct Decoder {
    pub(crate) level: Level,
    order: usize,
    offset: BitVec,
    /// Every frame starts from this tableau, so that rounding and ties do not depend on earlier frames.
    first_tableau: Tableau,
    tableau: Tableau,
    frame: ReceivedFrame,
    search: PatternSearch,
    decisions: BitVec,
    codeword: BitVec,
}

impl Decoder {
    /// The decoder of the code whose codewords are `offset` plus any sum of rows of `generator`. The rows may be
    /// dependent.
    ///
    /// It refuses a code longer than [`MAX_LENGTH`], and an order that would take too long on it.
    pub fn new(generator: &BitMatrix, offset: &BitVec, settings: &Settings) -> Result<Self, Error> {
        let length = generator.columns();
        if length > MAX_LENGTH {
            return Err(Error::TooLong(length));
        }
        check_length(length, offset.len())?;
        let tableau = Tableau::new(generator);
        settings.check_for(&tableau)?;
        Ok(Self {
            level: widest_within(settings.max_vector_bits.try_into().unwrap_or(u32::MAX)),
            order: settings.order,
            offset: offset.clone(),
            first_tableau: tableau.clone(),
            frame: ReceivedFrame::new(offset),
            search: PatternSearch::new(&tableau),
            tableau,
            decisions: offset.clone(),
            codeword: offset.clone(),
        })
    }

    /// Decodes a frame by one full pass on the channel's LLRs.
    pub fn decode(&mut self, llrs: &[f32]) -> Result<&Candidate, Error> {
        self.start(llrs)?;
        self.search(llrs, 0.0)
    }

    /// Begins a frame. These LLRs define the distance, and any earlier codeword is forgotten.
    pub fn start(&mut self, llrs: &[f32]) -> Result<(), Error> {
        check_llrs(self.offset.len(), llrs)?;
        self.frame.start(llrs);
        self.tableau.reset_to(&self.first_tableau);
        Ok(())
    }

    /// Makes one pass around the hard decisions on `soft`, and returns the frame's best codeword so far.
    ///
    /// The pass ends as soon as that codeword's distance is at most `good_enough`, so 0 makes a full pass.
    pub fn search(&mut self, soft: &[f32], good_enough: f32) -> Result<&Candidate, Error> {
        check_llrs(self.offset.len(), soft)?;
        let good_enough = good_enough.max(0.0);
        if self.frame.best.hits == 0 || self.frame.best.distance > good_enough {
            dispatch!(self.level, simd => self.pass(simd, soft, good_enough));
        }
        Ok(&self.frame.best)
    }

    /// A lower bound on the distance of every codeword that [`decode`](Self::decode) did not try. Call it right after
    /// `decode`.
    ///
    /// Such a codeword contradicts more than `order` positions of the basis. If the decoded codeword is no further than
    /// this bound, it is the maximum-likelihood codeword.
    pub fn least_untried_distance(&self) -> f32 {
        let mut weakest = [f32::INFINITY; MAX_ORDER + 1];
        for &position in &self.tableau.basis {
            let mut weight = self.frame.weights[position];
            for slot in &mut weakest {
                (*slot, weight) = (slot.min(weight), slot.max(weight));
            }
        }
        weakest[..=self.order].iter().sum()
    }

    /// Whether the frame's erasures, its LLRs of zero, hide the difference between two codewords.
    ///
    /// Every codeword then has a twin that is just as near to the channel, so the best codeword is a guess.
    pub fn is_ambiguous(&mut self) -> bool {
        let Self { tableau, frame: ReceivedFrame { weights, .. }, .. } = self;
        let has_erasure =
            |basis: &[usize]| basis.iter().any(|&position| is_erased(weights[position]));
        has_erasure(&tableau.basis) && {
            // The most reliable basis includes an erased position only if every basis does.
            dispatch!(self.level, simd => tableau.choose_basis(simd, weights));
            has_erasure(&tableau.basis)
        }
    }

    #[inline(always)]
    fn pass<S: Simd>(&mut self, simd: S, soft: &[f32], good_enough: f32) {
        pack_signs(soft, &mut self.decisions);
        self.tableau.choose_basis(simd, soft);
        let Self { tableau, frame, decisions, offset, .. } = self;
        let pass = PassInputs { tableau, frame, decisions, offset };
        self.search.run(simd, &pass, self.order, good_enough);
        if self.search.write_best(&pass, &mut self.codeword) {
            self.frame.offer(&self.codeword);
        }
    }
}
