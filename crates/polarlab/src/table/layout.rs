//! Columns and lines that fit a terminal.

use result_plots::labels::{broken_into_lines, one_line};
use unicode_width::UnicodeWidthStr;

const WIDTH: usize = 80;

/// A column's heading, and the function that gives its cell in a row.
pub(crate) type Column<'a, R> = (&'a str, &'a dyn Fn(&R) -> String);

/// Formats a table whose first column is aligned left, and whose other columns are aligned right.
///
/// If the table is too wide, each label in the first column moves to a line above its rows, and then the gaps narrow.
/// Columns that still do not fit go to a further table, which repeats the second column.
pub(crate) fn aligned<R, const COLUMNS: usize>(
    rows: &[R],
    columns: &[Column<R>; COLUMNS],
) -> String {
    let headings = columns.map(|(heading, _)| heading.to_owned());
    let rows = rows.iter().map(|row| columns.map(|(_, cell)| one_line(&cell(row))));
    let rows: Vec<_> = std::iter::once(headings).chain(rows).collect();
    let widths: [usize; COLUMNS] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0));
    let line_with = |gap: &str, row: &[String; COLUMNS], columns: &[usize]| {
        let cell = |&column: &usize| {
            let (cell, space) = (&row[column], " ".repeat(widths[column] - row[column].width()));
            if column == 0 { format!("{cell}{space}") } else { format!("{space}{cell}") }
        };
        columns.iter().map(cell).collect::<Vec<_>>().join(gap)
    };
    let fits_with =
        |gap: &str, columns: &[usize]| line_with(gap, &rows[0], columns).width() <= WIDTH;
    let fits = |columns: &[usize]| fits_with(" ", columns);
    let line = |row, columns: &[usize]| {
        line_with(if fits_with("  ", columns) { "  " } else { " " }, row, columns)
    };

    let all: Vec<usize> = (0..COLUMNS).collect();
    if fits_with("  ", &all) || COLUMNS < 2 {
        return rows.iter().map(|row| line(row, &all) + "\n").collect();
    }
    let mut tables = vec![vec![1]];
    for column in 2..COLUMNS {
        match tables.last_mut().filter(|table| fits(&[table, &[column][..]].concat())) {
            Some(table) => table.push(column),
            None => tables.push(vec![1, column]),
        }
    }
    let table = |columns: &Vec<usize>| {
        let mut text = line(&rows[0], columns) + "\n";
        for group in rows[1..].chunk_by(|a, b| a[0] == b[0]) {
            text += &wrapped("", &group[0][0]);
            text.extend(group.iter().map(|row| line(row, columns) + "\n"));
        }
        text
    };
    tables.iter().map(table).collect::<Vec<_>>().join("\n")
}

/// Writes `prefix` and then `text`, on as many lines as it needs. Further lines are indented by the width of `prefix`.
pub(super) fn wrapped(prefix: &str, text: &str) -> String {
    let lines = broken_into_lines(text, WIDTH - prefix.width());
    format!("{prefix}{}\n", lines.join(&format!("\n{:1$}", "", prefix.width())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_table_fits_and_keeps_every_cell() {
        for (label_len, cell_len) in [(2, 3), (40, 12), (200, 12), (5, 30)] {
            let cell = |column: usize| column.to_string().repeat(cell_len);
            let columns: [Column<()>; 6] = [
                ("a", &|()| "极".repeat(label_len)),
                ("b", &|()| cell(1)),
                ("c", &|()| cell(2)),
                ("d", &|()| cell(3)),
                ("e", &|()| cell(4)),
                ("f", &|()| cell(5)),
            ];
            let text = aligned(&[(), ()], &columns);
            assert!(text.lines().all(|line| line.width() <= WIDTH), "{text}");
            assert!((2..6).all(|column| text.matches(&cell(column)).count() == 2), "{text}");
            assert!(text.matches('极').count() >= label_len);
        }
    }
}
