//! A program written against a released commit, 19dc175 or 640722f, keeps compiling.
//!
//! `items.rs` uses each public path, signature, field, variant, constant and trait of the first, and
//! `items_640722f.rs` what the second added. The test is that they compile. If they do not, restore what the compiler names.

#![allow(warnings, clippy::all, reason = "the items are generated, and never run")]

include!("items.rs");
include!("items_640722f.rs");
