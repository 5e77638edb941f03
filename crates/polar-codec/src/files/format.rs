//! The header that says what a JSON file is and which version wrote it.

use serde::{Deserialize, Serialize};

use crate::keys::shortened;

/// A kind of JSON file.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    /// What its header calls it.
    pub name: &'static str,
    /// The version that is written. Raise it when the layout changes, or the frames that a seed gives, and keep reading
    /// the older ones.
    pub version: u32,
}

/// The first fields of a file.
///
/// [`Format::parse`] reads the header separately, so a file's own struct should skip it when deserialising. Reading it
/// as a flattened field would buffer the whole file.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Header {
    format: String,
    format_version: u32,
    program_version: String,
}

impl Format {
    /// The header of a file that is written now.
    pub fn header(self) -> Header {
        let program_version = env!("CARGO_PKG_VERSION").to_owned();
        Header { format: self.name.to_owned(), format_version: self.version, program_version }
    }

    /// The format version that the header of `text` gives.
    pub fn version_of(text: &str) -> Option<u32> {
        Some(serde_json::from_str::<Header>(text).ok()?.format_version)
    }

    /// Says why, if `text` comes from a later version of the program.
    pub fn too_new(self, text: &str) -> Option<String> {
        let header: Header = serde_json::from_str(text).ok()?;
        let (found, program) = (header.format_version, shortened(&header.program_version));
        (found > self.version).then(|| {
            format!(
                "it has format version {found}, from polarlab {program}, and this program reads up to version {}",
                self.version
            )
        })
    }

    /// Reads a file of this format, in this version or an older one.
    pub fn parse<'a, T: Deserialize<'a>>(self, text: &'a str) -> Result<T, String> {
        let damaged = |cause: serde_json::Error| {
            format!("it is cut short or damaged ({})", shortened(&cause.to_string()))
        };
        let found: Header = serde_json::from_str(text).map_err(damaged)?;
        if found.format != self.name {
            return Err(format!(
                "its format is {:?}, not {:?}",
                shortened(&found.format),
                self.name
            ));
        }
        if !(1..=self.version).contains(&found.format_version) {
            return Err(self.too_new(text).unwrap_or("its format version is 0".to_owned()));
        }
        serde_json::from_str(text).map_err(damaged)
    }
}

/// JSON for people, ending in a newline. Maps in `value` must have text keys.
pub fn readable_json(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("the files' maps have text keys") + "\n"
}
