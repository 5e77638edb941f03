//! Reads the settings of a filter from a spec such as `taps=64,window=hann`, and reports any mistake in it.

use key_table::{InputError, Syntax, Table};

fn describe(spec: &str) -> Result<String, InputError> {
    let table = Table::new(spec, Syntax::Spec).with_spec(spec, &[], "taps=64,window=hann")?;
    table.allow(&["taps", "window"])?;
    let taps = table.require("taps", "64")?.count(1)?;
    let window = table.read("window", |entry| entry.choice(&["hann", "hamming"]))?;
    Ok(format!("{taps} taps, with a {} window", window.unwrap_or("rectangular")))
}

fn main() {
    let spec = std::env::args().nth(1).unwrap_or("taps=64,window=hann".to_owned());
    println!("{}", describe(&spec).unwrap_or_else(|mistake| format!("error: {mistake}")));
}
