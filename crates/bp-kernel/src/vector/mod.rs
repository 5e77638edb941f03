//! The vector back ends: one algorithm over [`Lanes`], in two arrangements.
//!
//! A single frame has its bits across the lanes, on any graph. A `group` has a frame in each lane.

// Other processors have only the scalar reference.
#![cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), allow(unused))]

mod butterfly;
mod edge_checks;
mod engine;
mod graph;
mod group;
mod isa;
pub(crate) mod lanes;
mod layout;
mod leaf;
mod outer_pass;
mod packed_checks;

use polar_code::CheckedCode;

use self::engine::VectorEngine;
use self::isa::Isa;
use self::lanes::Lanes;
use self::lanes::floats::Floats;
use self::lanes::octets::Octets;
use self::lanes::ratios::Ratios;
use self::lanes::shorts::Shorts;
use crate::Backend;
use crate::engine::Engine;
use crate::settings::{NumberFormat, Settings};

/// Builds the engine for the back end. A code shorter than two of its vectors gets narrower vectors, or `None` if there
/// are none.
pub(crate) fn build(
    code: &CheckedCode,
    format: NumberFormat,
    settings: &Settings,
) -> Option<Box<dyn Engine>> {
    let level = settings.backend.level();
    match settings.backend {
        #[cfg(target_arch = "x86_64")]
        Backend::Avx512 => build_on(level.as_avx512()?, code, format, settings)
            .or_else(|| build_on(level.as_avx2()?, code, format, settings)),
        #[cfg(target_arch = "x86_64")]
        Backend::Avx2 => build_on(level.as_avx2()?, code, format, settings),
        #[cfg(target_arch = "aarch64")]
        Backend::Neon => build_on(level.as_neon()?, code, format, settings),
        _ => None,
    }
}

pub(crate) fn build_on(
    simd: impl Isa,
    code: &CheckedCode,
    format: NumberFormat,
    settings: &Settings,
) -> Option<Box<dyn Engine>> {
    let scale = settings.scale;
    match format {
        NumberFormat::Float => with_largest_leaf(Floats::new(simd, scale), code, settings),
        NumberFormat::Fixed16 => with_largest_leaf(Shorts::new(simd, scale), code, settings),
        NumberFormat::Fixed8 => with_largest_leaf(Octets::new(simd, scale), code, settings),
        NumberFormat::Ratio => with_largest_leaf(Ratios(simd), code, settings),
    }
}

pub(crate) fn with_largest_leaf<L: Lanes>(
    lanes: L,
    code: &CheckedCode,
    settings: &Settings,
) -> Option<Box<dyn Engine>> {
    match code.polar().length() / L::LEN {
        0 | 1 => None,
        2 => Some(Box::new(VectorEngine::<L, 2>::new(lanes, code, settings))),
        4 => Some(Box::new(VectorEngine::<L, 4>::new(lanes, code, settings))),
        _ => Some(Box::new(VectorEngine::<L, 8>::new(lanes, code, settings))),
    }
}
