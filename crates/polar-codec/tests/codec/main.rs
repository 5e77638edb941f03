//! The codec as a user calls it.

mod codes;
mod frames;
mod frozen_files;
mod kinds;
mod llrs;
mod parallel;
