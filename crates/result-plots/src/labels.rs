//! Fits users' labels and titles into a legend, or into a table on a terminal.

use unicode_width::UnicodeWidthChar;

/// Replaces each character that would break a line, control a terminal or be invalid in XML with a space.
pub fn one_line(text: &str) -> String {
    text.replace(
        |character: char| character.is_control() || matches!(character, '\u{FFFE}' | '\u{FFFF}'),
        " ",
    )
}

/// Cleans `text` as [`one_line`] does, and breaks it into one or more lines of at most `max_width` columns.
///
/// A line ends after its last space or comma, if it has one. A character that is wider than `max_width` gets a line
/// to itself.
pub fn broken_into_lines(text: &str, max_width: usize) -> Vec<String> {
    let text = one_line(text);
    let (mut lines, mut rest) = (Vec::new(), text.as_str());
    loop {
        let mut width = 0;
        let overflow = rest.char_indices().find(|&(at, character)| {
            width += character.width().unwrap_or(0);
            width > max_width && at > 0
        });
        let Some((limit, _)) = overflow else { break };
        let (line, next) =
            rest.split_at(rest[..limit].rfind([' ', ',']).map_or(limit, |at| at + 1));
        lines.push(line.trim_end().to_owned());
        rest = next;
    }
    lines.push(rest.to_owned());
    lines
}

#[test]
fn lines_break_after_a_comma_and_hold_at_least_one_character() {
    assert_eq!(broken_into_lines("list=4,scale=1\n", 10), ["list=4,", "scale=1 "]);
    assert_eq!(broken_into_lines("极化", 1), ["极", "化"]);
}
