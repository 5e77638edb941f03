//! Frozen-set and reliability-order files.

use polar_code::{Construction, Error, PolarCode};
use proptest::prelude::*;

fn read(text: &str) -> Result<PolarCode, Error> {
    Construction::from_file_text(text)?.code(8, 4)
}

#[test]
fn every_usual_spelling_gives_the_same_code() {
    for text in [
        "0 1 2 4",
        "# comment\r\n4\r\n\r\n2 # another\r\n1\r\n0\r\n",
        "\u{feff}0,1,2,4,\n",
        "Frozen set for length 8\nposition\n0;1\n2\t4\n",
        "[0, 1, 2, 4]",
        "0.000e+00\n1.000e+00\n2.000e+00\n4.000e+00\n",
        "8\nawgn\n0.5\n7 6 5 3 4 2 1 0 ",
        "8\n0\n0\n7 6 5 3 4 2 1 0",
        "8\noptical\n*\n7 6 5 3\n4 2 1 0",
        "8,,\r\nBEC,,\r\n0,5\r\n7,6,5,3,4,2,1,0\r\n",
    ] {
        assert_eq!(read(text), PolarCode::nr(8, 4), "{text:?}");
    }
}

#[test]
fn a_mistake_is_named_with_its_line() {
    for (text, message) in [
        ("0 1\n2 x", "line 2: \"x\" is not a position"),
        ("0 1 2 4.5", "line 1: \"4.5\" is not a position"),
        ("0 1 2 -4", "\"-4\" is not a position"),
        ("frozen: 0 1 2 4", "\"frozen:\" is not a position"),
        ("1 1 1 0 1 0 0 0", "not as a mask"),
        ("1 2 3 8", "positions start at 0"),
        ("0 1 2", "has 3 positions"),
        ("", "has 0 positions"),
        ("8\nawgn\n0.5\n7 6 5 3 4 2 1", "line 1: this is not the number of positions"),
        ("4\nawgn\n0.5\n3 2 1 0", "is for length 4"),
    ] {
        let error = read(text).unwrap_err().to_string();
        assert!(error.contains(message), "{text:?}: {error}");
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_written_set_reads_back(frozen in proptest::collection::btree_set(0..64usize, 0..64)) {
        let code = PolarCode::from_frozen(64, frozen)?;
        let read = Construction::from_file_text(&code.frozen_set_text())?;
        prop_assert_eq!(read.code(64, code.dimension())?, code);
    }

    #[test]
    fn any_text_gives_distinct_positions_or_an_error_on_one_of_its_lines(
        text in r"(8\nawgn\n)?([0-9]{1,2}[ ,;\n]|[0-9]{1,2} |1e400|nan|[-.#\[]|\PC){0,12}",
    ) {
        match Construction::from_file_text(&text) {
            Ok(Construction::FrozenSet(positions) | Construction::ReliabilityOrder(positions)) => {
                prop_assert!(PolarCode::from_frozen(32768, positions).is_ok());
            }
            Err(Error::File { line, .. }) => prop_assert!((1..=text.lines().count()).contains(&line)),
            other => prop_assert!(false, "{other:?}"),
        }
    }
}
