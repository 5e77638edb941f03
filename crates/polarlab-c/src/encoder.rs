//! The encoder's handle and functions.

use std::ffi::{c_char, c_int};

use polar_codec::{Chain, Code, FrameEncoder};

use crate::error::{guarded, new_handle, return_code};
use crate::pointers::{Buffers, free, handle, handle_mut, text};

/// An encoder for one code.
pub struct Encoder(FrameEncoder);

/// Creates an encoder for the keys in `code`, such as "nr=dci,payload=40,coded=216,rnti=17921". Returns null if a key
/// is refused.
///
/// # Safety
///
/// `code` must end with a zero byte.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarlab_encoder_new(code: *const c_char) -> *mut Encoder {
    new_handle(|| {
        // SAFETY: the caller guarantees that the pointers are valid.
        let code = Code::parse(unsafe { text("code", code) }?)?;
        let mut encoder = FrameEncoder::new(&code);
        // Encoding one frame allocates the encoder's buffers, and fails now if the code cannot be encoded at all.
        let chain = code.chain();
        encoder.encode(&vec![0; chain.payload_len()], &mut vec![0; chain.coded_len()])?;
        Ok(Encoder(encoder))
    })
}

/// Returns A, the number of payload bits in a frame.
///
/// # Safety
///
/// `encoder` must not have been freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarlab_encoder_payload_len(encoder: *const Encoder) -> usize {
    // SAFETY: the caller guarantees that the pointers are valid.
    unsafe { size(encoder, Chain::payload_len) }
}

/// Returns E, the number of bits sent for a frame.
///
/// # Safety
///
/// `encoder` must not have been freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarlab_encoder_coded_len(encoder: *const Encoder) -> usize {
    // SAFETY: the caller guarantees that the pointers are valid.
    unsafe { size(encoder, Chain::coded_len) }
}

/// Writes E bits to `codewords` for each A bits of `payloads`, and returns 0. It refuses bytes other than 0 and 1.
///
/// # Safety
///
/// `encoder` must not have been freed, and each buffer must be as long as its count says.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarlab_encode(
    encoder: *mut Encoder,
    payloads: *const u8,
    payload_count: usize,
    codewords: *mut u8,
    codeword_count: usize,
) -> c_int {
    return_code(|| {
        let mut buffers = Buffers::default();
        // SAFETY: the caller guarantees that the pointers are valid.
        let (encoder, payloads, codewords) = unsafe {
            (
                handle_mut("encoder", encoder)?,
                buffers.input("payloads", payloads, payload_count)?,
                buffers.output("codewords", codewords, codeword_count)?,
            )
        };
        Ok(encoder.0.encode(payloads, codewords)?)
    })
}

/// Frees an encoder. Null is ignored.
///
/// # Safety
///
/// `encoder` must not be used or freed again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarlab_encoder_free(encoder: *mut Encoder) {
    // SAFETY: the caller guarantees that the pointers are valid.
    unsafe { free(encoder) }
}

/// # Safety
///
/// As for [`handle`].
unsafe fn size(encoder: *const Encoder, size: fn(&Chain) -> usize) -> usize {
    // SAFETY: the caller guarantees that the pointers are valid.
    guarded(|| Ok(size(unsafe { handle("encoder", encoder) }?.0.code().chain()))).unwrap_or(0)
}
