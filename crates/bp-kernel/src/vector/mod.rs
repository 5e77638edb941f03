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
        NumberFormat::Float => build_with_lanes(Floats::new(simd, scale), code, settings),
        NumberFormat::Fixed16 => build_with_lanes(Shorts::new(simd, scale), code, settings),
        NumberFormat::Fixed8 => build_with_lanes(Octets::new(simd, scale), code, settings),
        NumberFormat::Ratio => build_with_lanes(Ratios(simd), code, settings),
    }
}

pub(crate) fn build_with_lanes<L: Lanes>(
    lanes: L,
    code: &CheckedCode,
    settings: &Settings,
) -> Option<Box<dyn Engine>> {
    if code.polar().length() < 2 * L::LEN {
        return None;
    }
    Some(Box::new(VectorEngine::new(lanes, code, settings)))
}
