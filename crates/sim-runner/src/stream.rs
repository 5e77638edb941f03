//! Decoding a user's own frames on all cores.

use polar_code::check_frames;
use polar_codec::{CallOptions, Llrs, ParallelDecoder};

use crate::frames::block_frames;
use crate::{Code, DecodedPayload, DecoderSpec, Error, InputError, Options, warm_up};

/// A [`ParallelDecoder`] for a long sequence of frames, whose learner has had its warm-up.
pub struct StreamDecoder {
    code: Code,
    decoder: ParallelDecoder,
    pool: rayon::ThreadPool,
}

impl StreamDecoder {
    /// Builds the decoder, and gives a learner its warm-up on AWGN. `options.out` plays no part.
    pub fn new(
        code: &Code,
        spec: &DecoderSpec,
        seed: u64,
        options: &Options,
    ) -> Result<Self, Error> {
        let pool = options.thread_pool()?;
        let decoder = ParallelDecoder::new(code, spec, &warm_up(code, spec, seed, options)?)?;
        Ok(Self { code: code.clone(), decoder, pool })
    }

    /// A number of frames for each call of [`decode`](Self::decode) that keeps all threads busy.
    pub fn batch_frames(&self) -> usize {
        const MAX_BATCH_LLRS: usize = 1 << 23;
        let chain = self.code.chain();
        (16 * self.pool.current_num_threads() * block_frames(chain))
            .min(MAX_BATCH_LLRS / chain.coded_len())
    }

    /// Decodes the next frames, each of as many LLRs as the code sends bits. `out` is resized, and its buffers reused.
    pub fn decode(&mut self, llrs: &[f32], out: &mut Vec<DecodedPayload>) -> Result<(), Error> {
        let coded_len = self.code.chain().coded_len();
        let frames = llrs.len().div_ceil(coded_len);
        // A custom decoder may not look for NaN itself.
        check_frames(llrs, coded_len, frames).map_err(InputError::new)?;
        out.resize_with(frames, DecodedPayload::default);
        let on_each_thread = |work: &(dyn Fn() + Sync)| drop(self.pool.broadcast(|_| work()));
        let mut call = CallOptions::default();
        call.threads = self.pool.current_num_threads();
        call.pool = Some(&on_each_thread);
        Ok(self.decoder.decode(Llrs::F32(llrs), &mut out[..], call)?)
    }

    /// Writes the learner's state, if the decoder has the key `save`.
    pub fn finish(self) -> Result<(), Error> {
        Ok(self.decoder.save()?)
    }
}
