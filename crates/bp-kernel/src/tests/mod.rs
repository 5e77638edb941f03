//! Tests that the vector code equals the reference at the widths of NEON and AVX-512, on any x86-64 processor.
//!
//! The real back ends are tested in `tests/back_ends.rs`. A call to [`Kernel::new`] here would compile them all again.

#[path = "../../tests/comparison/mod.rs"]
mod comparison;
mod wide;

use polar_code::CheckedCode;

use crate::{Backend, Kernel, Precision, Settings, reference, vector};

fn kernels(code: &CheckedCode, settings: &Settings) -> Vec<Kernel> {
    let format = settings.number_format().unwrap();
    let sse2 = Backend::Scalar.level().as_sse2().unwrap();
    let mut engines = vec![reference::build(code, format, settings)];
    engines.extend(vector::build_on(sse2, code, format, settings));
    if settings.precision == Precision::I8 {
        engines.extend(vector::build_with_lanes(
            wide::Wide::new(sse2, settings.scale),
            code,
            settings,
        ));
    }
    engines.into_iter().map(|engine| Kernel::with_engine(engine, code.polar())).collect()
}

#[test]
fn every_step_equals_the_reference() {
    comparison::every_step_equals_the_reference(kernels);
}

#[test]
fn every_batch_equals_the_reference() {
    comparison::every_batch_equals_the_reference(kernels);
}

#[test]
fn frames_side_by_side_equal_frames_alone() {
    comparison::frames_side_by_side_equal_frames_alone(kernels);
}
