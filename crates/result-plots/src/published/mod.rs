//! Points from a paper or another simulator, drawn over the measured curves.

mod header;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use array_files::text::{self, LineKind, quote};
use result_tables::InputError;
use result_tables::limits::MAX_FILE_BYTES;

use crate::cannot_read;
use crate::channel_axis::ChannelAxis;
use crate::chart::{Chart, Curve, Point, Role};
use crate::common::grouped;
use header::{TableHeader, cells, names_a_quantity};

const MAX_POINTS: usize = 10_000;

/// Adds the curves of the table at `path`, whose values are in a column that has one of the `y_names`.
///
/// A published curve that has the label of a measured curve takes that curve's colour and marker.
pub(crate) fn add_to(chart: &mut Chart, path: &Path, y_names: &[&str]) -> Result<(), InputError> {
    let points = read(path).and_then(|text| parse(&text, &chart.x.0, y_names));
    for (name, points) in grouped(points.map_err(|cause| cannot_read(path, cause))?) {
        let name =
            name.unwrap_or_else(|| path.file_stem().unwrap_or_default().display().to_string());
        if points.iter().any(|a| points.iter().any(|b| a.x == b.x && a.y != b.y)) {
            tracing::warn!(
                "the published curve {name:?} has two values at one point: if the table holds several curves, \
                 name them in a column called label"
            );
        }
        let mut measured = chart.curves.iter().filter(|curve| curve.role == Role::Measured);
        let (label, role) = (format!("{name}, published"), Role::Published);
        match measured.find(|curve| curve.label.eq_ignore_ascii_case(&name)) {
            Some(&Curve { style_index, .. }) => {
                chart.curves.push(Curve { label, style_index, role, points })
            }
            None => chart.add(label, role, points),
        }
    }
    Ok(())
}

/// Reads the file as text. Invalid UTF-8 is replaced and not refused, since a title line may be in a legacy code page.
fn read(path: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    let outcome = File::open(path).and_then(text::utf8_reader);
    let count = outcome.and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes));
    if count.map_err(|cause| cause.to_string())? as u64 > MAX_FILE_BYTES {
        return Err(format!("the file is larger than the limit of {MAX_FILE_BYTES} bytes"));
    }
    Ok(String::from_utf8_lossy(&bytes).replace("\r\n", "\n").replace('\r', "\n"))
}

/// Returns each row's label, if it has one, and its point. `axis` is the name of the chart's horizontal axis.
fn parse(text: &str, axis: &str, y_names: &[&str]) -> Result<Vec<(Option<String>, Point)>, String> {
    let channel = ChannelAxis::ALL.into_iter().find(|channel| channel.name() == axis);
    let axis_name = [axis];
    let x_names = channel.map_or(&axis_name[..], |channel| channel.column_names());
    let mut lines = text.lines().zip(1..);
    let example = format!("decoder,{},{}", x_names[0], y_names[0]);
    let mut header = lines.find_map(|(line, _)| TableHeader::of(line, y_names));
    if header.is_none() {
        lines = text.lines().zip(1..);
        header = implied_header(text, x_names[0], y_names[0]);
    }
    let header = header
        .ok_or_else(|| format!("begin with a header that names the columns, such as {example}"))?;
    let (x_column, label_column) =
        header.columns(x_names).map_err(|cause| format!("{cause}, as in {example}"))?;
    let mut points = Vec::new();
    for (line, line_number) in lines.filter(|(line, _)| text::content(line).0 == LineKind::Filled) {
        let cells = cells(line, header.separator);
        let refusal = |cause: &str| format!("line {line_number}, {cause}");
        // A row may leave its last cells empty, unless white space separates them: then any cell could be the missing one.
        let (found, width) = (cells.len(), header.width);
        if found > width || (header.separator.is_none() && found < width) {
            let fix = "quote any cell that has a separator";
            return Err(refusal(&format!("{found} cells stand under {width} names: {fix}")));
        } else if points.len() == MAX_POINTS {
            return Err(refusal(&format!("this is past the limit of {MAX_POINTS} points")));
        }
        let cell = |column: usize| cells.get(column).copied().unwrap_or_default();
        let number = |column: usize| {
            let value = text::number(cell(column)).filter(|value| value.is_finite());
            value.ok_or_else(|| {
                let (column, found) = (column + 1, quote(cell(column)));
                refusal(&format!("column {column}: write a number there, not {found}"))
            })
        };
        // A row of units may follow the header.
        if points.is_empty() && !line.contains(|character: char| character.is_ascii_digit()) {
            tracing::warn!("skipping a published row without numbers: {}", quote(line));
            continue;
        }
        let (x, value) = (number(x_column)?, number(header.y_column)?);
        let value = if header.is_percent { value / 100.0 } else { value };
        let label = label_column.map(cell).filter(|label| !label.is_empty());
        if !(0.0..=1.0).contains(&value) {
            return Err(refusal(&format!("{value} is no rate: give one from 0 to 1")));
        } else if label.is_some_and(|label| label.contains(char::REPLACEMENT_CHARACTER)) {
            return Err(refusal("the label is not UTF-8 or UTF-16 text: save the file as UTF-8"));
        }
        points.push((label.map(str::to_owned), Point::exact(x, value)));
    }
    if points.is_empty() {
        return Err("no points follow the header: add a row for each".into());
    }
    Ok(points)
}

/// Guesses the columns of a table that has no header, and warns of the guess.
fn implied_header(text: &str, x_name: &str, y_name: &str) -> Option<TableHeader> {
    let is_row = |line: &&str| text::content(line).0 == LineKind::Filled;
    if text.lines().take_while(|line| !is_row(line)).any(names_a_quantity) {
        return None;
    }
    let header = TableHeader::implied_by(text.lines().find(is_row)?, x_name, y_name)?;
    tracing::warn!(
        "the published table has no header, so its numbers are taken for {x_name} and {y_name}: \
         if they are not, add a line that names the columns"
    );
    Some(header)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn points(text: &str, axis: ChannelAxis) -> Result<Vec<(String, f64, f64)>, String> {
        let points = parse(text, axis.name(), &["fer", "bler"])?.into_iter();
        Ok(points.map(|(label, point)| (label.unwrap_or_default(), point.x, point.y)).collect())
    }

    #[test]
    fn columns_are_found_by_name_in_any_dialect() {
        for (text, label) in [
            ("decoder,esn0_db,ebn0_db,fer\n\"a,b\",-1.5,1.5,0.25\n", "a,b"),
            (
                "FER of run 7\nsep=;\nBLER;Eb/N0 [dB];Es/N0;Label;;\n0,25;1,5;−1,5;CA SCL;;\n;;;\n",
                "CA SCL",
            ),
            ("scheme\tber\tesn0\tebn0\tfer\nCA SCL\t\t-1.5\t1.5\t2.5e-1\n", "CA SCL"),
            ("# esn0 ebn0 fer\n-1.5e0  1.5e0 2.5e-01 # first\n\n", ""),
            ("ebn0,esn0,FER (%)\n1.5,-1.5,25\n", ""),
            (",ebn0_db,esn0_db,fer\n0,1.5,-1.5,0.25\n", ""),
            (
                "#  Es/N0 | Eb/N0 ||  FE |  FER\n#   (dB) |  (dB) ||     |\n  -1.50 |  1.50 || 100 | 2.5e-01\n",
                "",
            ),
        ] {
            for (axis, x) in [(ChannelAxis::EbN0, 1.5), (ChannelAxis::EsN0, -1.5)] {
                assert_eq!(points(text, axis), Ok(vec![(label.to_owned(), x, 0.25)]), "{text}");
            }
        }
    }

    #[test]
    fn a_table_without_a_header_is_a_point_and_a_value_after_any_label() {
        for (text, label) in [
            ("1.5\t0.25\n", ""),
            ("% digitised\n\n1.5, 2.5e-1\n", ""),
            ("1,5;0,25\n", ""),
            ("  1,5  0,25\n", ""),
            ("CA SCL,1.5,0.25\n", "CA SCL"),
        ] {
            assert_eq!(
                points(text, ChannelAxis::EbN0),
                Ok(vec![(label.to_owned(), 1.5, 0.25)]),
                "{text}"
            );
        }
    }

    #[test]
    fn ep_is_the_probability_of_a_binary_channel() {
        let text = "#   EP ||  FRA |  FE |   BER |   FER\n  0.30 || 1000 | 125 | 1e-02 | 0.125\n";
        for axis in [ChannelAxis::Erasure, ChannelAxis::Crossover] {
            assert_eq!(points(text, axis), Ok(vec![(String::new(), 0.3, 0.125)]));
        }
        assert!(points(text, ChannelAxis::EbN0).unwrap_err().contains("another channel"));
    }

    #[test]
    fn what_would_be_misdrawn_is_refused() {
        for (text, message) in [
            ("decoder,ebn0_db,fer\na,1,25", "25 is no rate"),
            ("SNR,BER,FER\n1,0.01,0.1", "name a column ebn0_db"),
            ("1 0.01 0.1", "begin with a header"),
            ("# ebn0 ber\n1 0.01", "begin with a header"),
            ("1 0.1\n2 0.01 0.1", "line 2, 3 cells"),
            ("decoder,ebn0_db,fer\n-,dB,-", "no points"),
            ("decoder,esn0_db,fer\na,1,0.1", "--axis"),
            ("decoder,ebn0_db,fer\na,1,5,0,1", "5 cells stand under 3 names"),
            ("decoder ebn0_db ber fer\na 1 0.1", "3 cells stand under 4 names"),
        ] {
            assert!(points(text, ChannelAxis::EbN0).unwrap_err().contains(message), "{text}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn any_text_gives_a_point_for_each_row_or_an_error(
            header in "(d,x,fer|d;ebn0;y;FER|fer,x|d|ebn0 fer)\n",
            rows in prop::collection::vec("([aé],1,|a;1;;|1 )(1|2e-3|inf|nan|x|\"|)([,; \t](1|x|)){0,2}\r?\n", 0..3),
        ) {
            if let Ok(points) = points(&(header + &rows.concat()), ChannelAxis::EbN0) {
                prop_assert_eq!(points.len(), rows.len());
                prop_assert!(points.iter().all(|(_, x, y)| x.is_finite() && y.is_finite()));
            }
        }
    }
}
