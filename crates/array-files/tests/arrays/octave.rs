//! Octave's text, beyond plain matrices.

use crate::writers::octave;
use crate::{assert_refused, read};

fn values(file: &str, variable: Option<&str>) -> Vec<f64> {
    read(file.as_bytes(), variable).unwrap().2
}

fn structure(name: &str, fields: &[String]) -> String {
    let header = format!("# name: {name}\n# type: scalar struct\n# ndims: 2\n 1 1\n");
    format!("{header}# length: {}\n{}", fields.len(), fields.concat())
}

#[test]
fn no_member_of_another_variable_hides_a_variable() {
    let member = || octave("llr", &[9]);
    let element = structure("<cell-element>", &[member()]);
    let cell = format!("# name: c\n# type: cell\n# rows: 1\n# columns: 2\n{element}{element}");
    let others = [
        structure("rx", &[member()]),
        structure("rx", &[structure("empty", &[]), cell.clone(), member()]),
        cell,
        format!(
            "# name: f\n# type: function handle\n@<anonymous>\n@() llr\n# length: 1\n{}",
            member()
        ),
        "# name: s\n# type: string\n# elements: 1\n# length: 13\na\n# name: llr\n\n\n".to_owned(),
    ];
    for other in others {
        let file = [&other[..], &octave("llr", &[1]), &other, &octave("last", &[2])].concat();
        assert_eq!([values(&file, Some("llr")), values(&file, Some("last"))], [[1.0], [2.0]]);
    }
}

#[test]
fn a_field_is_read_by_its_path_or_by_a_name_that_only_it_has() {
    let rx = structure("rx", &[octave("llr", &[1]), structure("inner", &[octave("y", &[2])])]);
    let both = rx.clone() + &structure("tx", &[octave("llr", &[3])]);
    for (name, value) in [("rx.llr", 1.0), ("rx.inner.y", 2.0), ("y", 2.0), ("tx.llr", 3.0)] {
        assert_eq!(values(&both, Some(name)), [value], "{name}");
    }
    assert_refused(both.as_bytes(), Some("llr"), "2 structs have a field");
    assert_refused(both.as_bytes(), None, r#"the variables "rx", "tx""#);
    assert_refused(rx.as_bytes(), None, "STRUCT.FIELD");
}

#[test]
fn ranges_scalars_and_indices_are_arrays() {
    let range = |numbers| format!("double_range\n# base, limit, increment\n{numbers}\n");
    for (text, expected) in [
        (range("2 4 1"), &[2.0, 3.0, 4.0][..]),
        (range("7 2 -2").replace("double_", "global "), &[7.0, 5.0, 3.0]),
        (range("0 0.29999999999999999 0.10000000000000001"), &[0.0, 0.1, 0.2, 3.0 * 0.1]),
        (range("1 0 1"), &[]),
        (range("5 2 0").replace("limit", "length"), &[5.0, 5.0]),
        ("int8 scalar\n3\n".to_owned(), &[3.0]),
        ("bool\n1\n".to_owned(), &[1.0]),
        (format!("lazy_index\n{}", octave("index_value", &[1, 4])), &[1.0, 4.0]),
    ] {
        assert_eq!(values(&format!("# name: x\n# type: {text}"), None), expected, "{text}");
    }
    let endless = format!("# name: x\n# type: {}", range("0 1e12 1"));
    assert_refused(endless.as_bytes(), None, "limit of 1 GiB");
}
