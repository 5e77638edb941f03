//! Whole files, and those past a limit.

use array_files::Order;
use array_files::limits::MAX_VARIABLES;

use crate::writers::{Mat, containers, npy, octave, zip};
use crate::{assert_refused, read};

const MATLAB: Mat = Mat { big_endian: false, compress: true };

#[test]
fn every_type_is_read_in_either_byte_order() {
    for (descr, little_endian, value) in [
        ("b1", &[1][..], 1.0),
        ("i1", &[0xFE], -2.0),
        ("u1", &[0xFE], 254.0),
        ("i2", &[0, 0xFF], -256.0),
        ("u2", &[0, 0xFF], 65280.0),
        ("i4", &(-70_000i32).to_le_bytes(), -7e4),
        ("u4", &4_000_000_000u32.to_le_bytes(), 4e9),
        ("i8", &(-5_000_000_000i64).to_le_bytes(), -5e9),
        ("u8", &10u64.pow(19).to_le_bytes(), 1e19),
        ("f2", &[0, 0xC1], -2.5),
        ("f2", &[0xFF, 0x7B], 65504.0),
        ("f2", &[3, 0], 3.0 / 16_777_216.0),
        ("f2", &[0, 0xFC], f64::NEG_INFINITY),
        ("f4", &0.375f32.to_le_bytes(), 0.375),
        ("f8", &0.1f64.to_le_bytes(), 0.1),
    ] {
        let big_endian: Vec<u8> = little_endian.iter().rev().copied().collect();
        for (sign, data) in [('<', little_endian), ('>', &big_endian)] {
            let file = npy(&format!("{sign}{descr}"), "(1,)", data);
            assert_eq!(read(&file, None).unwrap().2, [value], "{sign}{descr}");
        }
    }
}

#[test]
fn several_variables_are_named_until_one_is_chosen() {
    for file in containers(&[1, 2], MATLAB) {
        for variable in [None, Some("LLR")] {
            assert_refused(&file, variable, r#"the variables "a", "llr", "other""#);
        }
    }
}

#[test]
fn matlab_and_octaves_integer_arrays_go_column_by_column() {
    let mat = MATLAB.file(&[MATLAB.variable("x", Mat::DOUBLE, &[2, 2], &[1, 3, 2, 4])]);
    let text = "# Created by Octave\n# name: x\n# type: int8 matrix\n# ndims: 2\n 2 2\n  1\n  3\n  2\n  4\n";
    for file in [&mat, &MATLAB.version_4("x", 0, [2, 2], &[1, 3, 2, 4]), text.as_bytes()] {
        assert_eq!(
            read(file, None).unwrap(),
            (vec![2, 2], Order::ColumnMajor, vec![1.0, 3.0, 2.0, 4.0])
        );
    }
}

#[test]
fn what_is_no_real_array_is_refused() {
    // A struct, a sparse matrix, and a complex one.
    for flags in [2, 5, Mat::DOUBLE | 0x800] {
        assert_refused(
            &MATLAB.file(&[MATLAB.variable("x", flags, &[1, 1], &[1])]),
            None,
            "real numbers",
        );
    }
    let text = octave("x", &[1]);
    assert_refused(text.replace("matrix", "complex matrix").as_bytes(), None, "real numbers");
    assert_refused(text.replace("columns: 1", "columns: 2").as_bytes(), None, "line 5");
    assert_refused(&zip(&[("xl/workbook.xml", vec![])], true), None, "CSV");
    assert_refused(b"MATLAB 7.3 MAT-file", None, "'-v7'");
    // Text in version 4.
    assert_refused(&MATLAB.version_4("x", 1, [1, 1], &[65]), None, "real numbers");
}

#[test]
fn a_mat_file_is_told_by_its_version_and_not_by_its_text() {
    let mut file = MATLAB.file(&[MATLAB.variable("x", Mat::DOUBLE, &[1, 1], &[5])]);
    for text in [b"MATLAB 5.0", b"MATLAB 7.0", b"Written by"] {
        file[..text.len()].copy_from_slice(text);
        file[125] = 1;
        assert_eq!(read(&file, None).unwrap().2, [5.0]);
        file[125] = 2;
        assert_refused(&file, None, "version 7.3");
    }
}

#[test]
fn a_shape_may_have_the_long_integers_of_python_2() {
    for (shape, sizes) in [("(2L,)", &[2][..]), ("(1L, 2L)", &[1, 2])] {
        let (found, _, values) = read(&npy("|u1", shape, &[3, 4]), None).unwrap();
        assert_eq!((&found[..], &values[..]), (sizes, &[3.0, 4.0][..]));
    }
}

#[test]
fn what_is_past_a_limit_is_refused_by_its_header() {
    assert_refused(&MATLAB.file(&[MATLAB.promise((1 << 27) + 1)]), None, "limit of 1 GiB");
    assert_refused(
        &zip(&[("x.npy", npy("|i1", "(1073741825,)", &[]))], true),
        None,
        "limit of 1 GiB",
    );
    assert_refused(
        octave("x", &[1]).repeat(MAX_VARIABLES + 1).as_bytes(),
        Some("x"),
        "1000 variables",
    );
    let names: Vec<String> = (0..70).map(|number| format!("{number:065000}.npy")).collect();
    let members: Vec<_> = names.iter().map(|name| (&name[..], Vec::new())).collect();
    assert_refused(&zip(&members, false), None, "limit of 4 MiB");
}
