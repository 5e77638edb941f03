//! `construction=file:PATH`, in each form that a frozen set takes.

use polar_code::{PolarCode, nr_reliability_order};
use polar_codec::Code;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The code of this length and half its rate, with further keys such as `frozen_base=1`.
fn read(length: usize, file: impl AsRef<[u8]>, keys: &str) -> Result<PolarCode, String> {
    let path = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&path, file).unwrap();
    let (sizes, construction) = (
        [length, length / 2].map(|size| size.to_string()),
        format!("file:{}", path.path().display()),
    );
    let mut flags =
        vec![("length", &*sizes[0]), ("payload", &sizes[1]), ("construction", &construction)];
    flags.extend(keys.split(' ').filter_map(|key| key.split_once('=')));
    let code = Code::from_flags(&flags).map_err(|error| error.to_string())?;
    Ok(code.chain().code().polar().clone())
}

fn npy(shape: &str, fortran_order: &str, bytes: &[u8]) -> Vec<u8> {
    let header =
        format!("{{'descr': '|u1', 'fortran_order': {fortran_order}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\x00", &[header.len() as u8, 0][..], header.as_bytes(), bytes].concat()
}

const TWO_VARIABLES: &str = "# name: n\n# type: scalar\n8\n\n# name: q\n# type: matrix\n# rows: 1\n# columns: 8\n 8 7 6 4 5 3 2 1\n";

#[test]
fn every_form_gives_the_same_code() {
    let texts = [
        ("0 1 2 4", ""),
        ("1 2 3 5", "frozen_base=1"),
        ("3 5 6 7", ""),
        ("% MATLAB\n4 6 7 8", ""),
        (",position\n0,0\n1,1\n2,2\n3,4", ""),
        ("1\n1\n1\n0\n1\n0\n0\n0", ""),
        ("00010111", ""),
        ("[False, False, False, True, False, True, True, True]", "frozen_holds=information"),
        ("0 1 2 4 3 5 6 7", ""),
        ("7 6 5 3 4 2 1 0", ""),
        ("1;7\n2;6\n3;5\n4;3\n5;4\n6;2\n7;1\n8;0", ""),
        ("7 7\n6 6\n5 5\n4 3\n3 4\n2 2\n1 1\n0 0", ""),
        ("0 1 2 4 8 3 5 9 6 10 12 7 11 13 14 15", ""),
        ("8\nunkn\n*\n7 6 5 3 4 2 1 0", ""),
        ("1 .88 .81 .32 .68 .19 .12 4e-3", "frozen_holds=error-rates"),
        ("0 1 2 9 3 12 15 32", "frozen_holds=reliabilities"),
        ("0 1 2 100000000 3 110000000 200000000 300000000", "frozen_holds=reliabilities"),
        ("32 15 12 3 9 2 1 0", "frozen_holds=reliabilities frozen_direction=descending"),
        ("0 1 2 9 3 12 15 32 4 13 16 33 17 34 35 40", "frozen_holds=reliabilities"),
        ("11101000", "frozen_holds=information frozen_direction=descending"),
        ("W,Q,W,Q\n0,0,4,3\n1,1,5,5\n2,2,6,6\n3,4,7,7", ""),
        ("1 0 4 4 7 6\n2 1 5 3 8 7\n3 2 6 5", ""),
        ("0 0 1 1\n2 2 4 3\n3 4 5 5\n6 6 7 7", ""),
        ("16\n0\n0\n15 14 13 11 7 12 10 6 9 5 3 8 4 2 1 0", ""),
        (
            "# name: f\n# type: lazy_index\n# name: index_value\n# type: matrix\n# rows: 1\n# columns: 4\n 1 2 3 5",
            "frozen_base=1",
        ),
        (TWO_VARIABLES, "frozen_variable=q"),
    ];
    let ranked = [0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 4, 3, 5, 6, 7];
    let arrays = [
        npy("(8,)", "False", &[0, 0, 0, 1, 0, 1, 1, 1]),
        npy("(1, 4)", "False", &[4, 2, 1, 0]),
        npy("(8, 2)", "True", &ranked),
        npy("(2, 8)", "False", &ranked),
    ];
    let texts = texts.iter().map(|(text, keys)| (text.as_bytes(), *keys));
    for (file, keys) in texts.chain(arrays.iter().map(|array| (&array[..], ""))) {
        assert_eq!(
            read(8, file, keys),
            Ok(PolarCode::nr(8, 4).unwrap()),
            "{}",
            file.escape_ascii()
        );
    }
}

#[test]
fn a_refusal_names_the_fix() {
    for (file, keys, message) in [
        (TWO_VARIABLES.as_bytes(), "", r#""n", "q": name one with --frozen-variable"#),
        (b"1 .88 .81 .32 .68 .19 .12 4e-3", "", "--frozen-holds error-rates"),
        (b"n/a\n1 2 4 8 3 5 9 6 10 12 7 11 13 14 15", "", "an order of 15 positions"),
        (b"0,1\n0,9\n0,8\n0,3\n0,7\n0,2\n0,1\n0,0", "", "keep one column"),
        (b"0,1\n0,9\n0,8\n0,3\n0,7\n0,2\n0,1\n0,0", "frozen_holds=error-rates", "keep one column"),
        (b"0 1 2 9 3 12 15 32 40", "frozen_holds=reliabilities", "has 9 numbers"),
        (b"0 1 2 9", "frozen_holds=reliabilities", "has 4 values"),
        (b"0 1 2 4", "frozen_direction=descending", "remove --frozen-direction"),
        (b"1 1 0 0", "", "the mask has 4 values"),
        (b"0 1 2 9", "", "position 9 is outside"),
        (b"0 1 2 4", "frozen_base=1", "has position 0"),
        (b"0 1 2 4", "frozen_holds=best-first", "and not 4"),
        (&npy("(65537,)", "False", &[]), "", "limit of 65536"),
        (&vec![b' '; (1 << 20) + 1], "", "limit of 1048576"),
    ] {
        let error = read(8, file, keys).unwrap_err();
        assert!(error.contains(message), "no {message:?} in {error:?}");
    }
    assert!(
        Code::parse("length=8,payload=4,frozen_base=1")
            .unwrap_err()
            .to_string()
            .contains("file:PATH")
    );
}

#[test]
fn an_order_with_a_mistake_is_not_offered_as_values() {
    let error = read(8, "0 1 2 4 3 5 5 7", "").unwrap_err();
    assert!(error.contains("listed twice") && !error.contains("reliabilities"), "{error}");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_5g_sequence_reads_back_however_it_is_written(
        stages in 1..8u32, more_stages in 0..3u32, base in 0..2usize, best_first: bool, ranked: bool, reversed: bool,
    ) {
        let size = stages + more_stages;
        let mut order = nr_reliability_order(1 << size).unwrap();
        if best_first {
            order.reverse();
        }
        let line = |(rank, position): (usize, usize)| {
            let position = if reversed { position.reverse_bits() >> (usize::BITS - size) } else { position };
            if ranked && size > 1 { format!("{rank},{}\n", position + base) } else { format!("{}\n", position + base) }
        };
        let text: String = order.into_iter().enumerate().map(line).collect();
        let code = read(1 << stages, text, if reversed { "frozen_order=bit-reversed" } else { "" });
        prop_assert_eq!(code, Ok(PolarCode::nr(1 << stages, 1 << (stages - 1)).unwrap()));
    }

    #[test]
    fn any_file_gives_a_code_of_the_right_size_or_an_error(
        text in r"(4\nawgn\n1\n)?([0-4][ ,\n]|[01] |[0-4] |1e400 |nan |-1 |\PC){0,9}",
        keys in "(frozen_holds=(frozen|information|best-first|reliabilities) )?(frozen_base=1 )?(frozen_order=bit-reversed )?(frozen_direction=descending)?",
    ) {
        if let Ok(code) = read(4, text, &keys) {
            prop_assert_eq!((code.length(), code.dimension()), (4, 2));
        }
    }
}
