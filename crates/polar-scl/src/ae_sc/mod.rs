//! Automorphism-ensemble SC decoding (AE-SC): SC on several permutations of a frame that keep the code.
//!
//! Source: M. Geiselhart, A. Elkelesh, M. Ebada, S. Cammerer and S. ten Brink, "Automorphism Ensemble Decoding of
//! Reed-Muller Codes", 2021.

mod ensemble;
mod group;

use std::sync::Arc;

use instruction_set::{Level, dispatch, widest_within};
use polar_code::{CheckNodes, CheckedCode, Decoded, Decoder, FrameError};

use crate::engine::ScEngine;
use crate::erasures::ErasureCheck;
use crate::settings::{MAX_LIST, MAX_LIST_TIMES_LENGTH};
use crate::tree::DecodingTree;
use ensemble::ScEnsemble;
pub use group::{Automorphism, Group};

/// The settings of an [`AeSc`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The number of SC decodings of a frame, that of the frame itself included. The default is 8.
    ///
    /// A code with fewer [classes](Group::classes) gets one automorphism of each class, since more would only find the
    /// same codewords again.
    pub automorphisms: usize,
    /// The widest vectors to use, as in [`crate::Settings::max_vector_bits`]. It never changes a result.
    pub max_vector_bits: u32,
}

/// Why an [`AeSc`] could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The number of automorphisms is out of range.
    #[error("an ensemble for this code holds 1 to {most} automorphisms, not {asked}")]
    Automorphisms {
        /// The number asked for.
        asked: usize,
        /// The limit at the code's length.
        most: usize,
    },
    /// SC finds the same codeword under every map of the code's group.
    #[error(
        "SC finds the same codeword on every affine automorphism of this code: use ca-scl, or a \
         code with more symmetry, such as the construction rm"
    )]
    NoAutomorphisms,
    /// The code has dynamic frozen bits.
    #[error("automorphisms do not keep this code's dynamic frozen bits: use ca-scl or near-ml")]
    DynamicFrozenBits,
}

impl Default for Settings {
    fn default() -> Self {
        Self { automorphisms: 8, max_vector_bits: u32::MAX }
    }
}

impl Settings {
    /// Refuses what [`AeSc::new`] would, without building a decoder.
    pub fn check(&self, code: &CheckedCode) -> Result<(), Error> {
        let most = MAX_LIST.min(MAX_LIST_TIMES_LENGTH / code.polar().length());
        if !(1..=most).contains(&self.automorphisms) {
            Err(Error::Automorphisms { asked: self.automorphisms, most })
        } else if code.dynamic_frozen_bits() > 0 {
            Err(Error::DynamicFrozenBits)
        } else if Group::of(code.polar()).classes() == 1 {
            Err(Error::NoAutomorphisms)
        } else {
            Ok(())
        }
    }
}

/// An AE-SC decoder, on min-sum LLRs of any scale. Each vector lane takes one automorphism.
///
/// Of the candidates that pass the checks, it returns the one nearest to the LLRs as `Ok`. If none passes, it returns
/// the nearest candidate as `Failed`. The automorphisms are fixed, so a frame always gives the same result.
///
/// ```
/// use polar_scl::ae_sc::{AeSc, Error, Settings};
/// use polar_scl::polar_code::{Decoded, Decoder, PolarCode};
///
/// let reed_muller = PolarCode::from_non_frozen(32, (0..32_usize).filter(|row| row.count_ones() >= 3))?;
/// let mut decoder = AeSc::new(&reed_muller.into(), &Settings::default())?;
/// let (mut llrs, mut decoded) = ([2.0; 32], Decoded::default());
/// llrs[..3].fill(-2.0);
/// decoder.decode(&llrs, &mut decoded)?;
/// assert_eq!(decoded.bits.weight(), 0);
///
/// let repetition = PolarCode::from_non_frozen(32, [31])?.into();
/// assert_eq!(AeSc::new(&repetition, &Settings::default()).unwrap_err(), Error::NoAutomorphisms);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct AeSc {
    tree: Arc<DecodingTree>,
    level: Level,
    automorphisms: Vec<Automorphism>,
    ensemble: Box<dyn ScEngine>,
    erasures: ErasureCheck,
}

impl AeSc {
    /// Builds a decoder. It refuses a code with dynamic frozen bits, and one on which it would equal SC.
    pub fn new(code: &CheckedCode, settings: &Settings) -> Result<Self, Error> {
        settings.check(code)?;
        let automorphisms = Group::of(code.polar()).representatives(settings.automorphisms);
        let tree = Arc::new(DecodingTree::new(code, CheckNodes::MinSum));
        Ok(Self::at_level(widest_within(settings.max_vector_bits), tree, automorphisms))
    }

    fn at_level(level: Level, tree: Arc<DecodingTree>, automorphisms: Vec<Automorphism>) -> Self {
        let ensemble = dispatch!(level, simd => ScEnsemble::boxed(simd, &tree, &automorphisms));
        Self {
            erasures: ErasureCheck::for_tree(level, &tree),
            tree,
            level,
            automorphisms,
            ensemble,
        }
    }

    /// The maps in use. The first is the identity.
    pub fn automorphisms(&self) -> &[Automorphism] {
        &self.automorphisms
    }
}

impl Clone for AeSc {
    fn clone(&self) -> Self {
        Self::at_level(self.level, Arc::clone(&self.tree), self.automorphisms.clone())
    }
}

impl Decoder for AeSc {
    fn decode_batch(&mut self, llrs: &[f32], out: &mut [Decoded]) -> Result<(), FrameError> {
        let has_erasures = self.erasures.scan(llrs, out.len())?;
        for (llrs, out) in llrs.chunks_exact(self.tree.length()).zip(out) {
            self.ensemble.decode(llrs, std::slice::from_mut(out));
            if has_erasures {
                self.erasures.confirm(llrs, out);
            }
        }
        Ok(())
    }
}
