//! The readers, on files made byte by byte and on damaged ones.

mod damage;
mod formats;
mod octave;
mod writers;

use std::io::Cursor;

use array_files::{Container, Error, Order};

/// The shape, order and values of a variable.
fn read(file: &[u8], variable: Option<&str>) -> Result<(Vec<u64>, Order, Vec<f64>), Error> {
    let container = Container::of(file)?.ok_or(Error::Refused("no container".into()))?;
    let array = container.open(Cursor::new(file.to_vec()), variable)?;
    Ok((array.shape.clone(), array.order, array.into_values(1 << 16)?))
}

#[track_caller]
fn assert_refused(file: &[u8], variable: Option<&str>, message: &str) {
    let error = read(file, variable).unwrap_err().to_string();
    assert!(error.contains(message), "no {message:?} in {error:?}");
}
