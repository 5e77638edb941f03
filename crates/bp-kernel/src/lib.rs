#![doc = include_str!("../README.md")]

mod arithmetic;
mod backend;
mod batch;
mod engine;
mod error;
mod frame;
mod kernel;
mod outer;
mod precision;
mod reference;
mod rules;
mod settings;
#[cfg(all(test, target_arch = "x86_64"))]
mod tests;
mod vector;

// The unit tests share a module with the integration tests, which name this crate.
#[cfg(test)]
extern crate self as bp_kernel;

pub use backend::Backend;
pub use error::Error;
pub use frame::Frame;
pub use kernel::Kernel;
pub use polar_code;
pub use precision::Precision;
pub use rules::Rules;
pub use settings::Settings;
