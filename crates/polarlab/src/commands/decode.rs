//! `polarlab decode`.

use clap::Args;
use polar_codec::{DecodedPayload, DecoderSpec};
use sim_runner::{Options, StreamDecoder};

use crate::args::{self, CodeArgs};
use crate::hints::{DecodeSetup, Hints};
use crate::input::{InputArgs, LlrStream, Notation};
use crate::key_flags::{decoder_help, decoder_long_help};
use crate::{Error, output};

const EXAMPLES: &str = "\
A positive LLR means bit 0. The output is CSV with the columns payload and status:
  ok        the decoder found a codeword that passes the checks
  repaired  OSD chose among the codewords that pass, so the CRC does not verify it
  failed    no codeword passed, and the payload is the last guess
With --rnti R1,R2,... or any, a third column, rnti, has the RNTI that was found.

Examples:
  echo -4 4 -4 4 4 -4 4 -4 | polarlab decode --length 8 --payload 4 --decoder sc
  echo fc 04 fc 04 04 fc 04 fc | polarlab decode --length 8 --payload 4 --decoder sc --radix 16 --twos-complement 8
  polarlab decode --nr uci --payload 40 --coded 108 --decoder ca-scl:list=32 llrs.npy
  polarlab decode --length 128 --payload 64 --crc crc16 --decoder rl-cabp:save=learner.json train.npy";

/// Turn LLRs into payloads, a CSV row for each frame
#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Decode {
    #[arg(long, value_name = "SPEC", help = decoder_help(), long_help = decoder_long_help())]
    decoder: String,
    #[command(flatten)]
    input: InputArgs,
    /// Read received bits, 0 or 1, in place of LLRs
    #[arg(long)]
    hard_bits: bool,
    #[command(flatten)]
    notation: Notation,
    /// Multiply each LLR by this, to undo a receiver's fixed-point scale
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = parse_scale)]
    llr_scale: f32,
    /// Read a positive LLR as bit 1, as Sionna writes it
    #[arg(long)]
    flip_sign: bool,
    /// Seed of the decoder's random choices
    #[arg(long, value_name = "S", default_value = "1", value_parser = args::seed)]
    seed: u64,
    /// Threads to decode on; the output is the same for any number [default: all cores]
    #[arg(long, value_name = "T", value_parser = args::threads)]
    threads: Option<usize>,
    #[command(flatten)]
    code: CodeArgs,
}

impl Decode {
    pub(crate) fn execute(mut self) -> Result<(), Error> {
        self.input.notation = self.notation;
        let code = self.code.code()?;
        let spec = DecoderSpec::parse(&self.decoder, &code)?;
        let width = code.chain().coded_len();
        // The input is opened first, so that a missing file is reported before a learner's slow warm-up.
        let llrs = LlrStream::open(&self.input, self.hard_bits, width, self.threads)?;
        let mut options = Options::default();
        options.threads = self.threads;
        let mut decoder = StreamDecoder::new(&code, &spec, self.seed, &options)?;
        let setup = DecodeSetup {
            code: &code,
            code_args: &self.code,
            flip_sign: self.flip_sign,
            hard_bits: self.hard_bits,
            llr_scale: self.llr_scale,
            decoder: &spec,
            raw_start: llrs.raw_start(),
        };
        let (factor, mut hints) = (setup.factor(), Hints::new(setup));

        let has_rnti = code.chain().blind_rntis().is_some();
        output::print(if has_rnti { "payload,status,rnti\n" } else { "payload,status\n" })?;
        let (mut decoded, mut text) = (Vec::new(), Vec::new());
        let outcome = llrs.for_each_batch(decoder.batch_frames() * width, |llrs| {
            if factor != 1.0 {
                llrs.iter_mut().for_each(|llr| *llr *= factor);
            }
            decoder.decode(llrs, &mut decoded)?;
            text.clear();
            decoded.iter().for_each(|frame| append_row(frame, has_rnti, &mut text));
            output::print(&text)?;
            hints.observe(llrs, decoded.iter().map(|frame| frame.status));
            Ok(())
        });
        // The hint is printed after an input error too, since a wrong format often shows as a NaN or a short frame.
        if !outcome.as_ref().is_err_and(Error::is_closed_pipe) {
            hints.print();
        }
        outcome?;
        Ok(decoder.finish()?)
    }
}

fn append_row(frame: &DecodedPayload, has_rnti: bool, text: &mut Vec<u8>) {
    let start = text.len();
    text.resize(start + frame.payload.len(), 0);
    frame.write_payload(&mut text[start..]);
    text[start..].iter_mut().for_each(|bit| *bit += b'0');
    text.push(b',');
    text.extend(frame.status.name().as_bytes());
    if has_rnti {
        text.push(b',');
        text.extend(frame.rnti.map(|rnti| rnti.to_string()).unwrap_or_default().bytes());
    }
    text.push(b'\n');
}

fn parse_scale(text: &str) -> Result<f32, &'static str> {
    let factor = text.parse().ok().filter(|factor: &f32| factor.is_normal() && *factor > 0.0);
    factor.ok_or("give a number above 0, such as 0.125")
}
