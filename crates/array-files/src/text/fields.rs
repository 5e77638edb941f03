//! One line of text: its kind, its separator, and its fields.

/// What a line holds. A title counts as `Filled`: see [`is_title`](super::is_title).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineKind {
    /// White space or a comment.
    Blank,
    /// Separators alone: a spreadsheet's empty row.
    EmptyCells,
    /// Anything else.
    Filled,
}

/// The kind of a line, and its text without any comment, brackets or trailing separators.
pub fn content(line: &str) -> (LineKind, &str) {
    let is_all_tabs = line.chars().all(is_padding) && line.contains('\t');
    let line = line.trim_start_matches(is_padding);
    let comment = if starts_with_spreadsheet_error(line) { None } else { comment_start(line) };
    let line = &line[..comment.unwrap_or(line.len())];
    let content = line
        .trim_start_matches(|symbol| is_padding(symbol) || symbol == '[')
        .trim_end_matches(|symbol| is_padding(symbol) || ",;]".contains(symbol));
    let is_filler = |symbol| is_padding(symbol) || ",;\"".contains(symbol);
    if !content.chars().all(is_filler) {
        (LineKind::Filled, content)
    } else if is_all_tabs || line.contains([',', ';', '"']) {
        (LineKind::EmptyCells, "")
    } else {
        (LineKind::Blank, "")
    }
}

/// Besides white space, concatenated files have byte-order marks inside, and old Windows tools end a file with Ctrl-Z.
pub(super) fn is_padding(symbol: char) -> bool {
    symbol.is_whitespace() || matches!(symbol, '\u{feff}' | '\u{1a}')
}

/// Where a comment starts: at `#`, `%` or `//`, if that begins the line or has white space on both sides.
fn comment_start(line: &str) -> Option<usize> {
    memchr::memchr3_iter(b'#', b'%', b'/', line.as_bytes()).find(|&at| {
        let comment = ["#", "%", "//"].iter().find_map(|sign| line[at..].strip_prefix(sign));
        comment.is_some_and(|comment| {
            at == 0 || (line[..at].ends_with(is_padding) && comment.starts_with(' '))
        })
    })
}

/// A row that starts with `#N/A` or `#NUM!` is a damaged frame, not a comment.
fn starts_with_spreadsheet_error(line: &str) -> bool {
    let Some(rest) = line.strip_prefix('#') else { return false };
    let name = rest.split([',', ';', '\t', ' ']).next().unwrap_or_default();
    name == "N/A" || name == "NV" || (name.ends_with(['!', '?']) && name == name.to_uppercase())
}

/// The fields of a line's [`content`], without padding and quotes.
pub fn fields(content: &str) -> impl Iterator<Item = &str> {
    split(content, separator(content))
}

/// Splits at each `separator`, or at runs of white space if it is `None`.
pub fn split(content: &str, separator: Option<u8>) -> impl Iterator<Item = &str> {
    let separator = separator.filter(u8::is_ascii);
    let mut rest = Some(content);
    std::iter::from_fn(move || {
        let text = rest?.trim_start_matches(is_padding);
        // A separator between quotes is a decimal comma.
        let quoted =
            text.strip_prefix('"').and_then(|inner| inner.find('"')).map_or(0, |len| len + 2);
        let (field, after) = text.split_at(quoted + field_len(&text[quoted..], separator));
        let mut after = after.chars();
        rest = after.next().map(|_separator| after.as_str());
        Some(unquoted(field))
    })
}

/// The cells between single tabs. Unlike [`fields`], which takes a run of tabs for one, it shows an empty cell.
pub fn tab_cells(line: &str) -> impl Iterator<Item = &str> {
    line.split('\t').map(unquoted)
}

fn unquoted(field: &str) -> &str {
    field.trim_matches(|symbol| is_padding(symbol) || symbol == '"' || symbol == '\'')
}

fn field_len(text: &str, separator: Option<u8>) -> usize {
    if let Some(separator) = separator {
        return text.bytes().take_while(|&byte| byte != separator).count();
    }
    // Bytes are much faster to scan than characters.
    let ascii = text.bytes().take_while(u8::is_ascii_graphic).count();
    text[ascii..].find(char::is_whitespace).map_or(text.len(), |len| ascii + len)
}

/// Infers a line's separator. `None` stands for runs of white space.
fn separator(content: &str) -> Option<u8> {
    if content.contains(';') {
        return Some(b';');
    }
    // In `1,5 -2,25` and `1,200,000 5` the commas lie within numbers. In `1, 5` and `1,5,2` they separate.
    let is_one_number = |word: &str| match word.trim_matches('"').split_once(',') {
        Some((integer, fraction)) => {
            let is_thousands =
                || fraction.split(',').all(|group| group.find('.').unwrap_or(group.len()) == 3);
            !integer.is_empty()
                && !fraction.is_empty()
                && (!fraction.contains(',') || is_thousands())
        }
        None => true,
    };
    let has_spaces = || memchr::memchr2(b' ', b'\t', content.as_bytes()).is_some();
    let is_spaced =
        !content.contains(',') || (has_spaces() && content.split_whitespace().all(is_one_number));
    (!is_spaced).then_some(b',')
}

/// Parses a number with a decimal point or a decimal comma. The Unicode minus sign and `∞` are accepted too.
pub fn number(field: &str) -> Option<f64> {
    let respelled = || field.replace(',', ".").replace('\u{2212}', "-").replace('∞', "inf").parse();
    field.parse().or_else(|_| respelled()).ok()
}

/// The first 32 characters of `text` in quotes, for use in a message.
pub fn quote(text: &str) -> String {
    let start: String = text.chars().take(32).collect();
    format!("{start:?}{}", if start.len() < text.len() { "..." } else { "" })
}
