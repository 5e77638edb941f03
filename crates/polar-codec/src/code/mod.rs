//! A code as flags and files describe it.

mod construction;
mod custom;
mod described;
mod design;
mod frozen_file;
mod outer;
mod spectrum;
mod standard;
mod unsent;

use std::fmt;
use std::sync::Arc;

use polar_nr::Chain;

use crate::InputError;
use crate::keys::{Key, Keys, Table};
use described::Described;
use design::Design;
pub use design::DesignPoint;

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
    pub const KEYS: &[Key] = &[
        Key::new("length", "N", "Length of the polar code, a power of two"),
        Key::new("payload", "A", "Payload bits in a frame"),
        Key::new(
            "crc",
            "CRC",
            "none (the default), crc6, crc11, crc16, crc24a, crc24b, crc24c, \
             or WIDTH:0xPOLY without the leading 1, as in 8:0xD5",
        ),
        Key::new("coded", "E", "Bits sent, after 5G rate matching and its sub-block interleaver"),
        Key::new(
            "shortened",
            "POSITIONS",
            "In place of 5G rate matching, the codeword's bits that are zero and not sent, as in 48-63",
        ),
        Key::new(
            "punctured",
            "POSITIONS",
            "In place of 5G rate matching, the codeword's bits that are unknown and not sent, as in 0-11,16",
        ),
        Key::new(
            "construction",
            "KIND",
            "5g (the default), rm, ga:DESIGN_EBN0_DB, bhattacharyya:ERASURE_PROBABILITY, \
             set:INFORMATION_POSITIONS or file:PATH. With no value, ga and bhattacharyya are designed anew at each point",
        ),
        Key::new(
            "frozen_holds",
            "WHAT",
            "What file:PATH lists, where that is in doubt: frozen, information, worst-first, best-first, \
             reliabilities or error-rates",
        ),
        Key::new("frozen_base", "0|1", "The number of that file's first position"),
        Key::new(
            "frozen_order",
            "ORDER",
            "The order of its indices' bits: natural or bit-reversed",
        ),
        Key::new(
            "frozen_direction",
            "DIRECTION",
            "Where its mask or its values have position 0: ascending for first, or descending for last, as in Verilog",
        ),
        Key::new(
            "frozen_variable",
            "NAME",
            "Its array, if it is a .npz, .mat or Octave file with several",
        ),
        Key::switch("systematic", "Put the payload and its CRC on the codeword's information set"),
        Key::switch("bit_reversed", "Send the codeword in bit-reversed order"),
        Key::new(
            "payload_order",
            "ORDER",
            "The order of indices in which the payload and its CRC fill the information set: \
             natural (the default) or bit-reversed",
        ),
        Key::new(
            "pac",
            "OCTAL",
            "A PAC code's convolution, as in 133 or 0b1011011 for the taps 1,0,1,1,0,1,1",
        ),
        Key::new(
            "dynamic_frozen_bits",
            "SUMS",
            "Frozen bits that are sums of earlier ones, as in \"9:7 12:7+11\" for u9 = u7 and u12 = u7 + u11",
        ),
        Key::new(
            "nr",
            "CHAIN",
            "A whole 5G chain, which chooses the length, CRC and construction: uci, dci or bch",
        ),
        Key::new("rnti", "R", "The RNTI that masks a DCI's CRC. To decode, also R1,R2,... or any"),
    ];

    /// Reads [keys](Self::KEYS) on one line, such as `nr=dci,payload=40,coded=216`.
    pub fn parse(spec: &str) -> Result<Self, InputError> {
        Self::from_table(&Table::from_code_spec(spec)?)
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

    /// [`from_table`](Self::from_table), which also takes a construction that is [designed](Self::designed_for) anew
    /// at each point. Until then, such a code has the right sizes and the frozen set of one fixed point.
    pub fn for_study(table: &Table) -> Result<Self, InputError> {
        table.allow(&Key::names(Self::KEYS))?;
        frozen_file::forbid_keys_without_file(table)?;
        let design = Design::of(table);
        let described = match (table.get("nr"), &design) {
            (Some(entry), _) => standard::read(table, entry)?,
            (None, Some(design)) => design.at_any_point()?,
            (None, None) => custom::read(table)?,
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

    /// What saved files record of it. These are equal for equal codes, and have a digest in place of the frozen set.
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
