//! Finds a variable in Octave's text. Members of structs and cells look just like variables, so nesting is tracked.

use super::{keyword, next_line};
use crate::Error;
use crate::text::{Lines, quote};
use crate::variables::Variables;

/// The name of each element of a cell array.
const CELL_ELEMENT: &str = "<cell-element>";
/// How deep structs may be nested.
const MAX_DEPTH: usize = 256;

/// The number of the line that names the variable `wanted`, or the only variable.
///
/// If no variable has that name, it may name a struct's field: by its path, as in `rx.llr`, or alone if that is unique.
pub(super) fn find(mut lines: Lines, wanted: Option<&str>) -> Result<u64, Error> {
    let (mut variables, mut nesting) = (Variables::new(), Nesting::default());
    let (mut is_variable, mut fields, mut field_line) = (false, 0_u64, 0);
    let mut name_above: Option<(u64, String)> = None;
    while let Some((number, line)) = next_line(&mut lines)? {
        match (keyword(&line), name_above.take()) {
            (Some(("name", name)), _) => name_above = Some((number, name.to_owned())),
            // A name without a type is only a line of some string.
            (Some(("type", type_name)), Some((name_line, name))) => {
                if nesting.enter(&name, type_name)? {
                    variables.push(&name, name_line)?;
                    is_variable |= wanted == Some(&name);
                } else if wanted.is_some_and(|wanted| nesting.ends_with(wanted)) {
                    (fields, field_line) = (fields + 1, name_line);
                }
            }
            (Some(("length", length)), _) => nesting.set_length(length)?,
            _ => {}
        }
    }
    match wanted {
        Some(_) if !is_variable && fields == 1 => Ok(field_line),
        Some(wanted) if !is_variable && fields > 1 => Err(Error::Refused(format!(
            "{fields} structs have a field {}: name the struct too, as in STRUCT.FIELD, \
             or save the array as a variable of its own",
            quote(wanted)
        ))),
        _ => variables.choose(wanted),
    }
}

/// The path to the latest value: the structs that enclose it, outermost first, and then the value itself.
#[derive(Default)]
struct Nesting(Vec<Level>);

struct Level {
    name: String,
    /// Whether the value's `length` counts members. A string's `length` counts characters instead.
    has_members: bool,
    members_left: u64,
}

impl Nesting {
    /// Moves on to the next value, and returns whether it is a top-level variable.
    fn enter(&mut self, name: &str, type_name: &str) -> Result<bool, Error> {
        while self.0.pop_if(|level| level.members_left == 0).is_some() {}
        // All elements of a cell have the same name, and they do not count as members of a struct.
        let is_element = name == CELL_ELEMENT;
        let is_variable = self.0.is_empty() && !is_element;
        if let Some(parent) = self.0.last_mut().filter(|_| !is_element) {
            parent.members_left -= 1;
        }
        if self.0.len() == MAX_DEPTH {
            return Err(Error::Refused(format!(
                "the file's structs are nested past the limit of {MAX_DEPTH} levels: save the one array alone"
            )));
        }
        let kinds_with_members = ["struct", "class", "function"];
        self.0.push(Level {
            name: name.chars().take(256).collect(),
            has_members: kinds_with_members.iter().any(|kind| type_name.contains(kind)),
            members_left: u64::from(type_name.ends_with(super::LAZY_INDEX)),
        });
        Ok(is_variable)
    }

    fn set_length(&mut self, length: &str) -> Result<(), Error> {
        if let Some(level) = self.0.last_mut().filter(|level| level.has_members) {
            level.members_left = length.parse().map_err(|_| super::damaged())?;
        }
        Ok(())
    }

    /// Whether the dotted `path` names the latest value.
    fn ends_with(&self, path: &str) -> bool {
        let mut names = self.0.iter().rev().map(|level| level.name.as_str());
        path.rsplit('.').all(|name| names.next() == Some(name))
    }
}
