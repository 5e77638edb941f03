//! Recognises the format of the input, and chooses a reader for it.

use std::io::{BufReader, Read};
use std::sync::Arc;

use array_files::{Array, Container, Element, Number};
use rayon::ThreadPool;

use super::binary::ContiguousReader;
use super::notation::Notation;
use super::options::{InputArgs, InputFormat};
use super::raw_start::RawStart;
use super::reader::{Chunk, FrameReader, ReadError, square_note};
use super::shape::{FrameOrder, locate_frames};
use super::source::{ByteSource, MAX_SPOOL_BYTES, Spool};
use super::strided::StridedReader;
use super::table::TextReader;
use super::values::Value;

/// A reader, with what was learned while opening it: a note for the user, and the first bytes of raw input.
pub(super) struct Opened<T> {
    pub(super) reader: Box<dyn FrameReader<T>>,
    pub(super) note: Option<String>,
    pub(super) raw_start: Option<RawStart>,
}

impl<T> Opened<T> {
    fn new(reader: impl FrameReader<T> + 'static) -> Self {
        Self { reader: Box::new(reader), note: None, raw_start: None }
    }
}

/// Opens `source` as frames of `width` values. Text is parsed on the threads of `pool`.
pub(super) fn open<T: Value>(
    mut source: ByteSource,
    args: &InputArgs,
    width: usize,
    pool: Arc<ThreadPool>,
) -> Result<Opened<T>, ReadError> {
    if let Some(element) = args.input_format.raw_element() {
        return open_raw(source, args, element, width);
    }
    let start = source.peek(is_enough_to_tell_format)?;
    // No text starts with the first byte of a .npy file.
    let must_be_npy = args.input_format == InputFormat::Npy || start.starts_with(b"\x93");
    let container = Container::of(start)?.or(must_be_npy.then_some(Container::Npy));
    if args.variable.is_some() && !container.is_some_and(Container::has_variables) {
        return Err(no_variables());
    }
    if let Some(container) = container {
        return open_array(source, container, args, width);
    }
    let row_width = (!args.frames_in_columns).then_some(width);
    let table = TextReader::new(source.into_stream(), row_width, args.notation, pool)?;
    if args.frames_in_columns { open_text_in_columns(table, width) } else { Ok(Opened::new(table)) }
}

/// One complete line that is not a comment is enough, because a slow source's first frame must not wait for more input.
fn is_enough_to_tell_format(start: &[u8]) -> bool {
    let lines = start.split_inclusive(|byte| b"\n\r".contains(byte));
    let mut complete_lines = lines.filter(|line| line.ends_with(b"\n") || line.ends_with(b"\r"));
    start.len() >= 256 || complete_lines.any(|line| line.len() > 1 && !line.starts_with(b"#"))
}

fn no_variables() -> ReadError {
    ReadError::new("only .npz, .mat and Octave files have variables: leave out --variable")
}

fn forbid_text_flags(args: &InputArgs) -> Result<(), ReadError> {
    args.notation.text_flag().map_or(Ok(()), |flag| {
        Err(ReadError::new(format_args!("this is not a plain text file: leave out {flag}")))
    })
}

fn open_raw<T: Value>(
    mut source: ByteSource,
    args: &InputArgs,
    element: Element,
    width: usize,
) -> Result<Opened<T>, ReadError> {
    forbid_text_flags(args)?;
    let raw_start = Some(RawStart::new(source.peek(|_| true)?, args.input_format)?);
    if args.variable.is_some() {
        return Err(no_variables());
    } else if args.frames_in_columns {
        return Err(ReadError::new(
            "raw numbers have no columns, and fwrite writes one column after another: leave out --frames-in-columns",
        ));
    }
    let reader = ContiguousReader::new(source.into_stream(), element, args.notation, width, None);
    Ok(Opened { raw_start, ..Opened::new(reader) })
}

fn open_array<T: Value>(
    mut source: ByteSource,
    container: Container,
    args: &InputArgs,
    width: usize,
) -> Result<Opened<T>, ReadError> {
    forbid_text_flags(args)?;
    let (file, array) = if container == Container::Npy {
        (source.file.take(), Array::from_npy(source.into_stream())?)
    } else {
        let file = source.into_file()?;
        (Some(file.try_clone()?), container.open(BufReader::new(file), args.variable.as_deref())?)
    };
    let is_square = array.shape == [width as u64; 2] && width > 1;
    let note = (is_square && !args.frames_in_columns).then(|| square_note(width));
    let (element, notation, array_bytes) = (array.element, args.notation, array.data_bytes());
    let (order, frames) = locate_frames(&array.shape, array.order, width, args.frames_in_columns)?;
    if order == FrameOrder::Contiguous {
        let reader = ContiguousReader::new(array.data, element, notation, width, Some(frames));
        return Ok(Opened { note, ..Opened::new(reader) });
    }
    let (file, start, max_bytes) = match file.zip(array.offset) {
        // Bytes after the array are not an error here, since other variables may follow.
        Some((file, start)) if container.has_variables() => (file, start, array_bytes),
        Some((file, start)) => (file, start, u64::MAX),
        None => (Spool::copy(array.data.take(array_bytes + 1), u64::MAX)?, 0, u64::MAX),
    };
    let data_bytes = file.metadata()?.len().saturating_sub(start).min(max_bytes);
    let reader =
        StridedReader { file, start, data_bytes, element, notation, width, frames, next_frame: 0 };
    Ok(Opened { note, ..Opened::new(reader) })
}

/// With a frame in each column, no frame is complete before the last line. So all rows go to a temporary file first.
fn open_text_in_columns<T: Value>(
    mut table: TextReader<T>,
    width: usize,
) -> Result<Opened<T>, ReadError> {
    let mut spool = Spool::new(MAX_SPOOL_BYTES)?;
    let (mut notes, mut values, mut more) = (Vec::new(), 0, true);
    while more && table.rows <= width as u64 {
        let mut chunk = Chunk::default();
        more = table.read(&mut chunk)?;
        let bytes: Vec<u8> =
            chunk.values.iter().flat_map(|&value| value.into().to_le_bytes()).collect();
        spool.write(&bytes)?;
        values += chunk.values.len() as u64;
        notes.append(&mut chunk.notes);
    }
    if ![0, width as u64].contains(&table.rows) {
        let rows = if more { "more".to_owned() } else { table.rows.to_string() };
        return Err(ReadError::new(format_args!(
            "a frame is a column of {width} values, and the file has {rows} rows: \
             check the code's flags and any header, or leave out --frames-in-columns"
        )));
    }
    let (file, element, frames) =
        (spool.finish()?, Element::little(Number::F32), values / width as u64);
    let data_bytes = values * element.size() as u64;
    // The text reader has already applied the notation.
    let (notation, start) = (Notation::default(), 0);
    let reader =
        StridedReader { file, start, data_bytes, element, notation, width, frames, next_frame: 0 };
    Ok(Opened { note: (!notes.is_empty()).then(|| notes.join("; ")), ..Opened::new(reader) })
}
