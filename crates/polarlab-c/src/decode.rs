//! The functions that decode, one for each type of LLR, with and without RNTIs.

use std::ffi::c_int;

use polar_codec::{Error, InputError};

use crate::batch::{Decoder, OutputSlices};
use crate::error::return_code;
use crate::pointers::{Buffers, handle_mut};

/// Decodes `llr_count` / E frames and returns 0. For each frame, it writes A bits to `payloads` and one of the
/// `POLARLAB_STATUS_` values to `statuses`. A frame that fails to decode is not an error.
///
/// It allocates no memory. An infinite LLR is a known bit. A NaN is refused, but the results of earlier frames may
/// already have been written.
///
/// # Safety
///
/// `decoder` must not have been freed. Each buffer must be as long as its count says, and `statuses` must have room
/// for every frame.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarlab_decode_f32(
    decoder: *mut Decoder,
    llrs: *const f32,
    llr_count: usize,
    payloads: *mut u8,
    payload_count: usize,
    statuses: *mut u8,
) -> c_int {
    let outputs = OutputPointers { payloads, payload_count, statuses, rntis: None };
    // SAFETY: the caller guarantees that the pointers are valid.
    unsafe { decode(decoder, llrs, llr_count, outputs, Decoder::decode_floats) }
}

/// Like `polarlab_decode_f32`, for 16-bit LLRs. `polarlab_decoder_set_llr_step` sets their scale.
///
/// # Safety
///
/// As for `polarlab_decode_f32`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarlab_decode_i16(
    decoder: *mut Decoder,
    llrs: *const i16,
    llr_count: usize,
    payloads: *mut u8,
    payload_count: usize,
    statuses: *mut u8,
) -> c_int {
    let outputs = OutputPointers { payloads, payload_count, statuses, rntis: None };
    // SAFETY: the caller guarantees that the pointers are valid.
    unsafe { decode(decoder, llrs, llr_count, outputs, Decoder::decode_integers) }
}

/// Like `polarlab_decode_f32`, for 8-bit LLRs. `polarlab_decoder_set_llr_step` sets their scale.
///
/// # Safety
///
/// As for `polarlab_decode_f32`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarlab_decode_i8(
    decoder: *mut Decoder,
    llrs: *const i8,
    llr_count: usize,
    payloads: *mut u8,
    payload_count: usize,
    statuses: *mut u8,
) -> c_int {
    let outputs = OutputPointers { payloads, payload_count, statuses, rntis: None };
    // SAFETY: the caller guarantees that the pointers are valid.
    unsafe { decode(decoder, llrs, llr_count, outputs, Decoder::decode_integers) }
}

/// Like `polarlab_decode_f32`, but also writes the RNTI of each frame, or `POLARLAB_NO_RNTI` if the frame failed.
///
/// The code must be a DCI with several RNTIs, as in "rnti=17921,65535", or with "rnti=any".
///
/// # Safety
///
/// As for `polarlab_decode_f32`, and `rntis` must have room for every frame.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarlab_decode_blind_f32(
    decoder: *mut Decoder,
    llrs: *const f32,
    llr_count: usize,
    payloads: *mut u8,
    payload_count: usize,
    statuses: *mut u8,
    rntis: *mut i32,
) -> c_int {
    let outputs = OutputPointers { payloads, payload_count, statuses, rntis: Some(rntis) };
    // SAFETY: the caller guarantees that the pointers are valid.
    unsafe { decode(decoder, llrs, llr_count, outputs, Decoder::decode_floats) }
}

/// Like `polarlab_decode_blind_f32`, for 16-bit LLRs.
///
/// # Safety
///
/// As for `polarlab_decode_f32`, and `rntis` must have room for every frame.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarlab_decode_blind_i16(
    decoder: *mut Decoder,
    llrs: *const i16,
    llr_count: usize,
    payloads: *mut u8,
    payload_count: usize,
    statuses: *mut u8,
    rntis: *mut i32,
) -> c_int {
    let outputs = OutputPointers { payloads, payload_count, statuses, rntis: Some(rntis) };
    // SAFETY: the caller guarantees that the pointers are valid.
    unsafe { decode(decoder, llrs, llr_count, outputs, Decoder::decode_integers) }
}

/// Like `polarlab_decode_blind_f32`, for 8-bit LLRs.
///
/// # Safety
///
/// As for `polarlab_decode_f32`, and `rntis` must have room for every frame.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarlab_decode_blind_i8(
    decoder: *mut Decoder,
    llrs: *const i8,
    llr_count: usize,
    payloads: *mut u8,
    payload_count: usize,
    statuses: *mut u8,
    rntis: *mut i32,
) -> c_int {
    let outputs = OutputPointers { payloads, payload_count, statuses, rntis: Some(rntis) };
    // SAFETY: the caller guarantees that the pointers are valid.
    unsafe { decode(decoder, llrs, llr_count, outputs, Decoder::decode_integers) }
}

struct OutputPointers {
    payloads: *mut u8,
    payload_count: usize,
    statuses: *mut u8,
    rntis: Option<*mut i32>,
}

/// # Safety
///
/// As for [`polarlab_decode_blind_f32`].
unsafe fn decode<T>(
    decoder: *mut Decoder,
    llrs: *const T,
    llr_count: usize,
    outputs: OutputPointers,
    run: impl FnOnce(&mut Decoder, &[T], OutputSlices) -> Result<(), Error>,
) -> c_int {
    let OutputPointers { payloads, payload_count, statuses, rntis } = outputs;
    return_code(|| {
        // SAFETY: the caller guarantees that the pointers are valid.
        let decoder = unsafe { handle_mut("decoder", decoder) }?;
        if rntis.is_some() && decoder.chain().blind_rntis().is_none() {
            let message = "this code has no RNTIs to tell apart: \
                make the decoder with nr=dci, and rnti=R1,R2,... or rnti=any";
            return Err(InputError::new(message).into());
        }
        let frames = decoder.frames.count_frames(llr_count, payload_count)?;
        let mut buffers = Buffers::default();
        // SAFETY: the caller guarantees that the pointers are valid.
        let (llrs, results) = unsafe {
            let llrs = buffers.input("llrs", llrs, llr_count)?;
            let payloads = buffers.output("payloads", payloads, payload_count)?;
            let statuses = buffers.output("statuses", statuses, frames)?;
            let rntis = rntis.map(|rntis| buffers.output("rntis", rntis, frames)).transpose()?;
            (llrs, OutputSlices { payloads, statuses, rntis })
        };
        run(decoder, llrs, results)
    })
}
