//! Plain text as LaTeX that compiles with any font encoding and no further package.

use crate::labels::one_line;

const GREEK: &str = "αβγδεζηθικλμµνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";
const GREEK_NAMES: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu mu nu xi pi rho \
    sigma tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega";
const SYMBOLS: &str = "·×±−≤≥≈≠∞→′";
const SYMBOL_NAMES: &str = "cdot times pm mathord- leq geq approx neq infty to mathord{{}'}";
/// LaTeX can read these characters as UTF-8 and set them in its default font.
const KNOWN_TO_LATEX: &str = "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿßÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝ\
    ćčěğıłńňőřśşšůűźżžĆČĞİŁŘŚŞŠŹŻŽœŒ–—‘’“”…°¹²³";

/// Escapes `text` for LaTeX. A character that the default fonts lack becomes its code point, as in `[U+6781]`.
pub(super) fn escaped(text: &str) -> String {
    let math = |character: char, symbols: &str, names: &'static str| {
        let (_, name) =
            symbols.chars().zip(names.split(' ')).find(|(known, _)| *known == character)?;
        Some(format!("$\\{name}$"))
    };
    let is_ligature = |previous: char, character| previous == character || "!?".contains(previous);
    let escape = |(previous, character): (char, char)| match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '<' | '>' | '|' => format!("${character}$"),
        '"' => "\\texttt{\\char34}".to_owned(),
        '-' | '`' | '\'' if is_ligature(previous, character) => format!("{{}}{character}"),
        _ if character.is_ascii() || KNOWN_TO_LATEX.contains(character) => character.to_string(),
        _ if character.is_whitespace() => " ".to_owned(),
        _ => math(character, GREEK, GREEK_NAMES)
            .or_else(|| math(character, SYMBOLS, SYMBOL_NAMES))
            .unwrap_or_else(|| format!("[U+{:04X}]", u32::from(character))),
    };
    let text = one_line(text);
    std::iter::once(' ').chain(text.chars()).zip(text.chars()).map(escape).collect()
}

/// As [`escaped`], with the two signal-to-noise ratios set as formulas.
pub(super) fn with_formulas(text: &str) -> String {
    escaped(text).replace("Eb/N0", "$E_b/N_0$").replace("Es/N0", "$E_s/N_0$")
}
