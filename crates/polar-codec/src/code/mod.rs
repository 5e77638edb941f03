//! A code as flags and files describe it.

mod construction;
mod custom;
mod described;
mod design;
#[cfg(feature = "files")]
mod frozen_file;
mod key;
mod keys;
mod outer;
mod spectrum;
mod standard;
mod unsent;

use std::fmt;
use std::sync::Arc;

use polar_nr::Chain;

use crate::InputError;
use crate::keys::{Key, Keys, Syntax, Table, shortened};
use described::Described;
use design::Design;
pub use design::DesignPoint;
use key::Scope;
use keys::KEYS;

/// An encoding chain, and the description that it was built from. Cloning it is cheap.
///
/// ```
/// let code = polar_codec::Code::parse("length=128,payload=64,crc=crc16")?;
/// assert_eq!(code.to_string(), "(128, 64) polar code with CRC16, 5G construction");
/// # Ok::<(), polar_codec::InputError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Code {
    described: Arc<Described>,
    /// How to build it again for each point, if its construction has no design value.
    design: Option<Arc<Design>>,
}

impl Code {
    /// The keys of a code. The command's flags, experiment files and the bindings all take these.
    pub const KEYS: &[Key] = &{
        let (mut keys, mut index) = ([KEYS[0].key; KEYS.len()], 0);
        while index < KEYS.len() {
            keys[index] = KEYS[index].key;
            index += 1;
        }
        keys
    };

    /// Reads [keys](Self::KEYS) on one line, such as `nr=dci,payload=40,coded=216`.
    pub fn parse(spec: &str) -> Result<Self, InputError> {
        let table = Table::new(format!("the code {:?}", shortened(spec)), Syntax::Spec);
        let with_commas: Vec<&str> =
            KEYS.iter().filter(|key| key.has_commas).map(|key| key.key.name).collect();
        let example = "length=128,payload=64,systematic=true";
        Self::from_table(&table.with_spec(spec, &with_commas, example)?)
    }

    /// Reads [keys](Self::KEYS) as flags, each a name without its leading dashes and a value.
    pub fn from_flags(flags: &[(&str, &str)]) -> Result<Self, InputError> {
        Self::from_table(&Table::from_flags(flags))
    }

    /// Reads a table of [keys](Self::KEYS). It refuses a construction that needs a point to be designed for.
    pub fn from_table(table: &Table) -> Result<Self, InputError> {
        let code = Self::for_study(table)?;
        match &code.design {
            Some(design) => Err(design.needs_a_point()),
            None => Ok(code),
        }
    }

    /// Like [`from_table`](Self::from_table), but it also takes a construction that is designed anew at each point.
    ///
    /// Such a code has the right sizes, and a placeholder frozen set until you call [`designed_for`](Self::designed_for).
    pub fn for_study(table: &Table) -> Result<Self, InputError> {
        table.allow(&Key::names(Self::KEYS))?;
        if !construction::is_from_file(table)? {
            key::forbid(table, Scope::FrozenFile)?;
        }
        let (described, design) = match table.get("nr") {
            Some(entry) => (standard::read(table, entry)?, None),
            None => custom::read(table)?,
        };
        Ok(Self { described: Arc::new(described), design: design.map(Arc::new) })
    }

    /// A code made in your own program, which results call `name`.
    ///
    /// A saved run knows it by digests of its frozen set, its checks and some of its codewords.
    pub fn from_chain(chain: Chain, name: impl Into<String>) -> Self {
        Self { described: Arc::new(Described::of_any_chain(chain, name.into())), design: None }
    }

    /// The encoder, and all that a decoder needs.
    #[inline]
    pub fn chain(&self) -> &Chain {
        &self.described.chain
    }

    /// Refuses a blind DCI, which can be decoded but not encoded or simulated.
    pub fn check_can_encode(&self) -> Result<(), InputError> {
        match self.chain().blind_rntis() {
            Some(_) => Err(InputError::new(polar_nr::Error::BlindEncoding)),
            None => Ok(()),
        }
    }

    /// The keys that saved files record. Equal codes have equal keys, and a digest stands for the frozen set.
    pub fn keys(&self) -> &Keys {
        &self.described.keys
    }

    /// Whether its frozen set depends on the point.
    pub fn is_designed_at_each_point(&self) -> bool {
        self.design.is_some()
    }

    /// The code that is sent at `point`: this one, unless it [is designed](Self::is_designed_at_each_point) for it.
    pub fn designed_for(&self, point: DesignPoint) -> Result<Self, InputError> {
        match &self.design {
            Some(design) => Ok(Self { described: Arc::new(design.at(point)?), design: None }),
            None => Ok(self.clone()),
        }
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        self.described == other.described
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.described.name)
    }
}
