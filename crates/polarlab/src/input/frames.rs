//! A file or standard input, as a stream of frames. A separate thread reads a bounded distance ahead of the consumer.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::open::{Opened, open};
use super::options::InputArgs;
use super::reader::{Chunk, FrameReader, ReadError};
use super::source::ByteSource;
use super::values::Value;
use crate::{Error, output};

const CHUNKS_AHEAD: usize = 4;

/// How long to wait for a batch to fill. The limit lets a slow source get its results while it is still sending.
const MAX_BATCH_WAIT: Duration = Duration::from_millis(10);

/// A chunk, and whether more may follow.
type Delivery<T> = (Chunk<T>, Result<bool, ReadError>);

/// A pool of this many threads, or by default of one thread for each core.
pub(crate) fn thread_pool(threads: Option<usize>) -> Result<Arc<ThreadPool>, Error> {
    let pool = ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).build();
    pool.map(Arc::new)
        .map_err(|cause| Error::failure(format_args!("cannot start threads: {cause}")))
}

/// Frames of LLRs (`f32`) or of bits (`u8`).
pub(crate) struct FrameStream<T> {
    pub(super) name: String,
    pub(super) opened: Opened<T>,
}

impl<T: Value> FrameStream<T> {
    /// Opens the input as frames of `width` values. Text is parsed on the threads of `pool`.
    pub(crate) fn open(
        args: &InputArgs,
        width: usize,
        pool: Arc<ThreadPool>,
    ) -> Result<Self, Error> {
        let (name, source) = match args.file.as_deref().filter(|path| *path != Path::new("-")) {
            Some(path) => (
                path.display().to_string(),
                ByteSource::file(path).map_err(|cause| Error::reading(path, cause))?,
            ),
            None => ("standard input".to_owned(), ByteSource::stream(io::stdin())),
        };
        let opened = open(source, args, width, pool)
            .map_err(|error| Error::bad_input(format_args!("{name}: {error}")))?;
        Ok(Self { name, opened })
    }

    /// Passes all frames to `work` in order, about `batch_len` values at a time, until the end or the first error.
    pub(crate) fn for_each_batch(
        self,
        batch_len: usize,
        mut work: impl FnMut(&mut [T]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Self { name, opened } = self;
        let note = |note: &str| output::note(format_args!("note: {name}: {note}"));
        opened.note.iter().for_each(|text| note(text));
        let deliveries = spawn_reader(opened.reader)?;
        let (mut batch, mut is_empty) = (Vec::new(), true);
        loop {
            let mut next =
                Some(deliveries.recv().map_err(|_| Error::failure("the reader stopped early"))?);
            let (deadline, mut more) = (Instant::now() + MAX_BATCH_WAIT, Ok(true));
            while let Some((mut chunk, outcome)) = next.take() {
                chunk.notes.iter().map(String::as_str).for_each(note);
                batch.append(&mut chunk.values);
                more = outcome;
                if batch.len() < batch_len {
                    let timeout = deadline.saturating_duration_since(Instant::now());
                    next = deliveries.recv_timeout(timeout).ok();
                }
            }
            work(&mut batch)?;
            is_empty &= batch.is_empty();
            batch.clear();
            if !more.map_err(|error| Error::bad_input(format_args!("{name}: {error}")))? {
                if is_empty {
                    note("there are no frames");
                }
                return Ok(());
            }
        }
    }
}

/// Starts the reading thread. It is never joined, because after the output is closed it may wait for input forever.
fn spawn_reader<T: Value>(
    mut reader: Box<dyn FrameReader<T>>,
) -> Result<Receiver<Delivery<T>>, Error> {
    let (sender, receiver) = mpsc::sync_channel(CHUNKS_AHEAD);
    let read_all = move || loop {
        let mut chunk = Chunk::default();
        let outcome = reader.read(&mut chunk);
        let is_last = !matches!(outcome, Ok(true));
        if sender.send((chunk, outcome)).is_err() || is_last {
            break;
        }
    };
    std::thread::Builder::new().spawn(read_all).map_err(Error::failure)?;
    Ok(receiver)
}
