//! The readers, on files as programs save them and on damaged ones.

use std::fmt::Debug;
use std::io::{self, Cursor, Read};
use std::sync::{Arc, LazyLock};

use array_files::text::MAX_LINE_BYTES;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use rayon::ThreadPool;

use super::marks::Mark;
use super::notation::Notation;
use super::open::open;
use super::options::{InputArgs, InputFormat};
use super::reader::Chunk;
use super::source::ByteSource;
use super::values::Value;

const INF: f32 = f32::INFINITY;

static POOL: LazyLock<Arc<ThreadPool>> = LazyLock::new(|| super::thread_pool(Some(2)).unwrap());

/// A pipe that gives at most `step` bytes at a time.
struct Trickle {
    bytes: Cursor<Vec<u8>>,
    step: usize,
}

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.bytes.by_ref().take(self.step as u64).read(buffer)
    }
}

/// Everything that a reader returned. `error` is empty if it reached the end.
#[derive(Debug, Default, PartialEq)]
struct ReadResult<T> {
    values: Vec<T>,
    notes: Vec<String>,
    error: String,
}

fn read_all<T: Value>(source: ByteSource, args: &InputArgs, width: usize) -> ReadResult<T> {
    let mut all = ReadResult::default();
    let end = open(source, args, width, POOL.clone()).and_then(|mut opened| {
        all.notes.extend(opened.note);
        loop {
            let mut chunk = Chunk::default();
            let more = opened.reader.read(&mut chunk);
            all.values.append(&mut chunk.values);
            all.notes.append(&mut chunk.notes);
            if !more? {
                return Ok(());
            }
        }
    });
    ReadResult { error: end.err().map(|error| error.to_string()).unwrap_or_default(), ..all }
}

fn trickled_llrs(bytes: &[u8], format: InputFormat, width: usize, step: usize) -> ReadResult<f32> {
    let source = ByteSource::stream(Trickle { bytes: Cursor::new(bytes.to_vec()), step });
    read_all(source, &InputArgs { input_format: format, ..InputArgs::default() }, width)
}

fn llrs(bytes: impl AsRef<[u8]>, width: usize) -> ReadResult<f32> {
    trickled_llrs(bytes.as_ref(), InputFormat::Auto, width, usize::MAX)
}

fn bits(bytes: impl Into<Vec<u8>>, width: usize) -> ReadResult<u8> {
    read_all(ByteSource::stream(Cursor::new(bytes.into())), &InputArgs::default(), width)
}

fn in_columns<T: Value>(bytes: impl Into<Vec<u8>>, width: usize) -> ReadResult<T> {
    let args = InputArgs { frames_in_columns: true, ..InputArgs::default() };
    read_all(ByteSource::stream(Cursor::new(bytes.into())), &args, width)
}

fn npy(descr: &str, fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if fortran { "True" } else { "False" };
    let header = format!("{{'descr': {descr}, 'fortran_order': {order}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data]
        .concat()
}

/// `values`, row by row, as a .npy file.
fn npy_of(values: &[f32], width: usize, descr: &str, fortran: bool) -> Vec<u8> {
    let by_column = (0..width).flat_map(|column| values.iter().skip(column).step_by(width));
    let stored: Vec<f32> = if fortran { by_column.copied().collect() } else { values.to_vec() };
    let bytes = |value: f32| match descr {
        "'<f4'" => value.to_le_bytes().to_vec(),
        "'>f4'" => value.to_be_bytes().to_vec(),
        "'<f8'" => f64::from(value).to_le_bytes().to_vec(),
        _ => f64::from(value).to_be_bytes().to_vec(),
    };
    let data: Vec<u8> = stored.into_iter().flat_map(bytes).collect();
    npy(descr, fortran, &format!("({}, {width})", values.len() / width), &data)
}

#[track_caller]
fn assert_error<T>(outcome: ReadResult<T>, values_before: usize, message: &str) {
    assert!(outcome.error.contains(message), "no {message:?} in {:?}", outcome.error);
    assert_eq!(outcome.values.len(), values_before, "{message}");
}

/// Asserts that the reader reached the end without an error, and returned these `values`.
#[track_caller]
fn assert_reads<T: Debug + PartialEq>(outcome: &ReadResult<T>, values: &[T], input: impl Debug) {
    assert_eq!((&outcome.values[..], &*outcome.error), (values, ""), "{input:?}");
}

#[test]
fn every_usual_text_gives_the_same_llrs() {
    for (text, notes) in [
        ("1.5,-2,inf,0\n-0.25,3,-inf,4\n", 0),
        ("1.5, -2, Inf, 0,\r\n\r\n-.25, +3, -Inf, 4.,", 0),
        (
            "# saved\n1.5e+00 -2.0e+00 1e308 0 # first\n% more\n  -2.5E-01\t 3\t-1e999\t4\t\n\u{1a}",
            0,
        ),
        ("\u{feff}1,5;-2;inf;0\r\u{feff}-0,25;3;-inf;4\r", 0),
        ("1,5\t\u{2212}2\t∞\t0\n-0,25 3\u{a0}-∞ 4\n", 0),
        ("\"1,5\",\"-2\",inf,0\n\"-0,25\",3,\"-inf\",4\n", 0),
        ("[[1.5 -2. inf 0.];\n [-0.25, 3, -inf, 4]]\n", 0),
        (
            "sep=;\nRun 7 of 5G LLRs;;;\nLLR 1;LLR 2;LLR 3;LLR 4\n1,5;-2;inf;0\n;;;\n-0,25;3;-inf;4\n;;;\n",
            4,
        ),
        ("0,1,2,3\n1.5,-2,inf,0\n-0.25,3,-inf,4\n", 1),
        (",0,1,2,3\n0,1.5,-2,inf,0\n1,-0.25,3,-inf,4\n", 2),
        ("frame,0,1,2,3\n0,1.5,-2,inf,0\n1,-0.25,3,-inf,4\n", 2),
        ("\t0\t1\t2\t3\n0\t1.5\t-2\tinf\t0\n1\t-0.25\t3\t-inf\t4\n", 2),
        ("\ta\tb\tc\td\n\t1.5\t-2\tinf\t0\n\t-0.25\t3\t-inf\t4\n", 1),
        ("1.5\t-2\tinf\t0\n\t\t\t\n-0.25\t3\t-inf\t4\n", 1),
        ("\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",1.5,-2,Inf,0\n\"2\",-0.25,3,-Inf,4\n", 2),
    ] {
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for outcome in [llrs(text, 4), llrs(utf16, 4)] {
            assert_reads(&outcome, &[1.5, -2.0, INF, 0.0, -0.25, 3.0, -INF, 4.0], text);
            assert_eq!(outcome.notes.len(), notes, "{text:?}");
        }
    }
    assert_eq!(llrs(b"Mesur\xE9\n1 2\n", 2).values, [1.0, 2.0]);
    assert_eq!(llrs("", 2), ReadResult::default());
}

#[test]
fn a_bad_row_is_reported_after_the_frames_before_it() {
    for (row, message) in [
        ("1,2,NaN,4", "column 3: the LLR is NaN"),
        ("nan nan nan nan", "column 1: the LLR is NaN"),
        ("1,2,3", "column 4: a frame has 4 LLRs, and this row has 3"),
        ("1,2,3,4,5", "column 5: a frame has 4 LLRs, and this row has 5: remove any index"),
        ("1,5,2,5,3,5,4,5", "column 5: a frame has 4 LLRs, and this row has 8"),
        ("1,,3,4", "column 2: the cell is empty"),
        ("1\t\t3\t4", "column 2: the cell is empty"),
        ("\t2,5\t3\t4", "column 1: the cell is empty"),
        ("1,x,y,z", "column 2: \"x\" is not a number"),
        ("x,2,3,4", "column 1: \"x\" is not a number"),
        ("#N/A,2,3,4", "column 1: \"#N/A\" is not a number"),
        ("#NAME?;2;3;4", "column 1: \"#NAME?\" is not a number"),
        ("1,5;1.234;3;4", "column 2: \"1.234\" is ambiguous"),
        ("1.234,5;2;3;4", "column 1: \"1.234,5\" is not a number"),
    ] {
        let (first, second) =
            (format!("{row}\n4,3,2,1\n"), format!("4,3,2,1\r\n\r\n{row}\r\n4,3,2,1"));
        assert_error(llrs(first, 4), 0, &format!("line 1, frame 1, {message}"));
        assert_error(llrs(second, 4), 4, &format!("line 3, frame 2, {message}"));
    }
}

#[test]
fn input_that_is_not_a_table_is_refused() {
    assert_error(llrs("1 2\nthe end\n", 2), 2, "line 2, frame 2, column 1");
    assert_error(llrs("only words\n", 2), 0, "\"only words\" is not a row of numbers");
    assert_error(llrs("a,b\n".repeat(40) + "1,2\n", 2), 0, "line 1, frame 1");
    assert_error(llrs(1f32.to_le_bytes(), 1), 0, "--input-format f32");
    let endless_line = ByteSource::stream(io::repeat(b'1'));
    assert_error(read_all::<f32>(endless_line, &InputArgs::default(), 2), 0, "limit of 16 MiB");
    assert_eq!(llrs(" ".repeat(MAX_LINE_BYTES - 1) + "1\n", 1).values, [1.0]);
    for bytes in [npy_of(&[1.0], 1, "'<f4'", false), b"1.5 2.5 3.5 4.5\n".to_vec()] {
        assert_error(trickled_llrs(&bytes, InputFormat::F32, 1, usize::MAX), 0, "not raw f32");
    }
}

#[test]
fn containers_and_raw_float64_are_named() {
    for (start, name) in [
        (&b"PK\x03\x04\x14\0\0\0"[..], ".npz"),
        (b"\x1F\x8B\x08\x08\0\0\0\0", "gunzip"),
        (b"MATLAB 7.3 MAT-file, Platform", "'-v7'"),
    ] {
        for format in [InputFormat::Auto, InputFormat::F32] {
            assert_error(trickled_llrs(start, format, 2, usize::MAX), 0, name);
        }
    }
    assert_error(bits("PK\x03\x04", 4), 0, ".xlsx");

    let values = (1..=32).map(|index| 4.0 * f64::from(index).sin());
    let raw = |bytes: Vec<u8>| trickled_llrs(&bytes, InputFormat::F32, 4, usize::MAX);
    assert_error(raw(values.clone().flat_map(f64::to_le_bytes).collect()), 0, "raw float64");
    let singles: Vec<f32> = values.map(|value| value as f32).chain([1e30, 0.0, INF, 1.0]).collect();
    assert_eq!(raw(singles.iter().flat_map(|llr| llr.to_le_bytes()).collect()).values, singles);
}

fn written_as(notation: Notation, bytes: impl Into<Vec<u8>>, width: usize) -> ReadResult<f32> {
    let args = InputArgs { notation, ..InputArgs::default() };
    read_all(ByteSource::stream(Cursor::new(bytes.into())), &args, width)
}

fn words(bits: u32, radix: u32) -> Notation {
    Notation { twos_complement: Some(bits), radix: Some(radix), decimal_mark: None }
}

#[test]
fn words_in_twos_complement_are_read_in_any_base_and_from_arrays() {
    for (notation, file) in [
        (words(8, 10), &b"255 0 224 31"[..]),
        (words(6, 10), b"-1,0,32,31"),
        (words(8, 16), b"// 0x00000000\nff\n00\nE0\n1f // last\n"),
        (words(6, 16), b"first frame\n0x3f 0x0 0x20 0x1F"),
        (words(32, 16), b"ffff_ffff 0 ffffffe0 1f"),
        (words(6, 2), b"111111\n000000\n100000\n011111"),
        (words(6, 10), &npy("'|u1'", false, "(4,)", &[63, 0, 32, 31])),
    ] {
        assert_reads(&written_as(notation, file, 4), &[-1.0, 0.0, -32.0, 31.0], file);
    }
    let by_columns = npy("'|u1'", true, "(2, 2)", &[15, 1, 2, 8]);
    assert_eq!(written_as(words(4, 10), by_columns, 2).values, [-1.0, 2.0, 1.0, -8.0]);
    assert_eq!(written_as(words(2, 2), "11\n01", 2).values, [-1.0, 1.0]);
    let args =
        InputArgs { notation: words(8, 16), frames_in_columns: true, ..InputArgs::default() };
    let in_columns = read_all::<f32>(ByteSource::stream(Cursor::new("ff 01\n02 fe")), &args, 2);
    assert_eq!(in_columns.values, [-1.0, 2.0, 1.0, -2.0]);

    let array = npy("'|u1'", false, "(2,)", &[1, 64]);
    let too_wide = "column 2: the value is not a whole number that fits in 6 bits";
    for file in [&b"1 64"[..], b"1 2.5", &array] {
        assert_error(written_as(words(6, 10), file, 2), 0, too_wide);
    }
    assert_error(written_as(words(8, 16), array, 2), 0, "leave out --radix");
    assert_error(written_as(words(8, 16), "01 02\nff xx", 2), 2, "\"xx\" is not a word in base 16");
}

#[test]
fn a_mark_that_may_separate_thousands_gets_one_note_unless_a_number_settles_it() {
    let with = |mark| Notation { decimal_mark: Some(mark), ..Notation::default() };
    for (text, decimal, other) in [
        ("-200\t2,500\n-1,000\t3", Mark::Comma, Mark::Point),
        ("-200;2.500\n-1.000;3", Mark::Point, Mark::Comma),
    ] {
        let notes = llrs(text, 2).notes;
        assert!(
            notes[0].contains("is read as 2.5") && notes[0].contains(&other.flag()),
            "{notes:?}"
        );
        assert_eq!(notes.iter().filter(|note| note.contains("thousands")).count(), 1);
        assert_eq!(written_as(with(decimal), text, 2).values, [-200.0, 2.5, -1.0, 3.0]);
        assert_eq!(written_as(with(other), text, 2).values, [-200.0, 2500.0, -1000.0, 3.0]);
    }
    for settled in ["2,500\t0,125\t1", "2,500 1,5 1", "2.500 -1.250 inf", "2.125 4 0.5"] {
        assert_eq!(llrs(settled, 3).notes, [""; 0], "{settled}");
    }
    assert_eq!(written_as(with(Mark::Point), "1,200,000.5\t1.5", 2).values, [1_200_000.5, 1.5]);
    assert_error(written_as(with(Mark::Point), "1,5\t2", 2), 0, "with a decimal point");
    assert_error(llrs("1.234,5;2", 2), 0, "give --decimal-mark comma");
}

#[test]
fn payload_bits_may_be_run_together_or_separated() {
    for text in [
        "0110",
        "0 1 1 0",
        "01 10\r\n",
        "payload\n\"0110\"",
        "0,1,1,0,",
        "0,0;1,0;1;0",
        "0.0e+00 1.0e+00 1. 0",
        "FALSE\tTRUE\tTrue\tfalse",
    ] {
        assert_reads(&bits(text, 4), &[0, 1, 1, 0], text);
    }
    let too_few = "frame 2, column 4: a frame has 4 bits, and this row has 3";
    assert_error(bits("0110\n110\n", 4), 4, too_few);
    assert_error(bits("0 1 2 0\n", 4), 0, "frame 1, column 3: '2'");
    assert_error(bits("O110\n0110\n", 4), 0, "frame 1, column 1: 'O'");
    assert_error(bits("01x0\n", 4), 0, "frame 1, column 3: 'x'");
    assert_error(bits("1.011E+11\n", 12), 0, "is not a bit");
}

#[test]
fn arrays_of_other_shapes_and_types_get_their_fix() {
    let data = [0; 96];
    for (shape, values) in [("(4,)", 4), ("(4, 1)", 4), ("(0, 4)", 0), ("(2, 3, 4)", 24)] {
        let outcome = llrs(npy("'<f4'", false, shape, &data[..4 * values]), 4);
        assert_eq!((outcome.values.len(), &*outcome.error), (values, ""));
    }
    for (descr, shape, message) in [
        ("'<f4'", "(4, 6)", "add --frames-in-columns"),
        ("'<f4'", "(2, 4, 3)", "moveaxis(array, 1, -1)"),
        ("'<f4'", "(24,)", "reshape(-1, 4)"),
        ("'<f4'", "()", "check the code's flags"),
        ("'<f4'", "(2, 3, 4)", "reshape(-1, 4)"),
        ("'<f4'", "(8, 3)", "[8, 3]"),
        ("'<c8'", "(3, 4)", "type is <c8"),
        ("[('a', '<f4')]", "(6, 4)", "records"),
        ("'<f4'", "(4611686018427387904, 4)", "damaged"),
    ] {
        assert_error(llrs(npy(descr, true, shape, &data), 4), 0, message);
    }
    assert_error(llrs(b"\x93NUMPY\x02\x00\xFF\xFF\xFF\xFF{", 4), 0, "damaged");
}

#[test]
fn a_nan_a_cut_and_extra_data_are_located_in_either_storage_order() {
    let mut with_nan = vec![1.0; 100_000];
    with_nan[90_002] = f32::NAN;
    for fortran in [false, true] {
        let file = npy_of(&vec![1.0; 100_000], 4, "'<f8'", fortran);
        let (cut, longer) = (&file[..file.len() - 1], [&file[..], b"\x93"].concat());
        assert_error(llrs(cut, 4), 99_996, "frame 25000, column 4: the file is cut");
        assert_error(llrs(longer, 4), 100_000, "frame 25001, column 1: more data");
        let file = npy_of(&with_nan, 4, "'>f4'", fortran);
        assert_error(llrs(file, 4), 90_000, "frame 22501, column 3: the LLR is NaN");
    }
    let cut_raw = trickled_llrs(&[0; 26], InputFormat::F32, 4, 5);
    assert_error(cut_raw, 4, "frame 2, column 3: the file is cut");
}

#[test]
fn values_may_stand_one_on_each_line() {
    for text in ["1.5\n-2\n0\n4\n", "llr\r\n1,5\r\n-2\r\n0\r\n\r\n4", "\"1,5\"\n-2;\n0,\n4"] {
        assert_eq!(llrs(text, 4).values, [1.5, -2.0, 0.0, 4.0], "{text:?}");
    }
    assert_eq!(bits("0\n1\n1.0\nFALSE", 4).values, [0, 1, 1, 0]);
    assert_error(llrs("1\n2\n3\n4\n5\n", 4), 4, "frame 2, column 2: the file is cut short");
    assert_error(llrs("1\n2\n3\n4\n5\nx\n", 4), 4, "line 6, frame 2, column 2: \"x\"");
    assert_error(llrs("5\n1 2 3 4\n", 4), 0, "this row has 4 values, and the first has 1");
    assert_error(llrs("0110\n1001\n0110\n1001\n", 4), 0, "--hard-bits");
}

#[test]
fn frames_may_stand_in_columns() {
    for text in ["1,4\n2,5\n3,6", "a;b\n1;4,0\n2;5\n3;6", ",a,b\n0,1,4\n1,2,5\n2,3,6"] {
        assert_eq!(in_columns::<f32>(text, 3).values, [1.0, 2.0, 3.0, 4.0, 5.0, 6.0], "{text:?}");
    }
    assert_eq!(in_columns::<u8>("01\n11\n", 2).values, [0, 1, 1, 1]);
    assert_error(llrs("1 4\n2 5\n3 6", 3), 0, "add --frames-in-columns");
    assert_error(in_columns::<f32>("1 4\n2 5", 3), 0, "the file has 2 rows");
    assert_error(in_columns::<f32>("1 4\n2\n3 6", 3), 0, "line 2, column 2");
    let by_rows = npy_of(&[0.0; 6], 3, "'<f4'", false);
    assert_error(in_columns::<f32>(by_rows, 3), 0, "leave out --frames-in-columns");
}

#[test]
fn a_square_table_gets_a_note_that_frames_may_be_columns() {
    for file in [b"1 2\n3 4".to_vec(), npy_of(&[1.0, 2.0, 3.0, 4.0], 2, "'<f4'", true)] {
        let (rows, columns) = (llrs(&file, 2), in_columns::<f32>(file, 2));
        assert!(rows.notes[0].contains("--frames-in-columns") && columns.notes.is_empty());
        assert_eq!([rows.values, columns.values], [[1.0, 2.0, 3.0, 4.0], [1.0, 3.0, 2.0, 4.0]]);
    }
}

#[test]
fn an_array_of_bits_holds_only_0_and_1() {
    let outcome = bits(npy("'|u1'", false, "(2, 2)", &[1, 0, 1, 2]), 2);
    assert_eq!(outcome.values, [1, 0]);
    assert_error(outcome, 2, "frame 2, column 2: 2 is not a bit");
}

/// A width, and whole frames of any floats but NaN.
fn frames() -> impl Strategy<Value = (usize, Vec<f32>)> {
    let llr = prop_oneof![8 => -30f32..30.0, 2 => any::<f32>(), 1 => select(&[INF, -INF][..])];
    (2..9usize, 1..6usize)
        .prop_flat_map(move |(width, frames)| (Just(width), vec(llr.clone(), width * frames)))
}

const TYPES: &[&str] = &["'<f4'", "'>f4'", "'<f8'", "'>f8'"];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn text_reads_back_in_any_dialect_and_any_pieces(
        (width, values) in frames(),
        (separator, point) in select(&[(",", "."), (", ", "."), (" ", "."), ("\t", ","), (";", ","), ("; ", ".")][..]),
        line_end in select(&["\n", "\r\n", "\r", "\n\n"][..]),
        step in 1..40usize,
    ) {
        let number = |value: &f32| format!("{:e}", f64::from(*value)).replace('.', point);
        let rows = values.chunks(width).map(|row| row.iter().map(number).collect::<Vec<_>>().join(separator));
        let text = rows.collect::<Vec<_>>().join(line_end);
        let read = trickled_llrs(text.as_bytes(), InputFormat::Auto, width, step);
        prop_assert_eq!((read.notes.len(), read.values, &*read.error), (usize::from(values.len() == width * width), values, ""));
    }

    #[test]
    fn an_array_reads_back_and_any_cut_is_noticed(
        (width, values) in frames(), descr in select(TYPES), fortran: bool, step in 1..40usize, cut: Index,
    ) {
        let file = npy_of(&values, width, descr, fortran);
        let cut = llrs(&file[..1 + cut.index(file.len() - 1)], width);
        prop_assert!(cut.error.contains("cut short") && values.starts_with(&cut.values), "{cut:?}");
        let read = trickled_llrs(&file, InputFormat::Auto, width, step);
        prop_assert_eq!((read.values, &*read.error), (values, ""));
    }

    #[test]
    fn frames_in_columns_read_back_from_text_and_from_either_order((width, values) in frames(), fortran: bool) {
        let rows: Vec<Vec<f32>> = (0..width).map(|bit| values[bit..].iter().step_by(width).copied().collect()).collect();
        let text: String = rows.iter().map(|row| format!("{row:?}\n")).collect();
        for file in [npy_of(&rows.concat(), values.len() / width, "'<f4'", fortran), text.into_bytes()] {
            prop_assert_eq!(in_columns(file, width), ReadResult { values: values.clone(), ..ReadResult::default() });
        }
    }

    #[test]
    fn a_damaged_array_gives_whole_frames_without_nan(
        (width, values) in frames(), descr in select(TYPES), fortran: bool, damage in vec(any::<(Index, u8)>(), 1..4),
    ) {
        let mut file = npy_of(&values, width, descr, fortran);
        damage.into_iter().for_each(|(place, byte)| *place.get_mut(&mut file) = byte);
        let read = llrs(file, width).values;
        prop_assert!(read.len().is_multiple_of(width) && !read.iter().any(|llr| llr.is_nan()));
    }

    #[test]
    fn no_line_after_the_first_frame_is_dropped_silently(
        lines in vec(r#"[01]([01]{0,2}[ ,;\t]?|[-.e"'#%\[\]∞]|nan|\PC){0,5}"#, 0..4),
    ) {
        let text = format!("1 0\n{}", lines.join("\n"));
        let (llrs, bits) = (llrs(&text, 2), bits(text.as_str(), 2));
        for (count, error) in [(llrs.values.len(), llrs.error), (bits.values.len(), bits.error)] {
            let next = format!("line {0}, frame {0}, column", count / 2 + 1);
            prop_assert!(error.starts_with(&next) || (error.is_empty() && count == 2 + 2 * lines.len()), "{error}");
        }
    }

    #[test]
    fn any_bytes_read_the_same_in_any_pieces(
        bytes in vec(prop_oneof![9 => select(&b"0011,; \n\r.-#a\""[..]), 1 => any::<u8>()], 0..40), step in 1..8usize,
    ) {
        let (whole, pieces) = (trickled_llrs(&bytes, InputFormat::Text, 2, usize::MAX), trickled_llrs(&bytes, InputFormat::Text, 2, step));
        prop_assert_eq!((whole.values, whole.error), (pieces.values, pieces.error));
    }
}
