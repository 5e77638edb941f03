//! `polarlab encode`.

use clap::Args;
use polar_codec::{FrameEncoder, InputError};
use rayon::prelude::*;

use crate::args::{self, CodeArgs};
use crate::input::{self, FrameStream, InputArgs};
use crate::{Error, output};

const EXAMPLES: &str = "\
In text, a payload is a line of bits, run together or separated.

Examples:
  echo 1011 | polarlab encode --length 8 --payload 4
  polarlab encode --nr dci --payload 40 --coded 216 --rnti 17921 payloads.txt > codewords.txt";

/// The number of bytes of output that are built and written at a time.
const BATCH_BYTES: usize = 1 << 19;

/// Turn payloads into codewords, a line of 0s and 1s for each frame
#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Encode {
    #[command(flatten)]
    input: InputArgs,
    /// Threads to encode on [default: all cores]
    #[arg(long, value_name = "T", value_parser = args::threads)]
    threads: Option<usize>,
    #[command(flatten)]
    code: CodeArgs,
}

impl Encode {
    pub(crate) fn execute(self) -> Result<(), Error> {
        let code = self.code.code()?;
        code.check_can_encode()?;
        let chain = code.chain();
        let (payload_len, line_len) = (chain.payload_len(), chain.coded_len() + 1);
        let pool = input::thread_pool(self.threads)?;
        let frames = FrameStream::<u8>::open(&self.input, payload_len, pool.clone())?;

        let batch_len = (BATCH_BYTES / line_len).max(pool.current_num_threads()) * payload_len;
        let mut text = Vec::new();
        frames.for_each_batch(batch_len, |bits| {
            // The reader may deliver far more than `batch_len` bits, which for a long code would make a huge text.
            bits.chunks(batch_len).try_for_each(|bits| {
                text.resize(bits.len() / payload_len * line_len, b'\n');
                let jobs = bits.par_chunks(payload_len).zip(text.par_chunks_mut(line_len));
                let encoder = || FrameEncoder::new(&code);
                pool.install(|| jobs.try_for_each_init(encoder, encode_line))?;
                output::print(&text)
            })
        })
    }
}

/// Writes the codeword of `payload` into `line` as digits, and leaves the newline at its end in place.
fn encode_line(
    encoder: &mut FrameEncoder,
    (payload, line): (&[u8], &mut [u8]),
) -> Result<(), InputError> {
    let digits = &mut line[..encoder.code().chain().coded_len()];
    encoder.encode(payload, digits)?;
    digits.iter_mut().for_each(|bit| *bit += b'0');
    Ok(())
}
