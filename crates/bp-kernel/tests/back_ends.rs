//! Holds every vector back end of this processor equal to the reference.

mod comparison;

use bp_kernel::{Backend, Kernel, Settings};
use polar_code::CheckedCode;

fn kernels(code: &CheckedCode, settings: &Settings) -> Vec<Kernel> {
    let mut settings = *settings;
    let kernel = |backend| {
        settings.backend = backend;
        Kernel::new(code, &settings).unwrap()
    };
    // The scalar reference comes first.
    Backend::available().map(kernel).collect()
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
