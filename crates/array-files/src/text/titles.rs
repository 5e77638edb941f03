//! Recognises the titles and headers above a table's first row.

use super::fields::{fields, is_padding, number};

/// Whether a line above the first row is a title or a header, rather than a row of `width` values with a typo.
pub fn is_title(content: &str, width: usize) -> bool {
    let pieces = content.split(|symbol: char| is_padding(symbol) || ",;\"'".contains(symbol));
    let pieces = pieces.filter(|piece| !piece.is_empty());
    let values = pieces.clone().filter(|piece| looks_like_a_value(piece, width)).count();
    let words = pieces.count() - values;
    let is_prose = if fields(content).next().and_then(number).is_some() {
        words >= values && fields(content).count() != width
    } else {
        words >= values || 2 * values < width
    };
    (words > 0 && is_prose) || numbers_the_columns(content, width)
}

fn looks_like_a_value(piece: &str, width: usize) -> bool {
    let is_mistyped_bit_string =
        piece.len() == width && 2 * piece.matches(['0', '1']).count() > width + 1;
    let unsigned = piece.trim_start_matches(['+', '-', '.']);
    unsigned.starts_with(|symbol: char| symbol.is_ascii_digit() || symbol == '#')
        || is_mistyped_bit_string
        || number(piece).is_some()
        || ["true", "false", "na"].iter().any(|value| piece.eq_ignore_ascii_case(value))
}

/// Whether the line is a header such as pandas writes: 0, 1, 2 and so on. A short run of such numbers does not count,
/// since it may be a row that was typed by hand.
fn numbers_the_columns(content: &str, width: usize) -> bool {
    let counts_from = |first: usize| {
        let names = fields(content).skip_while(|field| number(field).is_none());
        names.map(|name| name.parse().ok()).eq((first..first + width).map(Some))
    };
    (width >= 4 && counts_from(0)) || (width >= 16 && counts_from(1))
}

/// Whether the table starts with an index column, as pandas and R write one, judging by its `header` and first row.
pub fn heads_an_index(header: &str, first_row: &str, width: usize) -> bool {
    match fields(header).count() {
        names if names == width + 1 => {
            fields(header).next() == Some("") || numbers_the_columns(header, width)
        }
        names => names == width && fields(first_row).count() == width + 1,
    }
}
