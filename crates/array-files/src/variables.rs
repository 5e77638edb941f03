//! Choosing one of a file's named arrays.

use crate::Error;
use crate::limits::MAX_VARIABLES;

/// Each variable's name, and what its reader needs to find it again.
pub(crate) struct Variables<T>(Vec<(String, T)>);

impl<T> Variables<T> {
    pub(crate) fn new() -> Self {
        Self(Vec::new())
    }

    pub(crate) fn push(&mut self, name: &str, place: T) -> Result<(), Error> {
        if self.0.len() == MAX_VARIABLES {
            return Err(Error::Refused(format!(
                "the file is past the limit of {MAX_VARIABLES} variables: save the one array alone"
            )));
        }
        self.0.push((name.chars().take(256).collect(), place));
        Ok(())
    }

    /// The variable named `wanted`, or the only variable if no name is given.
    pub(crate) fn choose(mut self, wanted: Option<&str>) -> Result<T, Error> {
        let index = match wanted {
            // A variable that was appended replaces an earlier one with the same name.
            Some(wanted) => self.0.iter().rposition(|(name, _)| name == wanted),
            None => (self.0.len() == 1).then_some(0),
        };
        match index {
            Some(index) => Ok(self.0.swap_remove(index).1),
            None if self.0.is_empty() => {
                Err(Error::Refused("the file has no variables: save the array again".into()))
            }
            None => Err(Error::WhichVariable(self.0.into_iter().map(|(name, _)| name).collect())),
        }
    }
}
