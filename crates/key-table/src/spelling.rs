//! Names, numbers and labels as users spell them, and as messages quote them.

/// The most characters in a title or a label.
pub const MAX_LABEL_CHARS: usize = 500;

/// A key in lower case, with underscores.
pub fn key_name(written: &str) -> String {
    written.trim().to_ascii_lowercase().replace('-', "_")
}

/// A finite number, which may be written as `50_000`, `5e4` or `0o17`.
pub fn parse_number(text: &str) -> Result<f64, String> {
    let digits = text.trim().replace('_', "").replace('\u{2212}', "-");
    let octal = digits.strip_prefix("0o").and_then(|octal| u64::from_str_radix(octal, 8).ok());
    match octal.map_or_else(|| digits.parse(), |integer| Ok(integer as f64)) {
        // Adding zero turns -0 into 0, so that equal numbers have equal bits.
        Ok(number) if number.is_finite() => Ok(number + 0.0),
        _ => Err(format!("{:?} is not a finite number: write one such as 0.5", shortened(text))),
    }
}

/// Says that `written` is none of `known`, and which of them was probably meant.
pub fn unknown(what: &str, written: &str, known: &[impl AsRef<str>]) -> String {
    let written = shortened(written);
    let known: Vec<&str> = known.iter().map(AsRef::as_ref).collect();
    let all = known.join(", ");
    match likeliest(&written, &known) {
        Some(name) => format!("unknown {what} {written:?}: did you mean {name}? Use one of {all}"),
        None => format!("unknown {what} {written:?}: use one of {all}"),
    }
}

/// The known name that was most likely meant. A name that contains `written` as a word, as `ca-scl` contains `scl`, is
/// preferred to a name that is only spelt similarly.
fn likeliest<'a>(written: &str, known: &[&'a str]) -> Option<&'a str> {
    let written = written.to_ascii_lowercase();
    let letters = |name: &str| name.replace(['-', '_', ' '], "");
    let likeness = |name: &str| match name.split(['-', '_']).any(|word| word == written) {
        true => 0.99,
        false => strsim::jaro_winkler(&letters(&written), &letters(name)),
    };
    let nearest = known.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    nearest.copied().filter(|name| likeness(name) > 0.8)
}

/// As much of `text` as a message should quote.
pub fn shortened(text: &str) -> String {
    const QUOTED_CHARS: usize = 100;
    let printable = text.chars().map(|symbol| if symbol.is_control() { ' ' } else { symbol });
    let cut = if text.chars().nth(QUOTED_CHARS).is_some() { "..." } else { "" };
    printable.take(QUOTED_CHARS).chain(cut.chars()).collect()
}

/// Refuses a title or label that would not fit on a line.
pub fn check_label(label: &str) -> Result<(), String> {
    if label.is_empty() || label.chars().count() > MAX_LABEL_CHARS {
        return Err(format!("a title or label must have 1 to {MAX_LABEL_CHARS} characters"));
    }
    if label.chars().any(char::is_control) {
        return Err("a title or label must be one line: remove its control characters".to_owned());
    }
    Ok(())
}

/// The label of one member of a sweep, and the name of the whole sweep.
///
/// In `written`, `{key}` stands for a swept key's value. A swept key without such a placeholder is appended.
pub fn fill_label(written: &str, swept: &[(&str, &str)]) -> (String, String) {
    let (mut label, mut family) = (written.to_owned(), written.to_owned());
    for (key, value) in swept {
        let placeholder = format!("{{{key}}}");
        if written.contains(&placeholder) {
            label = label.replace(&placeholder, value);
            family = family.replace(&placeholder, key);
        } else {
            label += &format!(" {key}={value}");
        }
    }
    (label, family)
}
