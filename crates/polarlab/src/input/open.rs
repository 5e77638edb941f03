//! Choosing the reader for a source.

use std::io::{BufReader, Read};
use std::sync::Arc;

use array_files::{Array, Container, Element, Number};
use rayon::ThreadPool;

use super::binary::Binary;
use super::cells::Cell;
use super::mistaken::RawStart;
use super::notation::Notation;
use super::options::{Format, InputArgs};
use super::reader::{Chunk, Fault, Reader, square_note};
use super::shape::{Layout, layout};
use super::source::{MAX_SPOOL_BYTES, Source, Spool};
use super::strided::Strided;
use super::table::Table;

/// A reader, and what opening it showed.
pub(super) struct Opened<T> {
    pub(super) reader: Box<dyn Reader<T>>,
    pub(super) note: Option<String>,
    pub(super) raw_start: Option<RawStart>,
}

impl<T> Opened<T> {
    fn new(reader: impl Reader<T> + 'static) -> Self {
        Self { reader: Box::new(reader), note: None, raw_start: None }
    }
}

/// Opens frames of `width` values. Text is parsed on `pool`.
pub(super) fn open<T: Cell>(
    mut source: Source,
    args: &InputArgs,
    width: usize,
    pool: Arc<ThreadPool>,
) -> Result<Opened<T>, Fault> {
    if let Some(element) = args.input_format.raw_element() {
        return raw(source, args, element, width);
    }
    let start = source.start(shows_format)?;
    // No text starts with the first byte of a .npy file.
    let must_be_npy = args.input_format == Format::Npy || start.starts_with(b"\x93");
    let container = Container::of(start)?.or(must_be_npy.then_some(Container::Npy));
    if args.variable.is_some() && !container.is_some_and(Container::has_variables) {
        return Err(no_variables());
    }
    match container {
        Some(container) => array(source, container, args, width),
        None if args.frames_in_columns => text_in_columns(
            Table::<T>::new(source.into_stream(), None, args.notation, pool)?,
            width,
        ),
        None => {
            Ok(Opened::new(Table::new(source.into_stream(), Some(width), args.notation, pool)?))
        }
    }
}

/// A slow source's first frame must not wait for more, so any whole line but a comment is enough.
fn shows_format(start: &[u8]) -> bool {
    let lines = start.split_inclusive(|byte| b"\n\r".contains(byte));
    let mut whole_lines = lines.filter(|line| line.ends_with(b"\n") || line.ends_with(b"\r"));
    start.len() >= 256 || whole_lines.any(|line| line.len() > 1 && !line.starts_with(b"#"))
}

fn no_variables() -> Fault {
    Fault::new("only .npz, .mat and Octave files have variables: leave out --variable")
}

fn forbid_text_flags(args: &InputArgs) -> Result<(), Fault> {
    args.notation.text_flag().map_or(Ok(()), |flag| {
        Err(Fault::new(format_args!("this is not a plain text file: leave out {flag}")))
    })
}

fn raw<T: Cell>(
    mut source: Source,
    args: &InputArgs,
    element: Element,
    width: usize,
) -> Result<Opened<T>, Fault> {
    forbid_text_flags(args)?;
    let raw_start = Some(RawStart::new(source.start(|_| true)?, args.input_format)?);
    if args.variable.is_some() {
        return Err(no_variables());
    } else if args.frames_in_columns {
        return Err(Fault::new(
            "raw numbers have no columns, and fwrite writes one column after another: leave out --frames-in-columns",
        ));
    }
    Ok(Opened {
        raw_start,
        ..Opened::new(Binary::new(source.into_stream(), element, args.notation, width, None))
    })
}

fn array<T: Cell>(
    source: Source,
    container: Container,
    args: &InputArgs,
    width: usize,
) -> Result<Opened<T>, Fault> {
    forbid_text_flags(args)?;
    let (file, array) = if container == Container::Npy {
        (source.second_handle()?, Array::from_npy(source.into_stream())?)
    } else {
        let file = source.into_file()?;
        (Some(file.try_clone()?), container.open(BufReader::new(file), args.variable.as_deref())?)
    };
    let is_square = array.shape == [width as u64; 2] && width > 1;
    let note = (is_square && !args.frames_in_columns).then(|| square_note(width));
    let opened = match layout(&array.shape, array.order, width, args.frames_in_columns)? {
        Layout::Contiguous(frames) => {
            Opened::new(Binary::new(array.data, array.element, args.notation, width, Some(frames)))
        }
        Layout::Strided(frames) => {
            let promised = array.data_bytes();
            let (file, start, most) = match file.zip(array.offset) {
                // Other variables may follow.
                Some((file, start)) if container.has_variables() => (file, start, promised),
                Some((file, start)) => (file, start, u64::MAX),
                None => (Spool::copy(array.data.take(promised + 1), u64::MAX)?, 0, u64::MAX),
            };
            let data_bytes = file.metadata()?.len().saturating_sub(start).min(most);
            let (element, notation) = (array.element, args.notation);
            Opened::new(Strided {
                file,
                start,
                data_bytes,
                element,
                notation,
                width,
                frames,
                next_frame: 0,
            })
        }
    };
    Ok(Opened { note, ..opened })
}

/// The first frame ends with the last line, so all rows wait on disk.
fn text_in_columns<T: Cell>(mut table: Table<T>, width: usize) -> Result<Opened<T>, Fault> {
    let (mut spool, mut notes, mut values, mut more) =
        (Spool::new(MAX_SPOOL_BYTES)?, Vec::new(), 0, true);
    while more && table.rows() <= width as u64 {
        let mut chunk = Chunk::default();
        more = table.read(&mut chunk)?;
        let bytes: Vec<u8> =
            chunk.values.iter().flat_map(|&value| value.into().to_le_bytes()).collect();
        spool.write(&bytes)?;
        values += chunk.values.len() as u64;
        notes.append(&mut chunk.notes);
    }
    if ![0, width as u64].contains(&table.rows()) {
        let rows = if more { "more".to_owned() } else { table.rows().to_string() };
        return Err(Fault::new(format_args!(
            "a frame is a column of {width} values, and the file has {rows} rows: \
             check the code's flags and any header, or leave out --frames-in-columns"
        )));
    }
    let (file, element, frames) =
        (spool.finish()?, Element::little(Number::F32), values / width as u64);
    let data_bytes = values * element.size() as u64;
    // The table has already applied the notation.
    let notation = Notation::default();
    let reader =
        Strided { file, start: 0, data_bytes, element, notation, width, frames, next_frame: 0 };
    Ok(Opened { note: (!notes.is_empty()).then(|| notes.join("; ")), ..Opened::new(reader) })
}
