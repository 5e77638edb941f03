//! Why an array could not be read.

use std::io;

/// Why an array could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Reading from the source failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The file is damaged, past a limit, or of a kind that is not read. The text names the fix.
    #[error("{0}")]
    Refused(String),
    /// The file has these variables, and none of them was chosen. The caller should tell its user how to choose one.
    #[error("the file has the variable{} {}", if .0.len() == 1 { "" } else { "s" }, listed(.0))]
    WhichVariable(Vec<String>),
}

impl Error {
    pub(crate) fn damaged(what: &str) -> Self {
        Self::Refused(format!("the {what} is damaged or cut short: save the array again"))
    }
}

fn listed(names: &[String]) -> String {
    const MAX_SHOWN: usize = 20;
    let shown: Vec<_> = names.iter().take(MAX_SHOWN).map(|name| crate::text::quote(name)).collect();
    shown.join(", ") + if names.len() > MAX_SHOWN { " and more" } else { "" }
}
