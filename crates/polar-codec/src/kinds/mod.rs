//! The decoder kinds. Each is one file, with its keys, defaults, help and constructor, and one line in `KINDS`.

mod ae_sc;
mod bp;
mod bp_osd;
mod ca_scl;
mod cabp;
mod cp_cabp;
mod ensemble;
#[cfg(test)]
mod invariants;
mod key;
mod kind;
mod near_ml;
mod rl_cabp;
mod rp_cabp;
mod sc;
mod sc_flip;
mod scan;
mod settings;

use std::sync::LazyLock;

pub use ensemble::{EnsembleSettings, WarmUp};
pub(crate) use kind::Resolved;
pub use kind::{Kind, KindKey};
pub(crate) use settings::{Built, Settings, boxed};

const KINDS: &[fn() -> Kind] = &[
    sc::kind,
    ca_scl::kind,
    sc_flip::kind,
    ae_sc::kind,
    scan::kind,
    bp::kind,
    cabp::kind,
    cp_cabp::kind,
    rp_cabp::kind,
    rl_cabp::kind,
    bp_osd::kind,
    near_ml::kind,
];

impl Kind {
    /// Every kind.
    pub fn all() -> &'static [Self] {
        static ALL: LazyLock<Vec<Kind>> =
            LazyLock::new(|| KINDS.iter().map(|kind| kind()).collect());
        &ALL
    }
}
