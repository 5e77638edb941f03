//! The keys of a 5G chain.

use std::fmt;

use polar_nr::{Chain, Rntis};

use super::described::Described;
use super::key::{Scope, blame, forbid};
use crate::InputError;
use crate::keys::{Entry, Table};

/// The chain that the entry `nr` names.
pub(super) fn read(table: &Table, nr: &Entry) -> Result<Described, InputError> {
    let kind = nr.choice(&["uci", "dci", "bch"])?;
    forbid(table, Scope::ChosenBy5g)?;
    forbid(table, Scope::Encoder)?;
    if kind != "dci" {
        forbid(table, Scope::Dci)?;
    }
    let size = |key, example, bch| match table.get(key) {
        None if kind == "bch" => Ok(bch),
        _ => table.require(key, example)?.integer(),
    };
    let (payload, coded) = (size("payload", "40", 32)?, size("coded", "108", 864)?);
    let receiver = table.read("rnti", read_receiver)?.unwrap_or(Receiver::Known(0));
    let chain = match (kind, &receiver) {
        ("uci", _) => Chain::uci(payload, coded),
        ("dci", Receiver::Known(rnti)) => Chain::dci(payload, coded, *rnti),
        ("dci", Receiver::Among(rntis)) => {
            Chain::blind_dci(payload, coded, Rntis::OneOf(rntis.clone()))
        }
        ("dci", Receiver::Any) => Chain::blind_dci(payload, coded, Rntis::Any),
        ("bch", _) => Chain::bch(payload, coded),
        (other, _) => unreachable!("{other} is offered, but has no chain"),
    };
    let chain = chain.map_err(|error| blame(table, &error))?;
    let name = format!("5G {} ({coded}, {payload})", kind.to_ascii_uppercase());
    Ok(Described::new(chain, name, [("nr", kind.to_owned()), ("rnti", receiver.to_string())]))
}

/// The value of the key `rnti`.
enum Receiver {
    Known(u16),
    /// Sorted.
    Among(Vec<u16>),
    Any,
}

fn read_receiver(entry: &Entry) -> Result<Receiver, InputError> {
    if entry.text()?.eq_ignore_ascii_case("any") {
        return Ok(Receiver::Any);
    }
    let refusal =
        |_| entry.error("an RNTI must be from 0 to 65535: give one, or to decode R1,R2,... or any");
    let read = |text| Entry::new(&entry.key, text, entry.place.clone()).integer().map_err(refusal);
    let mut rntis = entry.text()?.split(',').map(read).collect::<Result<Vec<u16>, _>>()?;
    if let [rnti] = rntis[..] {
        return Ok(Receiver::Known(rnti));
    }
    rntis.sort_unstable();
    Ok(Receiver::Among(rntis))
}

impl fmt::Display for Receiver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Known(rnti) => rnti.fmt(f),
            Self::Among(rntis) => {
                f.pad(&rntis.iter().map(u16::to_string).collect::<Vec<_>>().join(","))
            }
            Self::Any => f.pad("any"),
        }
    }
}
